// These run on the host with memfds, which may only be copied, and in the guest with real DMA-BUFs, where
// YUVGPU_TEST_IMPORTS is set and the imports themselves are demanded.
#include <linux/dma-buf.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <yuvgpu/import_cache.hpp>

#include "dmabuf/mapping.hpp"
#include "format/modifiers.hpp"
#include "support/gl_rig.hpp"
#include "support/interposer.hpp"
#include "support/test.hpp"
#include "support/vulkan_rig.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

UniqueFd signalled_fence(const DmabufFrame& frame) {
  dma_buf_export_sync_file request{DMA_BUF_SYNC_READ, -1};
  REQUIRE(::ioctl(frame.fd(0), DMA_BUF_IOCTL_EXPORT_SYNC_FILE, &request) == 0);
  return UniqueFd(request.fd);
}

void expect_mode(const Headless& gpu, ImportMode mode) {
  INFO(gpu.import_status().reason);
  if (has_dmabufs()) CHECK(name(gpu.import_status().mode) == name(mode));
  CHECK((gpu.bytes_copied() == 0) == (gpu.import_status().mode != ImportMode::copy));
  CHECK(gpu.import_status().reason.empty() == (gpu.import_status().mode == ImportMode::dmabuf_image));
}

}  // namespace

TEST_CASE("M420 and 4:1:0 import by each mode, and show each new frame", "[dmabuf]") {
  FOR_EACH_GPU_BACKEND;
  const auto offered = [=](ImportMode mode) { return mode != ImportMode::dmabuf_buffer || backend == Backend::vulkan; };
  const ImportMode mode =
      GENERATE_COPY(filter(offered, values({ImportMode::dmabuf_image, ImportMode::dmabuf_buffer, ImportMode::copy})));
  Headless gpu = open_headless(checked(backend, {mode == ImportMode::dmabuf_image, mode != ImportMode::copy, true}));
  for (const Format format : {Format::m420, Format::yuv410, Format::yvu410}) {
    if (mode == ImportMode::copy && format != Format::m420) continue;
    // Only the shader's own addressing takes any stride and offset.
    const FrameLayout layout(
        format, {67, 35},
        mode == ImportMode::dmabuf_buffer ? Padding{{71}, 0, 3} : Padding{{format == Format::m420 ? 128U : 256U}, 48});
    check::DmabufCopy buffers = shared(noise(layout).frame());
    for (int seed = 0; seed < 3; ++seed) {
      const check::Pattern frame = noise(layout, seed);
      buffers.write(frame.frame());
      expect_promise(frame.frame(), gpu.convert(buffers.frame()));
      expect_mode(gpu, mode);
    }
  }
}

TEST_CASE("imports convert with any options, in each way", "[dmabuf]") {
  FOR_EACH_GPU_WAY;
  Headless gpu = open_way(backend, way);
  const Options options{.field = Field::woven, .crop = Rect{3, 2, 50, 30}, .rotation = Rotation::cw90};
  const check::Pattern frame = noise({Format::nv12, {67, 35}, {{256}, 48}});
  expect_promise(frame.frame(), gpu.convert(shared(frame.frame()).frame(), options), options);
  expect_mode(gpu, ImportMode::dmabuf_image);
}

TEST_CASE("a driver that imports only external textures needs no copy", "[dmabuf]") {
  Headless gpu = gl::open_headless(checked(Backend::gles), {.imports_only_external = true});
  const check::Pattern frame = noise({Format::nv12, {67, 35}, {{256}, 48}});
  expect_promise(frame.frame(), gpu.convert(shared(frame.frame()).frame()));
  expect_mode(gpu, ImportMode::dmabuf_image);
}

TEST_CASE("a plane at an offset that some drivers would round is not imported as an image", "[dmabuf]") {
  FOR_EACH_GPU_BACKEND;
  Headless gpu = open_headless(checked(backend));
  const check::Pattern frame = noise({Format::grey, {67, 35}, {{256}, 0, 64}});
  expect_promise(frame.frame(), gpu.convert(shared(frame.frame()).frame()));
  expect_mode(gpu, backend == Backend::vulkan ? ImportMode::dmabuf_buffer : ImportMode::copy);
}

TEST_CASE("SAND128 is read by its modifier, with luma and chroma sharing columns", "[dmabuf]") {
  constexpr Size size{200, 20};
  constexpr std::size_t column_rows = 36;
  constexpr std::size_t chroma_offset = 24 * 128;
  const check::Pattern linear = noise({Format::nv12, size});
  const Bytes rows = linear.frame().buffer(0);
  Buffer sand(2 * 128 * column_rows);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::size_t x = i % 200;
    const std::size_t y = i / 200;
    sand[x / 128 * 128 * column_rows + x % 128 + (y < 20 ? y * 128 : chroma_offset + (y - 20) * 128)] = rows[i];
  }
  const check::DmabufCopy buffers = shared(Frame::tight(Format::grey, {128, 2 * column_rows}, sand));
  const int fd = buffers.frame().fd(0);
  const std::array planes{DmabufPlane{fd, 0, 200}, DmabufPlane{fd, chroma_offset, 200}};
  const DmabufFrame frame =
      DmabufFrame::from_drm(info(Format::nv12).drm_fourcc, 0x0700000000000004 | column_rows << 8, size, planes);
  FOR_EACH_BACKEND;
  expect_promise(linear.frame(), open_headless(checked(backend)).convert(frame));
}

TEST_CASE("the import cache knows a buffer under any fd, and tells apart those that share an inode", "[dmabuf]") {
  struct Counter {
    int imports = 0;
    int import_planes(const DmabufFrame& /*frame*/, const ImportOptions& /*options*/) { return ++imports; }
  } counter;
  ImportCache<int> cache;
  const auto planes_of = [&](const UniqueFd& fd, Size size = {4, 4}) {
    return *cache.get(counter, DmabufFrame::from_planes(Format::nv12, size, {{fd.get()}}));
  };
  // All eventfds have one inode, as all DMA-BUFs had before Linux 5.3.
  const UniqueFd first(::eventfd(0, EFD_CLOEXEC));
  const UniqueFd second(::eventfd(0, EFD_CLOEXEC));
  CHECK(planes_of(first) == 1);
  CHECK(planes_of(second) == 2);

  const check::DmabufCopy buffers = shared(noise({Format::nv12, {4, 4}}).frame());
  const UniqueFd copy(::dup(buffers.frame().fd(0)));
  CHECK(planes_of(copy) == 3);
  CHECK(planes_of(UniqueFd(::dup(copy.get()))) == 3);
  CHECK(planes_of(copy, {2, 2}) == 4);
  CHECK(planes_of(copy) == 5);
}

TEST_CASE("three fds, and one fd at three offsets, give the same; no fd leaks", "[dmabuf]") {
  FOR_EACH_BACKEND;
  Headless gpu = open_headless(checked(backend));
  const Buffer bytes = runs({{16, 81}, {4, 90}, {4, 240}});
  const Bytes all(bytes);
  const check::DmabufCopy one = shared(Frame::tight(Format::yuv420m, {4, 4}, bytes), 0);
  const check::DmabufCopy three =
      shared(Frame::from_planes(Format::yuv420m, {4, 4}, {{all.first(16)}, {all.subspan(16, 4)}, {all.last(4)}}), 0);
  const int fd = one.frame().fd(0);
  std::size_t before = 0;
  for (int round = 0; round < 4; ++round) {
    expect_all(gpu.convert(DmabufFrame::from_planes(Format::yuv420m, {4, 4}, {{fd, 0}, {fd, 16}, {fd, 20}})), red);
    expect_all(gpu.convert(three.frame()), red);
    expect_error(ErrorCode::invalid_argument, {"too short", "of 24576"}, [&] {
      gpu.convert(DmabufFrame::from_planes(Format::nv12, {128, 128}, {{fd}}));
    });
    gpu.forget_imports();
    if (round == 0) before = open_fds();
  }
  CHECK(open_fds() == before);
}

TEST_CASE("a mode that is asked for never falls back", "[dmabuf]") {
  const check::DmabufCopy buffers = shared(noise({Format::nv12, {4, 4}}).frame());
  expect_error(ErrorCode::unsupported, {"EGL imports no buffers", "copy: not allowed"}, [&] {
    open_headless({Backend::gles, "", {false, true, false}}).convert(buffers.frame());
  });
  VulkanRig bare(checked(Backend::vulkan));
  expect_error(ErrorCode::unsupported, {"VK_EXT_external_memory_dma_buf"},
               [&] { std::ignore = bare.converter.import_planes(buffers.frame(), {.allow_copy = false}); });
}

TEST_CASE("a pitch that the driver refuses goes to the next mode, and each buffer is imported once", "[dmabuf]") {
  Interposer driver;
  driver.pitch_multiple = 256;
  Headless gpu = vulkan::open_headless(checked(Backend::vulkan), Interposer::loader());
  const check::Pattern frame = noise({Format::yuv420m, {1920, 8}, {.separate_buffers = true}});
  const check::DmabufCopy buffers = shared(frame.frame());
  expect_promise(frame.frame(), gpu.convert(buffers.frame()));
  expect_mode(gpu, ImportMode::dmabuf_buffer);
  if (has_dmabufs()) CHECK(gpu.import_status().reason.find("pitch 1920") != std::string::npos);
  const int made = driver.creations;
  expect_promise(frame.frame(), gpu.convert(buffers.frame()));
  CHECK(driver.creations == made);
}

TEST_CASE("a driver is never given a pitch that it may get wrong, nor trusted with an offset", "[dmabuf]") {
  Interposer driver;
  driver.discrete = driver.ignores_offsets = true;
  Headless gpu = vulkan::open_headless(checked(Backend::vulkan), Interposer::loader());
  for (const auto& [width, reason] : {std::pair(720, "pitch 720"), std::pair(768, "with offset 0")}) {
    const check::Pattern frame = noise({Format::nv12, {width, 32}});
    const check::DmabufCopy buffers = shared(frame.frame());
    expect_promise(frame.frame(), gpu.convert(buffers.frame()));
    expect_mode(gpu, ImportMode::dmabuf_buffer);
    if (has_dmabufs()) CHECK(gpu.import_status().reason.find(reason) != std::string::npos);
  }
  CHECK(driver.odd_pitches == 0);
  CHECK(!plan::gl_reports_bad_pitches("Mesa", "NV162"));
  CHECK(!plan::gl_reports_bad_pitches("Mesa", "zink Vulkan 1.4(Intel(R) UHD Graphics)"));
  CHECK(plan::gl_reports_bad_pitches("Broadcom", "V3D 4.2"));
}

TEST_CASE("compressed frames are never imported plane by plane", "[dmabuf]") {
  FOR_EACH_GPU_BACKEND;
  const check::DmabufCopy buffers = shared(noise({Format::nv12, {256, 32}}).frame());
  const int fd = buffers.frame().fd(0);
  const std::array<DmabufPlane, 2> planes{{{fd, 0, 256}, {fd, 8192, 256}}};
  const auto convert = [&](std::uint64_t modifier) {
    shared_way(backend).convert(DmabufFrame::from_drm(info(Format::nv12).drm_fourcc, modifier, {256, 32}, planes));
  };
  // These are UBWC, AFBC, Intel's media compression in Tile4, and AMD's DCC.
  for (const std::uint64_t modifier :
       {0x0500000000000001U, 0x0800000000000011U, 0x010000000000000bU, 0x0200000000002901U})
    expect_error(ErrorCode::unsupported, {"compressed"}, [&] { convert(modifier); });
  for (const std::uint64_t modifier :
       {0x0100000000000002U, 0x0100000000000009U, 0x0810000000000001U, 0x0200000000000901U})
    CHECK(!is_compressed(modifier));
}

TEST_CASE("a fence that has not signalled is never ignored", "[dmabuf]") {
  VulkanRig rig(checked(Backend::vulkan));
  const check::DmabufCopy buffers = shared(noise({Format::nv12, {4, 4}}).frame());
  vulkan::Planes planes = rig.converter.import_planes(buffers.frame());
  std::array<int, 2> ends{};
  REQUIRE(::pipe(ends.data()) == 0);
  const UniqueFd fence(ends[0]);  // Polls as a sync_file does.
  const UniqueFd signal(ends[1]);
  rig.run([&](VkCommandBuffer commands) {
    expect_error(ErrorCode::unsupported, {"not signalled"},
                 [&] { std::ignore = planes.acquire(commands, fence.get()); });
    REQUIRE(::write(signal.get(), "x", 1) == 1);
    CHECK(planes.acquire(commands, fence.get()) == VK_NULL_HANDLE);
  });
  expect_error(ErrorCode::unsupported, {"VK_KHR_external_semaphore_fd"}, [&] { std::ignore = planes.export_fence(); });
}

TEST_CASE("Headless takes a sync_file, and an idle buffer has no implicit one", "[.guest]") {
  const check::Pattern frame = noise({Format::m420, {67, 35}, {{256}, 48}});
  const check::DmabufCopy buffers = shared(frame.frame());
  const UniqueFd fence = signalled_fence(buffers.frame());
  CHECK(!buffers.frame().implicit_fence());
  for (const Backend backend : {Backend::vulkan, Backend::gles}) {
    Headless gpu = open_headless(checked(backend));
    gpu.submit(buffers.frame(), {}, RgbFormat::rgba8, fence.get());
    expect_promise(frame.frame(), gpu.receive());
  }
}

TEST_CASE("GL waits for a sync_file and gives one", "[.guest]") {
  const check::DmabufCopy buffers = shared(noise({Format::nv12, {64, 32}, {{256}}}).frame());
  GlRig rig(checked(Backend::gles));
  const auto current = rig.use();
  gl::Planes planes = rig.converter->import_planes(buffers.frame());
  REQUIRE((planes.takes_fences() && planes.gives_fences()));
  planes.acquire(signalled_fence(buffers.frame()).get());
  planes.release();
  CHECK(fence_signalled(planes.export_fence().get(), 20000));
}

TEST_CASE("Vulkan waits for a sync_file and gives one, through semaphores", "[.guest]") {
  const check::DmabufCopy buffers = shared(noise({Format::nv12, {64, 32}, {{256}}}).frame());
  const UniqueFd fence = signalled_fence(buffers.frame());

  const vulkan::Device device(checked(Backend::vulkan), vulkan::system_loader());
  const vulkan::Context context(device.host());
  vulkan::Converter converter(device.host());
  vulkan::Planes planes = converter.import_planes(buffers.frame());
  REQUIRE((planes.takes_fences() && planes.gives_fences()));
  vulkan::Submission submission(context, device.queue());
  VkCommandBuffer commands = submission.begin();
  VkSemaphore written = planes.acquire(commands, fence.get());
  CHECK(written != VK_NULL_HANDLE);
  planes.release(commands);
  submission.submit(written, planes.done_semaphore());
  const UniqueFd done = planes.export_fence();
  CHECK(fence_signalled(done.get(), 20000));
  submission.wait();
}
