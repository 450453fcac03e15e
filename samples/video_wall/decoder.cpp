#include "video_wall/decoder.hpp"

#include <array>
#include <stdexcept>

namespace wall {
namespace {

void check_ffmpeg(int result, const std::string& action) {
  if (result >= 0) return;
  std::array<char, AV_ERROR_MAX_STRING_SIZE> reason{};
  av_strerror(result, reason.data(), reason.size());
  throw std::runtime_error("cannot " + action + ": " + reason.data());
}

int is_stop_requested(void* stop) { return static_cast<int>(static_cast<std::stop_token*>(stop)->stop_requested()); }

}  // namespace

Decoder::Decoder(const std::string& path, std::stop_token stop) : stop_(std::move(stop)) {
  open(path);
  track_ = stated_.value().best_stream();
  if (track_ == nullptr) throw std::runtime_error("cannot find a video stream");
  const AVCodec* codec = stated_.value().decoder(track_);
  codec_.reset(avcodec_alloc_context3(codec));
  if (!codec_ || !packet_ || !frame_) throw std::bad_alloc();
  check_ffmpeg(avcodec_parameters_to_context(codec_.get(), track_->codecpar), "set the decoder up");
  check_ffmpeg(avcodec_open2(codec_.get(), codec, nullptr), "open the decoder");
}

void Decoder::open(const std::string& path) {
  AVFormatContext* file = avformat_alloc_context();
  if (file == nullptr) throw std::bad_alloc();
  file->interrupt_callback = {is_stop_requested, &stop_};
  // If this fails, it frees the context.
  check_ffmpeg(avformat_open_input(&file, path.c_str(), nullptr, nullptr), "open the file");
  file_.reset(file);
  stated_.emplace(file);
  check_ffmpeg(avformat_find_stream_info(file, nullptr), "read the file");
}

const AVFrame* Decoder::next() {
  while (true) {
    const int result = avcodec_receive_frame(codec_.get(), frame_.get());
    if (result >= 0) return frame_.get();
    if (result == AVERROR_EOF) return nullptr;
    if (result != AVERROR(EAGAIN)) check_ffmpeg(result, "decode a frame");
    send_packet();
  }
}

yuvgpu::VideoFrame Decoder::video() { return stated_.value().frame(frame_.get(), track_); }

void Decoder::send_packet() {
  av_packet_unref(packet_.get());
  const int read = av_read_frame(file_.get(), packet_.get());
  if (read == AVERROR_EOF) {
    check_ffmpeg(avcodec_send_packet(codec_.get(), nullptr), "decode the last frames");
    return;
  }
  check_ffmpeg(read, "read the file");
  if (packet_->stream_index != track_->index) return;
  stated_.value().add_packet(packet_.get());
  const int sent = avcodec_send_packet(codec_.get(), packet_.get());
  const bool is_damaged = sent == AVERROR_INVALIDDATA;  // Later packets may be whole.
  if (!is_damaged) check_ffmpeg(sent, "decode a frame");
}

double Decoder::frame_seconds() const {
  const AVRational rate = av_guess_frame_rate(file_.get(), track_, nullptr);
  if (rate.num <= 0) return 1.0 / 25;
  return 1 / av_q2d(rate);
}

}  // namespace wall
