// Results in DMA-BUFs. As in import_test.cpp, the guest demands that the GPU writes them itself.
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <yuvgpu/gl/stream.hpp>
#include <yuvgpu/vulkan/stream.hpp>

#include "dmabuf/mapping.hpp"
#include "support/egl_interposer.hpp"
#include "support/gl_rig.hpp"
#include "support/interposer.hpp"
#include "support/test.hpp"
#include "support/vulkan_rig.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

/// What a consumer would see.
RgbImage contents_of(const RgbDmabuf& picture) {
  const Mapping mapping = map_file(picture.fd, length_of_dmabuf(picture.fd));
  CpuAccess access;
  access.begin(picture.fd);
  return RgbImage(RgbView(picture.format, picture.size, bytes_of(mapping).subspan(picture.offset), picture.stride));
}

constexpr std::size_t ample_bytes = 65536;

}  // namespace

TEST_CASE("a result goes into the caller's DMA-BUF, in each format, frame after frame", "[dmabuf]") {
  FOR_EACH_BACKEND;
  Headless gpu = open_headless(checked(backend));
  const Options options{.rotation = Rotation::cw90};
  for (const RgbFormat format : all<RgbFormat>()) {
    const UniqueFd memory = shareable_memory(ample_bytes);
    const RgbDmabuf target{memory.get(), format, {21, 37}, 4096, 256};
    for (int seed = 0; seed < 2; ++seed) {
      const check::Pattern card = noise({Format::nv12, odd_size}, seed);
      gpu.convert_into(card.frame(), target, options);
      INFO(name(format) << ": " << gpu.target_status().reason);
      expect_promise(card.frame(), contents_of(target), options);
      const bool must_be_direct = has_dmabufs() && runs_shaders(backend) && bytes_per_pixel(format) == 4;
      if (must_be_direct) CHECK(gpu.target_status().proof == ImportProof::proven);
      if (format == RgbFormat::rgb8) CHECK(gpu.target_status().mode == ImportMode::copy);
    }
    const RgbImage before_it = contents_of({memory.get(), RgbFormat::rgba8, {1024, 1}});
    CHECK(std::ranges::count(before_it.bytes(), 0) == 4096);
  }
}

TEST_CASE("a DMA-BUF that cannot take the result is refused by name", "[dmabuf]") {
  FOR_EACH_BACKEND;
  Headless& gpu = shared_way(backend);
  const check::Pattern card = noise({Format::nv12, {64, 32}});
  const UniqueFd memory = shareable_memory(ample_bytes);
  const auto expect_refusal = [&](ErrorCode code, std::initializer_list<std::string_view> words,
                                  const RgbDmabuf& target) {
    expect_error(code, words, [&] { gpu.convert_into(card.frame(), target, {}); });
  };
  expect_refusal(refused, {"no fd"}, {.size = {64, 32}});
  expect_refusal(refused, {"64x32", "32x64"}, {.fd = memory.get(), .size = {32, 64}});
  expect_refusal(refused, {"stride 100", "rgba8"}, {.fd = memory.get(), .size = {64, 32}, .stride = 100});
  expect_refusal(refused, {"too short", "rgba8"}, {.fd = memory.get(), .size = {64, 32}, .stride = 4096});
  expect_refusal(ErrorCode::unsupported, {"(Intel)"},
                 {.fd = memory.get(), .size = {64, 32}, .modifier = 0x0100000000000002});
  expect_error(ErrorCode::unsupported, {"copy: not allowed"}, [&] {
    open_headless(checked(backend, {.allow_copy = false}))
        .convert_into(shared(card.frame()).frame(), {memory.get(), RgbFormat::rgb8, {64, 32}}, {});
  });
}

TEST_CASE("a read-only DMA-BUF is copied as a source, and refused by name as a target", "[.proof]") {
  FOR_EACH_BACKEND;
  const check::Pattern card = noise({Format::nv12, {64, 32}});
  const UniqueFd memory(::memfd_create("read-only", MFD_CLOEXEC));
  const Bytes pixels = card.frame().buffer(0);
  REQUIRE(::write(memory.get(), pixels.data(), pixels.size()) == std::ssize(pixels));
  REQUIRE(::ftruncate(memory.get(), ample_bytes) == 0);
  const UniqueFd read_only(::open(("/proc/self/fd/" + std::to_string(memory.get())).c_str(), O_RDONLY | O_CLOEXEC));
  Headless gpu = open_headless(checked(backend));
  expect_promise(card.frame(), gpu.convert(DmabufFrame(card.frame().layout(), std::array{read_only.get()})));
  CHECK(gpu.import_status().reason.find("failed its check") == std::string::npos);

  const RgbDmabuf target{.fd = read_only.get(), .size = {64, 32}};
  expect_error(ErrorCode::unsupported, {"read-only"}, [&] { gpu.convert_into(card.frame(), target, {}); });
  if (backend != Backend::gles) return;
  const GlRig rig(checked(backend));
  const auto current = rig.use();
  gl::Converter converter;
  expect_error(ErrorCode::unsupported, {"read-only"}, [&] { std::ignore = converter.import_target(target); });
}

TEST_CASE("an exported result outlives its converter, which keeps no fd of it", "[.guest]") {
  FOR_BACKENDS(Backend::vulkan, Backend::gles);
  const check::Pattern card = noise({Format::nv12, odd_size});
  std::optional<Headless> gpu = open_headless(checked(backend));
  const ExportedRgb first = gpu->export_rgb(card.frame(), {}, RgbFormat::bgra8);
  INFO(gpu->target_status().reason);
  CHECK(gpu->target_status().proof == ImportProof::proven);
  const std::size_t before = open_fds();
  for (int count = 0; count < 3; ++count) gpu->export_rgb(card.frame(), {}, RgbFormat::bgra8);
  CHECK(open_fds() <= before);

  const check::Pattern next = noise({Format::nv12, odd_size}, 1);
  const ExportedRgb second = gpu->export_rgb(card.frame(), {});
  gpu->convert_into(next.frame(), second.picture, {});
  gpu.reset();
  expect_promise(card.frame(), contents_of(first.picture));
  expect_promise(next.frame(), contents_of(second.picture));
}

TEST_CASE("a driver that writes somewhere else is found out, and the result is copied", "[.proof]") {
  FOR_EACH_GPU_BACKEND;
  Interposer on_vulkan;
  EglInterposer on_gl;
  on_vulkan.imports_zeros = on_gl.returns_zeros = true;
  // Lavapipe leaves out of Vulkan 1.3's list of modifiers what it can write, so the validation layer would object.
  Headless gpu = backend == Backend::vulkan ? vulkan::open_headless({backend}, Interposer::loader())
                                            : open_headless(checked(backend));
  const check::Pattern card = noise({Format::nv12, {64, 32}});
  const UniqueFd memory = shareable_memory(ample_bytes);
  const RgbDmabuf target{.fd = memory.get(), .size = {64, 32}};
  gpu.convert_into(card.frame(), target, {});
  expect_promise(card.frame(), contents_of(target));
  CHECK(gpu.target_status().reason.find("it failed its check") != std::string::npos);
  CHECK(gpu.target_status().mode == ImportMode::copy);
}

TEST_CASE("Vulkan writes a DMA-BUF as a buffer at any pitch and position, and else as an image", "[.guest]") {
  const check::Pattern card = noise({Format::nv12, {64, 32}});
  const UniqueFd memory = shareable_memory(ample_bytes);
  VulkanRig rig(checked(Backend::vulkan), {}, {}, Extensions::for_import);
  vulkan::Stream stream(rig.own.host(), 1);
  vulkan::Target target = stream.converter().import_target({memory.get(), RgbFormat::rgba8, {67, 35}, 12});
  rig.run([&](VkCommandBuffer commands) { stream.record(commands, card.frame(), target, {}, {.position = {2, 3}}); });
  constexpr std::size_t stride = std::size_t{4} * 67;
  expect_promise(card.frame(), contents_of({memory.get(), RgbFormat::rgba8, {64, 32}, 12 + 3 * stride + 8, stride}));

  // The validation layer is left out, as above.
  Interposer driver;
  driver.imports_buffers = false;
  Headless gpu = vulkan::open_headless({Backend::vulkan}, Interposer::loader());
  const RgbDmabuf picture{memory.get(), RgbFormat::bgra8, {64, 32}};
  gpu.convert_into(card.frame(), picture, {});
  expect_promise(card.frame(), contents_of(picture));
  CHECK(gpu.target_status().mode == ImportMode::dmabuf_image);
}

TEST_CASE("a renderer converts from one DMA-BUF into another", "[.proof]") {
  FOR_EACH_GPU_BACKEND;
  const check::Pattern card = noise({Format::nv12, {64, 32}, {{256}}});
  const check::DmabufCopy buffers = shared(card.frame());
  const UniqueFd memory = shareable_memory(ample_bytes);
  const RgbDmabuf picture{memory.get(), RgbFormat::bgra8, {64, 32}};
  if (backend == Backend::vulkan) {
    VulkanRig rig(checked(backend), {}, {}, Extensions::for_import);
    vulkan::Stream stream(rig.own.host(), 1, {.allow_copy = false});
    vulkan::Target target = stream.converter().import_target(picture);
    rig.run([&](VkCommandBuffer commands) { stream.record(commands, buffers.frame(), target); });
  } else {
    const GlRig rig(checked(backend));
    const auto current = rig.use();
    gl::Stream stream({GENERATE(Stage::automatic, Stage::fragment)}, {.allow_copy = false});
    gl::Target target = stream.converter().import_target(picture);
    stream.convert(buffers.frame(), target);
    glFinish();
  }
  expect_promise(card.frame(), contents_of(picture));
}
