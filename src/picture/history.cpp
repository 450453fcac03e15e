#include "picture/history.hpp"

#include <algorithm>

#include "base/numbers.hpp"

namespace yuvgpu::picture {

bool History::Entry::repeats(const Entry& last) const {
  if (order != last.order) return false;
  if (fingerprint && fingerprint == last.fingerprint && sequence == last.sequence) return true;
  if (timestamp && last.timestamp) return timestamp == last.timestamp && sequence == last.sequence;
  // Otherwise, only a second field that comes straight after a first is known to be the same frame.
  return second_field && !last.second_field;
}

bool History::Entry::follows(const Entry& last) const {
  // Single fields must alternate, and whole frames must keep their order of fields.
  const bool order_changes = order != last.order;
  if (order_changes != kind.single_field) return false;
  if (!sequence || !last.sequence) return true;
  if (*sequence > *last.sequence) return *sequence - 1 == *last.sequence;
  // The two single fields of one frame may share its number.
  return kind.single_field && sequence == last.sequence;
}

FrameList History::add(const std::shared_ptr<Planes>& planes, const Frame& frame, const Options& options,
                       std::optional<std::size_t> fingerprint) {
  const Description& description = frame.description();
  const Entry entry{planes,
                    {frame.layout().format(), frame.layout().size(), options.field, options.single_field},
                    description.timestamp,
                    description.sequence,
                    fingerprint,
                    options.field_order,
                    options.second_field};
  const Entry& newest = entries_.front();
  const bool has_missed_one = skipped_ && skipped_ != entry.timestamp;
  const bool is_comparable = newest.planes && entry.kind == newest.kind && !has_missed_one;
  const bool is_repeat = is_comparable && entry.repeats(newest);
  const bool is_next = is_comparable && !is_repeat && entry.follows(newest);
  if (!is_repeat && !is_next) clear();
  if (is_next) std::shift_right(entries_.begin(), entries_.end(), 1);
  entries_.front() = entry;
  skipped_.reset();

  FrameList frames;
  for (std::size_t age = 0; age < entries_.size(); ++age) {
    if (age > to_size(earlier_frames_wanted(options))) entries_[age] = {};
    if (entries_[age].planes) frames.push_back(entries_[age].planes);
  }
  return frames;
}

void History::skip(const Description& description) {
  const std::optional<std::int64_t>& timestamp = description.timestamp;
  if (!timestamp) return clear();
  if (timestamp == entries_.front().timestamp) return;
  if (skipped_ && skipped_ != timestamp) return clear();
  skipped_ = timestamp;
}

void History::clear() {
  entries_ = {};
  skipped_.reset();
}

}  // namespace yuvgpu::picture
