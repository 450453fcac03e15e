#include <gst/app/app.h>

#include <cstring>

#include "base/fail.hpp"
#include "bench/contender.hpp"

namespace yuvgpu::bench {
namespace {

struct Unref {
  void operator()(GstElement* element) const {
    gst_element_set_state(element, GST_STATE_NULL);
    gst_object_unref(element);
  }
};
using Element = std::unique_ptr<GstElement, Unref>;

/// Uploads, converts and downloads one frame at a time.
class GlColorConvert {
 public:
  explicit GlColorConvert(const Frame& frame)
      : bytes_(frame.buffer(0)), image_(RgbFormat::rgba8, frame.layout().size()) {
    gst_init(nullptr, nullptr);
    const std::string text = fmt::format(
        "appsrc name=in "
        "caps=video/x-raw,format=I420,width={},height={},framerate=0/1,colorimetry=bt709,chroma-site=jpeg ! "
        "glupload ! glcolorconvert ! gldownload ! video/x-raw,format=RGBA ! appsink name=out sync=false",
        image_.size().width, image_.size().height);
    pipeline_.reset(gst_parse_launch_full(text.c_str(), nullptr, GST_PARSE_FLAG_FATAL_ERRORS, nullptr));
    if (!pipeline_) fail(ErrorCode::unavailable, "GStreamer lacks its GL elements");
    in_.reset(gst_bin_get_by_name(GST_BIN(pipeline_.get()), "in"));
    out_.reset(gst_bin_get_by_name(GST_BIN(pipeline_.get()), "out"));
    gst_element_set_state(pipeline_.get(), GST_STATE_PLAYING);
  }

  void run() {
    auto* data = const_cast<std::uint8_t*>(bytes_.data());
    gst_app_src_push_buffer(
        GST_APP_SRC(in_.get()),
        gst_buffer_new_wrapped_full(GST_MEMORY_FLAG_READONLY, data, bytes_.size(), 0, bytes_.size(), nullptr, nullptr));
    const std::unique_ptr<GstSample, void (*)(GstSample*)> sample(
        gst_app_sink_try_pull_sample(GST_APP_SINK(out_.get()), 10 * GST_SECOND), gst_sample_unref);
    if (!sample) fail(ErrorCode::unavailable, "GStreamer gives no frame; it needs a display for GL");
    gst_buffer_extract(gst_sample_get_buffer(sample.get()), 0, image_.bytes().data(), image_.bytes().size());
  }

  [[nodiscard]] const RgbImage& image() const { return image_; }

 private:
  Bytes bytes_;
  RgbImage image_;
  Element in_;
  Element out_;
  Element pipeline_;
};

}  // namespace

Contender gl_color_convert(const Frame& frame) {
  const auto peer = std::make_shared<GlColorConvert>(frame);
  return {[=] { return peer->run(), GpuTime(); }, [=] { return peer->image(); }};
}

}  // namespace yuvgpu::bench
