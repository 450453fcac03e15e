#include <algorithm>
#include <utility>

#include "base/numbers.hpp"
#include "format/extent.hpp"
#include "identify/doubts.hpp"
#include "io/container.hpp"
#include "io/y4m.hpp"

namespace yuvgpu::io {
namespace {

constexpr std::string_view frame_marker = "FRAME";

class Y4mContainer final : public Container {
 public:
  Y4mContainer(InputFile& file, InputOptions options) : file_(file), options_(std::move(options)) {
    const Y4mHeader header = parse_y4m_header(line("the Y4M header").value_or(""));
    source = header.source;
    header_ = source;
    first_frame_ = file_.position();
    if (options_.frame_header != 0 || options_.frame_bytes)
      refuse("{} and {} are for raw files, and {} is Y4M", options_.spelling(option::frame_header),
             options_.spelling(option::frame_bytes), file.name());
    options_.padding.offset = 0;
    layout.emplace(options_.format.value_or(header.format), options_.size.value_or(header.size), options_.padding);
    if (options_.on_note && layout->size() != header.size) {
      options_.on_note(fmt::format("the header of {} says {}x{}, and {} overrides that; to resize the picture, give {}",
                                   file.name(), header.size.width, header.size.height, options_.spelling(option::size),
                                   options_.spelling(option::scale)));
    }
  }

  bool read(std::size_t number, Use use) override {
    if (const std::string doubt = number > 0 ? missing_marker(number, InputFile::Patience::until_end) : "";
        !doubt.empty())
      fail(ErrorCode::bad_input, "{}", doubt);
    const auto marker = line(fmt::format("the FRAME line of frame {}", number));
    if (!marker) return false;
    const SourceInfo of_frame = parse_y4m_frame(*marker, number, header_);
    source.field = of_frame.field;
    source.field_order = of_frame.field_order;
    position_ = file_.position();
    const std::size_t needed = layout->stored_bytes();
    const std::size_t got = use == Use::keep ? file_.read(bytes_, needed) : file_.skip(needed);
    if (got < needed)
      fail(ErrorCode::bad_input, "frame {} is cut short: {} of {} bytes{}", number, got, needed,
           formats_of_length(got));
    if (use == Use::keep && !std::exchange(checked_, true) && options_.on_doubt) {
      if (const std::string doubt = identify::doubt_depth(bytes_, layout->format(), options_.spelling); !doubt.empty())
        options_.on_doubt(doubt);
    }
    return true;
  }

  void look_ahead(std::size_t next_number) override {
    if (!options_.on_doubt) return;
    if (const std::string doubt = missing_marker(next_number, InputFile::Patience::brief); !doubt.empty())
      options_.on_doubt(doubt);
  }

  [[nodiscard]] Frame frame() const override { return {*layout, bytes_}; }
  [[nodiscard]] std::optional<std::size_t> frame_position() const override { return position_; }

  [[nodiscard]] std::optional<std::size_t> total_frames() const override {
    if (!file_.length()) return std::nullopt;
    return (*file_.length() - first_frame_) / (layout->stored_bytes() + frame_marker.size() + 1);
  }

 private:
  /// Without its newline. Empty at the end of the input.
  std::optional<std::string> line(const std::string& what) {
    std::string text = file_.read_line(max_y4m_line + 1);
    if (text.empty()) return std::nullopt;
    if (text.back() == '\n') return text.substr(0, text.size() - 1);
    if (text.size() > max_y4m_line)
      fail(ErrorCode::bad_input, "{} is longer than the limit of {} bytes", what, max_y4m_line);
    fail(ErrorCode::bad_input, "{} is cut short: it ends after {} bytes", what, text.size());
  }

  [[nodiscard]] std::string formats_of_length(std::size_t length) const {
    for (const Format format : {Format::grey, Format::yuv420, Format::yuv422p, Format::yuv444m, Format::yuv420p10,
                                Format::yuv422p10, Format::yuv444p10}) {
      if (FrameLayout(format, layout->size()).stored_bytes() == length)
        return fmt::format("; a frame of {} bytes would fit {}", length,
                           options_.spelling(option::format, info(format).name));
    }
    return "";
  }

  /// Empty if the next frame, or the end, is where the header says.
  std::string missing_marker(std::size_t number, InputFile::Patience patience) {
    const Bytes next = file_.peek(frame_marker.size(), patience);
    if (std::equal(next.begin(), next.end(), frame_marker.begin())) return "";
    const auto marker_in = [](Bytes bytes) {
      return to_size(std::search(bytes.begin(), bytes.end(), frame_marker.begin(), frame_marker.end()) - bytes.begin());
    };
    std::size_t length = marker_in(bytes_);
    if (length == bytes_.size())
      length += marker_in(file_.peek(std::min(6 * area(layout->size()), identify::most_head_bytes), patience));
    return fmt::format(
        "frame {} does not start with FRAME: the header's size or format is wrong, or the file is damaged{}", number,
        formats_of_length(length));
  }

  InputFile& file_;
  InputOptions options_;
  SourceInfo header_;
  std::size_t first_frame_ = 0;
  std::size_t position_ = 0;
  bool checked_ = false;
  std::vector<std::uint8_t> bytes_;
};

}  // namespace

std::unique_ptr<Container> open_y4m(InputFile& file, InputOptions options) {
  return std::make_unique<Y4mContainer>(file, std::move(options));
}

}  // namespace yuvgpu::io
