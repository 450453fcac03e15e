#include "vulkan/tensor_target.hpp"

#include "dmabuf/tensor.hpp"
#include "vulkan/barrier.hpp"
#include "vulkan/external_memory.hpp"

namespace yuvgpu::vulkan {
namespace {

constexpr std::size_t table_bytes = max_tensor_regions * sizeof(plan::TensorRegion);

/// Vulkan's guaranteed maxTexelBufferElements, and its limit for vkCmdUpdateBuffer.
static_assert(max_tensor_regions * plan::glsl::REGION_TEXELS <= 65536);
constexpr std::size_t most_bytes_of_update = 65536;

}  // namespace

TensorTargetState::TensorTargetState(const SharedBindings& bindings, const TensorBuffer& buffer) : target_{bindings} {
  if (buffer.buffer == VK_NULL_HANDLE) refuse("the tensor's buffer is null");
  if (buffer.size == VK_WHOLE_SIZE) refuse("the size of the tensor's buffer must be a number, and not VK_WHOLE_SIZE");
  if (buffer.size == 0) refuse("the `size` of the tensor's buffer is 0; give the number of bytes that may be written");
  tensors::check_offset(to_size(buffer.offset));
  bind(buffer.buffer, buffer.offset, tensors::room_after(0, to_size(buffer.size), "the buffer"));
}

TensorTargetState::TensorTargetState(const SharedBindings& bindings, const TensorDmabuf& buffer) : target_{bindings} {
  const std::size_t room = room_in(buffer);
  check_storage_range(*bindings, buffer.offset + tensors::word_bytes, "a tensor at that offset");
  const std::size_t reach =
      bindings->properties.limits.maxStorageBufferRange / tensors::word_bytes * tensors::word_bytes;
  target_.imported_buffer = import_buffer(*bindings, buffer.fd, std::min(buffer.offset + room, reach));
  target_.is_imported = true;
  bind(target_.imported_buffer.handle.get(), buffer.offset, target_.imported_buffer.size - buffer.offset);
  room_ = room;
}

void TensorTargetState::bind(VkBuffer buffer, VkDeviceSize offset, std::size_t room) {
  const Bindings& bindings = *target_.bindings;
  const VkPhysicalDeviceLimits& limits = bindings.properties.limits;
  room_ = room;
  bound_offset_ = to_size(offset % limits.minStorageBufferOffsetAlignment);
  bound_room_ =
      std::min(room, (limits.maxStorageBufferRange - bound_offset_) / tensors::word_bytes * tensors::word_bytes);
  target_.buffers = {buffer};
  target_.descriptors = bindings.destination(buffer, offset - bound_offset_, bound_offset_ + bound_room_);

  constexpr const char* what = "the regions of a tensor";
  table_ =
      make_buffer(bindings, table_bytes, VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                  Memory::device, what);
  const VkBufferViewCreateInfo view{.sType = VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO,
                                    .buffer = table_.handle.get(),
                                    .format = VK_FORMAT_R32G32B32A32_SINT,
                                    .range = table_bytes};
  table_view_ = bindings.make(bindings.vk.vkCreateBufferView, bindings.vk.vkDestroyBufferView, view,
                              VK_OBJECT_TYPE_BUFFER_VIEW, what);
  table_as_source_ = bindings.source(table_view_.get());
}

void TensorTargetState::check(const ConverterState& converter, const tensors::Job& job) const {
  if (target_.bindings != converter.bindings) refuse("the tensor's target belongs to another renderer");
  job.check_room(room_, "the target, of which only whole words of 4 bytes count,");
  if (job.info.bytes() > bound_room_) {
    fail(ErrorCode::unsupported, "the tensor has {} bytes, and the device's limit (maxStorageBufferRange) leaves it {}",
         job.info.bytes(), bound_room_);
  }
}

Prepared TensorTargetState::prepare(ConverterState& converter, const Frames& frames, const tensors::Job& job) {
  const plan::Plan plan = plan::plan_tensor(frames.current().source, job, bound_offset_, converter.bindings->planned(),
                                            frames.earlier_count(), regions_);
  Prepared work = vulkan::prepare(converter, plan, target_);
  work.regions = table_as_source_.set;
  return work;
}

// The table travels in the commands, so frames in flight do not disturb one another's.
void TensorTargetState::record(VkCommandBuffer commands, const Prepared& work, const Frames& frames,
                               const ImageUse& after) const {
  const Bindings& bindings = *target_.bindings;
  const ImageUse earlier{.stages = shader_read.stages | transfer_write.stages, .access = transfer_write.access};
  Barrier{earlier, transfer_write}.on_buffer(bindings, commands, table_);
  const std::span<const std::byte> table = std::as_bytes(std::span(regions_));
  for (std::size_t start = 0; start < table.size(); start += most_bytes_of_update) {
    bindings.vk.vkCmdUpdateBuffer(commands, table_.handle.get(), start,
                                  std::min(most_bytes_of_update, table.size() - start), &table[start]);
  }
  Barrier{transfer_write, shader_read}.on_buffer(bindings, commands, table_);
  run(commands, work, frames.inputs(), target_, {.after = after});
}

TensorTarget::TensorTarget(std::unique_ptr<State> state) : state_(std::move(state)) {}
TensorTarget::TensorTarget(TensorTarget&&) noexcept = default;
TensorTarget& TensorTarget::operator=(TensorTarget&&) noexcept = default;
TensorTarget::~TensorTarget() = default;

}  // namespace yuvgpu::vulkan
