// A model's input from a Stream's picture.
#include "gl/stream.hpp"
#include "gl/tensor_target.hpp"

namespace yuvgpu::gl {

TensorTarget Stream::make_tensor_target(const TensorBuffer& buffer) {
  const SharedContext context = detail::Access::state(*this).in_current_context()->resources->programs().context;
  return detail::Access::make<TensorTarget>(context, buffer);
}

TensorTarget Stream::import_tensor_target(const TensorDmabuf& buffer) {
  const SharedContext context = detail::Access::state(*this).in_current_context()->resources->programs().context;
  return detail::Access::make<TensorTarget>(context, buffer);
}

TensorInfo Stream::tensor(TensorTarget& target, const TensorOptions& options) {
  State& state = detail::Access::state(*this);
  TensorTargetState& to = detail::Access::state(target);
  state.last_drawn = state.in_current_context();
  StreamInContext& stream = *state.last_drawn;
  ConverterState& converter = stream.resources->programs();
  const picture::Picture picture = stream.shared->holder.current();
  const tensors::Job job = picture::tensor_job(picture, options);
  to.check(converter, job);
  if (job.items() == 0) return job.info;

  const Frames frames(picture);
  const Prepared work = to.prepare(converter, frames, job);
  stream.shared->before_reading(picture);
  to.write(converter, work, frames);
  stream.shared->after_reading(picture);
  return job.info;
}

}  // namespace yuvgpu::gl
