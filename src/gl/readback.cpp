#include "gl/readback.hpp"

#include <cstring>

#include "base/access.hpp"
#include "gl/saved_state.hpp"

namespace yuvgpu::gl {
namespace {

using detail::Access;

constexpr TexelFormat four_bytes{GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE};
constexpr TexelFormat four_halves{GL_RGBA16F, GL_RGBA, GL_HALF_FLOAT};

/// ES need not draw into 16-bit normalised or float textures, so the shader packs those itself. Old desktop GLSL cannot
/// pack a half float, but there the texture can be drawn into.
TexelFormat canvas_format(const Context& context, RgbFormat format) {
  if (bytes_per_pixel(format) == 4) return four_bytes;
  return format == RgbFormat::rgba16f && !context.es ? four_halves : four_words;
}

TargetState buffer_target(const SharedContext& context, RgbFormat format, Size size) {
  return {.context = context,
          .destination = {size, plan::Store::buffer, format},
          .output = {.result = make_buffer(*context, area(size) * bytes_per_pixel(format), BufferUse::readback,
                                           "the result")}};
}

}  // namespace

Readback::Readback(const SharedContext& context, const Kind& kind)
    : kind_(kind),
      target_(Access::make<Target>(kind.is_drawn ? drawn_target(context)
                                                 : buffer_target(context, kind.format, kind.size))) {}

TargetState Readback::drawn_target(const SharedContext& context) {
  read_as_ = canvas_format(*context, kind_.format);
  canvas_ = make_canvas(*context, read_as_, kind_.size, "the result");
  const bool words = read_as_.internal == four_words.internal;
  glBindFramebuffer(GL_READ_FRAMEBUFFER, canvas_.framebuffer.get());
  const bool widened = words && context->es &&
                       (get_integer(GL_IMPLEMENTATION_COLOR_READ_TYPE) != GL_UNSIGNED_SHORT ||
                        get_integer(GL_IMPLEMENTATION_COLOR_READ_FORMAT) != GL_RGBA_INTEGER);
  const std::size_t bytes = area(kind_.size) * bytes_per_pixel(kind_.format);
  if (widened) {
    read_as_.type = GL_UNSIGNED_INT;
    narrowed_.resize(bytes);
  }
  packed_ = make_buffer(*context, widened ? 2 * bytes : bytes, BufferUse::packing, "the result");
  const plan::Store store = words ? plan::Store::codes16 : plan::image_store(kind_.format);
  return {.context = context,
          .destination = {.size = kind_.size, .store = store, .format = kind_.format, .drawn = true},
          .output = {.framebuffer = canvas_.framebuffer.get()}};
}

const Buffer& Readback::buffer() const { return packed_.size != 0 ? packed_ : Access::state(target_).output.result; }

Target& Readback::target() {
  if (std::exchange(mapped_, false)) {
    glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer().handle.get());
    glUnmapBuffer(GL_PIXEL_PACK_BUFFER);
  }
  return target_;
}

void Readback::start_reading() {
  if (packed_.size == 0) return glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, canvas_.framebuffer.get());
  glBindBuffer(GL_PIXEL_PACK_BUFFER, packed_.handle.get());
  glReadPixels(0, 0, kind_.size.width, kind_.size.height, read_as_.format, read_as_.type, nullptr);
}

std::span<const std::uint8_t> Readback::pixels() {
  glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer().handle.get());
  const auto* bytes = static_cast<const std::uint8_t*>(
      glMapBufferRange(GL_PIXEL_PACK_BUFFER, 0, static_cast<GLsizeiptr>(buffer().size), GL_MAP_READ_BIT));
  mapped_ = bytes != nullptr;
  if (!mapped_) return {};
  if (narrowed_.empty()) return {bytes, buffer().size};
  for (std::size_t i = 0; i < narrowed_.size(); i += 2) std::memcpy(&narrowed_[i], bytes + 2 * i, 2);
  return narrowed_;
}

RgbImage read_result(ConverterState& converter, const std::shared_ptr<picture::Planes>& planes,
                     const Options& options) {
  const SavedPacking saved(*converter.context);
  const Readback::Kind kind{RgbFormat::rgba16f, options.scale.value(), !converter.context->computes};
  Readback readback(converter.context, kind);
  TargetState& target = Access::state(readback.target());
  const Frames frames(picture::Picture{{planes}});
  const Prepared work = prepare(converter, frames, target, options, {});
  frames.current().refresh();
  run(converter, work, frames.inputs(), target.output);
  readback.start_reading();
  const std::span<const std::uint8_t> pixels = readback.pixels();
  if (pixels.empty()) fail(ErrorCode::device_failure, "cannot check an import: GL does not map the result");
  return RgbImage(RgbView(kind.format, kind.size, pixels));
}

}  // namespace yuvgpu::gl
