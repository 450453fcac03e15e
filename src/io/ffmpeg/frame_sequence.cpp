#include "io/ffmpeg/frame_sequence.hpp"

#include <algorithm>

namespace yuvgpu::ffmpeg_module {

namespace {

bool is_marked_as_key(const AVFrame& frame) {
#ifdef AV_FRAME_FLAG_KEY
  return (frame.flags & AV_FRAME_FLAG_KEY) != 0;
#else
  return frame.key_frame != 0;
#endif
}

bool is_marked_as_damaged(const AVFrame& frame) {
  return frame.decode_error_flags != 0 || (frame.flags & AV_FRAME_FLAG_CORRUPT) != 0;
}

}  // namespace

FrameSequence::FrameSequence(decoder_module::ByteSource& source, const char* format)
    : demuxer_(source, format), codec_(demuxer_, source.length()), dropped_at_start_(packets_.drop_until_key()) {}

bool FrameSequence::can_be_key_frame() const {
  return !tells_key_frames(codec_.get()->codec_id) || is_marked_as_key(*frame_);
}

void FrameSequence::complain(const std::string& text) {
  if (complaint_.empty()) complaint_ = text;
}

/// A transport stream's packets are counted, and the count jumps where some were lost. It also jumps where files were
/// joined, just before a key frame. The decoder is left to tell those apart, unless it is HEVC's, which often cannot.
void FrameSequence::note_gap(Packet& packet) {
  constexpr std::size_t parser_delay = 2;
  packet.is_cut_short = false;
  const bool can_trust_decoder = codec_.get()->codec_id != AV_CODEC_ID_HEVC && packets_.has_key_within(parser_delay);
  if (can_trust_decoder) return;
  complain("packets were lost there, or two files were joined");
  references_are_suspect_ = true;
}

void FrameSequence::send_packet() {
  // Decoders hold back only a few frames, so the packets of older ones gave none.
  constexpr std::size_t most_sent = 4096;
  std::optional<Packet> packet = packets_.pop();
  if (!packet) {
    complain(demuxer_.take_last_complaint());
    has_ended_ = avcodec_send_packet(codec_.get(), nullptr) == AVERROR_EOF;
    return complain(codec_.take_complaint(0));
  }
  if (first_serial_ < 0) first_serial_ = packet->serial;
  last_serial_ = packet->serial;
  if (!packet->complaint.empty()) {
    complain(packet->complaint + " (any frames that are lost there are not counted)");
    // The packet before may have lost its end, and those that lead up to a key frame need what was lost.
    for (auto& [serial, sent] : sent_) sent.is_suspect = true;
    frames_are_suspect_ = true;
  }
  references_are_suspect_ = !packet->is_key && (references_are_suspect_ || !packet->complaint.empty());
  if (packet->is_cut_short && demuxer_.is_broadcast()) note_gap(*packet);
  if (sent_.size() == most_sent) sent_.erase(sent_.begin());
  sent_.try_emplace(packet->serial, Sent{packet->time, packet->frames, packet->is_key, packet->is_closed_key});
  note_outcome(packet->is_cut_short ? AVERROR_INVALIDDATA : avcodec_send_packet(codec_.get(), packet->data.get()));
}

/// Of the packet that was sent last.
void FrameSequence::note_outcome(int result) {
  const std::string complaint = codec_.take_complaint(result);
  // Later on, an impossible size is more likely to be damage.
  if (!has_had_frame_) codec_.check_size(complaint);
  complain(complaint);
  references_are_suspect_ |= !complaint.empty();
  const auto last = sent_.find(last_serial_);
  if (last == sent_.end()) return;
  last->second.is_suspect |= references_are_suspect_;
  last->second.has_failed |= is_failure(result);
}

/// Until there is a frame, or the end.
void FrameSequence::receive_frame() {
  while (!holds_frame_ && !has_ended_) {
    const int result = avcodec_receive_frame(codec_.get(), frame_.get());
    note_outcome(result);
    holds_frame_ = result >= 0;
    has_ended_ = result == AVERROR_EOF;
    if (result == AVERROR(EAGAIN)) send_packet();
  }
  if (holds_frame_ && !has_had_frame_) decoder_module::check_sides(frame_->width, frame_->height);
  has_had_frame_ |= holds_frame_;
}

/// Whether a frame was lost that would have been shown before the one that is held.
bool FrameSequence::take_lost_frame() {
  const auto held = holds_frame_ ? sent_.find(frame_->pts) : sent_.end();
  const auto is_lost = [&](const std::pair<const std::int64_t, Sent>& other) {
    const auto& [serial, sent] = other;
    // After damage, a decoder may also drop frames without a word. None of those comes after the next key frame.
    const bool may_be_dropped = sent.is_suspect && sent.frames == 1;
    if (sent.frames == 0 || !(sent.has_failed || may_be_dropped)) return false;
    if (!holds_frame_) return true;
    if (held == sent_.end() || serial == held->first) return false;
    if (held->second.is_key && serial < held->first) return true;
    const bool has_times = sent.time != AV_NOPTS_VALUE && held->second.time != AV_NOPTS_VALUE;
    return has_times && sent.time < held->second.time;
  };
  const auto lost = std::ranges::find_if(sent_, is_lost);
  if (lost == sent_.end()) return false;
  sent_.erase(lost);
  return true;
}

FrameSequence::Result FrameSequence::take_frame() {
  holds_frame_ = false;
  const std::int64_t serial = frame_->pts;
  const auto found = sent_.extract(serial);
  const Sent sent = found ? found.mapped() : Sent{};
  const bool is_flagged = is_marked_as_damaged(*frame_);
  const bool is_key = sent.is_key && can_be_key_frame();
  if (is_flagged) complain("part of a picture is missing");
  if (is_key) {
    sent_.erase(sent_.begin(), sent_.lower_bound(serial));
    frames_are_suspect_ = false;
  }
  frames_are_suspect_ |= is_flagged || sent.is_suspect || sent.has_failed;
  if (is_flagged || sent.has_failed) return Result::damaged;
  if (frames_are_suspect_) return Result::suspect_frame;
  // The frames that lead up to the stream's first key frame are dropped, and we cannot tell how many those are.
  can_count_from_here_ = is_key && (sent.is_closed_key || serial != first_serial_);
  return Result::frame;
}

FrameSequence::Result FrameSequence::advance() {
  can_count_from_here_ = false;
  receive_frame();
  if (take_lost_frame()) return Result::damaged;
  return holds_frame_ ? take_frame() : Result::end;
}

std::optional<std::size_t> FrameSequence::skip(std::size_t most) {
  if (!std::exchange(can_count_from_here_, false) || references_are_suspect_) return 0;
  // A key frame has just come out, so each frame that is yet to come is in the decoder or after it.
  std::size_t in_decoder = 0;
  for (const auto& [serial, sent] : sent_) {
    if (!sent.frames || sent.is_suspect) return 0;
    in_decoder += static_cast<std::size_t>(*sent.frames);
  }
  if (most <= in_decoder) return 0;
  const PacketQueue::Skipped skipped = packets_.skip(most - in_decoder);
  if (skipped.is_lost) return std::nullopt;
  if (!skipped.landing) return 0;
  const std::optional<std::size_t> leading = land_on(*skipped.landing);
  if (!leading) return std::nullopt;
  const std::size_t passed = in_decoder + skipped.landing->frames_before + *leading;
  return passed <= most ? std::optional(passed) : std::nullopt;
}

/// Decodes until the frame to go on from is held. Returns how many frames it has passed over that are stored after the
/// key frame and shown before it.
std::optional<std::size_t> FrameSequence::land_on(const PacketQueue::Landing& landing) {
  avcodec_flush_buffers(codec_.get());
  sent_.clear();
  // The frames that lead up to where decoding starts cannot be decoded, which is no fault of the file.
  const std::string earlier_complaint = take_complaint();
  std::size_t leading = 0;
  for (receive_frame(); holds_frame_; receive_frame()) {
    const std::int64_t serial = frame_->pts;
    if (landing.is_closed || serial == landing.serial) break;
    if (serial > landing.serial) ++leading;
    if (leading > PacketQueue::most_leading_frames) return std::nullopt;
    holds_frame_ = false;
    const auto passed = sent_.extract(serial);
    if (serial > landing.serial && (!passed || passed.mapped().is_suspect)) return std::nullopt;
  }
  sent_.erase(sent_.begin(), sent_.lower_bound(landing.serial));
  complaint_ = earlier_complaint;
  const bool is_sound = holds_frame_ && !is_marked_as_damaged(*frame_) && can_be_key_frame() &&
                        std::ranges::none_of(sent_, [](const auto& sent) { return sent.second.is_suspect; });
  return is_sound ? std::optional(leading) : std::nullopt;
}

}  // namespace yuvgpu::ffmpeg_module
