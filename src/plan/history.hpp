#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <span>
#include <yuvgpu/description.hpp>
#include <yuvgpu/layout.hpp>

#include "base/fixed_list.hpp"
#include "base/numbers.hpp"
#include "colour/fields.hpp"

namespace yuvgpu::plan {

/// The planes of the frames before one frame, the newest first.
template <class Planes>
class Earlier {
 public:
  void push_back(const std::shared_ptr<Planes>& planes) { pointers_.push_back(held_.push_back(planes).get()); }
  [[nodiscard]] std::span<const Planes* const> planes() const { return {pointers_.begin(), pointers_.end()}; }

 private:
  FixedList<std::shared_ptr<Planes>, most_earlier_frames> held_;
  FixedList<const Planes*, most_earlier_frames> pointers_;
};

/// The frames of a stream that the adaptive deinterlacer may still need.
template <class Planes>
class History {
 public:
  /// Notes a frame that is about to be converted, and returns the frames that lead up to it without a gap. The same
  /// frame may come again, for its second field or for a repaint.
  Earlier<Planes> add(const std::shared_ptr<Planes>& planes, const FrameLayout& layout, const Description& description,
                      const Options& options) {
    if (options.deinterlace != Deinterlace::adaptive) {
      clear();
      return {};
    }
    const Entry entry{planes,
                      {layout.format(), layout.size(), options.field, options.single_field},
                      description.timestamp,
                      description.sequence,
                      options.field_order,
                      options.second_field};
    const Entry& newest = entries_.front();
    const bool is_repeat = newest.planes && entry.repeats(newest);
    if (!newest.planes || entry.kind != newest.kind || (!is_repeat && !entry.follows(newest))) clear();
    if (!is_repeat) std::shift_right(entries_.begin(), entries_.end(), 1);
    entries_.front() = entry;

    Earlier<Planes> earlier;
    for (std::size_t age = 1; age < entries_.size(); ++age) {
      if (age > to_size(earlier_frames_wanted(options))) entries_[age] = {};
      if (entries_[age].planes) earlier.push_back(entries_[age].planes);
    }
    return earlier;
  }

  void clear() { entries_ = {}; }

 private:
  struct Kind {
    Format format{};
    Size size;
    Field field{};
    bool single_field = false;
    bool operator==(const Kind&) const = default;
  };

  struct Entry {
    std::shared_ptr<Planes> planes;
    Kind kind;
    std::optional<std::int64_t> timestamp;
    std::optional<std::int64_t> sequence;
    FieldOrder order{};
    bool second_field = false;

    /// Without timestamps, only a second field that comes straight after a first is known to be the same frame.
    [[nodiscard]] bool repeats(const Entry& last) const {
      if (order != last.order) return false;
      if (timestamp && last.timestamp) return timestamp == last.timestamp && sequence == last.sequence;
      return second_field && !last.second_field;
    }

    /// Single fields must alternate, and the two of one frame may share its number.
    [[nodiscard]] bool follows(const Entry& last) const {
      if (kind.single_field == (order == last.order)) return false;
      if (!sequence || !last.sequence) return true;
      return *sequence > *last.sequence ? *sequence - 1 == *last.sequence
                                        : sequence == last.sequence && kind.single_field;
    }
  };

  std::array<Entry, most_earlier_frames + 1> entries_;
};

}  // namespace yuvgpu::plan
