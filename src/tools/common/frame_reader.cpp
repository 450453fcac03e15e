#include "tools/common/frame_reader.hpp"

#include <algorithm>
#include <utility>

#include "base/fail.hpp"
#include "tools/common/y4m.hpp"
#include "tools/identify/doubts.hpp"

namespace yuvgpu::io {

FrameReader::FrameReader(const InputOptions& options) : start_(options.start), limit_(options.frames) {
  if (options.paths.empty()) refuse("no input was given");
  if (std::count(options.paths.begin(), options.paths.end(), "-") > 1)
    refuse("standard input can hold only one of the planes");
  const std::size_t offset = options.padding.offset;
  for (const std::string& path : options.paths) {
    InputFile& file = files_.emplace_back(path);
    const std::size_t skipped = file.skip(offset);
    if (skipped < offset)
      fail(ErrorCode::bad_input, "--offset {} is past the end of {}, which has {} bytes", offset, file.name(), skipped);
  }
  InputFile& first = files_.front();
  if (files_.size() == 1 && first.starts_with(y4m_magic)) {
    container_ = open_y4m(first, options);
  } else if (files_.size() == 1 && (options.jpeg || starts_with_jpeg(first))) {
    container_ = open_jpeg(first, options);
    return;
  } else {
    container_ = open_raw(files_, options);
    raw_ = true;
  }
  if (!options.format || options.format_name.empty()) return;
  const std::optional<Range> implied = implied_range(options.format_name);
  if (implied && !container_->source.range.stated) container_->source.range = *implied;
  const std::string note = identify::other_meanings(options.format_name);
  if (options.on_note && !note.empty()) options.on_note(note);
}

std::optional<std::size_t> FrameReader::expected_frames() const {
  const auto total = total_frames();
  return total ? std::min(*total - std::min(*total, start_), limit_.value_or(*total)) : limit_;
}

std::size_t FrameReader::count_to_end() {
  while (container_->read(next_number_, Container::Use::skip)) ++next_number_;
  return next_number_;
}

void FrameReader::finish() {
  if (!std::exchange(finished_, true)) container_->look_ahead(next_number_);
}

std::optional<Frame> FrameReader::next() {
  if (limit_ && next_number_ >= start_ && next_number_ - start_ >= *limit_) {
    finish();
    return std::nullopt;
  }
  while (next_number_ < start_ && container_->read(next_number_, Container::Use::skip)) ++next_number_;
  if (next_number_ >= start_ && container_->read(next_number_, Container::Use::keep)) {
    container_->source.timestamp = container_->source.sequence = next_number_++;
    return container_->frame().described(container_->source);
  }
  if (next_number_ > start_) return std::nullopt;
  if (next_number_ == 0) fail(ErrorCode::bad_input, "{} holds no frame", files_.front().name());
  fail(ErrorCode::bad_input, "--start {} is past the end: {} holds {} frames, counted from 0", start_,
       files_.front().name(), next_number_);
}

}  // namespace yuvgpu::io
