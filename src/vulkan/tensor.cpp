// A model's input from a Stream's picture.
#include "vulkan/stream.hpp"
#include "vulkan/tensor_target.hpp"

namespace yuvgpu::vulkan {

TensorTarget Stream::make_tensor_target(const TensorBuffer& buffer) {
  return detail::Access::make<TensorTarget>(detail::Access::state(*this).renderer->bindings, buffer);
}

TensorTarget Stream::import_tensor_target(const TensorDmabuf& buffer) {
  return detail::Access::make<TensorTarget>(detail::Access::state(*this).renderer->bindings, buffer);
}

TensorInfo Stream::tensor(VkCommandBuffer commands, TensorTarget& target, const TensorOptions& options) {
  constexpr ImageUse any_later_use{
      .stages = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT,
      .access = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT | VK_ACCESS_HOST_READ_BIT};
  State& state = detail::Access::state(*this);
  TensorTargetState& to = detail::Access::state(target);
  ConverterState& converter = state.renderer->compute();
  InFlight& in_flight = *state.renderer->tensors;
  check_commands(commands);
  in_flight.begin_call();
  const picture::Picture picture = state.holder.current();
  const tensors::Job job = picture::tensor_job(picture, options);
  to.check(converter, job);

  if (job.items() != 0) {
    const Frames frames(picture);
    const Prepared work = to.prepare(converter, frames, job);
    for (const auto& planes : picture.frames) in_flight.keep(planes);
    hand_over_imports(state, commands, picture, in_flight);
    to.record(commands, work, frames, any_later_use);
  }
  in_flight.end_call();
  return job.info;
}

}  // namespace yuvgpu::vulkan
