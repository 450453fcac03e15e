// FFmpeg's Vulkan frames, on a device that FFmpeg has made.
#include <yuvgpu/ffmpeg_vulkan.hpp>

#include "support/av_frames.hpp"
#include "support/drawn.hpp"
#include "support/host_pass.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

using AvBuffer = std::shared_ptr<AVBufferRef>;

constexpr Size video_size{60, 20};
constexpr Rect video_tile{0, 0, 60, 20};
constexpr Description as_ffmpeg_assumes{.siting = Siting::left};

AvBuffer owned_buffer(AVBufferRef* buffer) {
  REQUIRE(buffer != nullptr);
  return {buffer, [](AVBufferRef* reference) { av_buffer_unref(&reference); }};
}

AvBuffer make_vulkan_device(bool has_multi_planar_images) {
  AVDictionary* options = nullptr;
  av_dict_set(&options, "debug", "1", 0);
  av_dict_set(&options, "disable_multiplane", has_multi_planar_images ? "0" : "1", 0);
  // FFmpeg logs what the validation layer says about its own work. OurMessages hears what it says about ours.
  av_log_set_level(AV_LOG_FATAL);
  AVBufferRef* device = nullptr;
  av_hwdevice_ctx_create(&device, AV_HWDEVICE_TYPE_VULKAN, nullptr, options, 0);
  av_dict_free(&options);
  return owned_buffer(device);
}

AvBuffer make_pool(const AvBuffer& device, Format format) {
  AvBuffer pool = owned_buffer(av_hwframe_ctx_alloc(device.get()));
  auto& frames = *reinterpret_cast<AVHWFramesContext*>(pool->data);
  frames.format = AV_PIX_FMT_VULKAN;
  frames.sw_format = av_get_pix_fmt(info(format).ffmpeg_name.data());
  frames.width = video_size.width;
  frames.height = video_size.height;
  REQUIRE(av_hwframe_ctx_init(pool.get()) == 0);
  return pool;
}

/// The same images, in a frame that does not keep their pool alive. FFmpeg 7.1's pool holds on to a frame that is
/// uploaded into. With an ordinary frame neither is ever freed, and the validation layer aborts at exit.
AvFrame without_hold_on_pool(const AvFrame& frame) {
  AvFrame same = empty_av_frame();
  REQUIRE(av_frame_ref(same.get(), frame.get()) == 0);
  const AVBufferRef& pool = *frame->hw_frames_ctx;
  const auto free_nothing = [](void*, std::uint8_t*) {};
  av_buffer_unref(&same->hw_frames_ctx);
  same->hw_frames_ctx = av_buffer_create(pool.data, pool.size, free_nothing, nullptr, 0);
  return same;
}

AvFrame on_device(const AvBuffer& pool, const Frame& frame) {
  AvFrame uploaded = empty_av_frame();
  REQUIRE(av_hwframe_get_buffer(pool.get(), uploaded.get(), 0) == 0);
  const AvFrame in_memory = av_copy_of(frame);
  REQUIRE(av_hwframe_transfer_data(without_hold_on_pool(uploaded).get(), in_memory.get(), 0) == 0);
  // FFmpeg 5.1 may still be reading that memory.
  uploaded->opaque_ref = av_buffer_ref(in_memory->buf[0]);
  return uploaded;
}

vulkan::Host host_on(const AvBuffer& device) {
  const auto& made = *static_cast<AVVulkanDeviceContext*>(reinterpret_cast<AVHWDeviceContext*>(device->data)->hwctx);
  // The software drivers have one queue family.
  return {made.inst, made.phys_dev, made.act_dev, 0, made.get_proc_addr};
}

VkQueue queue_of(const vulkan::Host& host) {
  VkQueue queue = VK_NULL_HANDLE;
  vulkan::Context(host).vk.vkGetDeviceQueue(host.device, host.queue_family, 0, &queue);
  return queue;
}

/// While this lives, an error of the validation layer fails the test.
class OurMessages {
 public:
  explicit OurMessages(const vulkan::Context& context) : context_(context) {
    const auto relay = [](VkDebugUtilsMessageSeverityFlagBitsEXT, VkDebugUtilsMessageTypeFlagsEXT,
                          const VkDebugUtilsMessengerCallbackDataEXT* data, void*) -> VkBool32 {
      FAIL_CHECK("the driver says: " << data->pMessage);
      return VK_FALSE;
    };
    const VkDebugUtilsMessengerCreateInfoEXT info{.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
                                                  .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
                                                  .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
                                                  .pfnUserCallback = relay};
    vulkan::check(context.vk.vkCreateDebugUtilsMessengerEXT(context.host.instance, &info, nullptr, &messenger_),
                  "listen");
  }
  OurMessages(const OurMessages&) = delete;
  OurMessages& operator=(const OurMessages&) = delete;
  ~OurMessages() { context_.vk.vkDestroyDebugUtilsMessengerEXT(context_.host.instance, messenger_, nullptr); }

 private:
  const vulkan::Context& context_;
  VkDebugUtilsMessengerEXT messenger_ = VK_NULL_HANDLE;
};

/// A player on FFmpeg's device.
struct VulkanPlayer {
  explicit VulkanPlayer(bool has_multi_planar_images)
      : device(make_vulkan_device(has_multi_planar_images)),
        queue(queue_of(host_on(device))),
        host(host_on(device), queue),
        pass(host, {}) {}

  void submit(VkCommandBuffer commands, std::span<const VkSemaphore> semaphores, const std::uint64_t* wait_values,
              const std::uint64_t* signal_values) const {
    const auto count = static_cast<std::uint32_t>(semaphores.size());
    const std::vector<VkPipelineStageFlags> stages(count, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT);
    const VkTimelineSemaphoreSubmitInfo values{
        VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO, nullptr, count, wait_values, count, signal_values};
    const VkSubmitInfo info{VK_STRUCTURE_TYPE_SUBMIT_INFO,
                            &values,
                            count,
                            semaphores.data(),
                            stages.data(),
                            1,
                            &commands,
                            count,
                            semaphores.data()};
    vulkan::check(host.context.vk.vkEndCommandBuffer(commands), "end the commands");
    vulkan::check(host.context.vk.vkQueueSubmit(queue, 1, &info, VK_NULL_HANDLE), "submit");
  }

  RgbImage read() {
    vulkan::check(host.load<PFN_vkQueueWaitIdle>("vkQueueWaitIdle")(queue), "wait");
    return host.read(pass.result(), RgbFormat::rgba8);
  }

  AvBuffer device;
  VkQueue queue;
  VulkanHost host;
  HostPass pass;
};

}  // namespace

TEST_CASE("FFmpeg's Vulkan frames are drawn with no copy, and FFmpeg can still read them", "[ffmpeg-vulkan]") {
  VulkanPlayer player(GENERATE(true, false));
  vulkan::Renderer renderer(host_on(player.device), 1);
  vulkan::Stream stream(renderer);
  ffmpeg::VulkanFrames frames;
  for (const Format format : {Format::nv12, Format::p010, Format::yuv420, Format::yuv444p12, Format::p016}) {
    INFO(info(format).name);
    const AvBuffer pool = make_pool(player.device, format);
    // The pool gives the same images again.
    for (int number = 0; number < 2; ++number) {
      const check::Pattern pattern = noise({format, video_size}, number);
      const AvFrame frame = on_device(pool, pattern.frame());
      for (const bool is_repaint : {false, true}) {
        const OurMessages listener(player.host.context);
        renderer.next_frame();
        VkCommandBuffer commands = player.host.submission.begin();
        ffmpeg::VulkanLock lock(frame.get(), commands, 0);
        if (!is_repaint) stream.update(commands, frames.wrap(stream, frame.get()));
        const vulkan::Tile tile = stream.prepare_draw(commands, player.pass.described(), video_tile);
        player.pass.record(commands, [&] { stream.draw(commands, tile); });
        player.submit(commands, lock.semaphores(), lock.wait_values().data(), lock.signal_values().data());
        lock.submitted();
        expect_shown(player.read(), video_tile, pattern.frame().described(as_ffmpeg_assumes), video_tile);
      }
      CHECK(stream.import_status().mode == ImportMode::on_device);

      // A lock whose commands are discarded leaves the frame as it was. The ordinary adapter downloads it.
      { const ffmpeg::VulkanLock discarded(frame.get(), player.host.submission.begin(), 0); }
      const ffmpeg::VideoFrame video(frame.get());
      CHECK(!video.dmabuf());
      expect_promise(pattern.frame(), open_reference().convert(video), as_ffmpeg_assumes.options());
    }
  }
  const AvFrame in_memory = av_frame(AV_PIX_FMT_NV12, video_size);
  expect_error(ErrorCode::unsupported, {"AV_PIX_FMT_VULKAN"}, [&] { frames.wrap(stream, in_memory.get()); });
  expect_error(ErrorCode::unsupported, {"AV_PIX_FMT_VULKAN"},
               [&] { ffmpeg::VulkanLock(nullptr, player.host.submission.begin(), 0); });
}

TEST_CASE("C draws FFmpeg's Vulkan frames", "[ffmpeg-vulkan]") {
  VulkanPlayer player(true);
  const vulkan::Host own = host_on(player.device);
  const yuvgpu_vulkan_host host{
      sizeof host, own.instance, own.physical_device, own.device, 0, own.get_instance_proc_addr};
  const yuvgpu_vulkan_draw_pass pass{sizeof pass, player.pass.described().render_pass, 0, VK_FORMAT_R8G8B8A8_UNORM};
  yuvgpu_vulkan_stream* stream = nullptr;
  REQUIRE(yuvgpu_vulkan_stream_create(&host, 1, 0, &stream) == YUVGPU_OK);
  yuvgpu_ffmpeg_vulkan_frames known{};
  yuvgpu_ffmpeg_vulkan_lock lock{};
  const AvBuffer pool = make_pool(player.device, Format::p010);
  for (int number = 0; number < 3; ++number) {
    const check::Pattern pattern = noise({Format::p010, video_size}, number);
    const AvFrame frame = on_device(pool, pattern.frame());
    const OurMessages listener(player.host.context);
    VkCommandBuffer commands = player.host.submission.begin();
    const yuvgpu_device_frame* wrapped = nullptr;
    yuvgpu_description description{sizeof description};
    yuvgpu_vulkan_tile tile{};
    REQUIRE(yuvgpu_ffmpeg_vulkan_stream_wrap(&known, stream, frame.get(), nullptr, &wrapped, &description) ==
            YUVGPU_OK);
    REQUIRE(yuvgpu_ffmpeg_vulkan_lock_frame(frame.get(), commands, 0, &lock) == YUVGPU_OK);
    CHECK(yuvgpu_vulkan_stream_update_device_frame(stream, commands, wrapped, &description, 0) == YUVGPU_OK);
    CHECK(yuvgpu_vulkan_stream_prepare_tile(stream, commands, &pass, {0, 0, 60, 20}, nullptr, &tile) == YUVGPU_OK);
    player.pass.record(commands, [&] { CHECK(yuvgpu_vulkan_stream_draw_tile(stream, commands, tile) == YUVGPU_OK); });
    player.submit(commands, {lock.semaphores, lock.count}, lock.wait_values, lock.signal_values);
    yuvgpu_ffmpeg_vulkan_unlock_frame(&lock, 1);
    expect_shown(player.read(), video_tile, pattern.frame().described(as_ffmpeg_assumes), video_tile);
  }
  CHECK(yuvgpu_ffmpeg_vulkan_lock_frame(nullptr, VK_NULL_HANDLE, 0, &lock) == YUVGPU_ERROR_UNSUPPORTED);
  CHECK_THAT(yuvgpu_last_error(), Catch::Matchers::Matches(".*AV_PIX_FMT_VULKAN.*"));
  const yuvgpu_device_frame* none = nullptr;
  yuvgpu_description unknown{sizeof unknown};
  CHECK(yuvgpu_ffmpeg_vulkan_wrap(&known, stream, nullptr, &none, &unknown) == YUVGPU_ERROR_UNSUPPORTED);
  yuvgpu_vulkan_stream_destroy(stream);
  yuvgpu_ffmpeg_vulkan_frames_clear(&known);
}
