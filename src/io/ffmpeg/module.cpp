#include "io/ffmpeg/module.hpp"

#include <yuvgpu/yuvgpu_ffmpeg.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <vector>
#include <yuvgpu/frame.hpp>

#include "io/ffmpeg/libav.hpp"

namespace yuvgpu::ffmpeg_module {
namespace {

/// None of these names other files. MOV can, but only through the opener that is refused below.
constexpr const char* allowed_formats = "mov,matroska,avi,mpegts,h264,hevc,av1,obu,ivf,mpeg,mpegvideo,flv,ogg,dv,mxf";

void free_input(AVIOContext** input) {
  av_freep(static_cast<void*>(&(*input)->buffer));
  avio_context_free(input);
}

int read_source(void* source, std::uint8_t* bytes, int count) {
  const int got = static_cast<ByteSource*>(source)->read(bytes, count);
  if (got == 0) return AVERROR_EOF;
  return got < 0 ? AVERROR(EIO) : got;
}

std::int64_t seek_source(void* opaque, std::int64_t offset, int whence) {
  ByteSource& source = *static_cast<ByteSource*>(opaque);
  if ((whence & AVSEEK_SIZE) != 0) return source.length();
  whence &= ~AVSEEK_FORCE;
  if (whence == SEEK_END) offset += source.length();
  return whence != SEEK_CUR && source.seek(offset) ? offset : AVERROR(EIO);
}

class FileDecoder final : public Decoder {
 public:
  FileDecoder(ByteSource& source, const char* format) {
    open_file(source, format != nullptr ? av_find_input_format(format) : nullptr);
    choose_stream();
    open_codec();
  }

  Result advance() override {
    while (true) {
      const int received = avcodec_receive_frame(codec_.get(), frame_.get());
      if (received == AVERROR_EOF) return Result::end;
      if (received >= 0) return judge_frame();
      if (const int error = received == AVERROR(EAGAIN) ? send_packet() : received; error < 0) {
        Log::note(error_text(error));
        if (error != AVERROR_EOF) return Result::damaged;
        return Result::end;
      }
    }
  }

  [[nodiscard]] yuvgpu_video_description describe() const override {
    return yuvgpu_detail_av_describe_in(frame_.get(), stream_);
  }

  [[nodiscard]] RgbShape rgb_shape() const override {
    const AVPixFmtDescriptor& format = *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame_->format));
    constexpr std::uint64_t unusual = AV_PIX_FMT_FLAG_PAL | AV_PIX_FMT_FLAG_BAYER | AV_PIX_FMT_FLAG_FLOAT;
    if ((format.flags & AV_PIX_FMT_FLAG_RGB) == 0 || (format.flags & unusual) != 0) return {};
    return {frame_->width, frame_->height, format.comp[0].depth > 8};
  }

  void copy_rgb(std::uint8_t* out) const override {
    const AVPixFmtDescriptor& format = *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame_->format));
    const std::size_t bytes = rgb_shape().is_deep ? 2 : 1;
    const unsigned top = bytes == 2 ? 65535 : 255;
    std::array<const std::uint8_t*, 4> planes{frame_->data[0], frame_->data[1], frame_->data[2], frame_->data[3]};
    std::vector<std::uint16_t> codes(static_cast<std::size_t>(frame_->width));
    for (int y = 0; y < frame_->height; ++y, out += 4 * bytes * codes.size()) {
      for (int channel = 0; channel < 4; ++channel) {
        const bool is_stored = channel < format.nb_components;
        const unsigned their_top = is_stored ? (1U << format.comp[channel].depth) - 1 : 1;
        if (is_stored) {
          av_read_image_line(codes.data(), planes.data(), frame_->linesize, &format, 0, y, channel, frame_->width, 0);
        } else {
          std::ranges::fill(codes, 1);
        }
        std::uint8_t* sample = out + static_cast<std::size_t>(channel) * bytes;
        for (const unsigned code : codes) {
          const unsigned value = their_top == top ? code : (code * top + their_top / 2) / their_top;
          sample[bytes - 1] = static_cast<std::uint8_t>(value >> 8U);
          sample[0] = static_cast<std::uint8_t>(value);
          sample += 4 * bytes;
        }
      }
    }
  }

  std::string take_complaint() override { return Log::take(); }

  [[nodiscard]] double frames_per_second() const override {
    const AVRational rate = av_guess_frame_rate(file_.get(), stream_, nullptr);
    return rate.den > 0 ? av_q2d(rate) : 0;
  }

  [[nodiscard]] std::int64_t frame_count() const override {
    if (stream_->nb_frames > 0) return stream_->nb_frames;
    const double seconds = static_cast<double>(std::max<std::int64_t>(file_->duration, 0)) / AV_TIME_BASE;
    return static_cast<std::int64_t>(std::min(seconds * frames_per_second() + 0.5, 1e12));
  }

 private:
  void open_file(ByteSource& source, const AVInputFormat* format) {
    constexpr int buffer_bytes = 65536;
    input_.reset(
        allocated(avio_alloc_context(allocated(static_cast<std::uint8_t*>(av_malloc(buffer_bytes))), buffer_bytes, 0,
                                     &source, read_source, nullptr, source.length() >= 0 ? seek_source : nullptr)));
    AVFormatContext* file = allocated(avformat_alloc_context());
    file->pb = input_.get();
    file->format_whitelist = av_strdup(allowed_formats);
    file->protocol_whitelist = av_strdup("none");
    file->io_open = [](AVFormatContext*, AVIOContext**, const char*, int, AVDictionary**) { return AVERROR(EPERM); };
    check(avformat_open_input(&file, "", format, nullptr), "it cannot be opened");
    file_.reset(file);
    check(avformat_find_stream_info(file, nullptr), "its streams cannot be read");
  }

  void choose_stream() {
    const int index = av_find_best_stream(file_.get(), AVMEDIA_TYPE_VIDEO, -1, -1, nullptr, 0);
    if (index < 0 || (file_->streams[index]->disposition & AV_DISPOSITION_ATTACHED_PIC) != 0)
      throw std::runtime_error("it has no video");
    stream_ = file_->streams[index];
#if LIBAVFORMAT_VERSION_MAJOR >= 61
    for (const AVStreamGroup* group : std::span(file_->stream_groups, file_->nb_stream_groups)) {
      if (group->type == AV_STREAM_GROUP_PARAMS_TILE_GRID)
        throw std::runtime_error("its picture is a grid of tiles, which yuvgpu does not join");
    }
#endif
    for (AVStream* stream : std::span(file_->streams, file_->nb_streams)) {
      if (stream != stream_) stream->discard = AVDISCARD_ALL;
    }
  }

  void open_codec() {
    const AVCodecParameters& parameters = *stream_->codecpar;
    const std::string codec_name = avcodec_get_name(parameters.codec_id);
    const AVCodec* codec = avcodec_find_decoder(parameters.codec_id);
    if (codec == nullptr) throw std::runtime_error("this FFmpeg has no decoder for " + codec_name);
    if (std::max(parameters.width, parameters.height) > max_side)
      throw std::runtime_error("its sides are over the limit of " + std::to_string(max_side));
    codec_.reset(allocated(avcodec_alloc_context3(codec)));
    check(avcodec_parameters_to_context(codec_.get(), &parameters), "its stream cannot be read");
    codec_->pkt_timebase = stream_->time_base;
    codec_->flags |= AV_CODEC_FLAG_UNALIGNED;
    codec_->max_pixels = std::int64_t{max_side} * max_side;
    // With a thread for each frame, the decoders lose the flags that mark a frame as damaged.
    codec_->thread_type = FF_THREAD_SLICE;
    codec_->thread_count = 0;
    check(avcodec_open2(codec_.get(), codec, nullptr), "the decoder for " + codec_name + " cannot start");
  }

  /// Sends the next packet of our stream, or at the end of the file, asks for the frames that the decoder still holds.
  int send_packet() {
    int read = 0;
    do {
      av_packet_unref(packet_.get());
      read = av_read_frame(file_.get(), packet_.get());
    } while (read >= 0 && packet_->stream_index != stream_->index);
    if (read >= 0 && (packet_->flags & AV_PKT_FLAG_CORRUPT) != 0) return AVERROR_INVALIDDATA;
    if (read >= 0) return avcodec_send_packet(codec_.get(), packet_.get());
    if (read != AVERROR_EOF) Log::note(error_text(read));
    return avcodec_send_packet(codec_.get(), nullptr);
  }

  [[nodiscard]] Result judge_frame() const {
    if (frame_->decode_error_flags == 0 && (frame_->flags & AV_FRAME_FLAG_CORRUPT) == 0) return Result::frame;
    Log::note("part of a picture is missing");
    return Result::damaged;
  }

  Owned<AVIOContext, free_input> input_;
  Owned<AVFormatContext, avformat_close_input> file_;
  AVStream* stream_ = nullptr;
  Owned<AVCodecContext, avcodec_free_context> codec_;
  Owned<AVPacket, av_packet_free> packet_{allocated(av_packet_alloc())};
  Owned<AVFrame, av_frame_free> frame_{allocated(av_frame_alloc())};
};

}  // namespace

extern "C" [[gnu::visibility("default")]] Decoder* yuvgpu_ffmpeg_module_open(ByteSource& source, const char* format,
                                                                             std::string& problem) {
  av_log_set_callback(Log::hear);
  Log::take();
  try {
    return new FileDecoder(source, format);
  } catch (const std::exception& error) {
    problem = error.what();
    return nullptr;
  }
}

}  // namespace yuvgpu::ffmpeg_module
