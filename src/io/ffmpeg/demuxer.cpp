#include "io/ffmpeg/demuxer.hpp"

#include <algorithm>
#include <span>
#include <string_view>
#include <vector>

extern "C" {
#include <libavutil/opt.h>
}

namespace yuvgpu::ffmpeg_module {
namespace {

/// None of these names other files. MOV can, but only through the opener that is refused below.
constexpr const char* allowed_formats =
    "mov,matroska,avi,mpegts,h264,hevc,av1,obu,ivf,mpeg,mpegvideo,m4v,flv,ogg,dv,mxf,asf,nut,wtv,rm";

/// Finding the streams decodes a few frames, and allocates whatever they claim. It can do without frames above 8K.
constexpr std::int64_t most_pixels_to_probe = std::int64_t{8192} * 4352;

/// FFmpeg holds back a stream's last packets until the end of the file, so this many do not count as lying beside
/// another's.
constexpr int held_back = 2;

std::span<AVStream*> streams_of(const AVFormatContext& file) { return {file.streams, file.nb_streams}; }

}  // namespace

Demuxer::Demuxer(decoder_module::ByteSource& source, const char* format) : input_(source) {
  open(format);
  stated_.reset(allocated(yuvgpu_ffmpeg_file_create(file_.get())));
  input_.forget_start();
  find_streams();
  choose_stream();
  classifier_.emplace(*stream_);
}

void Demuxer::open(const char* format) {
  AVFormatContext* file = allocated(avformat_alloc_context());
  Log& log = log_.emplace(file, input_.context());
  file->pb = input_.context();
  file->format_whitelist = av_strdup(allowed_formats);
  file->protocol_whitelist = av_strdup("none");
  file->io_open = [](AVFormatContext*, AVIOContext**, const char*, int, AVDictionary**) { return AVERROR(EPERM); };
  const AVInputFormat* known = format != nullptr ? av_find_input_format(format) : nullptr;
  log.check(avformat_open_input(&file, "", known, nullptr), "it cannot be opened");
  file_.reset(file);
}

void Demuxer::find_streams() {
  std::vector<AVDictionary*> options(file_->nb_streams);
  for (AVDictionary*& of_stream : options) av_dict_set_int(&of_stream, "max_pixels", most_pixels_to_probe, 0);
  // A decoder that refuses a size forgets it, and the container's is then the only one that can be named.
  std::vector<std::pair<int, int>> sizes;
  for (const AVStream* stream : streams_of(*file_))
    sizes.emplace_back(stream->codecpar->width, stream->codecpar->height);

  const int result = avformat_find_stream_info(file_.get(), options.empty() ? nullptr : options.data());
  for (AVDictionary*& of_stream : options) av_dict_free(&of_stream);
  log_.value().check(result, "its streams cannot be read");
  for (std::size_t index = 0; index < sizes.size(); ++index) {
    AVCodecParameters& codec = *file_->streams[index]->codecpar;
    if (codec.width == 0) std::tie(codec.width, codec.height) = sizes[index];
  }
}

void Demuxer::choose_stream() {
  stream_ = yuvgpu_ffmpeg_file_best_stream(stated_.get());
  if (stream_ == nullptr && file_->nb_streams == 0 && input_.context()->seekable == 0)
    throw std::runtime_error(
        "it lists no streams before its frames; a list that comes after them needs a file, not a pipe");
  if (stream_ == nullptr) throw std::runtime_error("it has no video");
  decoder_module::check_sides(stream_->codecpar->width, stream_->codecpar->height);
#if LIBAVFORMAT_VERSION_MAJOR >= 61
  for (const AVStreamGroup* group : std::span(file_->stream_groups, file_->nb_stream_groups)) {
    if (group->type == AV_STREAM_GROUP_PARAMS_TILE_GRID)
      throw std::runtime_error("its picture is a grid of tiles, which FFmpeg does not join");
  }
#endif
  for (AVStream* stream : streams_of(*file_)) {
    const bool is_watched = is_broadcast() && stream->codecpar->codec_type == AVMEDIA_TYPE_VIDEO;
    if (stream != stream_ && !is_watched) stream->discard = AVDISCARD_ALL;
  }
}

double Demuxer::frames_per_second() const {
  const AVRational rate = av_guess_frame_rate(file_.get(), stream_, nullptr);
  return rate.den > 0 ? av_q2d(rate) : 0;
}

std::int64_t Demuxer::frame_count() const {
  if (stream_->nb_frames > 0) return stream_->nb_frames;
  const double seconds = static_cast<double>(std::max<std::int64_t>(file_->duration, 0)) / AV_TIME_BASE;
  return static_cast<std::int64_t>(std::min(seconds * frames_per_second() + 0.5, 1e12));
}

bool Demuxer::is_broadcast() const {
  const std::string_view name = file_->iformat->name;
  return name == "mpegts" || name == "mpeg";
}

bool Demuxer::is_avi() const { return std::string_view(file_->iformat->name) == "avi"; }

void Demuxer::note_end(int error) {
  has_ended_ = true;
  if (error != AVERROR_EOF) last_complaint_ = error_text(error);
  if (const auto complaint = log_.value().take()) last_complaint_ = complaint->text;
  // With no index, nothing else shows that an AVI has lost frames.
  if (is_avi() && last_time_ + longest_step_ < stream_->nb_frames && last_complaint_.empty())
    last_complaint_ =
        "it has fewer frames than its header says; if they are missing further up, the frames there may be garbled, "
        "and later numbers are too low";
  std::int64_t packet_bytes = 0;
  const bool is_transport_stream =
      av_opt_get_int(file_.get(), "ts_packetsize", AV_OPT_SEARCH_CHILDREN, &packet_bytes) >= 0;
  if (is_transport_stream && packet_bytes > 0 && last_position_ >= 0 &&
      (avio_tell(input_.context()) - last_position_) % packet_bytes != 0)
    last_complaint_ = "it ends inside a transport packet, so its last frame may be incomplete";
}

void Demuxer::note_other_video(int index) {
  OtherVideo& other = other_videos_.try_emplace(index, OtherVideo{.first_after = next_entry_}).first->second;
  ++other.packets;
  if (other.runs == 0 || next_entry_ > other.run_after + held_back) {
    ++other.runs;
    other.run_after = next_entry_;
  }
  if (next_entry_ <= other.first_after + held_back) ++other.packets_in_first_run;
}

bool Demuxer::has_joined_video() const {
  const auto lies_apart = [&](const std::pair<const int, OtherVideo>& entry) {
    const OtherVideo& other = entry.second;
    const bool is_at_an_end = other.first_after == 0 || other.first_after >= next_entry_ - held_back;
    const bool is_one_run = other.packets - other.packets_in_first_run <= held_back;
    // Of two streams that lie beside each other, one has only a few packets in each run.
    constexpr int long_run = 4 * held_back;
    const bool take_long_turns = std::min(other.packets, next_entry_) >= long_run * other.runs;
    return (is_one_run && is_at_an_end) || take_long_turns;
  };
  return has_ended_ && next_entry_ > 2 * held_back && std::ranges::any_of(other_videos_, lies_apart);
}

/// AVI's demuxer passes over damage without a word, but the index shows what it has missed.
bool Demuxer::has_missed_packets(const AVPacket& packet) {
  constexpr int chunk_header_bytes = 8;
  if (!is_avi() || packet.pos < 0) return false;
  const int had = next_entry_;
  while (const AVIndexEntry* entry = avformat_index_get_entry(stream_, next_entry_ - 1)) {
    if (entry->pos + chunk_header_bytes + entry->size > packet.pos) break;
    ++next_entry_;
  }
  return next_entry_ != had;
}

bool Demuxer::read_into(AVPacket& packet) {
  while (!has_ended_) {
    av_packet_unref(&packet);
    if (const int result = av_read_frame(file_.get(), &packet); result < 0) {
      note_end(result);
    } else if (packet.stream_index == stream_->index) {
      ++next_entry_;
      if (packet.pos >= 0) last_position_ = packet.pos;
      if (is_avi() && packet.dts != AV_NOPTS_VALUE)
        longest_step_ = std::max(longest_step_, packet.dts - std::exchange(last_time_, packet.dts));
      if (packet.size > 0) return true;
    } else if (is_broadcast() && file_->streams[packet.stream_index]->codecpar->codec_type == AVMEDIA_TYPE_VIDEO) {
      note_other_video(packet.stream_index);
    }
  }
  return false;
}

std::optional<Packet> Demuxer::read() {
  if (after_skip_) return std::exchange(after_skip_, std::nullopt);
  Packet packet;
  if (!read_into(*packet.data)) return std::nullopt;
  classifier_.value().classify(packet);
  if (has_missed_packets(*packet.data)) packet.complaint = "frames that its index lists are missing";
  if (const auto complaint = log_.value().take(last_position_)) packet.complaint = complaint->text;
  if (!packet.complaint.empty()) packet.frames.reset();
  packet.is_cut_short = (packet.data->flags & AV_PKT_FLAG_CORRUPT) != 0;
  return packet;
}

std::optional<std::size_t> Demuxer::skip_by_index(std::size_t most) {
  // Reading less than this takes no time worth saving.
  constexpr std::int64_t least_bytes = std::int64_t{16} << 20U;
  constexpr std::size_t keys_to_stop_short = 3;
  const auto entry = [&](int index) { return avformat_index_get_entry(stream_, index); };
  const auto is_shown = [&](int index) { return (entry(index)->flags & AVINDEX_DISCARD_FRAME) == 0; };
  const bool is_mp4 = std::string_view(file_->iformat->name).starts_with("mov,");
  const bool is_in_step = is_mp4 && entry(next_entry_ - 1) != nullptr && entry(next_entry_ - 1)->pos == last_position_;
  if (!is_in_step || after_skip_ || has_ended_ || !classifier_.value().has_a_frame_in_each_packet()) return 0;

  const int first = next_entry_;
  std::vector<int> keys;
  std::size_t frames = 0;
  for (int index = first; entry(index) != nullptr && entry(index)->size > 0 && frames <= most; ++index) {
    // A file that is cut short still lists what it has lost.
    if (entry(index)->pos + entry(index)->size > avio_size(input_.context())) break;
    if ((entry(index)->flags & AVINDEX_KEYFRAME) != 0) keys.push_back(index);
    if (is_shown(index)) ++frames;
  }
  // FFmpeg seeks by time, and may stop at the key frame before the one that is asked for.
  if (keys.size() <= keys_to_stop_short) return 0;
  const int goal = keys[keys.size() - keys_to_stop_short];
  if (entry(goal)->pos - last_position_ < least_bytes) return 0;

  if (av_seek_frame(file_.get(), stream_->index, entry(goal)->timestamp, AVSEEK_FLAG_BACKWARD) < 0) return std::nullopt;
  after_skip_ = read();
  frames = 0;
  for (int index = first; index <= keys.back() && after_skip_; ++index) {
    if (entry(index)->pos == last_position_) {
      next_entry_ = index + 1;
      return frames;
    }
    if (is_shown(index)) ++frames;
  }
  return std::nullopt;
}

}  // namespace yuvgpu::ffmpeg_module
