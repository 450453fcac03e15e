#pragma once

#include <map>

#include "io/ffmpeg/codec.hpp"
#include "io/ffmpeg/packet_queue.hpp"

namespace yuvgpu::ffmpeg_module {

/// The frames of a file in the order in which they are shown, with a place for each that was lost. It follows every
/// packet through the decoder, and so knows which frames damage may have reached.
class FrameSequence {
 public:
  using Result = decoder_module::Decoder::Result;

  FrameSequence(decoder_module::ByteSource& source, const char* format);

  [[nodiscard]] const Demuxer& demuxer() const { return demuxer_; }
  [[nodiscard]] const AVFrame* frame() const { return frame_.get(); }
  /// The packets that came before the first key frame.
  [[nodiscard]] std::size_t dropped_at_start() const { return dropped_at_start_; }
  std::string take_complaint() { return std::exchange(complaint_, {}); }

  Result advance();

  /// As the decoder's. Empty if the frame that it came to was damaged, so that it may depend on what was skipped. This
  /// sequence is then of no further use.
  std::optional<std::size_t> skip(std::size_t most);

 private:
  /// A packet whose frame has not come out yet.
  struct Sent {
    std::int64_t time = AV_NOPTS_VALUE;
    std::optional<int> frames{};
    bool is_key = false;
    bool is_closed_key = false;
    bool is_suspect = false;
    bool has_failed = false;
  };

  [[nodiscard]] bool can_be_key_frame() const;
  void complain(const std::string& text);
  void send_packet();
  void note_gap(Packet& packet);
  void note_outcome(int result);
  void receive_frame();
  bool take_lost_frame();
  Result take_frame();
  std::optional<std::size_t> land_on(const PacketQueue::Landing& landing);

  Demuxer demuxer_;
  Codec codec_;
  PacketQueue packets_{demuxer_};
  Owned<AVFrame, av_frame_free> frame_{allocated(av_frame_alloc())};
  std::map<std::int64_t, Sent> sent_;  ///< By serial.
  std::size_t dropped_at_start_ = 0;
  std::string complaint_;

  std::int64_t first_serial_ = -1;
  std::int64_t last_serial_ = -1;
  bool holds_frame_ = false;  ///< It has come out of the decoder, and waits for its turn.
  bool has_ended_ = false;
  bool has_had_frame_ = false;
  bool references_are_suspect_ = false;  ///< Something has gone wrong since a key frame went in.
  bool frames_are_suspect_ = false;      ///< The same, since one came out.
  bool can_count_from_here_ = false;
};

}  // namespace yuvgpu::ffmpeg_module
