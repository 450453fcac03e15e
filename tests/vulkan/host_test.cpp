#include <yuvgpu/yuvgpu_vulkan.h>

#include <deque>

#include "support/interposer.hpp"
#include "support/test.hpp"
#include "support/vulkan_rig.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

constexpr VkImageUsageFlags for_storage = VK_IMAGE_USAGE_STORAGE_BIT;
constexpr VkFormat rgba8 = VK_FORMAT_R8G8B8A8_UNORM;
constexpr Size frame_size{36, 21};

void expect_direct(VulkanRig& rig, const HostImage& image, RgbFormat order) {
  const check::Pattern frame = noise({Format::nv12, frame_size});
  vulkan::Planes planes = rig.converter.make_planes(frame.frame().layout());
  vulkan::Target target = rig.converter.make_target(image.declared);
  CHECK(target.is_direct());
  rig.run([&](VkCommandBuffer commands) {
    planes.upload(commands, frame.frame());
    rig.converter.record(commands, planes, target, {}, for_reading);
  });
  expect_promise(frame.frame(), rig.read(image, order));
}

}  // namespace

TEST_CASE("BGRA images are stored to directly where the host allows", "[vulkan]") {
  VulkanRig rig(checked(Backend::vulkan), {}, vulkan::requirements().optional_features);
  constexpr VkImageCreateFlags any_view = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT;
  expect_direct(rig, rig.make_image(rgba8, frame_size, for_storage), RgbFormat::rgba8);
  expect_direct(rig, rig.make_image(VK_FORMAT_B8G8R8A8_UNORM, frame_size, for_storage), RgbFormat::bgra8);
  expect_direct(rig, rig.make_image(VK_FORMAT_B8G8R8A8_UNORM, frame_size, for_storage, any_view), RgbFormat::bgra8);
}

TEST_CASE("an sRGB image is stored to directly through a view that does not encode", "[vulkan]") {
  VulkanRig rig(checked(Backend::vulkan));
  constexpr VkImageCreateFlags any_view = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT;
  const HostImage image = rig.make_image(VK_FORMAT_R8G8B8A8_SRGB, frame_size, for_storage, any_view);
  expect_direct(rig, image, RgbFormat::rgba8);
}

TEST_CASE("several streams and frames in flight share one target", "[vulkan]") {
  VulkanRig rig(checked(Backend::vulkan));
  const HostImage image = rig.make_image(VK_FORMAT_R8G8B8A8_SRGB, {4 * frame_size.width, frame_size.height},
                                         VK_IMAGE_USAGE_TRANSFER_DST_BIT);
  vulkan::Target target = rig.converter.make_target(image.declared);
  CHECK(!target.is_direct());
  std::vector<check::Pattern> frames;
  std::vector<vulkan::Planes> planes;
  std::deque<vulkan::Submission> submissions;
  const auto options = [](int i) {
    return Options{.scale = Size{9 * (i + 1), frame_size.height}};
  };  // Each needs more working memory.
  for (int i = 0; i < 4; ++i) {
    const Frame frame = frames.emplace_back(noise({i % 2 == 0 ? Format::nv12 : Format::yuyv, {50, 30}}, i)).frame();
    VkCommandBuffer commands = submissions.emplace_back(rig.context, rig.own.queue()).begin();
    planes.emplace_back(rig.converter.make_planes(frame.layout())).upload(commands, frame);
    rig.converter.record(
        commands, planes.back(), target, options(i),
        {{i * frame_size.width, 0}, i == 0 ? vulkan::ImageUse{} : vulkan::transfer_read, vulkan::transfer_read});
    submissions.back().submit();
  }
  for (vulkan::Submission& submission : submissions) submission.wait();
  const RgbImage all = rig.read(image, RgbFormat::rgba8);
  for (int i = 0; i < 4; ++i) {
    const RgbView part(RgbFormat::rgba8, *options(i).scale, all.bytes().subspan(to_size(4 * i * frame_size.width)),
                       all.view().stride());
    expect_promise(frames[to_size(i)].frame(), part, options(i));
  }
}

TEST_CASE("the host's pipeline cache is used, and our objects are named", "[vulkan]") {
  Interposer driver;
  VulkanRig rig(checked(Backend::vulkan));
  const auto loaded = [&]<class Function>(Function /*type*/, const char* name) {
    return reinterpret_cast<Function>(vulkan::system_loader()(rig.own.host().instance, name));
  };
  const auto cache = rig.context.make(loaded(PFN_vkCreatePipelineCache{}, "vkCreatePipelineCache"),
                                      loaded(PFN_vkDestroyPipelineCache{}, "vkDestroyPipelineCache"),
                                      VkPipelineCacheCreateInfo{VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO},
                                      VK_OBJECT_TYPE_PIPELINE_CACHE, "a cache");
  vulkan::Host host = rig.own.host();
  host.get_instance_proc_addr = Interposer::loader();
  host.pipeline_cache = cache.get();
  const HostImage image = rig.make_image(rgba8, frame_size, for_storage);
  vulkan::Converter converter(host);
  vulkan::Target target = converter.make_target(image.declared);
  converter.prepare(converter.make_planes({Format::nv12, frame_size}), target);
  CHECK(driver.cache_used == cache.get());
  CHECK(std::ranges::count(driver.names, "yuvgpu blocks") == 1);
  CHECK(std::ranges::count(driver.names, "yuvgpu: a plane") == 2);
}

TEST_CASE("a Vulkan host's mistakes are named", "[vulkan]") {
  VulkanRig rig(checked(Backend::vulkan));
  const auto with_host = [&](auto change) {
    vulkan::Host host = rig.own.host();
    change(host);
    const vulkan::Converter converter(host);
  };
  expect_error(refused, {"device is null"},
               [&] { with_host([](vulkan::Host& host) { host.device = VK_NULL_HANDLE; }); });
  expect_error(refused, {"queue family 9"}, [&] { with_host([](vulkan::Host& host) { host.queue_family = 9; }); });
  expect_error(ErrorCode::unsupported, {"1.1", "1.0"},
               [&] { with_host([](vulkan::Host& host) { host.api_version = VK_API_VERSION_1_0; }); });
  expect_error(refused, {"VK_KHR_external_memory_fd"}, [&] {
    with_host([](vulkan::Host& host) { host.device_extensions = vulkan::requirements().dmabuf_buffer_extensions; });
  });

  const HostImage image = rig.make_image(rgba8, frame_size, for_storage);
  const auto declare = [&](VkFormat format, VkImageUsageFlags usage) {
    std::ignore = rig.converter.make_target({image.declared.image, format, usage, frame_size});
  };
  expect_error(ErrorCode::unsupported, {"R5G6B5"}, [&] { declare(VK_FORMAT_R5G6B5_UNORM_PACK16, for_storage); });
  expect_error(ErrorCode::unsupported, {"STORAGE_BIT", "TRANSFER_DST_BIT"},
               [&] { declare(rgba8, VK_IMAGE_USAGE_SAMPLED_BIT); });
  expect_error(ErrorCode::unsupported, {"shaderStorageImageWriteWithoutFormat"},
               [&] { declare(VK_FORMAT_B8G8R8A8_UNORM, for_storage); });
  expect_error(ErrorCode::unsupported, {"MUTABLE_FORMAT"}, [&] { declare(VK_FORMAT_R8G8B8A8_SRGB, for_storage); });

  vulkan::Target target = rig.converter.make_target(image.declared);
  vulkan::Planes planes = rig.converter.make_planes({Format::nv12, frame_size});
  vulkan::Converter other(rig.own.host());
  rig.run([&](VkCommandBuffer commands) {
    expect_error(refused, {"upload()"}, [&] { rig.converter.record(commands, planes, target); });
    expect_error(refused, {"4x4 NV12", "36x21"}, [&] {
      planes.upload(commands, noise({Format::nv12, {4, 4}}).frame());
    });
    expect_error(refused, {"import_planes"}, [&] { planes.release(commands); });
    expect_error(refused, {"host_sampled"}, [&] { std::ignore = planes.view(0); });
    planes.upload(commands, noise({Format::nv12, frame_size}).frame());
    expect_error(refused, {"ShaderReadOnly", "usage"}, [&] { rig.converter.record(commands, planes, target); });
    expect_error(refused, {"null"}, [&] { rig.converter.record(VK_NULL_HANDLE, planes, target); });
    expect_error(refused, {"another converter"}, [&] { other.record(commands, planes, target, {}, for_reading); });
  });
}

TEST_CASE("embedding on Vulkan from C", "[vulkan]") {
  VulkanRig rig(checked(Backend::vulkan));
  const HostImage image = rig.make_image(rgba8, frame_size, for_storage);
  const check::Pattern noisy = noise({Format::nv12, frame_size});
  const Bytes bytes = noisy.frame().buffer(0);
  const yuvgpu_vulkan_host host{sizeof host, rig.own.host().instance, rig.own.host().physical_device,
                                rig.own.host().device};
  const yuvgpu_frame frame{sizeof frame,
                           yuvgpu_parse_format("NV12"),
                           {frame_size.width, frame_size.height},
                           0,
                           {{bytes.data(), bytes.size()}}};
  const yuvgpu_vulkan_target_image declared{sizeof declared, image.declared.image, rgba8, image.declared.usage,
                                            frame.size};
  const yuvgpu_options options{
      .struct_size = sizeof options, .siting = YUVGPU_SITING_LEFT, .flip = YUVGPU_FLIP_VERTICAL};
  const yuvgpu_vulkan_placement placement{.struct_size = sizeof placement,
                                          .after = {VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL}};
  yuvgpu_vulkan_converter* converter = nullptr;
  yuvgpu_vulkan_planes* planes = nullptr;
  yuvgpu_vulkan_target* target = nullptr;
  REQUIRE(yuvgpu_vulkan_converter_create(&host, &converter) == YUVGPU_OK);
  REQUIRE(yuvgpu_vulkan_make_planes(converter, &frame, 0, &planes) == YUVGPU_OK);
  REQUIRE(yuvgpu_vulkan_make_target(converter, &declared, &target) == YUVGPU_OK);
  rig.run([&](VkCommandBuffer commands) {
    CHECK(yuvgpu_vulkan_record(converter, commands, nullptr, target, nullptr, nullptr) ==
          YUVGPU_ERROR_INVALID_ARGUMENT);
    CHECK(std::string(yuvgpu_last_error()) == "`planes` is null");
    CHECK(yuvgpu_vulkan_planes_upload(planes, commands, &frame) == YUVGPU_OK);
    CHECK(yuvgpu_vulkan_record(converter, commands, planes, target, &options, &placement) == YUVGPU_OK);
  });
  expect_promise(noisy.frame(), rig.read(image, RgbFormat::rgba8), {.siting = Siting::left, .flip = Flip::vertical});
  yuvgpu_vulkan_converter_destroy(converter);
  yuvgpu_vulkan_planes_destroy(planes);
  yuvgpu_vulkan_target_destroy(target);
}
