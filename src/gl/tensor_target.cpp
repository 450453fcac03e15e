#include "gl/tensor_target.hpp"

#include <cstring>

#include "dmabuf/tensor.hpp"
#include "gl/saved_state.hpp"
#include "plan/pass.hpp"

namespace yuvgpu::gl {
namespace {

/// A DMA-BUF is imported as RGBA pixels, with one of the smallest pages in each row. Any driver takes that pitch.
constexpr std::size_t texture_row_bytes = 4096;
constexpr int texture_row_words = texture_row_bytes / tensors::word_bytes;

}  // namespace

TensorTargetState::TensorTargetState(const SharedContext& context) : target_{context} {
  plan::check_makes_tensors(context->planned());
  target_.output.regions = make_buffer(*context, max_tensor_regions * sizeof(plan::TensorRegion), BufferUse::filled,
                                       "the regions of a tensor");
}

TensorTargetState::TensorTargetState(const SharedContext& context, const TensorBuffer& buffer)
    : TensorTargetState(context) {
  room_ = tensors::room_after(buffer.offset, size_of_buffer(buffer.buffer, "the tensor's buffer"), "the buffer");
  bound_offset_ = buffer.offset % to_size(get_integer(GL_SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT));
  bound_room_ =
      std::min(room_, (context->max_buffer_bytes - bound_offset_) / tensors::word_bytes * tensors::word_bytes);
  target_.output.host_buffer = {buffer.buffer, bound_offset_ + bound_room_, buffer.offset - bound_offset_};
}

TensorTargetState::TensorTargetState(const SharedContext& context, const TensorDmabuf& buffer)
    : TensorTargetState(context) {
  room_ = room_in(buffer);
  bound_offset_ = buffer.offset % texture_row_bytes;
  const std::size_t rows = std::min((bound_offset_ + room_) / texture_row_bytes, to_size(context->max_texture_side));
  if (rows == 0)
    fail(ErrorCode::unsupported, "GL writes a DMA-BUF in whole pages, and there is none from the offset on");
  bound_room_ = rows * texture_row_bytes - bound_offset_;

  const RgbDmabuf pixels{.fd = buffer.fd,
                         .format = RgbFormat::rgba8,
                         .size = {texture_row_words, static_cast<int>(rows)},
                         .offset = buffer.offset - bound_offset_};
  target_.imported = import_rgb_texture(*context, pixels);
  target_.output.textures = {TargetTexture{target_.imported.name(), 0, texels_for(pixels.format)}};
}

void TensorTargetState::check(const ConverterState& converter, const tensors::Job& job) const {
  if (target_.context != converter.context) refuse("the tensor's target belongs to another renderer or context");
  job.check_room(room_, "the target, of which only whole words of 4 bytes count,");
  if (job.info.bytes() > bound_room_)
    fail(ErrorCode::unsupported, "the tensor has {} bytes, and the device can write only {} there", job.info.bytes(),
         bound_room_);
}

Prepared TensorTargetState::prepare(ConverterState& converter, const Frames& frames, const tensors::Job& job) {
  const bool is_copied = target_.imported.name() != 0;
  plan::Plan plan = plan::plan_tensor(frames.current().source, job, is_copied ? 0 : bound_offset_,
                                      converter.context->planned(), frames.earlier_count(), regions_);
  if (is_copied) add_copies(plan, round_up(job.info.bytes(), tensors::word_bytes));
  return gl::prepare(converter, plan, target_);
}

// There may be a part of a row, then whole rows, and then a part of a row again.
void TensorTargetState::add_copies(plan::Plan& plan, std::size_t bytes) const {
  plan.buffer_bytes = bytes;
  std::prev(plan.passes.end())->output = {plan::Resource::Kind::buffer};
  for (std::size_t copied = 0; copied < bytes;) {
    const int word = static_cast<int>((bound_offset_ + copied) / tensors::word_bytes);
    const int words_left = static_cast<int>((bytes - copied) / tensors::word_bytes);
    Rect part{word % texture_row_words, word / texture_row_words, 0, 1};
    part.width = std::min(words_left, texture_row_words - part.x);
    if (part.width == texture_row_words) part.height = words_left / texture_row_words;
    plan.passes.push_back(plan::copy_pass({copied, texture_row_words}, 0, part));
    copied += area({part.width, part.height}) * tensors::word_bytes;
  }
}

void TensorTargetState::write(const ConverterState& converter, const Prepared& work, const Frames& frames) const {
  const SavedStorageBuffer saved(regions_binding);
  glBindBuffer(GL_SHADER_STORAGE_BUFFER, target_.output.regions.handle.get());
  glBufferSubData(GL_SHADER_STORAGE_BUFFER, 0, static_cast<GLsizeiptr>(std::span(regions_).size_bytes()),
                  regions_.data());
  convert(converter, work, frames, target_, GL_ALL_BARRIER_BITS);
}

void TensorReadback::read(MutableBytes out) const {
  glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer.handle.get());
  const void* mapped = glMapBufferRange(GL_PIXEL_PACK_BUFFER, 0, static_cast<GLsizeiptr>(out.size()), GL_MAP_READ_BIT);
  if (mapped == nullptr) return;
  std::memcpy(out.data(), mapped, out.size());
  glUnmapBuffer(GL_PIXEL_PACK_BUFFER);
}

TensorTarget::TensorTarget(std::unique_ptr<State> state) : state_(std::move(state)) {}
TensorTarget::TensorTarget(TensorTarget&&) noexcept = default;
TensorTarget& TensorTarget::operator=(TensorTarget&&) noexcept = default;
TensorTarget::~TensorTarget() = default;

}  // namespace yuvgpu::gl
