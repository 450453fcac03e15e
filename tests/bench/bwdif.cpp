// FFmpeg's deinterlacer and then swscale, on one thread.
extern "C" {
#include <libavfilter/buffersink.h>
#include <libavfilter/buffersrc.h>
#include <libavutil/imgutils.h>
}

#include "base/fail.hpp"
#include "bench/contender.hpp"

namespace yuvgpu::bench {
namespace {

class Bwdif {
 public:
  explicit Bwdif(const Frame& frame) {
    graph_->nb_threads = 1;
    const Size size = frame.layout().size();
    const std::string filters = fmt::format(
        "buffer@in=video_size={}x{}:pix_fmt=yuv420p:time_base=1/25,bwdif=mode=send_field:parity=tff,"
        "scale=in_color_matrix=bt709:flags=bilinear,format=rgba,buffersink@out",
        size.width, size.height);
    require(avfilter_graph_parse_ptr(graph_.get(), filters.c_str(), nullptr, nullptr, nullptr));
    require(avfilter_graph_config(graph_.get(), nullptr));
    source_->format = AV_PIX_FMT_YUV420P;
    source_->width = size.width;
    source_->height = size.height;
    source_->pts = 0;
    require(av_frame_get_buffer(source_.get(), 0));
    for (int plane = 0; plane < 3; ++plane) {
      const PlaneLayout place = frame.layout().plane(plane);
      const auto stride = static_cast<int>(place.stride);
      av_image_copy_plane(source_->data[plane], source_->linesize[plane], &frame.buffer(place.buffer)[place.offset],
                          stride, stride, plane == 0 ? size.height : size.height / 2);
    }
  }

  void make_two_pictures() {
    for (int made = 0; made < 2;) {
      av_frame_unref(result_.get());
      const int error =
          av_buffersink_get_frame(avfilter_graph_get_filter(graph_.get(), "buffersink@out"), result_.get());
      if (error != AVERROR(EAGAIN)) {
        require(error);
        ++made;
        continue;
      }
      ++source_->pts;
      require(av_buffersrc_write_frame(avfilter_graph_get_filter(graph_.get(), "buffer@in"), source_.get()));
    }
  }

 private:
  static void require(int result) {
    if (result < 0) fail(ErrorCode::device_failure, "FFmpeg's filters failed with error {}", result);
  }

  using AvFrame = std::unique_ptr<AVFrame, decltype([](AVFrame* frame) { av_frame_free(&frame); })>;
  std::unique_ptr<AVFilterGraph, decltype([](AVFilterGraph* graph) { avfilter_graph_free(&graph); })> graph_{
      avfilter_graph_alloc()};
  AvFrame source_{av_frame_alloc()};
  AvFrame result_{av_frame_alloc()};
};

}  // namespace

Contender bwdif(const Frame& frame) {
  return {[peer = std::make_shared<Bwdif>(frame)] { return peer->make_two_pictures(), GpuTime(); }};
}

}  // namespace yuvgpu::bench
