#pragma once

#include <optional>
#include <string>

#include "io/ffmpeg/libav.hpp"

namespace yuvgpu::ffmpeg_module {

/// A packet of the video stream, and what can be told of it without decoding it.
struct Packet {
  Owned<AVPacket, av_packet_free> data{allocated(av_packet_alloc())};
  /// Counts the packets, and the two fields of a frame share one. It takes the place of the packet's pts, so that each
  /// frame names the packet that it came from.
  std::int64_t serial = 0;
  std::int64_t time = AV_NOPTS_VALUE;  ///< The pts that it had.

  /// How many frames it adds, which is 0 or 1. Empty if only decoding can tell, or if later frames may need it.
  std::optional<int> frames{};
  bool is_key = false;
  bool is_exact_key = false;   ///< Decoding from here gives exactly the frames that are shown from here on.
  bool is_closed_key = false;  ///< No packet after it needs one before it, or is shown before one of those.
  bool changes_headers = false;
  bool has_all_headers = false;

  bool is_cut_short = false;
  std::string complaint{};  ///< Of the demuxer: something is missing in it, or just before it.
};

/// A container may call every frame a key frame, as an AVI with no index does. For these codecs, the decoder's flag on
/// the frame says whether it was one. Those of H.264 and HEVC are known by their NAL units, and any others are not
/// trusted.
bool tells_key_frames(AVCodecID codec);

/// Fills in what each packet of one stream is, from the first few bytes of its pictures.
class PacketClassifier {
 public:
  explicit PacketClassifier(const AVStream& stream);

  /// The packets come in the order in which they are stored.
  void classify(Packet& packet);

  /// Whether each packet so far has had a whole frame, as far as the codec lets that be assumed of the others.
  [[nodiscard]] bool has_a_frame_in_each_packet() const;

 private:
  static void close_parser(AVCodecParserContext** parser) { av_parser_close(*parser); }
  void classify_nal_units(Packet& packet);
  void classify_h264_fields(Packet& packet, int pictures);

  const AVStream& stream_;
  AVCodecID codec_;
  bool is_intra_only_;
  bool reorders_;
  std::int64_t last_serial_ = -1;
  Owned<AVCodecParserContext, close_parser> parser_;
  Owned<AVCodecContext, avcodec_free_context> parser_context_;
  std::optional<AVPictureStructure> unpaired_field_;
  bool has_had_fields_or_orientation_ = false;
};

}  // namespace yuvgpu::ffmpeg_module
