#include <yuvgpu/vulkan/stream.hpp>

#include "bench/wall/attachment.hpp"
#include "bench/wall/counting.hpp"

namespace yuvgpu::bench::wall {
namespace {

/// The host's allocator. Its own calls of the driver are not counted. `user` is the SharedDevice's context.
VkResult allocate_for_host(void* user, const yuvgpu_vulkan_memory_request* request, yuvgpu_vulkan_memory* memory) try {
  ++counts().callbacks;
  const bool is_mapped = (request->required_flags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT) != 0;
  const vulkan::Memory kind = is_mapped ? vulkan::Memory::upload : vulkan::Memory::device;
  const auto& context = *static_cast<const vulkan::Context*>(user);
  auto* const allocation = new vulkan::Allocation(vulkan::allocate_alone(context, request->requirements, kind));
  *memory = {allocation->handle, allocation->offset, allocation->mapped, allocation};
  return VK_SUCCESS;
} catch (const std::exception&) {
  return VK_ERROR_OUT_OF_DEVICE_MEMORY;
}

void release_for_host(void* /*user*/, const yuvgpu_vulkan_memory* memory) {
  delete static_cast<vulkan::Allocation*>(memory->handle);
}

class VulkanWall final : public Wall {
 public:
  VulkanWall(const SharedDevice& device, VulkanWay way)
      : host_(device.counted_host()), attachment_(device), ring_(device) {
    if (way == VulkanWay::renderer_with_callbacks)
      host_.memory = {const_cast<vulkan::Context*>(&device.context()), allocate_for_host, release_for_host};
    if (way != VulkanWay::separate_streams) renderer_ = std::make_unique<vulkan::Renderer>(host_, frames_in_flight);
  }
  ~VulkanWall() override { ring_.finish(); }

  void prepare(const Frame& frame) override {
    if (renderer_) renderer_->prepare(frame.layout(), frame.description(), attachment_.pass());
  }

  void wait_for_turn() override { ring_.wait_for_turn(); }

  void repaint(std::span<const Camera> cameras) override {
    VkCommandBuffer commands = ring_.begin();
    if (renderer_) {
      record_with_renderer(commands, cameras);
    } else {
      record_separately(commands, cameras);
    }
    ring_.submit();
  }

  void finish() override { ring_.finish(); }
  RgbImage read() override { return attachment_.read(); }

 private:
  void record_with_renderer(VkCommandBuffer commands, std::span<const Camera> cameras) {
    while (streams_.size() < cameras.size()) streams_.emplace_back(*renderer_);
    renderer_->next_frame();
    tiles_.clear();
    for (std::size_t i = 0; i < cameras.size(); ++i) {
      if (cameras[i].is_new) streams_[i].update(commands, cameras[i].frame);
      tiles_.push_back(streams_[i].prepare_draw(commands, attachment_.pass(), cameras[i].viewport));
    }
    attachment_.begin_pass(commands);
    for (std::size_t i = 0; i < cameras.size(); ++i) streams_[i].draw(commands, tiles_[i]);
    attachment_.end_pass(commands);
  }

  void record_separately(VkCommandBuffer commands, std::span<const Camera> cameras) {
    while (streams_.size() < cameras.size()) streams_.emplace_back(host_, frames_in_flight);
    for (std::size_t i = 0; i < cameras.size(); ++i)
      streams_[i].prepare_draw(commands, cameras[i].frame, attachment_.pass(), cameras[i].viewport);
    attachment_.begin_pass(commands);
    for (vulkan::Stream& stream : streams_) stream.draw(commands);
    attachment_.end_pass(commands);
  }

  vulkan::Host host_;
  Attachment attachment_;
  FrameRing ring_;
  std::unique_ptr<vulkan::Renderer> renderer_;
  std::vector<vulkan::Stream> streams_;
  std::vector<vulkan::Tile> tiles_;
};

}  // namespace

std::unique_ptr<Wall> make_vulkan_wall(const SharedDevice& device, VulkanWay way) {
  return std::make_unique<VulkanWall>(device, way);
}

}  // namespace yuvgpu::bench::wall
