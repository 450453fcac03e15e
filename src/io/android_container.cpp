// The Y, U and V buffers of Android images, written one after another into one file.
#include <algorithm>

#include "base/fail.hpp"
#include "identify/android.hpp"
#include "identify/file_name.hpp"
#include "io/container.hpp"

namespace yuvgpu::io {
namespace {

using identify::AndroidBuffers;

class AndroidContainer final : public Container {
 public:
  AndroidContainer(InputFile& file, const FrameLayout& joined, const AndroidBuffers& buffers)
      : file_(file), start_(file.position()), buffers_(buffers), joined_(joined.stored_bytes()) {
    layout = joined;
  }

  bool read(std::size_t number, Use use) override {
    const Bytes bytes = file_.peek(buffers_.frame_bytes());
    if (bytes.empty()) return false;
    if (bytes.size() < buffers_.frame_bytes())
      fail(ErrorCode::bad_input, "frame {} is cut short: {} of {} bytes", number, bytes.size(), buffers_.frame_bytes());
    if (use == Use::keep) join(bytes, number);
    file_.skip(bytes.size());
    return true;
  }

  [[nodiscard]] Frame frame() const override { return {layout.value(), joined_}; }
  [[nodiscard]] std::optional<std::size_t> frame_position() const override { return std::nullopt; }

  [[nodiscard]] std::optional<std::size_t> total_frames() const override {
    const auto length = file_.length();
    return length ? std::optional((*length - start_) / buffers_.frame_bytes()) : std::nullopt;
  }

 private:
  /// The interleaved plane is the view that leads, and the last byte of the other.
  void join(Bytes bytes, std::size_t number) {
    const std::optional<AndroidBuffers::View> leader = buffers_.leading_view(bytes);
    if (!leader)
      fail(ErrorCode::bad_input, "the U and V buffers of frame {} are not views of one plane, as the first frame's are",
           number);
    Bytes leading = bytes.subspan(buffers_.luma_bytes(), buffers_.view_bytes());
    Bytes other = bytes.last(buffers_.view_bytes());
    if (leader == AndroidBuffers::View::second) std::swap(leading, other);
    std::ranges::copy(bytes.first(buffers_.luma_bytes()), joined_.begin());
    std::uint8_t* const end_of_view = std::ranges::copy(leading, &joined_[layout.value().plane(1).offset]).out;
    *end_of_view = other.back();
  }

  InputFile& file_;
  std::size_t start_;
  AndroidBuffers buffers_;
  std::vector<std::uint8_t> joined_;
};

}  // namespace

std::unique_ptr<Container> open_android_buffers(InputFile& file, const InputOptions& options) {
  const identify::NameHint name = identify::read_name(options.paths.front());
  const std::optional<Format> format = options.format ? options.format : name.format;
  const std::optional<Size> size = options.size ? options.size : name.size;
  const bool is_semi_planar = format == Format::nv12 || format == Format::nv21;
  if (!format || !is_semi_planar || !size || options.frame_header != 0 || options.padding.stored_height != 0)
    return nullptr;
  const FrameLayout layout(*format, *size, {.strides = options.padding.strides});
  const AndroidBuffers buffers{*size, layout.plane(0).stride};
  // A few bytes can look like anything.
  constexpr std::size_t least_view_bytes = 64;
  if (layout.plane(1).stride != buffers.stride || buffers.view_bytes() < least_view_bytes) return nullptr;

  const std::size_t length = file.length().value_or(file.position()) - file.position();
  const bool length_says_so = length > 0 && length % buffers.frame_bytes() == 0 && length % layout.stored_bytes() != 0;
  const bool has_that_length = options.frame_bytes ? options.frame_bytes == buffers.frame_bytes() : length_says_so;
  if (!has_that_length || !buffers.leading_view(file.peek(buffers.frame_bytes()))) return nullptr;
  return std::make_unique<AndroidContainer>(file, layout, buffers);
}

}  // namespace yuvgpu::io
