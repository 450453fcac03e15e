#include <algorithm>
#include <utility>

#include "base/numbers.hpp"
#include "base/text.hpp"
#include "format/plane.hpp"
#include "identify/doubts.hpp"
#include "identify/file_name.hpp"
#include "identify/signature.hpp"
#include "io/container.hpp"

namespace yuvgpu::io {
namespace {

using Patience = InputFile::Patience;

/// Empty unless one of v4l2-ctl's headers comes next.
std::optional<std::size_t> peek_announced(InputFile& file) {
  const Bytes header = file.starts_with(v4l2_ctl_magic) ? file.peek(v4l2_ctl_header_bytes) : Bytes();
  return header.size() == v4l2_ctl_header_bytes ? std::optional(announced_length(header)) : std::nullopt;
}

/// Frames of one layout, in one file or in one for each plane.
class RawContainer final : public Container {
 public:
  RawContainer(std::span<InputFile> files, InputOptions options)
      : files_(files),
        options_(std::move(options)),
        offset_(files.front().position()),
        compressed_(identify::advice_for_compressed(files.front().peek(identify::signature_bytes, Patience::brief),
                                                    options_.paths.front(), options_.spelling)) {
    complete_from_name();
    choose_layout();
    buffers_.resize(to_size(layout->buffer_count()));
    for (int buffer = 0; buffer < layout->buffer_count(); ++buffer) spacing_[to_size(buffer)] = spacing_of(buffer);
    if (options_.on_doubt) doubt();
  }

  bool read(std::size_t number, Use use) override {
    if (std::ranges::all_of(files_, [](InputFile& file) { return file.peek(1).empty(); })) return false;
    for (int buffer = 0; buffer < layout->buffer_count(); ++buffer) read_buffer(buffer, number, use);
    return true;
  }

  void look_ahead(std::size_t next_number) override {
    if (!options_.on_doubt || doubted_ || announced_) return;
    for (std::size_t i = 0; i < files_.size(); ++i) {
      constexpr std::size_t frames_of_short_pipe = 8;
      if (!files_[i].length())
        files_[i].peek(std::min(frames_of_short_pipe * spacing_[i], identify::most_head_bytes), Patience::brief);
      const std::size_t rest = files_[i].length().value_or(files_[i].position()) - files_[i].position();
      if (rest % spacing_[i] == 0 || rest % spacing_[i] >= least_bytes(static_cast<int>(i))) continue;
      return options_.on_doubt(
          fmt::format("{} is no whole number of frames: {} bytes are left over after {} of {} bytes. {}",
                      files_[i].name(), rest % spacing_[i], next_number + rest / spacing_[i], spacing_[i], hints()));
    }
  }

  [[nodiscard]] Frame frame() const override {
    std::array<Bytes, max_planes> views;
    std::copy(buffers_.begin(), buffers_.end(), views.begin());
    return {*layout, std::span(views).first(buffers_.size())};
  }

  [[nodiscard]] std::optional<std::size_t> frame_position() const override { return position_; }

  [[nodiscard]] std::optional<std::size_t> total_frames() const override {
    const auto length = files_.front().length();
    if (!length || announced_) return std::nullopt;
    return (*length - offset_ + spacing_[0] - least_bytes(0)) / spacing_[0];
  }

 private:
  void complete_from_name() {
    if (options_.format && options_.size) return;
    if (!compressed_.empty()) fail(ErrorCode::bad_input, "{}", compressed_);
    const identify::NameHint name = identify::read_name(options_.paths.front());
    source.layout_is_from_name = true;
    if (!options_.format && name.range) source.range = *name.range;
    if (!options_.format) options_.format = name.format;
    if (!options_.size) options_.size = name.size;
    if (options_.format && options_.size) return;
    std::string missing;
    if (!options_.format) append_item(missing, options_.spelling(option::format));
    if (!options_.size) append_item(missing, options_.spelling(option::size), " and ");
    fail(ErrorCode::bad_input, "{} has no Y4M header; as a raw file it needs {}, which `yuvgpu identify` can find",
         files_.front().name(), missing);
  }

  void choose_layout() {
    const FormatInfo& format = info(*options_.format);
    if (files_.size() != 1 && files_.size() != to_size(format.planes)) {
      refuse("{} files were given, but {} takes one, or one for each of its {} planes", files_.size(), format.name,
             format.planes);
    }
    Padding padding = options_.padding;
    padding.offset = 0;
    padding.separate_buffers = files_.size() > 1;
    layout.emplace(format.format, *options_.size, padding);
    const bool spaced_by_hand = options_.frame_header != 0 || options_.frame_bytes;
    const auto first_buffer = files_.size() == 1 && !spaced_by_hand ? peek_announced(files_.front()) : std::nullopt;
    announced_ = first_buffer.has_value();
    padding.separate_buffers |=
        first_buffer && *first_buffer < layout->required_bytes() && format.planes > 1 && format.format != Format::m420;
    layout.emplace(format.format, *options_.size, padding);
  }

  /// Android's view of interleaved chroma stops one byte short of its end.
  [[nodiscard]] bool may_lack_last_byte(int buffer) const {
    return files_.size() == 2 && buffer == 1 && storage_of(layout->format()).plane(1).group_bytes == 2 &&
           layout->size().width > 2;
  }

  /// The least of a frame that may end a file. A plane's own file may lack the padding after its last row.
  [[nodiscard]] std::size_t least_bytes(int buffer) const {
    const bool exact = files_.front().length() == offset_ + layout->required_bytes(buffer);
    const std::size_t pixels =
        files_.size() > 1 || announced_ || exact ? layout->required_bytes(buffer) : layout->stored_bytes(buffer);
    return options_.frame_header + pixels - (may_lack_last_byte(buffer) ? 1 : 0);
  }

  /// From one frame to the next in a file.
  [[nodiscard]] std::size_t spacing_of(int buffer) const {
    const std::size_t whole = options_.frame_header + layout->stored_bytes(buffer);
    if (options_.frame_bytes) {
      if (files_.size() > 1) refuse("{} is for a single file", options_.spelling(option::frame_bytes));
      if (*options_.frame_bytes < whole)
        refuse("{} is less than a frame, which takes {} with its header",
               options_.spelling(option::frame_bytes, *options_.frame_bytes), whole);
      return *options_.frame_bytes;
    }
    const auto length = files_.size() > 1 ? files_[to_size(buffer)].length() : std::nullopt;
    for (const std::size_t spacing :
         {whole, options_.frame_header + layout->required_bytes(buffer), least_bytes(buffer)}) {
      if (length && (*length - offset_) % spacing == 0) return spacing;
    }
    return whole;
  }

  void read_buffer(int buffer, std::size_t number, Use use) {
    InputFile& file = files_[files_.size() > 1 ? to_size(buffer) : 0];
    std::size_t spacing = spacing_[to_size(buffer)];
    if (announced_) {
      const auto length = peek_announced(file);
      if (!length)
        fail(ErrorCode::bad_input, "frame {} lacks v4l2-ctl's header before buffer {}: the format may be wrong", number,
             buffer);
      spacing = *length;
      file.skip(v4l2_ctl_header_bytes);
    }
    std::size_t got = file.skip(options_.frame_header);
    if (buffer == 0) position_ = file.position();
    std::size_t wanted = std::min(spacing - std::min(spacing, got), layout->stored_bytes(buffer));
    if (file.length()) wanted = std::min(wanted, *file.length() - std::min(file.position(), *file.length()));
    std::vector<std::uint8_t>& bytes = buffers_[to_size(buffer)];
    const bool hopeless = got + wanted < least_bytes(buffer);
    got += use == Use::keep && !hopeless ? file.read(bytes, wanted) : file.skip(wanted);
    if (got < least_bytes(buffer)) {
      const std::string which = files_.size() > 1 ? " in " + file.name() : "";
      fail(ErrorCode::bad_input, "frame {} is cut short: {} of {} bytes{}. {}", number, got,
           options_.frame_header + layout->stored_bytes(buffer), which, hints());
    }
    if (announced_ && number == 0 && options_.on_doubt &&
        spacing > round_up(layout->stored_bytes(buffer), std::size_t{4096}))
      options_.on_doubt(
          fmt::format("v4l2-ctl's header gives {} bytes for a buffer of {}: the size or the stride may be wrong",
                      spacing, layout->stored_bytes(buffer)));
    file.skip(spacing - got);
    const std::size_t required = layout->required_bytes(buffer);
    if (use == Use::keep && got < options_.frame_header + required) {
      bytes.resize(required);
      bytes[required - 1] = bytes[required - 3];  // The sample to its left stands in.
    }
  }

  /// The likelier readings of a file whose length does not fit.
  [[nodiscard]] std::string hints() {
    if (!compressed_.empty()) return compressed_;
    if (!is_plain()) return "Check the format, the size and the strides.";
    InputFile& file = files_.front();
    return identify::what_would_fit(head_, file.length().value_or(file.position()) - offset_, *layout,
                                    options_.spelling);
  }

  [[nodiscard]] bool is_plain() const {
    return files_.size() == 1 && !announced_ && spacing_[0] == layout->stored_bytes();
  }

  void doubt() {
    constexpr std::size_t beyond_frame = 2 * std::size_t{65536};
    InputFile& file = files_.front();
    const std::size_t header = announced_ ? v4l2_ctl_header_bytes : options_.frame_header;
    const std::size_t frame_end = std::min(header + layout->stored_bytes(), identify::most_head_bytes);
    file.peek(frame_end);
    const Bytes head = file.peek(std::min(2 * frame_end + beyond_frame, identify::most_head_bytes), Patience::none);
    head_.assign(head.begin(), head.end());
    if (head.size() < std::min(frame_end, least_bytes(0))) return;  // Reading it will fail, and say more.

    const Bytes frame = Bytes(head_).first(std::min(frame_end, head_.size())).subspan(std::min(header, head_.size()));
    const auto length = file.length() ? std::optional(*file.length() - offset_) : std::nullopt;
    const bool whole = !length || *length % spacing_[0] == 0;
    std::string found = compressed_;
    if (found.empty() && layout->buffer_count() == 1)
      found = identify::doubt_depth(frame, layout->format(), options_.spelling);
    if (found.empty() && files_.size() == 3) found = doubt_chroma_files();
    const bool judges_picture = found.empty() && !options_.has_fields;
    if (judges_picture && is_plain() && whole)
      found = identify::doubt_picture(head_, length, *layout, options_.spelling);
    if (judges_picture && !is_plain() && layout->buffer_count() == 1)
      found = identify::doubt_picture(frame, frame.size(), *layout, options_.spelling);
    doubted_ = !found.empty();
    if (doubted_) options_.on_doubt(found);
  }

  std::string doubt_chroma_files() {
    const std::size_t enough = std::min(4 * layout->stored_bytes(1) + 1, identify::most_head_bytes);
    const auto bytes_of = [&](Channel channel) {
      return files_[to_size(storage_of(layout->format())[channel].plane)].peek(enough, Patience::brief);
    };
    return identify::doubt_chroma_files(bytes_of(Channel::u), bytes_of(Channel::v), *layout, options_.spelling);
  }

  std::span<InputFile> files_;
  InputOptions options_;
  std::size_t offset_;      ///< Where the first frame starts in each file.
  std::string compressed_;  ///< Advice, if the file starts as another format does.
  bool announced_ = false;  ///< Each buffer has v4l2-ctl's header.
  bool doubted_ = false;
  std::array<std::size_t, max_planes> spacing_{};
  std::size_t position_ = 0;
  std::vector<std::uint8_t> head_;  ///< The first bytes, kept to explain a length that turns out not to fit.
  std::vector<std::vector<std::uint8_t>> buffers_;
};

}  // namespace

std::unique_ptr<Container> open_raw(std::span<InputFile> files, InputOptions options) {
  return std::make_unique<RawContainer>(files, std::move(options));
}

}  // namespace yuvgpu::io
