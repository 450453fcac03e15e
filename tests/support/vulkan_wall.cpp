#include "support/vulkan_wall.hpp"

#include "format/extent.hpp"

namespace yuvgpu::test {

VulkanWall::FrameInFlight::FrameInFlight(const VulkanRig& rig, Size size)
    : submission(rig.context, rig.own.queue()),
      result(vulkan::make_buffer(rig.context, 4 * area(size), VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                                 vulkan::Memory::download, "a painted frame")) {}

VulkanWall::VulkanWall(const HeadlessOptions& device, const PassOptions& options)
    : rig(device, {}, options.features(), Extensions::for_import, options.extensions(), Interposer::loader()),
      pass(std::in_place, rig, options),
      renderer(std::in_place, rig.own.host(), frames_in_flight),
      size_(options.size) {
  for (int i = 0; i < frames_in_flight; ++i) frames_.emplace_back(rig, size_);
}

VulkanWall::~VulkanWall() {
  for (FrameInFlight& frame : frames_) collect(frame);
}

void VulkanWall::collect(FrameInFlight& frame) {
  if (!std::exchange(frame.is_submitted, false)) return;
  frame.submission.wait();
  painted_.emplace_back(RgbView(RgbFormat::rgba8, size_, vulkan::read_mapped(rig.context, frame.result)));
}

VkCommandBuffer VulkanWall::commands() {
  if (commands_ == VK_NULL_HANDLE) {
    collect(frames_[next_]);
    renderer->next_frame();
    commands_ = frames_[next_].submission.begin();
  }
  return commands_;
}

void VulkanWall::submit(const std::function<void(VkCommandBuffer)>& inside) {
  VkCommandBuffer recorded = commands();
  FrameInFlight& frame = frames_[next_];
  pass->record(recorded, [&] { inside(recorded); });
  const VkBufferImageCopy region{0, 0, 0, vulkan::first_layer, {}, vulkan::extent_of(size_)};
  rig.context.vk.vkCmdCopyImageToBuffer(recorded, pass->result().declared.image, vulkan::transfer_read.layout,
                                        frame.result.handle.get(), 1, &region);
  vulkan::Barrier{vulkan::transfer_write, vulkan::host_read}.on_buffer(rig.context, recorded, frame.result);
  frame.submission.submit();
  frame.is_submitted = true;
  commands_ = VK_NULL_HANDLE;
  next_ = (next_ + 1) % frames_.size();
}

std::vector<Rect> VulkanWall::paint(const std::vector<WallTile>& tiles) {
  vulkan::DrawPass described = pass->described();
  described.render_area = {0, 0, size_.width, size_.height};
  std::vector<vulkan::Tile> prepared;
  std::vector<Rect> pictures;
  for (const WallTile& tile : tiles) {
    prepared.push_back(stream(tile.camera).prepare_draw(commands(), described, tile.viewport, tile.display));
    pictures.push_back(prepared.back().picture);
  }
  submit([&](VkCommandBuffer recorded) {
    for (std::size_t i = 0; i < tiles.size(); ++i) stream(tiles[i].camera).draw(recorded, prepared[i]);
  });
  return pictures;
}

std::vector<RgbImage> VulkanWall::finish() {
  for (std::size_t i = 0; i < frames_.size(); ++i) collect(frames_[(next_ + i) % frames_.size()]);
  return std::exchange(painted_, {});
}

}  // namespace yuvgpu::test
