#include "io/ffmpeg/packet.hpp"

#include <yuvgpu/detail/ffmpeg_track.h>

#include <algorithm>
#include <span>

#include "io/ffmpeg/log.hpp"

namespace yuvgpu::ffmpeg_module {
namespace {

using PacketBytes = std::span<const std::uint8_t>;

bool has_property(AVCodecID codec, int property) {
  const AVCodecDescriptor* descriptor = avcodec_descriptor_get(codec);
  return descriptor != nullptr && (descriptor->props & property) != 0;
}

/// A superframe holds hidden frames and one that is shown. A frame alone says whether it is shown.
int frames_in_vp9(PacketBytes bytes) {
  const bool is_superframe = (bytes.back() & 0xe0U) == 0xc0;
  // After two bits of marker and two of profile, the fourth profile has a spare bit.
  const bool has_spare_bit = (bytes[0] & 0x30U) == 0x30;
  const unsigned flags = unsigned{bytes[0]} << (has_spare_bit ? 1U : 0U);
  const bool shows_earlier_frame = (flags & 0x08U) != 0;
  const bool is_shown = (flags & 0x02U) != 0;
  return is_superframe || shows_earlier_frame || is_shown ? 1 : 0;
}

/// Whether it starts with a sequence header of MPEG-1, 2 or 4.
bool starts_with_mpeg_headers(PacketBytes bytes, AVCodecID codec) {
  if (bytes.size() < 4 || bytes[0] != 0 || bytes[1] != 0 || bytes[2] != 1) return false;
  if (codec == AV_CODEC_ID_MPEG4) return bytes[3] == 0xb0 || bytes[3] < 0x30;
  return (codec == AV_CODEC_ID_MPEG1VIDEO || codec == AV_CODEC_ID_MPEG2VIDEO) && bytes[3] == 0xb3;
}

bool sets_decoder_up(const AVPacket& packet) {
  return std::ranges::any_of(std::span(packet.side_data, static_cast<std::size_t>(packet.side_data_elems)),
                             [](const AVPacketSideData& side) {
                               return side.type == AV_PKT_DATA_NEW_EXTRADATA || side.type == AV_PKT_DATA_PALETTE ||
                                      side.type == AV_PKT_DATA_PARAM_CHANGE;
                             });
}

std::optional<int> frames_in(PacketBytes bytes, AVCodecID codec, bool is_intra_only) {
  // A shorter packet may only say that nothing has changed, for which some decoders give no frame.
  constexpr std::size_t shortest_picture = 21;
  if (codec == AV_CODEC_ID_VP8) return (bytes[0] & 0x10U) != 0 ? 1 : 0;
  if (codec == AV_CODEC_ID_VP9) return frames_in_vp9(bytes);
  if (codec == AV_CODEC_ID_AV1 || is_intra_only || bytes.size() >= shortest_picture) return 1;
  return std::nullopt;
}

}  // namespace

bool tells_key_frames(AVCodecID codec) {
  constexpr std::array codecs{AV_CODEC_ID_VP8,        AV_CODEC_ID_VP9,   AV_CODEC_ID_AV1,       AV_CODEC_ID_MPEG1VIDEO,
                              AV_CODEC_ID_MPEG2VIDEO, AV_CODEC_ID_MPEG4, AV_CODEC_ID_MSMPEG4V2, AV_CODEC_ID_MSMPEG4V3,
                              AV_CODEC_ID_WMV1,       AV_CODEC_ID_WMV2,  AV_CODEC_ID_H263,      AV_CODEC_ID_FLV1,
                              AV_CODEC_ID_THEORA,     AV_CODEC_ID_FFV1};
  return std::ranges::find(codecs, codec) != codecs.end();
}

PacketClassifier::PacketClassifier(const AVStream& stream)
    : stream_(stream),
      codec_(stream.codecpar->codec_id),
      // FFmpeg counts FFV1 as such a codec, but its frames share the state of their entropy coder.
      is_intra_only_(has_property(codec_, AV_CODEC_PROP_INTRA_ONLY) && codec_ != AV_CODEC_ID_FFV1),
      reorders_(has_property(codec_, AV_CODEC_PROP_REORDER)) {
  if (codec_ != AV_CODEC_ID_H264) return;
  parser_.reset(av_parser_init(codec_));
  if (parser_) parser_->flags |= PARSER_FLAG_COMPLETE_FRAMES;
  parser_context_.reset(allocated(avcodec_alloc_context3(nullptr)));
  check(avcodec_parameters_to_context(parser_context_.get(), stream.codecpar), "its stream cannot be read");
}

bool PacketClassifier::has_a_frame_in_each_packet() const {
  if (has_had_fields_or_orientation_) return false;
  if (codec_ == AV_CODEC_ID_H264) return stream_.codecpar->field_order == AV_FIELD_PROGRESSIVE;
  return is_intra_only_ || codec_ == AV_CODEC_ID_HEVC || codec_ == AV_CODEC_ID_AV1 || codec_ == AV_CODEC_ID_VP9;
}

void PacketClassifier::classify(Packet& packet) {
  AVPacket& data = *packet.data;
  const PacketBytes bytes(data.data, static_cast<std::size_t>(data.size));
  packet.serial = ++last_serial_;
  packet.is_key = (data.flags & AV_PKT_FLAG_KEY) != 0 || is_intra_only_;
  if (codec_ == AV_CODEC_ID_H264 || codec_ == AV_CODEC_ID_HEVC) {
    classify_nal_units(packet);
  } else {
    packet.frames = frames_in(bytes, codec_, is_intra_only_);
    packet.is_exact_key = packet.is_key && (is_intra_only_ || tells_key_frames(codec_));
    packet.is_closed_key = packet.is_exact_key && !reorders_;
    packet.changes_headers = packet.has_all_headers = starts_with_mpeg_headers(bytes, codec_);
  }
  if (sets_decoder_up(data) || (data.flags & AV_PKT_FLAG_CORRUPT) != 0) packet.frames.reset();
  // An edit list may hide frames that later ones are decoded from.
  if (packet.frames && (data.flags & AV_PKT_FLAG_DISCARD) != 0) packet.frames = 0;
  packet.time = std::exchange(data.pts, packet.serial);
  data.dts = AV_NOPTS_VALUE;
}

void PacketClassifier::classify_nal_units(Packet& packet) {
  const yuvgpu_detail_nal_facts facts = yuvgpu_detail_av_nal_facts(&stream_, packet.data.get());
  // FFmpeg's flag is also on frames from which a picture only builds up, and in some MP4s on every frame.
  packet.is_key = packet.is_exact_key = facts.is_random_access != 0;
  packet.is_closed_key = facts.is_idr != 0;
  packet.changes_headers = facts.has_parameter_set != 0;
  packet.has_all_headers = facts.has_sequence_set != 0;
  has_had_fields_or_orientation_ |= facts.states_orientation != 0;
  if (facts.pictures == 1 && facts.is_splice == 0) packet.frames = 1;
  if (codec_ == AV_CODEC_ID_H264) classify_h264_fields(packet, facts.pictures);
}

/// The decoder makes one frame of two fields, which may come in one packet or in two.
void PacketClassifier::classify_h264_fields(Packet& packet, int pictures) {
  if (!parser_) return packet.frames.reset();
  std::uint8_t* unused = nullptr;
  int unused_size = 0;
  av_parser_parse2(parser_.get(), parser_context_.get(), &unused, &unused_size, packet.data->data, packet.data->size,
                   AV_NOPTS_VALUE, AV_NOPTS_VALUE, 0);
  const AVPictureStructure structure = parser_->picture_structure;
  const std::optional<AVPictureStructure> earlier_field = std::exchange(unpaired_field_, std::nullopt);
  if (structure == AV_PICTURE_STRUCTURE_UNKNOWN) return packet.frames.reset();
  // Broadcasts may have no other key frames than these, after which a few frames can still refer to earlier ones.
  packet.is_key |= (packet.data->flags & AV_PKT_FLAG_KEY) != 0 && parser_->pict_type == AV_PICTURE_TYPE_I;
  if (structure == AV_PICTURE_STRUCTURE_FRAME) return;

  has_had_fields_or_orientation_ = true;
  if (pictures == 2) packet.frames = 1;
  if (pictures != 1) return;
  const bool is_second_field = earlier_field && *earlier_field != structure && !packet.is_closed_key;
  if (!is_second_field) {
    unpaired_field_ = structure;
    return;
  }
  packet.serial = --last_serial_;
  packet.frames = 0;
  packet.is_key = packet.is_exact_key = false;
}

}  // namespace yuvgpu::ffmpeg_module
