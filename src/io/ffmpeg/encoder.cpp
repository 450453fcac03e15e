// Writes the test clips as video files, in memory.
#include "io/ffmpeg/encoder.hpp"

#include "base/compiler.hpp"
#include "io/ffmpeg/libav.hpp"
#include "io/ffmpeg/log.hpp"

namespace yuvgpu::ffmpeg_module {
namespace {

void free_muxer(AVFormatContext** file) {
  std::uint8_t* bytes = nullptr;
  if ((*file)->pb != nullptr) avio_close_dyn_buf((*file)->pb, &bytes);
  av_free(bytes);
  avformat_free_context(*file);
}

template <class Enum>
Enum named(int (*from_name)(const char*), const char* name) {
  const int value = from_name(name);
  check(value, std::string("this FFmpeg does not know ") + name);
  return static_cast<Enum>(value);
}

AVFieldOrder field_order_of(const Clip& clip) {
  if (!clip.is_interlaced) return AV_FIELD_PROGRESSIVE;
  return clip.is_top_field_first ? AV_FIELD_TT : AV_FIELD_BB;
}

class ClipEncoder {
 public:
  explicit ClipEncoder(const Clip& clip) : clip_(clip) {
    AVFormatContext* file = nullptr;
    check(avformat_alloc_output_context2(&file, nullptr, clip.container, nullptr),
          std::string("there is no muxer for ") + clip.container);
    file_.reset(file);
    file->flags |= AVFMT_FLAG_BITEXACT;
    check(avio_open_dyn_buf(&file->pb), "there is no memory for the file");
    open_codec();
    add_stream();
    check(avformat_write_header(file, nullptr), "the header cannot be written");
  }

  std::vector<std::uint8_t> encode() {
    const Owned<AVFrame, av_frame_free> frame(allocated(av_frame_alloc()));
    describe(*frame);
    for (auto rest = clip_.frames; !rest.empty(); ++frame->pts) {
      const int bytes = av_image_fill_arrays(frame->data, frame->linesize, rest.data(), codec_->pix_fmt, clip_.width,
                                             clip_.height, 1);
      check(bytes, "a frame cannot be laid out");
      rest = rest.subspan(static_cast<std::size_t>(bytes));
      send(frame.get());
    }
    send(nullptr);
    check(av_write_trailer(file_.get()), "the file cannot be finished");
    std::uint8_t* bytes = nullptr;
    const int length = avio_get_dyn_buf(file_->pb, &bytes);
    return {bytes, bytes + length};
  }

 private:
  void open_codec() {
    const AVCodec* codec = avcodec_find_encoder_by_name(clip_.codec);
    if (codec == nullptr) throw std::runtime_error(std::string("this FFmpeg has no encoder for ") + clip_.codec);
    codec_.reset(allocated(avcodec_alloc_context3(codec)));
    codec_->width = clip_.width;
    codec_->height = clip_.height;
    codec_->pix_fmt = av_get_pix_fmt(clip_.pixel_format);
    codec_->time_base = {1, clip_.frames_per_second};
    codec_->sample_aspect_ratio = {1, 1};
    codec_->colorspace = named<AVColorSpace>(av_color_space_from_name, clip_.matrix);
    codec_->color_range = named<AVColorRange>(av_color_range_from_name, clip_.range);
    codec_->chroma_sample_location = named<AVChromaLocation>(av_chroma_location_from_name, clip_.siting);
    codec_->color_primaries = named<AVColorPrimaries>(av_color_primaries_from_name, clip_.primaries);
    codec_->color_trc = named<AVColorTransferCharacteristic>(av_color_transfer_from_name, clip_.transfer);
    codec_->field_order = field_order_of(clip_);
    codec_->gop_size = 1;
    codec_->flags |= AV_CODEC_FLAG_BITEXACT | AV_CODEC_FLAG_GLOBAL_HEADER;
    // Version 3 of FFV1 is the one that says of each frame whether it is interlaced.
    if (codec->id == AV_CODEC_ID_FFV1 && clip_.is_interlaced) codec_->level = 3;
    check(avcodec_open2(codec_.get(), codec, nullptr), std::string("the encoder for ") + clip_.codec + " cannot start");
  }

  void add_stream() {
    stream_ = allocated(avformat_new_stream(file_.get(), nullptr));
    stream_->time_base = codec_->time_base;
    stream_->avg_frame_rate = av_inv_q(codec_->time_base);
    check(avcodec_parameters_from_context(stream_->codecpar, codec_.get()), "the stream cannot be described");
    if (codec_->codec_id == AV_CODEC_ID_RAWVIDEO) stream_->codecpar->codec_tag = 0;  // The container has its own.
    if (clip_.clockwise_degrees == 0) return;

    constexpr std::size_t matrix_bytes = 9 * sizeof(std::int32_t);
#if LIBAVFORMAT_VERSION_MAJOR >= 61
    AVCodecParameters& parameters = *stream_->codecpar;
    std::uint8_t* matrix =
        allocated(av_packet_side_data_new(&parameters.coded_side_data, &parameters.nb_coded_side_data,
                                          AV_PKT_DATA_DISPLAYMATRIX, matrix_bytes, 0))
            ->data;
#else
    std::uint8_t* matrix = allocated(av_stream_new_side_data(stream_, AV_PKT_DATA_DISPLAYMATRIX, matrix_bytes));
#endif
    av_display_rotation_set(reinterpret_cast<std::int32_t*>(matrix), clip_.clockwise_degrees);
  }

  void describe(AVFrame& frame) const {
    frame.format = codec_->pix_fmt;
    frame.width = clip_.width;
    frame.height = clip_.height;
    frame.sample_aspect_ratio = codec_->sample_aspect_ratio;
    frame.pts = 0;
    if (!clip_.is_interlaced) return;
#ifdef AV_FRAME_FLAG_INTERLACED
    frame.flags |= AV_FRAME_FLAG_INTERLACED | (clip_.is_top_field_first ? AV_FRAME_FLAG_TOP_FIELD_FIRST : 0);
#else
    frame.interlaced_frame = 1;
    frame.top_field_first = clip_.is_top_field_first ? 1 : 0;
#endif
  }

  /// Null asks for what the encoder still holds.
  void send(const AVFrame* frame) {
    check(avcodec_send_frame(codec_.get(), frame), "a frame cannot be encoded");
    const Owned<AVPacket, av_packet_free> packet(allocated(av_packet_alloc()));
    while (avcodec_receive_packet(codec_.get(), packet.get()) >= 0) {
      packet->duration = 1;
      av_packet_rescale_ts(packet.get(), codec_->time_base, stream_->time_base);
      check(av_interleaved_write_frame(file_.get(), packet.get()), "a frame cannot be written");
    }
  }

  const Clip& clip_;
  Owned<AVFormatContext, free_muxer> file_;
  Owned<AVCodecContext, avcodec_free_context> codec_;
  AVStream* stream_ = nullptr;
};

}  // namespace

YUVGPU_MODULE_ENTRY void yuvgpu_ffmpeg_module_encode(const Clip& clip, std::vector<std::uint8_t>& file,
                                                     std::string& problem) {
  Log::listen();
  try {
    file = ClipEncoder(clip).encode();
  } catch (const std::exception& error) {
    problem = error.what();
  }
}

}  // namespace yuvgpu::ffmpeg_module
