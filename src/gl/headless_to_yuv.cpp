#include "gl/headless_to_yuv.hpp"

#include "base/access.hpp"
#include "format/samples.hpp"
#include "gl/converter.hpp"
#include "gl/saved_state.hpp"
#include "plan/to_yuv.hpp"

namespace yuvgpu::gl {

void HeadlessToYuv::upload(const RgbView& rgb) {
  const SharedContext context = detail::Access::state(converter_).context;
  const SavedTransfer saved(*context);
  const TexelFormat format = texels_for(rgb.format());
  const Size size = rgb.size();
  if (!input_ || input_->size != size || input_->format != rgb.format()) {
    input_.reset();
    if (rgb.format() == RgbFormat::rgba16 && !context->has_norm16)
      fail(ErrorCode::unsupported, "rgba16 input needs GL_EXT_texture_norm16");
    Owned texture = make_texture(*context, format, size, "the RGB picture");
    if (rgb.format() == RgbFormat::bgra8) {
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R, GL_BLUE);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_B, GL_RED);
    }
    Source source = converter_.make_source({texture.get()});
    input_ = Input{size, rgb.format(), std::move(texture), std::move(source)};
  }
  glBindTexture(GL_TEXTURE_2D, input_->texture.get());
  // GL steps through rows only by whole pixels.
  const std::size_t pixel = bytes_per_pixel(rgb.format());
  const int rows_at_once = rgb.stride() % pixel == 0 && rgb.stride() / pixel <= 4 * max_side ? size.height : 1;
  if (rows_at_once > 1) glPixelStorei(GL_UNPACK_ROW_LENGTH, static_cast<GLint>(rgb.stride() / pixel));
  for (int y = 0; y < size.height; y += rows_at_once)
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, y, size.width, rows_at_once, format.format, format.type, rgb.row(y).data());
}

void HeadlessToYuv::convert(const RgbView& rgb, YuvTarget& target, const Options& options) {
  upload(rgb);
  converter_.convert(input_->source, target, options);
  glFinish();
}

std::size_t HeadlessToYuv::convert(const RgbView& rgb, const MutableFrame& frame, const Options& options) {
  const FrameLayout layout = plan::working_layout(frame.layout().format(), frame.layout().size());
  upload(rgb);
  if (!output_ || output_->layout != layout) {
    output_.reset();
    Buffer buffer = make_buffer(*detail::Access::state(converter_).context, layout.stored_bytes(), BufferUse::readback,
                                "the YUV frame");
    YuvTarget target = converter_.wrap_yuv_buffers(layout, std::array{HostBuffer{buffer.handle.get()}});
    output_ = Output{layout, std::move(buffer), std::move(target)};
  }
  converter_.convert(input_->source, output_->target, options, {GL_BUFFER_UPDATE_BARRIER_BIT});
  glBindBuffer(GL_COPY_READ_BUFFER, output_->buffer.handle.get());
  const void* mapped =
      glMapBufferRange(GL_COPY_READ_BUFFER, 0, static_cast<GLsizeiptr>(output_->buffer.size), GL_MAP_READ_BIT);
  if (mapped == nullptr)
    fail(ErrorCode::device_failure, "cannot read the result: GL reports {}", enum_text(glGetError()));
  const std::size_t copied =
      copy_rows(Frame(layout, Bytes(static_cast<const std::uint8_t*>(mapped), output_->buffer.size)), frame);
  glUnmapBuffer(GL_COPY_READ_BUFFER);
  return copied;
}

}  // namespace yuvgpu::gl
