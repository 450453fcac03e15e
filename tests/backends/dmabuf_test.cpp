// These run on the host with memfds, which may only be copied, and in the guest with real DMA-BUFs, where
// YUVGPU_TEST_IMPORTS is set and the imports themselves are demanded.
#include <linux/dma-buf.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "check/dmabuf_maker.hpp"
#include "core/mapping.hpp"
#include "support/interposer.hpp"
#include "support/test.hpp"
#include "support/vulkan_rig.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

bool imports() { return std::getenv("YUVGPU_TEST_IMPORTS") != nullptr; }

UniqueFd memfd(std::size_t length) {
  UniqueFd fd(::memfd_create("frame", MFD_CLOEXEC));
  REQUIRE(::ftruncate(fd.get(), static_cast<off_t>(length)) == 0);
  return fd;
}

check::DmabufCopy shared(const Frame& frame, std::size_t spare = 8192) {
  return check::DmabufCopy(frame, spare, imports() ? check::allocate_dmabuf : memfd);
}

void expect_mode(const Headless& gpu, ImportMode mode) {
  INFO(gpu.import_status().reason);
  if (imports()) CHECK(name(gpu.import_status().mode) == name(mode));
  CHECK((gpu.bytes_copied() == 0) == (gpu.import_status().mode != ImportMode::copy));
  CHECK(gpu.import_status().reason.empty() == (gpu.import_status().mode == ImportMode::dmabuf_image));
}

}  // namespace

TEST_CASE("M420 and 4:1:0 import by each mode, and show each new frame", "[dmabuf]") {
  FOR_EACH_GPU_BACKEND;
  const ImportMode mode = GENERATE(ImportMode::dmabuf_image, ImportMode::dmabuf_buffer, ImportMode::copy);
  if (mode == ImportMode::dmabuf_buffer && backend != Backend::vulkan) return;
  Headless gpu = open_headless(checked(backend, {mode == ImportMode::dmabuf_image, mode != ImportMode::copy, true}));
  for (const Format format : {Format::m420, Format::yuv410, Format::yvu410}) {
    if (mode == ImportMode::copy && format != Format::m420) continue;
    // Only the shader's own addressing takes any stride and offset.
    const FrameLayout layout(format, {67, 35},
                             mode == ImportMode::dmabuf_buffer ? Padding{{71}, 0, 3} : Padding{{256}, 48});
    check::DmabufCopy buffers = shared(noise(layout).frame());
    for (int seed = 0; seed < 3; ++seed) {
      const check::Pattern frame = noise(layout, seed);
      buffers.write(frame.frame());
      expect_promise(frame.frame(), gpu.convert(buffers.frame()));
      expect_mode(gpu, mode);
    }
  }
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
  if (imports()) CHECK(gpu.import_status().reason.find("pitch 1920") != std::string::npos);
  const int made = driver.creations;
  expect_promise(frame.frame(), gpu.convert(buffers.frame()));
  CHECK(driver.creations == made);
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

TEST_CASE("sync_file fences are taken and given", "[.guest]") {
  const check::Pattern frame = noise({Format::m420, {67, 35}, {{256}, 48}});
  const check::DmabufCopy buffers = shared(frame.frame());
  dma_buf_export_sync_file request{DMA_BUF_SYNC_READ, -1};
  REQUIRE(::ioctl(buffers.frame().fd(0), DMA_BUF_IOCTL_EXPORT_SYNC_FILE, &request) == 0);
  const UniqueFd fence(request.fd);
  for (const Backend backend : {Backend::vulkan, Backend::gles}) {
    Headless gpu = open_headless(checked(backend));
    gpu.submit(buffers.frame(), {}, RgbFormat::rgba8, fence.get());
    expect_promise(frame.frame(), gpu.receive());
  }

  const vulkan::Device device(checked(Backend::vulkan), vulkan::system_loader());
  const vulkan::Context context(device.host());
  vulkan::Converter converter(device.host());
  vulkan::Planes planes = converter.import_planes(buffers.frame());
  if (!planes.takes_fences() || !planes.gives_fences()) {
    WARN("skipped semaphores: this Vulkan driver exchanges no sync_file");
    return;
  }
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
