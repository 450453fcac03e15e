// ImportMode::dmabuf_frame. Mesa 25 runs it for packed 4:2:2, on GLES and in the guest on Vulkan.
#include <yuvgpu/video_frame.hpp>

#include "format/fourcc.hpp"
#include "support/drawn.hpp"
#include "support/egl_interposer.hpp"
#include "support/interposer.hpp"
#include "vulkan/device.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

constexpr ImportOptions only_whole{
    .allow_image = false, .allow_buffer = false, .allow_copy = false, .allow_frame = true};
constexpr Size whole_size{64, 32};
constexpr Rect whole_viewport{0, 0, 64, 32};
constexpr std::uint64_t afbc = 0x0800000000000041;

/// Luma has detail in every pixel. Chroma is so smooth that it matters little how a driver reconstructs it.
YuvImage with_smooth_chroma(const FrameLayout& layout) {
  return painted(layout, [&](int channel, int x, int y) {
    const std::array codes{80 + (37 * x + 91 * y) % 97, 100 + x / 2 + y / 2, 150 - x / 2};
    return codes[to_size(channel)] << (info(layout.format()).depth - 8);
  });
}

YuvImage with_smooth_chroma(Format format) { return with_smooth_chroma({format, whole_size, {{256}}}); }

void expect_near(const Frame& frame, const RgbView& shown, Options options) {
  options.quality = Quality::exact;
  CHECK(largest_error(Reference(frame, options), shown) <= 4);
}

void expect_drawn_near(Screen& screen, const AnyFrame& drawn, const Frame& frame, const Display& display = {}) {
  const Rect picture = screen.draw(drawn, whole_viewport, display);
  expect_near(frame, part_of(screen.read(), picture), draw_options(frame, whole_size, display));
  CHECK(screen.import_status().mode == ImportMode::dmabuf_frame);
}

}  // namespace

TEST_CASE("a whole frame is converted with our own matrix, and the status says that it is not exact", "[.whole]") {
  FOR_BACKENDS(Backend::vulkan, Backend::gles);
  std::vector formats{Format::yuyv, Format::uyvy};
  if (backend == Backend::vulkan) formats = {Format::yuyv, Format::uyvy, Format::yvyu};
  Headless gpu = open_headless(checked(backend, only_whole));
  for (const Format format : formats) {
    INFO(info(format).name);
    const YuvImage image = with_smooth_chroma(format);
    const check::DmabufCopy buffers = shared(image.frame());
    for (const Description& description :
         {Description{}, Description{.matrix = Matrix::smpte240m, .range = Range::full}})
      expect_near(image.frame(), gpu.convert(buffers.frame().described(description)), description.options());
    CHECK(gpu.import_status().mode == ImportMode::dmabuf_frame);
    CHECK(gpu.import_status().proof == ImportProof::proven);
    CHECK(gpu.import_status().reason.ends_with("the error bounds do not hold"));
  }
  CHECK(gpu.bytes_copied() == 0);
}

// Lavapipe has no such images with a modifier, so the interposer gives it linear ones, which the validation layer would
// not follow. At this size, tight planes lie where lavapipe would put them.
TEST_CASE("Vulkan reads whole frames of several planes", "[.guest]") {
  Interposer driver;
  driver.imports_multi_planar = true;
  const HeadlessOptions options{.backend = Backend::vulkan, .import = only_whole};
  Headless gpu = vulkan::open_headless(options, Interposer::loader());
  const auto screen = make_screen(options, {.size = {128, 128}, .import = only_whole, .loader = Interposer::loader()});
  for (const Format format : {Format::nv12, Format::nv21, Format::yvu420, Format::p010}) {
    INFO(info(format).name);
    const YuvImage image = with_smooth_chroma({format, {128, 128}});
    const check::DmabufCopy buffers = shared(image.frame());
    expect_near(image.frame(), gpu.convert(buffers.frame()), {});
    screen->draw(buffers.frame(), {0, 0, 128, 128});
    expect_near(image.frame(), screen->read(), {});
  }
}

TEST_CASE("a whole frame is drawn in any way that planes are", "[.whole]") {
  FOR_BACKENDS(Backend::vulkan, Backend::gles);
  const YuvImage image = with_smooth_chroma(Format::yuyv);
  const check::DmabufCopy buffers = shared(image.frame());
  const auto screen = make_screen(checked(backend), {.import = only_whole});
  const auto expect_drawn_as = [&](const Description& description, const Display& display) {
    expect_drawn_near(*screen, buffers.frame().described(description), image.frame().described(description), display);
  };
  expect_drawn_as({.matrix = Matrix::bt709}, {});
  expect_drawn_as({.crop = Rect{8, 4, 32, 16}}, {.mirror = true, .brightness = 0.1, .saturation = 0.5});
  expect_drawn_as({}, {.region = Region{3.5, 2.25, 40, 20}, .scaler = Scaler::lanczos});
  expect_drawn_as({.field = Field::woven}, {.quality = Quality::exact, .deinterlace = Deinterlace::bob});
}

TEST_CASE("no chroma of a whole frame's padding reaches the picture", "[.whole]") {
  FOR_BACKENDS(Backend::vulkan, Backend::gles);
  const Description cropped{.crop = Rect{8, 4, 32, 16}};
  const YuvImage image = painted({Format::yuyv, whole_size, {{256}}}, [](int channel, int x, int y) {
    const int column = channel == 0 ? x : 2 * x;
    return column >= 8 && column < 40 && y >= 4 && y < 20 ? 128 : 0;
  });
  const check::DmabufCopy buffers = shared(image.frame());
  const auto screen = make_screen(checked(backend), {.import = only_whole});
  for (const Quality quality : {Quality::display, Quality::exact}) {
    expect_drawn_near(*screen, buffers.frame().described(cropped), image.frame().described(cropped),
                      {.quality = quality});
  }
}

TEST_CASE("allow_frame puts a whole frame after the planes and before a copy", "[.boards]") {
  const YuvImage image = with_smooth_chroma(Format::yuyv);
  const check::DmabufCopy buffers = shared(image.frame());
  const auto mode_with = [&](const std::vector<std::string>& listed, bool allow_frame) {
    EglInterposer driver;
    driver.formats = listed;
    const auto screen = make_screen(checked(Backend::gles), {.import = {.allow_frame = allow_frame}});
    screen->draw(buffers.frame(), whole_viewport);
    return screen->import_status().mode;
  };
  CHECK(mode_with({"AB24", "YUYV"}, true) == ImportMode::dmabuf_image);
  CHECK(mode_with({"YUYV"}, true) == ImportMode::dmabuf_frame);
  CHECK(mode_with({"YUYV"}, false) == ImportMode::copy);
  for (const HeadlessOptions& options :
       {checked(Backend::gl, only_whole),
        HeadlessOptions{.backend = Backend::gles, .import = only_whole, .stage = Stage::compute}})
    expect_error(ErrorCode::unsupported, {"dmabuf-frame: it needs"},
                 [&] { open_headless(options).convert(buffers.frame()); });
}

TEST_CASE("a compressed frame is drawn whole as a last resort, and converted only with allow_frame", "[.boards]") {
  EglInterposer driver;
  driver.formats = {"R8", "AB24", "YUYV"};
  driver.modifier = afbc;
  const YuvImage image = with_smooth_chroma(Format::yuyv);
  const check::DmabufCopy buffers = shared(image.frame());
  const DmabufFrame compressed =
      DmabufFrame::from_drm(fourcc("YUYV"), afbc, whole_size, std::array{DmabufPlane{buffers.frame().fd(0), 0, 256}});
  const auto screen = make_screen(checked(Backend::gles));
  expect_drawn_near(*screen, compressed, image.frame());
  CHECK(screen->check_import(compressed).proof == ImportProof::unproven_unreadable);

  Headless gpu = open_headless(checked(Backend::gles));
  expect_near(image.frame(), gpu.render(compressed), {});
  expect_error(ErrorCode::unsupported, {"compressed", "allow_frame"}, [&] { gpu.convert(compressed); });
  expect_near(image.frame(), open_headless(checked(Backend::gles, {.allow_frame = true})).convert(compressed), {});

  // A decoder's download is exact, so it comes first.
  AnyFrame downloadable(image.frame());
  downloadable.dmabuf = compressed;
  gpu.forget_imports();
  expect_promise(image.frame(), gpu.render(downloadable, {.quality = Quality::exact}));
  CHECK(gpu.import_status().mode == ImportMode::copy);
}

TEST_CASE("a driver that ignores colour hints is allowed for if it is Vivante's, and else found out", "[.boards]") {
  const Description description{.matrix = Matrix::bt709, .range = Range::full};
  const YuvImage image = with_smooth_chroma(Format::yuyv);
  const check::DmabufCopy buffers = shared(image.frame());
  for (const auto& [vendor, mode] :
       {std::pair("Vivante Corporation", ImportMode::dmabuf_frame), std::pair("Other", ImportMode::copy)}) {
    EglInterposer driver;
    driver.vendor = vendor;
    driver.ignores_colour_hints = true;
    Headless gpu = open_headless(checked(Backend::gles, {.allow_image = false, .allow_frame = true}));
    expect_near(image.frame(), gpu.convert(buffers.frame().described(description)), description.options());
    CHECK(gpu.import_status().mode == mode);
  }
}

TEST_CASE("a whole frame is imported again when its colours change, and not otherwise", "[.boards]") {
  const EglInterposer driver;
  const check::DmabufCopy buffers = shared(with_smooth_chroma(Format::yuyv).frame());
  Headless gpu = open_headless(checked(Backend::gles, only_whole));
  for (const Matrix matrix : {Matrix::bt601, Matrix::bt601, Matrix::bt709, Matrix::bt709})
    gpu.convert(buffers.frame().described({.matrix = matrix}));
  CHECK(driver.imported.size() == 2);
}

TEST_CASE("a decoder's frame with one compressed plane is described, and is refused by name where no mode reads it",
          "[dmabuf]") {
  FOR_EACH_BACKEND;
  const UniqueFd memory = shareable_memory(4096);  // Less than the frame would need without compression.
  for (const auto& kind : {std::pair("YU08", 8), std::pair("YU10", 10)}) {
    const VideoFrame video(yuvgpu_video_description{.struct_size = sizeof(yuvgpu_video_description),
                                                    .format = "ffmpeg:nv15",
                                                    .size = {128, 64},
                                                    .matrix = 1,
                                                    .dmabuf_plane_count = 1,
                                                    .drm_fourcc = fourcc(kind.first),
                                                    .modifier = afbc,
                                                    .dmabuf_planes = {{memory.get(), 0, 192}}});
    CHECK(info(video.layout().format()).depth == kind.second);
    expect_error(ErrorCode::unsupported, {kind.first, "(Arm)", "compressed", "dmabuf-frame"},
                 [&] { shared_way(backend).render(video); });
    expect_error(ErrorCode::unsupported, {"only a GPU's driver"}, [&] { std::ignore = video.frame(); });
  }
  expect_error(ErrorCode::unsupported, {"YU08"}, [&] {
    DmabufFrame::from_drm(fourcc("YU08"), linear_modifier, {128, 64}, std::array{DmabufPlane{memory.get()}});
  });
}
