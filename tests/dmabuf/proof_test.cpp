// The check of an import, with drivers that misbehave on purpose. These need a driver that imports: tests/drivers/run
// runs them on GL with memfds, and the guest on Vulkan too, with real DMA-BUFs.
#include "support/drawn.hpp"
#include "support/egl_interposer.hpp"
#include "support/gl_calls.hpp"
#include "support/interposer.hpp"
#include "vulkan/device.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

enum class Misdeed { none, lists_no_gr88, returns_zeros, shows_stale_frame, ignores_offsets };

/// The interposer for one backend, set up to do one thing wrong.
class FaultyDriver {
 public:
  FaultyDriver(Backend backend, Misdeed misdeed) : backend_(backend) {
    vulkan_.lists_two_channels = misdeed != Misdeed::lists_no_gr88;
    if (misdeed == Misdeed::lists_no_gr88) egl_.formats = {"R8"};
    vulkan_.imports_zeros = egl_.returns_zeros = misdeed == Misdeed::returns_zeros;
    vulkan_.imports_snapshots = misdeed == Misdeed::shows_stale_frame;
    if (misdeed == Misdeed::shows_stale_frame) egl_.renewal = Renewal::never;
    vulkan_.hides_ignored_offsets = egl_.ignores_offsets = misdeed == Misdeed::ignores_offsets;
  }

  [[nodiscard]] Headless open(const ImportOptions& options = {}) const {
    if (backend_ == Backend::vulkan) return vulkan::open_headless(checked(backend_, options), Interposer::loader());
    return open_headless(checked(backend_, options));
  }

  [[nodiscard]] std::unique_ptr<Screen> screen(Size size) const {
    return make_screen(checked(backend_), {.size = size, .loader = Interposer::loader()});
  }

  /// Goes up each time that the GPU is given work.
  [[nodiscard]] int jobs() const { return vulkan_.submissions + dispatches_.count(); }

 private:
  Backend backend_;
  Interposer vulkan_;
  EglInterposer egl_;
  COUNTED_GL(glDispatchCompute, dispatches_);
};

FrameLayout camera_layout() { return {Format::nv12, {64, 32}, {{256}}}; }

void expect_outcome(const ImportStatus& status, Backend backend, Misdeed misdeed) {
  INFO(status.reason);
  ImportMode expected = misdeed == Misdeed::lists_no_gr88 ? ImportMode::dmabuf_image : ImportMode::copy;
  if (misdeed == Misdeed::ignores_offsets && backend == Backend::vulkan) expected = ImportMode::dmabuf_buffer;
  CHECK(name(status.mode) == name(expected));
  CHECK(status.proof == (expected == ImportMode::copy ? ImportProof::not_checked : ImportProof::proven));
  CHECK(status.reason.starts_with("dmabuf-image: it failed its check: ") == (expected != ImportMode::dmabuf_image));
}

}  // namespace

TEST_CASE("whatever a driver gets wrong, each frame comes out right, and the status says why", "[.proof]") {
  FOR_EACH_GPU_BACKEND;
  const Misdeed misdeed =
      GENERATE(Misdeed::lists_no_gr88, Misdeed::returns_zeros, Misdeed::shows_stale_frame, Misdeed::ignores_offsets);
  INFO("with misdeed " << static_cast<int>(misdeed));
  const FaultyDriver driver(backend, misdeed);
  const FrameLayout layout = camera_layout();
  const Rect whole{0, 0, 64, 32};
  Headless gpu = driver.open();
  const auto screen = driver.screen(layout.size());
  // As from a camera, which fills its buffers in turn.
  std::array buffers{shared(noise(layout).frame()), shared(noise(layout).frame())};
  for (int number = 0; number < 6; ++number) {
    const check::Pattern card = noise(layout, number);
    check::DmabufCopy& buffer = buffers[to_size(number % 2)];
    buffer.write(card.frame());
    expect_promise(card.frame(), gpu.convert(buffer.frame()));
    screen->check_import(buffer.frame());
    screen->draw(buffer.frame(), whole);
    expect_shown(screen->read(), whole, card.frame(), whole);
  }
  expect_outcome(gpu.import_status(), backend, misdeed);
  expect_outcome(screen->import_status(), backend, misdeed);
}

TEST_CASE("one check at start-up serves a stream's other buffers, and a frame that no mode reads is refused",
          "[.proof]") {
  FOR_EACH_GPU_BACKEND;
  const FaultyDriver driver(backend, Misdeed::returns_zeros);
  const check::Pattern card = noise(camera_layout());
  const auto screen = driver.screen({64, 32});
  CHECK(screen->check_import(shared(card.frame()).frame()).mode == ImportMode::copy);
  const check::Pattern further = noise({Format::nv12, {64, 32}, {.strides = {256}, .offset = 4096}});
  const Rect picture = screen->draw(shared(further.frame()).frame(), {0, 0, 64, 32});
  expect_shown(screen->read(), picture, further.frame(), picture);

  expect_error(ErrorCode::unsupported, {"NV12", "failed its check", "as 0"},
               [&] { driver.open({.allow_copy = false}).convert(shared(card.frame()).frame()); });
}

TEST_CASE("a flat frame proves nothing, and a proven import is compared once more and then costs nothing", "[.proof]") {
  FOR_EACH_GPU_BACKEND;
  const FaultyDriver driver(backend, Misdeed::none);
  const FrameLayout layout = camera_layout();
  const auto screen = driver.screen(layout.size());
  const YuvImage dark = painted(layout, [](int channel, int x, int) { return channel == 0 ? 16 + x % 3 : 128; });
  check::DmabufCopy buffers = shared(dark.frame());
  const auto expect_check = [&](const Frame& frame, ImportProof proof, int jobs) {
    buffers.write(frame);
    const int before = driver.jobs();
    CHECK(name(screen->check_import(buffers.frame()).proof) == name(proof));
    CHECK(driver.jobs() - before == jobs);
  };
  expect_check(dark.frame(), ImportProof::unproven_flat, 1);
  expect_check(dark.frame(), ImportProof::unproven_flat, 0);
  expect_check(noise(layout, 1).frame(), ImportProof::proven, 1);
  expect_check(noise(layout, 2).frame(), ImportProof::proven, 1);
  expect_check(noise(layout, 3).frame(), ImportProof::proven, 0);
  const AnyFrame frame = buffers.frame();
  CHECK(count_allocations([&] { screen->check_import(frame); }) == 0);
  CHECK(screen->check_import(dark.frame()).proof == ImportProof::not_checked);
}

TEST_CASE("a right import of any kind of format is proven", "[.proof]") {
  FOR_EACH_GPU_BACKEND;
  Headless gpu = open_headless(checked(backend, {.allow_copy = false}));
  for (const Format format :
       {Format::m420, Format::yuv410, Format::p010, Format::yuv565, Format::y410, Format::y10p, Format::nv12_32l32}) {
    INFO(info(format).name);
    gpu.convert(shared(noise({format, {67, 35}, {{1024}, 64}}).frame()).frame());
    CHECK(gpu.import_status().mode == ImportMode::dmabuf_image);
    CHECK(gpu.import_status().proof == ImportProof::proven);
  }
}

TEST_CASE("a frame that the CPU cannot read is unproven", "[.boards]") {
  constexpr std::uint64_t intel_y_tiles = 0x0100000000000002;
  EglInterposer driver;
  driver.formats = {"R8", "GR88"};
  driver.modifier = intel_y_tiles;
  const check::Pattern card = noise(camera_layout());
  const check::DmabufCopy buffers = shared(card.frame());
  Headless gpu = open_headless(checked(Backend::gles));
  expect_promise(card.frame(),
                 gpu.convert(DmabufFrame(camera_layout(), std::array{buffers.frame().fd(0)}, intel_y_tiles)));
  CHECK(gpu.import_status().mode == ImportMode::dmabuf_image);
  CHECK(gpu.import_status().proof == ImportProof::unproven_unreadable);
}
