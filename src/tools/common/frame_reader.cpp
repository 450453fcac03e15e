#include "tools/common/frame_reader.hpp"

#include "base/numbers.hpp"
#include "base/text.hpp"
#include "tools/common/fits.hpp"

namespace yuvgpu::io {
namespace {

/// Without its newline. Empty at the end of the input.
std::optional<std::string> y4m_line(InputFile& file, const std::string& what) {
  std::string line = file.read_line(max_y4m_line + 1);
  if (line.empty()) return std::nullopt;
  if (line.back() == '\n') return line.substr(0, line.size() - 1);
  if (line.size() > max_y4m_line)
    fail(ErrorCode::bad_input, "{} is longer than the limit of {} bytes", what, max_y4m_line);
  fail(ErrorCode::bad_input, "{} is cut short: it ends after {} bytes", what, line.size());
}

}  // namespace

FrameReader::FrameReader(const InputOptions& options)
    : offset_(options.padding.offset), start_(options.start), limit_(options.frames) {
  if (options.paths.empty()) refuse("no input was given");
  if (std::count(options.paths.begin(), options.paths.end(), "-") > 1)
    refuse("standard input can hold only one of the planes");
  for (const std::string& path : options.paths) {
    InputFile& file = files_.emplace_back(path);
    const std::size_t skipped = file.skip(offset_);
    if (skipped < offset_)
      fail(ErrorCode::bad_input, "--offset {} is past the end of {}, which has {} bytes", offset_, file.name(),
           skipped);
  }
  buffers_.resize(files_.size());
  choose_layout(options);
}

void FrameReader::choose_layout(InputOptions options) {
  InputFile& file = files_.front();
  y4m_ = files_.size() == 1 && file.starts_with(y4m_magic);
  if (y4m_) {
    const Y4mHeader header = parse_y4m_header(y4m_line(file, "the Y4M header").value_or(""));
    options.format = options.format.value_or(header.format);
    options.size = options.size.value_or(header.size);
    stated_ = header.stated;
    header_field_ = stated_.field;
  }
  if (!options.format || !options.size) {
    fail(ErrorCode::bad_input, "{} has no Y4M header; as a raw file it needs {}", file.name(),
         options.format ? "--size"
         : options.size ? "--format"
                        : "--format and --size");
  }
  const FormatInfo& format = info(*options.format);
  if (files_.size() != 1 && files_.size() != to_size(format.planes)) {
    refuse("{} files were given, but {} takes one, or one for each of its {} planes", files_.size(), format.name,
           format.planes);
  }
  options.padding.offset = 0;
  options.padding.separate_buffers = files_.size() > 1;
  layout_.emplace(format.format, *options.size, options.padding);
}

std::optional<std::size_t> FrameReader::expected_frames() const {
  const auto length = files_.front().length();
  if (!length) return limit_;
  const std::size_t total = (*length - offset_) / (layout_->stored_bytes() + (y4m_ ? sizeof "FRAME" : 0));
  return std::min(total - std::min(total, start_), limit_.value_or(total));
}

void FrameReader::cut_short(std::size_t file, std::size_t got) const {
  std::string message = fmt::format("frame {} is cut short: {} of {} bytes", next_number_, got,
                                    layout_->stored_bytes(static_cast<int>(file)));
  if (files_.size() > 1) {
    message += " in " + files_[file].name();
  } else if (!y4m_) {
    message += ". " + what_would_fit(*layout_, files_[0].position() - offset_);
  }
  fail(ErrorCode::bad_input, "{}", message);
}

bool FrameReader::read_frame_line() {
  const auto line = y4m_line(files_.front(), fmt::format("the FRAME line of frame {}", next_number_));
  if (!line) return false;
  const auto field = parse_y4m_frame(*line, next_number_);
  stated_.field = field ? field : header_field_;
  return true;
}

bool FrameReader::read_frame(bool keep) {
  if (y4m_ && !read_frame_line()) return false;
  std::array<std::size_t, max_planes> got{};
  for (std::size_t i = 0; i < files_.size(); ++i) {
    const std::size_t bytes = layout_->stored_bytes(static_cast<int>(i));
    got[i] = keep ? files_[i].read(buffers_[i], bytes) : files_[i].skip(bytes);
  }
  if (!y4m_ && got == decltype(got){}) return false;
  for (std::size_t i = 0; i < files_.size(); ++i) {
    if (got[i] < layout_->stored_bytes(static_cast<int>(i))) cut_short(i, got[i]);
  }
  ++next_number_;
  return true;
}

std::optional<Frame> FrameReader::next() {
  if (limit_ && next_number_ >= start_ && next_number_ - start_ >= *limit_) return std::nullopt;
  while (next_number_ < start_ && read_frame(false)) {
  }
  if (next_number_ < start_ || !read_frame(true)) {
    if (next_number_ > start_) return std::nullopt;
    if (next_number_ == 0) fail(ErrorCode::bad_input, "{} holds no frame", files_.front().name());
    fail(ErrorCode::bad_input, "--start {} is past the end: {} holds {} frames, counted from 0", start_,
         files_.front().name(), next_number_);
  }
  std::array<Bytes, max_planes> views;
  std::copy(buffers_.begin(), buffers_.end(), views.begin());
  return Frame(*layout_, std::span(views).first(buffers_.size()));
}

}  // namespace yuvgpu::io
