#include <yuvgpu/yuvgpu_vulkan.h>

#include "api/c_support.hpp"
#include "dmabuf/mapping.hpp"
#include "support/vulkan_screen.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

yuvgpu_vulkan_host c_host(const vulkan::Host& host) {
  return {.struct_size = sizeof(yuvgpu_vulkan_host),
          .instance = host.instance,
          .physical_device = host.physical_device,
          .device = host.device,
          .queue_family = host.queue_family,
          .get_instance_proc_addr = host.get_instance_proc_addr,
          .device_extension_count = static_cast<std::uint32_t>(host.device_extensions.size()),
          .device_extensions = host.device_extensions.data()};
}

/// A device, with a C converter whose target is an image.
struct VulkanHost : Clip {
  static constexpr yuvgpu_vulkan_placement to_read{.struct_size = sizeof(yuvgpu_vulkan_placement),
                                                   .after = {VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL}};

  VulkanHost() {
    REQUIRE_OK(yuvgpu_vulkan_converter_create(&host, converter.out()));
    REQUIRE_OK(yuvgpu_vulkan_make_target(converter, &declared, target.out()));
  }

  RgbImage read() { return rig.read(image, RgbFormat::rgba8); }

  VulkanScreen screen{checked(Backend::vulkan), {.size = size}};
  VulkanRig& rig = screen.rig;
  yuvgpu_vulkan_host host = c_host(rig.own.host());
  HostImage image =
      rig.make_image(VK_FORMAT_R8G8B8A8_UNORM, size, VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_SAMPLED_BIT);
  yuvgpu_vulkan_target_image declared{sizeof declared, image.declared.image, image.declared.format,
                                      image.declared.usage, c_size};
  Handle<yuvgpu_vulkan_converter> converter{yuvgpu_vulkan_converter_destroy};
  Handle<yuvgpu_vulkan_target> target{yuvgpu_vulkan_target_destroy};
  Handle<yuvgpu_vulkan_planes> planes{yuvgpu_vulkan_planes_destroy};
  Handle<yuvgpu_vulkan_planes> other_planes{yuvgpu_vulkan_planes_destroy};
};

}  // namespace

TEST_CASE_METHOD(VulkanHost, "C uploads, wraps, converts and deinterlaces on Vulkan", "[api]") {
  std::uint32_t count = 0;
  const char* const* names = yuvgpu_vulkan_optional_device_extensions(&count);
  CHECK(std::ranges::count(std::span(names, count), std::string("VK_EXT_external_memory_dma_buf")) == 1);

  REQUIRE_OK(yuvgpu_vulkan_make_planes(converter, &frame, YUVGPU_PLANES_HOST_SAMPLED, planes.out()));
  REQUIRE_OK(yuvgpu_vulkan_make_planes(converter, &frame, YUVGPU_PLANES_HOST_SAMPLED, other_planes.out()));
  REQUIRE_OK(yuvgpu_vulkan_prepare(converter, planes, target, nullptr));
  rig.run([&](VkCommandBuffer commands) {
    REQUIRE_OK(yuvgpu_vulkan_planes_upload(planes, commands, &frame));
    REQUIRE_OK(yuvgpu_vulkan_planes_upload(other_planes, commands, &earlier_frame));
    REQUIRE_OK(yuvgpu_vulkan_record(converter, commands, planes, target, nullptr, &to_read));
  });
  expect_promise(pattern.frame(), read());
  Sampling sampling;
  REQUIRE_OK(yuvgpu_vulkan_planes_sampling(planes, nullptr, sampling.words.data()));
  CHECK(sampling.words == make_sampling(Format::nv12, size).words);

  std::array<yuvgpu_vulkan_host_plane, 2> views{
      {{{}, VK_FORMAT_R8_UNORM, c_size}, {{}, VK_FORMAT_R8G8_UNORM, {size.width / 2, size.height / 2}}}};
  for (const int plane : {0, 1}) REQUIRE_OK(yuvgpu_vulkan_planes_view(planes, plane, &views.at(to_size(plane)).view));
  Handle<yuvgpu_vulkan_planes> wrapped(yuvgpu_vulkan_planes_destroy);
  REQUIRE_OK(yuvgpu_vulkan_wrap_planes(converter, frame.format, c_size, views.data(), 2, wrapped.out()));
  REQUIRE_OK(yuvgpu_vulkan_prepare_after(converter, wrapped, other_planes.out(), 1, target, &adaptive));
  rig.run([&](VkCommandBuffer commands) {
    REQUIRE_OK(
        yuvgpu_vulkan_record_after(converter, commands, wrapped, other_planes.out(), 1, target, &adaptive, &to_read));
  });
  expect_deinterlaced(read());
}

TEST_CASE_METHOD(VulkanHost, "C imports a DMA-BUF on Vulkan", "[api][dmabuf]") {
  const check::DmabufCopy copy = shared(pattern.frame());
  const yuvgpu_dmabuf_frame dmabuf = c_frame(copy.frame());
  REQUIRE_OK(yuvgpu_vulkan_import_planes(converter, &dmabuf, 0, planes.out()));
  rig.run([&](VkCommandBuffer commands) {
    REQUIRE_OK(yuvgpu_vulkan_planes_acquire(planes, commands, -1, nullptr));
    REQUIRE_OK(yuvgpu_vulkan_record(converter, commands, planes, target, nullptr, &to_read));
    REQUIRE_OK(yuvgpu_vulkan_planes_release(planes, commands));
  });
  expect_promise(pattern.frame(), read());
  yuvgpu_import_status status{};
  REQUIRE_OK(yuvgpu_vulkan_planes_import_status(planes, &status));
  CHECK((status.bytes_copied == 0) == imports());

  // No software driver exports fences, so there these two can only be seen to say so.
  VkSemaphore done = VK_NULL_HANDLE;
  const yuvgpu_status got_semaphore = yuvgpu_vulkan_planes_done_semaphore(planes, &done);
  CHECK((got_semaphore == YUVGPU_OK && done != VK_NULL_HANDLE) == (status.gives_fences != 0));
  int fence = -1;
  if (status.gives_fences == 0) CHECK(yuvgpu_vulkan_planes_export_fence(planes, &fence) == YUVGPU_ERROR_UNSUPPORTED);
}

TEST_CASE_METHOD(VulkanHost, "a C stream on Vulkan converts and draws a video by its description", "[api]") {
  Handle<yuvgpu_vulkan_stream> stream(yuvgpu_vulkan_stream_destroy);
  Handle<yuvgpu_video> video(yuvgpu_video_destroy);
  REQUIRE_OK(yuvgpu_vulkan_stream_create(&host, 1, 0, stream.out()));
  REQUIRE_OK(yuvgpu_video_wrap(&frame, nullptr, &description, video.out()));
  const auto recorded = [&](const yuvgpu_options* options) {
    yuvgpu_vulkan_stream_image made{};
    rig.run([&](VkCommandBuffer commands) {
      REQUIRE_OK(yuvgpu_vulkan_stream_record(stream, commands, video, options, &to_read, &made));
    });
    return rig.read({.declared = {.image = made.image, .size = size}}, RgbFormat::rgba8);
  };
  expect_promise(pattern.frame(), recorded(nullptr), described);
  recorded(&adaptive);
  yuvgpu_vulkan_stream_forget_history(stream);
  yuvgpu_vulkan_stream_forget_imports(stream);
  expect_promise(pattern.frame(), recorded(&adaptive), {.deinterlace = Deinterlace::bob});

  const yuvgpu_vulkan_draw_pass pass{
      .struct_size = sizeof pass, .render_pass = screen.pass().render_pass, .format = screen.pass().format};
  const yuvgpu_display exact{.struct_size = sizeof exact, .quality = YUVGPU_QUALITY_EXACT};
  screen.render(
      [&](VkCommandBuffer commands) {
        REQUIRE_OK(yuvgpu_vulkan_stream_prepare_draw(stream, commands, video, &pass, {0, 0, size.width, size.height},
                                                     &exact, nullptr));
      },
      [&](VkCommandBuffer commands) { REQUIRE_OK(yuvgpu_vulkan_stream_draw(stream, commands)); });
  expect_promise(pattern.frame(), screen.read(), described);
  yuvgpu_import_status status{};
  REQUIRE_OK(yuvgpu_vulkan_stream_import_status(stream, &status));
  CHECK(status.mode == YUVGPU_IMPORT_COPY);
}

TEST_CASE_METHOD(VulkanHost, "a C stream on Vulkan makes textures of its picture", "[api]") {
  Handle<yuvgpu_vulkan_stream> stream(yuvgpu_vulkan_stream_destroy);
  Handle<yuvgpu_video> video(yuvgpu_video_destroy);
  REQUIRE_OK(yuvgpu_vulkan_stream_create(&host, 1, 0, stream.out()));
  REQUIRE_OK(yuvgpu_video_wrap(&frame, nullptr, &description, video.out()));
  yuvgpu_vulkan_texture made{sizeof made};
  rig.run([&](VkCommandBuffer commands) {
    REQUIRE_OK(yuvgpu_vulkan_stream_update(stream, commands, video, 0));
    REQUIRE_OK(yuvgpu_vulkan_stream_texture(stream, commands, &exactly_mirrored, nullptr, &made));
    // With nowhere to put its result, a call records nothing.
    CHECK(yuvgpu_vulkan_stream_texture(stream, commands, nullptr, nullptr, nullptr) == YUVGPU_ERROR_INVALID_ARGUMENT);
    const vulkan::Barrier to_copy{{.layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL}, vulkan::transfer_read};
    to_copy.on_image(rig.context, commands, made.image);
  });
  CHECK(Size{made.size.width, made.size.height} == size);
  CHECK((made.view != VK_NULL_HANDLE && made.format == VK_FORMAT_R8G8B8A8_SRGB && made.mip_levels == 1));
  expect_mirrored_texture(rig.read({.declared = {.image = made.image, .size = size}}, RgbFormat::rgba8));

  rig.run([&](VkCommandBuffer commands) {
    REQUIRE_OK(yuvgpu_vulkan_stream_texture(stream, commands, nullptr, &every_texture_option, &made));
  });
  CHECK(Size{made.size.width, made.size.height} == Size{32, 4});
  CHECK((made.format == VK_FORMAT_R16G16B16A16_SFLOAT && made.mip_levels == 6));
}

TEST_CASE_METHOD(VulkanHost, "C converts a Vulkan image to YUV in buffers, images and DMA-BUFs", "[api][dmabuf]") {
  REQUIRE_OK(yuvgpu_vulkan_make_planes(converter, &frame, 0, planes.out()));
  const auto fill_image = [&](VkCommandBuffer commands, const yuvgpu_vulkan_placement* placement) {
    REQUIRE_OK(yuvgpu_vulkan_planes_upload(planes, commands, &frame));
    REQUIRE_OK(yuvgpu_vulkan_record(converter, commands, planes, target, nullptr, placement));
  };
  rig.run([&](VkCommandBuffer commands) { fill_image(commands, &to_read); });
  const RgbImage picture = read();

  Handle<yuvgpu_vulkan_source> source(yuvgpu_vulkan_source_destroy);
  REQUIRE_OK(yuvgpu_vulkan_make_source(converter, &declared, {}, source.out()));
  const vulkan::Buffer buffer = vulkan::make_buffer(rig.context, frame.planes[0].length,
                                                    VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, vulkan::Memory::upload, "YUV");
  const HostImage plane = rig.make_image(VK_FORMAT_R8G8B8A8_UNORM, size, VK_IMAGE_USAGE_TRANSFER_DST_BIT);
  Handle<yuvgpu_vulkan_yuv_target> yuv(yuvgpu_vulkan_yuv_target_destroy);
  const auto convert = [&](const yuvgpu_vulkan_placement* placement) {
    REQUIRE_OK(yuvgpu_vulkan_prepare_yuv(converter, source, yuv, nullptr));
    rig.run([&](VkCommandBuffer commands) {
      fill_image(commands, nullptr);
      REQUIRE_OK(yuvgpu_vulkan_record_yuv(converter, commands, source, yuv, nullptr, placement));
    });
  };

  SECTION("a buffer") {
    const yuvgpu_vulkan_host_buffer whole{buffer.handle.get(), buffer.size};
    REQUIRE_OK(yuvgpu_vulkan_wrap_yuv_buffers(converter, &frame, &whole, 1, yuv.out()));
    convert(nullptr);
    expect_yuv(picture, Frame({Format::nv12, size}, Bytes(buffer.memory.mapped, buffer.size)));
  }
  SECTION("an image") {
    const yuvgpu_vulkan_host_plane_image packed{plane.declared.image, plane.declared.format, c_size};
    REQUIRE_OK(yuvgpu_vulkan_wrap_yuv_planes(converter, yuvgpu_parse_format("AYUV32"), c_size, &packed, 1, yuv.out()));
    convert(&to_read);
    expect_yuv(picture, Frame({Format::ayuv32, size}, rig.read(plane, RgbFormat::rgba8).bytes()));
  }
  SECTION("a DMA-BUF") {
    const check::DmabufCopy copy = shared(earlier.frame());
    const yuvgpu_dmabuf_frame dmabuf = c_frame(copy.frame());
    REQUIRE(yuvgpu_vulkan_import_yuv_target(converter, &dmabuf, yuv.out()) ==
            (imports() ? YUVGPU_OK : YUVGPU_ERROR_UNSUPPORTED));
    if (imports()) {
      convert(nullptr);
      MappedDmabuf(copy.frame()).read([&](const Frame& written) { expect_yuv(picture, written); });
    }
  }
}

TEST_CASE_METHOD(VulkanHost, "C checks an import, and converts into a DMA-BUF, on Vulkan", "[.guest]") {
  const check::DmabufCopy buffers = shared(pattern.frame());
  const yuvgpu_dmabuf_frame dmabuf = c_frame(buffers.frame());
  Handle<yuvgpu_video> video(yuvgpu_video_destroy);
  REQUIRE_OK(yuvgpu_video_wrap(nullptr, &dmabuf, nullptr, video.out()));
  Handle<yuvgpu_vulkan_stream> stream(yuvgpu_vulkan_stream_destroy);
  REQUIRE_OK(yuvgpu_vulkan_stream_create(&host, 1, 0, stream.out()));
  std::int32_t proof = 0;
  REQUIRE_OK(yuvgpu_vulkan_stream_check_import(stream, rig.own.queue(), video, &proof));
  CHECK(proof == YUVGPU_PROOF_PROVEN);

  const UniqueFd memory = shareable_memory(4 * area(size));
  const yuvgpu_rgb_dmabuf picture{sizeof picture, memory.get(), YUVGPU_RGBA8, c_size};
  Handle<yuvgpu_vulkan_target> imported(yuvgpu_vulkan_target_destroy);
  REQUIRE_OK(yuvgpu_vulkan_import_target(converter, &picture, imported.out()));
  REQUIRE_OK(yuvgpu_vulkan_make_planes(converter, &frame, 0, planes.out()));
  rig.run([&](VkCommandBuffer commands) {
    REQUIRE_OK(yuvgpu_vulkan_planes_upload(planes, commands, &frame));
    REQUIRE_OK(yuvgpu_vulkan_record(converter, commands, planes, imported, nullptr, nullptr));
  });
  expect_pattern_in(memory);
}

TEST_CASE_METHOD(VulkanHost, "a C stream on Vulkan makes a tensor in a buffer and in a DMA-BUF", "[api][dmabuf]") {
  Handle<yuvgpu_video> video(yuvgpu_video_destroy);
  REQUIRE_OK(yuvgpu_video_wrap(&frame, nullptr, nullptr, video.out()));
  Handle<yuvgpu_vulkan_stream> stream(yuvgpu_vulkan_stream_destroy);
  REQUIRE_OK(yuvgpu_vulkan_stream_create(&host, 1, 0, stream.out()));
  const vulkan::Buffer buffer = vulkan::make_buffer(rig.context, tensor_bytes, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
                                                    vulkan::Memory::download, "a model's input");
  Handle<yuvgpu_vulkan_tensor_target> place(yuvgpu_vulkan_tensor_target_destroy);
  const auto make_tensor = [&] {
    yuvgpu_tensor_mapping mapping{};
    rig.run([&](VkCommandBuffer commands) {
      REQUIRE_OK(yuvgpu_vulkan_stream_update(stream, commands, video, 0));
      REQUIRE_OK(yuvgpu_vulkan_stream_tensor(stream, commands, place, nullptr, nullptr, &mapping));
    });
    CHECK(mapping.place.width == size.width);
  };
  SECTION("a buffer") {
    REQUIRE_OK(yuvgpu_vulkan_stream_make_tensor_target(stream, buffer.handle.get(), 0, tensor_bytes, place.out()));
    make_tensor();
    expect_tensor_of_pattern(vulkan::read_mapped(rig.context, buffer));
  }
  SECTION("a DMA-BUF") {
    const UniqueFd memory = shareable_memory(tensor_bytes);
    REQUIRE(yuvgpu_vulkan_stream_import_tensor_target(stream, memory.get(), 0, place.out()) ==
            (imports() ? YUVGPU_OK : YUVGPU_ERROR_UNSUPPORTED));
    if (imports()) {
      make_tensor();
      expect_tensor_of_pattern(bytes_of(map_file(memory.get(), tensor_bytes)));
    }
  }
}
