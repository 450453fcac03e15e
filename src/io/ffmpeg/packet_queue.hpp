#pragma once

#include <deque>

#include "io/ffmpeg/demuxer.hpp"

namespace yuvgpu::ffmpeg_module {

/// The packets on their way to the decoder. It reads ahead to find where decoding can start, and drops what lies before
/// that. Frames are counted and not found by their times, which gaps and changes of rate would make inexact.
class PacketQueue {
 public:
  /// No more frames than this are stored after a key frame and shown before it.
  static constexpr std::size_t most_leading_frames = 16;

  explicit PacketQueue(Demuxer& demuxer) : demuxer_(demuxer) {}

  /// Empty at the end.
  std::optional<Packet> pop();

  /// Drops the packets before the first key frame, and returns how many. With no key frame in sight, it drops none.
  std::size_t drop_until_key();

  /// Whether one of the next few packets is a key frame.
  bool has_key_within(std::size_t packets);

  /// The key frame that skip() leads to.
  struct Landing {
    std::int64_t serial;
    std::size_t frames_before;  ///< In the packets between where the queue was and this one.
    /// If not, the queue starts at the key frame before it, since frames on either side of it need each other.
    bool is_closed;
  };

  struct Skipped {
    std::optional<Landing> landing;  ///< Empty if no packet was dropped...
    bool is_lost = false;            ///< ...or else the file must be read again from its start.
  };

  /// Drops the packets that are not needed to decode the frame that comes this many on.
  Skipped skip(std::size_t frames);

 private:
  /// Reads ahead as far as that. Null at the end, or if the queue would take too much memory.
  const Packet* peek(std::size_t index);
  void drop(std::size_t count);
  std::optional<Landing> drop_by_counting(std::size_t frames_passed, std::size_t frames);

  Demuxer& demuxer_;
  std::deque<Packet> ahead_;
  std::size_t bytes_ahead_ = 0;
};

}  // namespace yuvgpu::ffmpeg_module
