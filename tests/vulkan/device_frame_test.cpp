// Frames in the host's own images.
#include <yuvgpu/yuvgpu_vulkan.h>
#include <cstring>

#include "format/plane.hpp"
#include "support/drawn.hpp"
#include "support/vulkan_wall.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

constexpr Size shown_size{44, 30};
constexpr Size coded_size{48, 32};
constexpr Rect unscaled_tile{0, 0, shown_size.width, shown_size.height};
constexpr VkImageUsageFlags frame_usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
constexpr vulkan::ImageUse sampled_anywhere{VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};

/// The images that a decoder would leave a frame in.
struct Decoded {
  Format format;
  std::vector<VkFormat> created;     ///< One multi-planar format, or one for each plane.
  std::vector<VkFormat> declared{};  ///< If that differs, as the driver lacks the padded formats.
  int shift = 0;                     ///< How far the images' samples lie above those in memory.
};

class HostFrame {
 public:
  /// The frame's planes have the coded size.
  HostFrame(VulkanRig& rig, const Decoded& decoded, const Frame& frame) {
    const FrameLayout& layout = frame.layout();
    const bool is_multi_planar = decoded.created.size() < to_size(layout.plane_count());
    const VkImageCreateFlags flags = is_multi_planar ? VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT : 0;
    const auto plane_size = [&](int plane) { return plane_texture(layout.format(), layout.size(), plane).size; };
    for (std::size_t i = 0; i < decoded.created.size(); ++i) {
      const Size size = plane_size(static_cast<int>(i));
      owned_.push_back(rig.make_image(decoded.created[i], size, frame_usage, flags));
      const VkFormat format = decoded.declared.empty() ? decoded.created[i] : decoded.declared[i];
      images.push_back({owned_.back().declared.image, format, size, flags});
    }

    const vulkan::Buffer staging = vulkan::make_buffer(
        rig.context, layout.stored_bytes(), VK_BUFFER_USAGE_TRANSFER_SRC_BIT, vulkan::Memory::upload, "a frame");
    std::memcpy(staging.memory.mapped, frame.buffer(0).data(), layout.stored_bytes());
    if (decoded.shift != 0) move_samples_up(staging, decoded.shift);
    rig.run([&](VkCommandBuffer commands) {
      for (const auto& image : images)
        vulkan::Barrier{{}, vulkan::transfer_write}.on_image(rig.context, commands, image.image);
      for (int plane = 0; plane < layout.plane_count(); ++plane) {
        VkImageSubresourceLayers part = vulkan::first_layer;
        if (is_multi_planar) part.aspectMask = VkImageAspectFlags{VK_IMAGE_ASPECT_PLANE_0_BIT} << to_size(plane);
        const VkBufferImageCopy region{layout.plane(plane).offset,          0, 0, part, {},
                                       vulkan::extent_of(plane_size(plane))};
        rig.context.vk.vkCmdCopyBufferToImage(commands, staging.handle.get(),
                                              images[is_multi_planar ? 0 : to_size(plane)].image,
                                              vulkan::transfer_write.layout, 1, &region);
      }
      for (const auto& image : images)
        vulkan::Barrier{vulkan::transfer_write, sampled_anywhere}.on_image(rig.context, commands, image.image);
    });
  }

  std::vector<vulkan::FrameImage> images;

 private:
  /// The bits below them may hold anything, so they are set.
  static void move_samples_up(const vulkan::Buffer& words, int shift) {
    for (std::uint16_t& word : std::span(reinterpret_cast<std::uint16_t*>(words.memory.mapped), words.size / 2))
      word = static_cast<std::uint16_t>(word << shift | ((1 << shift) - 1));
  }

  std::vector<HostImage> owned_;
};

void expect_drawn_in_place(VulkanWall& wall, const Decoded& decoded) {
  INFO(info(decoded.format).name << " in " << vulkan::to_string(decoded.created[0]));
  const Description description{.matrix = Matrix::bt709, .range = Range::full, .siting = Siting::left};
  const check::Pattern coded = noise({decoded.format, coded_size});
  const HostFrame host(wall.rig, decoded, coded.frame());
  const DeviceFrame frame = wall.stream(0).wrap(decoded.format, shown_size, host.images).described(description);
  const std::vector<WallTile> tiles{{1, unscaled_tile},
                                    {1, {48, 0, 33, 22}, {.fit = Fit::stretch, .quality = Quality::exact}}};
  wall.renderer->prepare(frame, wall.pass->described());
  const WallCounts prepared = wall.counts();
  wall.stream(1).update(wall.commands(), frame);
  wall.paint({tiles[0]});
  CHECK(wall.counts() == prepared);
  CHECK(wall.stream(1).import_status().mode == ImportMode::on_device);
  wall.paint(tiles);

  const RgbImage shown = wall.finish().at(1);
  Description cropped = description;
  cropped.crop = unscaled_tile;
  for (const WallTile& tile : tiles)
    expect_shown(shown, tile.viewport, coded.frame().described(cropped), tile.viewport, tile.display);
  wall.forget_picture(1);
}

}  // namespace

TEST_CASE("an image for each plane is drawn with no copy, at 8, 10, 12 and 16 bits", "[device-frames]") {
  VulkanWall wall(checked(Backend::vulkan));
  wall.driver.has_padded_formats = true;
  const std::vector words{VK_FORMAT_R16_UNORM, VK_FORMAT_R16G16_UNORM};
  const std::vector planar_words(3, VK_FORMAT_R16_UNORM);
  for (const Decoded& decoded :
       std::vector<Decoded>{{Format::nv12, {VK_FORMAT_R8_UNORM, VK_FORMAT_R8G8_UNORM}},
                            {Format::yuv422m, std::vector(3, VK_FORMAT_R8_UNORM)},
                            {Format::p010, words, {VK_FORMAT_R10X6_UNORM_PACK16, VK_FORMAT_R10X6G10X6_UNORM_2PACK16}},
                            {Format::p012, words, {VK_FORMAT_R12X4_UNORM_PACK16, VK_FORMAT_R12X4G12X4_UNORM_2PACK16}},
                            {Format::p016, words},
                            {Format::yuv420p10, planar_words},
                            {Format::yuv420p10, planar_words, std::vector(3, VK_FORMAT_R10X6_UNORM_PACK16), 6}}) {
    expect_drawn_in_place(wall, decoded);
  }
}

TEST_CASE("the shaders' arithmetic gives each code of a padded format exactly", "[core]") {
  for (const int depth : {10, 12}) {
    const int top = (1 << depth) - 1;
    for (int code = 0; code <= top; ++code) {
      const float texel = static_cast<float>(code) / static_cast<float>(top);
      REQUIRE(static_cast<int>(std::floor(texel * 65535.0F + 0.5F)) >> (16 - depth) == code);
    }
  }
}

TEST_CASE("one multi-planar image is drawn with no copy, at 8, 10, 12 and 16 bits", "[multi-planar]") {
  VulkanWall wall(checked(Backend::vulkan));
  constexpr VkFormat two_planes = VK_FORMAT_G16_B16R16_2PLANE_420_UNORM;
  constexpr VkFormat three_planes = VK_FORMAT_G16_B16_R16_3PLANE_444_UNORM;
  if (!wall.rig.context.supports(two_planes, VK_IMAGE_TILING_OPTIMAL, VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT)) {
    WARN("SKIPPED: this driver has no multi-planar images; Mesa 25 has");
    return;
  }
  for (const Decoded& decoded : std::vector<Decoded>{
           {Format::nv12, {VK_FORMAT_G8_B8R8_2PLANE_420_UNORM}},
           {Format::yuv422m, {VK_FORMAT_G8_B8_R8_3PLANE_422_UNORM}},
           {Format::p010, {two_planes}, {VK_FORMAT_G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16}},
           {Format::p012, {two_planes}, {VK_FORMAT_G12X4_B12X4R12X4_2PLANE_420_UNORM_3PACK16}},
           {Format::p016, {two_planes}},
           {Format::yuv444p10, {three_planes}},
           {Format::yuv444p12, {three_planes}, {VK_FORMAT_G12X4_B12X4_R12X4_3PLANE_444_UNORM_3PACK16}, 4}}) {
    expect_drawn_in_place(wall, decoded);
  }
}

TEST_CASE("an interlaced frame on the device is drawn by bob, and images that do not fit are refused",
          "[device-frames]") {
  VulkanWall wall(checked(Backend::vulkan));
  vulkan::Stream& stream = wall.stream(0);
  const check::Pattern pattern = noise({Format::nv12, coded_size});
  const HostFrame host(wall.rig, {Format::nv12, {VK_FORMAT_R8_UNORM, VK_FORMAT_R8G8_UNORM}}, pattern.frame());
  const Description interlaced{.field = Field::woven};
  const DeviceFrame frame = stream.wrap(Format::nv12, coded_size, host.images).described(interlaced);
  const Rect tile{0, 0, coded_size.width, coded_size.height};
  for (int number = 0; number < 2; ++number) {
    stream.update(wall.commands(), frame);
    wall.paint({{0, tile}});
  }
  expect_shown(wall.finish().at(1), tile, pattern.frame().described(interlaced), tile,
               {.deinterlace = Deinterlace::bob});
  CHECK_THAT(stream.import_status().reason, Catch::Matchers::Matches("bob is used.*"));

  const auto wrap = [&](Format format, VkFormat declared, VkImageCreateFlags flags) {
    std::ignore = stream.wrap(format, coded_size,
                              std::array{vulkan::FrameImage{host.images[0].image, declared, coded_size, flags}});
  };
  constexpr VkImageCreateFlags any_view = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT;
  expect_error(ErrorCode::unsupported, {"MUTABLE_FORMAT"},
               [&] { wrap(Format::nv12, VK_FORMAT_G8_B8R8_2PLANE_420_UNORM, 0); });
  expect_error(refused, {"does not hold", "NV16"},
               [&] { wrap(Format::nv16, VK_FORMAT_G8_B8R8_2PLANE_420_UNORM, any_view); });
  expect_error(refused, {"12 bits", "has 10"},
               [&] { wrap(Format::p010, VK_FORMAT_G12X4_B12X4R12X4_2PLANE_420_UNORM_3PACK16, any_view); });
  expect_error(refused, {"1 textures", "2 planes"}, [&] { wrap(Format::nv12, VK_FORMAT_R8_UNORM, 0); });
  expect_error(refused, {"must be R8Unorm"}, [&] { wrap(Format::grey, VK_FORMAT_R16_UNORM, 0); });
  expect_error(refused, {"at least 50x32"}, [&] { std::ignore = stream.wrap(Format::nv12, {50, 32}, host.images); });
  vulkan::Stream other(wall.rig.own.host(), 1);
  expect_error(refused, {"another renderer"}, [&] { other.update(wall.commands(), frame); });
}

TEST_CASE("a wall from C, with a frame in memory and one on the device", "[device-frames]") {
  VulkanWall wall(checked(Backend::vulkan));
  const vulkan::Host& own = wall.rig.own.host();
  const yuvgpu_vulkan_host host{sizeof host, own.instance,     own.physical_device,
                                own.device,  own.queue_family, own.get_instance_proc_addr};
  const yuvgpu_vulkan_draw_pass pass{.struct_size = sizeof pass,
                                     .render_pass = wall.pass->described().render_pass,
                                     .format = VK_FORMAT_R8G8B8A8_UNORM,
                                     .render_area = {0, 0, 96, 64}};
  const check::Pattern pattern = noise({Format::grey, coded_size});
  const Bytes bytes = pattern.frame().buffer(0);
  const yuvgpu_frame in_memory{
      sizeof in_memory, yuvgpu_parse_format("GREY"), {48, 32}, 0, {{bytes.data(), bytes.size()}}};
  const HostFrame decoded(wall.rig, {Format::grey, {VK_FORMAT_R8_UNORM}}, pattern.frame());
  const yuvgpu_vulkan_frame_image image{decoded.images[0].image, VK_FORMAT_R8_UNORM, in_memory.size};

  yuvgpu_vulkan_renderer* renderer = nullptr;
  yuvgpu_vulkan_stream* stream = nullptr;
  yuvgpu_video* video = nullptr;
  yuvgpu_device_frame* on_device = nullptr;
  REQUIRE(yuvgpu_vulkan_renderer_create(&host, 1, &renderer) == YUVGPU_OK);
  REQUIRE(yuvgpu_vulkan_stream_create_in(renderer, 0, &stream) == YUVGPU_OK);
  REQUIRE(yuvgpu_video_wrap(&in_memory, nullptr, nullptr, &video) == YUVGPU_OK);
  REQUIRE(yuvgpu_vulkan_stream_wrap(stream, in_memory.format, in_memory.size, &image, 1, &on_device) == YUVGPU_OK);
  CHECK(yuvgpu_vulkan_renderer_prepare(renderer, &in_memory, nullptr, &pass, nullptr) == YUVGPU_OK);
  CHECK(yuvgpu_vulkan_renderer_prepare_device_frame(renderer, on_device, nullptr, &pass, nullptr) == YUVGPU_OK);
  const int built = wall.driver.pipelines;

  std::array<yuvgpu_vulkan_tile, 3> tiles{};
  const auto prepare = [&](std::size_t tile, yuvgpu_rect viewport) {
    CHECK(yuvgpu_vulkan_stream_prepare_tile(stream, wall.commands(), &pass, viewport, nullptr, &tiles.at(tile)) ==
          YUVGPU_OK);
  };
  yuvgpu_vulkan_renderer_next_frame(renderer);
  CHECK(yuvgpu_vulkan_stream_update(stream, wall.commands(), video, 0) == YUVGPU_OK);
  prepare(0, {0, 0, 48, 32});
  CHECK(yuvgpu_vulkan_stream_update_device_frame(stream, wall.commands(), on_device, nullptr, 0) == YUVGPU_OK);
  prepare(1, {48, 0, 48, 32});
  yuvgpu_vulkan_stream_forget_picture(stream);
  prepare(2, {-8, 32, 48, 40});
  wall.submit([&](VkCommandBuffer commands) {
    for (const yuvgpu_vulkan_tile& tile : tiles)
      CHECK(yuvgpu_vulkan_stream_draw_tile(stream, commands, tile) == YUVGPU_OK);
  });
  const RgbImage shown = wall.finish().at(0);
  for (const Rect tile : {Rect{0, 0, 48, 32}, Rect{48, 0, 48, 32}}) expect_shown(shown, tile, pattern.frame(), tile);
  expect_all(part_of(shown, {0, 32, 40, 32}), {0, 0, 0});
  CHECK(wall.driver.pipelines == built);

  yuvgpu_vulkan_renderer_next_frame(renderer);
  yuvgpu_vulkan_renderer_forget(renderer, pass.render_pass);
  CHECK(wall.driver.destroyed_pipelines == built);
  CHECK(yuvgpu_vulkan_renderer_prepare(renderer, &in_memory, nullptr, &pass, nullptr) == YUVGPU_OK);
  CHECK(wall.driver.pipelines > built);
  yuvgpu_vulkan_renderer_next_frame(renderer);
  yuvgpu_vulkan_stream_forget(stream, pass.render_pass);
  CHECK(wall.driver.destroyed_pipelines == wall.driver.pipelines);
  yuvgpu_device_frame_destroy(on_device);
  yuvgpu_video_destroy(video);
  yuvgpu_vulkan_renderer_destroy(renderer);
  yuvgpu_vulkan_stream_destroy(stream);
}
