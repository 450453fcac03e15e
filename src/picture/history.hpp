#pragma once

#include <optional>
#include <yuvgpu/frame.hpp>

#include "picture/picture.hpp"

namespace yuvgpu::picture {

/// The frames of a stream that the adaptive deinterlacer may still need.
class History {
 public:
  /// Notes a frame, and returns it with the frames that lead up to it without a gap. The same frame may come again,
  /// for its second field or for a repaint. Frames that have the same `fingerprint` are taken to be the same.
  FrameList add(const std::shared_ptr<Planes>& planes, const Frame& frame, const Options& options,
                std::optional<std::size_t> fingerprint);

  /// Notes a frame that the adaptive deinterlacer is not used for. It leaves a gap, unless it is also added.
  void skip(const Description& description);

  void clear();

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
    std::optional<std::size_t> fingerprint;
    FieldOrder order{};
    bool second_field = false;

    [[nodiscard]] bool repeats(const Entry& last) const;
    [[nodiscard]] bool follows(const Entry& last) const;
  };

  std::array<Entry, most_earlier_frames + 1> entries_;  ///< The newest first.
  std::optional<std::int64_t> skipped_;                 ///< The timestamp of a frame that came after the newest.
};

}  // namespace yuvgpu::picture
