#include "io/frame_reader.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "base/fail.hpp"
#include "colour/fields.hpp"
#include "identify/doubts.hpp"
#include "identify/file_name.hpp"
#include "identify/late_start.hpp"
#include "identify/signature.hpp"
#include "io/y4m.hpp"

namespace yuvgpu::io {

namespace {

/// Whether the user, with the file's name, has said how raw frames lie in it.
bool has_raw_layout(const InputOptions& options) {
  const identify::NameHint name = identify::read_name(options.paths.front());
  return (options.format || name.format) && (options.size || name.size);
}

/// Moves on to where a recording that starts in the middle of a frame or packet can be read, and says what it is.
std::string_view skip_to_late_start(InputFile& file, const InputOptions& options) {
  for (const std::size_t length : identify::late_start_search_bytes) {
    const Bytes bytes = file.peek(length);
    if (const std::optional<identify::LateStart> start = identify::find_late_start(bytes, bytes.size() < length)) {
      file.skip(start->offset);
      if (start->loses_frames && options.on_doubt)
        options.on_doubt(fmt::format("{} starts in the middle of {}, and its first {} bytes are passed over",
                                     file.name(), start->kind, start->offset));
      return start->kind;
    }
  }
  return "";
}

/// Empty unless the input is compressed. Whoever gives a format and a size means raw frames.
std::string_view kind_of_recording(InputFile& file, const InputOptions& options) {
  if (options.paths.size() != 1 || (options.format && options.size)) return "";
  const bool may_be_live = !file.length() && (options.format || options.size);
  const Bytes start =
      file.peek(identify::signature_bytes, may_be_live ? InputFile::Patience::brief : InputFile::Patience::until_end);
  const bool has_signature = !identify::kind_of_file(start).empty();
  const std::string_view kind = identify::kind_of_video(start, options.paths.front());
  if (has_signature || may_be_live || (kind.empty() && has_raw_layout(options))) return kind;
  const std::string_view late_kind = skip_to_late_start(file, options);
  return late_kind.empty() ? kind : late_kind;
}

}  // namespace

FrameReader::FrameReader(const InputOptions& options)
    : spelling_(options.spelling),
      start_(options.start),
      limit_(options.frames),
      keeps_passed_frames_(options.keeps_passed_frames) {
  if (options.paths.empty()) refuse("no input was given");
  if (std::count(options.paths.begin(), options.paths.end(), "-") > 1)
    refuse("standard input can hold only one of the planes");
  const std::size_t offset = options.padding.offset;
  for (const std::string& path : options.paths) {
    InputFile& file = files_.emplace_back(path);
    const std::size_t skipped = file.skip(offset);
    if (skipped < offset)
      fail(ErrorCode::bad_input, "{} is past the end of {}, which has {} bytes", spelling_(option::offset, offset),
           file.name(), skipped);
  }
  InputFile& first = files_.front();
  if (files_.size() == 1 && first.starts_with(y4m_magic)) {
    container_ = open_y4m(first, options);
  } else if (files_.size() == 1 && (options.jpeg || starts_with_jpeg(first))) {
    container_ = open_jpeg(first, options);
    return;
  } else if (const std::string_view kind = kind_of_recording(first, options); !kind.empty()) {
    container_ = kind == identify::mjpeg_stream ? open_jpeg(first, options) : open_video(first, options, kind);
    return;
  } else {
    if (files_.size() == 1) container_ = open_android_buffers(first, options);
    if (!container_) container_ = open_raw(files_, options);
    if (!options.range_is_given) on_range_doubt_ = options.on_doubt;
    raw_ = true;
  }
  if (!options.format || options.format_name.empty()) return;
  const std::optional<Range> implied = implied_range(options.format_name);
  if (implied && !container_->source.range.stated) container_->source.range = *implied;
  const std::string note = identify::other_meanings(options.format_name, spelling_);
  if (options.on_note && !note.empty()) options.on_note(note);
}

std::optional<std::size_t> FrameReader::expected_frames() const {
  const auto total = total_frames();
  return total ? std::min(*total - std::min(*total, start_), limit_.value_or(*total)) : limit_;
}

std::size_t FrameReader::count_to_end() {
  constexpr std::size_t more_than_any_file = std::numeric_limits<std::size_t>::max() / 2;
  while (container_->read(next_number_, Container::Use::skip))
    next_number_ += 1 + container_->pass_over(more_than_any_file);
  return next_number_;
}

void FrameReader::finish() {
  if (!std::exchange(finished_, true)) container_->look_ahead(next_number_);
}

bool FrameReader::read_next() {
  if (!container_->read(next_number_, Container::Use::keep)) return false;
  container_->source.timestamp = container_->source.sequence = next_number_++;
  return true;
}

void FrameReader::pass_over_to_start() {
  const std::size_t kept = keeps_passed_frames_ ? std::min<std::size_t>(most_earlier_frames, start_) : 0;
  passed_.clear();
  while (next_number_ < start_ - kept) {
    if (!container_->read(next_number_, Container::Use::skip)) return;
    ++next_number_;
    next_number_ += container_->pass_over(start_ - kept - next_number_);
  }
  while (next_number_ < start_ && read_next()) {
    if (!container_->is_damaged) passed_.emplace_back(container_->frame().described(container_->source));
  }
}

std::optional<Frame> FrameReader::next() {
  if (limit_ == delivered_) {
    finish();
    return std::nullopt;
  }
  pass_over_to_start();
  while (next_number_ >= start_ && read_next()) {
    const SourceInfo& source = container_->source;
    if (container_->is_damaged) continue;
    ++delivered_;
    const Frame frame = container_->frame().described(source);
    // Frames of another size or format are no history, and the options may not even fit them.
    std::erase_if(passed_, [&](const KeptFrame& passed) {
      const FrameLayout earlier = passed.frame().layout();
      return earlier.format() != frame.layout().format() || earlier.size() != frame.layout().size();
    });
    if (const auto on_doubt = std::exchange(on_range_doubt_, nullptr); on_doubt && !source.range.stated) {
      if (const std::string doubt = identify::doubt_limited_range(frame, spelling_); !doubt.empty()) on_doubt(doubt);
    }
    return frame;
  }
  has_ended_ = true;
  if (delivered_ > 0) return std::nullopt;
  if (next_number_ > start_)
    fail(ErrorCode::bad_input, "{} holds no whole frame from frame {} on", files_.front().name(), start_);
  if (next_number_ == 0) fail(ErrorCode::bad_input, "{} holds no frame", files_.front().name());
  fail(ErrorCode::bad_input, "{} is past the end: {} holds {} frames, counted from 0", spelling_(option::start, start_),
       files_.front().name(), next_number_);
}

}  // namespace yuvgpu::io
