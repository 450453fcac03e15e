#include "io/ffmpeg/codec.hpp"

#include <algorithm>
#include <string_view>
#include <yuvgpu/frame.hpp>

namespace yuvgpu::ffmpeg_module {
namespace {

const AVCodec* decoder_for(const Demuxer& demuxer) {
  const AVCodec* codec = yuvgpu_ffmpeg_file_decoder(demuxer.stated(), &demuxer.stream());
  if (codec != nullptr) return codec;
  throw std::runtime_error(std::string("this FFmpeg has no decoder for ") +
                           avcodec_get_name(demuxer.stream().codecpar->codec_id));
}

/// A header that claims far more pixels than the file could hold must not make the decoder allocate them.
std::int64_t most_pixels_in(std::int64_t file_bytes) {
  constexpr std::int64_t most_of_any_file = std::int64_t{max_side} * max_side;
  constexpr std::int64_t most_for_each_byte = std::int64_t{1} << 17U;
  if (file_bytes < 0 || file_bytes > most_of_any_file / most_for_each_byte) return most_of_any_file;
  return file_bytes * most_for_each_byte;
}

/// FFmpeg has a limit on a frame's area, but none on its sides.
int get_buffer_within_limit(AVCodecContext* context, AVFrame* frame, int flags) {
  if (std::max(context->width, context->height) <= max_side) return avcodec_default_get_buffer2(context, frame, flags);
  av_log(context, AV_LOG_ERROR, "Picture size %dx%d exceeds the limit\n", context->width, context->height);
  return AVERROR(EINVAL);
}

}  // namespace

Codec::Codec(const Demuxer& demuxer, std::int64_t file_bytes)
    : context_(allocated(avcodec_alloc_context3(decoder_for(demuxer)))), log_(context_.get()) {
  const AVCodec& codec = *context_->codec;
  log_.check(avcodec_parameters_to_context(get(), demuxer.stream().codecpar), "its stream cannot be read");
  context_->flags |= AV_CODEC_FLAG_UNALIGNED;
  context_->max_pixels = most_pixels_in(file_bytes);
  context_->get_buffer2 = get_buffer_within_limit;
  // With a thread for each frame, the decoders lose the flags that mark a frame as damaged.
  context_->thread_type = FF_THREAD_SLICE;
  context_->thread_count = 0;
  if (std::string_view(codec.name) == "libdav1d") context_->flags |= AV_CODEC_FLAG_LOW_DELAY;
  // HEVC's decoder notices little damage, unless the stream has checksums of its pictures.
  if (codec.id == AV_CODEC_ID_HEVC) context_->err_recognition |= AV_EF_CRCCHECK;
  const int result = avcodec_open2(get(), &codec, nullptr);
  const std::string complaint = take_complaint(result);
  check_size(complaint);
  if (result < 0)
    throw std::runtime_error(std::string("the decoder for ") + avcodec_get_name(codec.id) +
                             " cannot start: " + complaint);
}

std::string Codec::take_complaint(int result) {
  if (const auto logged = log_.take()) return logged->text;
  return is_failure(result) ? error_text(result) : "";
}

void Codec::check_size(const std::string& complaint) const {
  std::size_t start = 0;
  for (const std::string_view words : {"Picture size ", "Frame size "}) {
    if (complaint.starts_with(words)) start = words.size();
  }
  if (start == 0 || complaint.compare(start, 3, "0x0") == 0) return;
  const std::string size = complaint.substr(start, complaint.find(' ', start) - start);
  throw std::runtime_error("it declares a frame of " + size + ", which is too large: sides have a limit of " +
                           std::to_string(max_side) + ", and a file of this length one of " +
                           std::to_string(context_->max_pixels) + " pixels");
}

}  // namespace yuvgpu::ffmpeg_module
