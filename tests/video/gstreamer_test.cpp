#include <gst/app/gstappsink.h>

#include <yuvgpu/gstreamer.hpp>

#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

using Sample = std::shared_ptr<GstSample>;

Sample first_sample(const std::string& source, bool answers_allocation = false) {
  gst_init(nullptr, nullptr);
  GstElement* pipeline = gst_parse_launch((source + " ! appsink name=sink sync=false").c_str(), nullptr);
  REQUIRE(pipeline != nullptr);
  GstElement* sink = gst_bin_get_by_name(GST_BIN(pipeline), "sink");
  if (answers_allocation) gstreamer::answer_allocation(sink);
  gst_element_set_state(pipeline, GST_STATE_PLAYING);
  GstSample* sample = gst_app_sink_try_pull_sample(GST_APP_SINK(sink), 60 * GST_SECOND);
  gst_element_set_state(pipeline, GST_STATE_NULL);
  gst_object_unref(sink);
  gst_object_unref(pipeline);
  REQUIRE(sample != nullptr);
  return {sample, gst_sample_unref};
}

/// 100% colour bars. At this width, GStreamer pads the rows of most formats.
std::string bars(const std::string& caps) {
  return "videotestsrc pattern=smpte100 num-buffers=1 ! video/x-raw,width=210,height=33," + caps;
}

void expect_colour(const VideoFrame& video, Point at, Rgb8 colour) {
  const Rgb8 found = pixel(Reference(video.frame(), video.options()).image(), at.x, at.y);
  for (std::size_t c = 0; c < 3; ++c) CHECK(std::abs(found[c] - colour[c]) <= 3);
}

}  // namespace

TEST_CASE("GStreamer's colour bars come out right in each of its formats", "[video]") {
  for (const FormatInfo& format : formats()) {
    if (format.gstreamer_name.empty() || format.chroma_block.width == 0 || format.buffers > 1) continue;
    gst_init(nullptr, nullptr);
    if (gst_video_format_from_string(format.gstreamer_name.data()) == GST_VIDEO_FORMAT_UNKNOWN)
      continue;  // It is newer.
    INFO(format.gstreamer_name);
    const gstreamer::VideoFrame video(first_sample(bars(fmt::format("format={}", format.gstreamer_name))).get());
    expect_colour(video, {45, 32}, {255, 255, 0});
    expect_colour(video, {165, 20}, {255, 0, 0});
    expect_colour(video, {195, 0}, {0, 0, 255});
  }
}

TEST_CASE("caps give the colour, siting, fields and aspect", "[video]") {
  const gstreamer::VideoFrame video(
      first_sample(
          bars("format=I420,colorimetry=1:3:5:1,chroma-site=cosited,interlace-mode=interleaved,pixel-aspect-ratio=4/3"))
          .get());
  CHECK(video.options() == Options{Matrix::bt709, Range::full, Siting::top_left, Filter::bilinear, Field::woven});
  CHECK((video.pixel_aspect() == Size{4, 3} && video.primaries() == 1 && video.transfer() == 1));
  CHECK(gstreamer::VideoFrame(first_sample(bars("format=NV12,chroma-site=mpeg2")).get()).options().siting ==
        Siting::left);
  expect_error(ErrorCode::unsupported, {"BGRx"},
               [] { gstreamer::VideoFrame(first_sample(bars("format=BGRx")).get()); });
  expect_error(ErrorCode::unsupported, {"image/jpeg"},
               [] { gstreamer::VideoFrame(first_sample(bars("format=I420 ! jpegenc")).get()); });
}

TEST_CASE("a sink that answers the allocation query gets a crop in place of a copy", "[video]") {
  const bool answers = GENERATE(false, true);
  const gstreamer::VideoFrame video(first_sample(bars("format=I420 ! videocrop left=150 top=2"), answers).get());
  CHECK(video.layout().size().width == (answers ? 210 : 60));
  CHECK(output_size(video.options(), video.layout().size()) == Size{60, 31});
  expect_colour(video, {15, 5}, {255, 0, 0});
}

TEST_CASE("GstVideoMeta places the planes, in DMA-BUF memory too", "[video][dmabuf]") {
  gst_init(nullptr, nullptr);
  const FrameLayout layout(Format::nv12, {60, 20}, {{256}, 32, 512});
  const check::Pattern card = noise(layout);
  const check::DmabufCopy buffers = shared(card.frame());
  GstAllocator* allocator = gst_dmabuf_allocator_new();
  GstBuffer* buffer = gst_buffer_new();
  gst_buffer_append_memory(
      buffer, gst_dmabuf_allocator_alloc_with_flags(allocator, buffers.frame().fd(0), layout.stored_bytes(),
                                                    GST_FD_MEMORY_FLAG_DONT_CLOSE));
  std::array<gsize, 4> offsets{layout.plane(0).offset, layout.plane(1).offset};
  std::array<gint, 4> strides{256, 256};
  gst_buffer_add_video_meta_full(buffer, GST_VIDEO_FRAME_FLAG_NONE, GST_VIDEO_FORMAT_NV12, 60, 20, 2, offsets.data(),
                                 strides.data());
  GstCaps* caps = gst_caps_from_string("video/x-raw,format=NV12,width=60,height=20");
  const gstreamer::VideoFrame video(Sample(gst_sample_new(buffer, caps, nullptr, nullptr), gst_sample_unref).get());
  gst_caps_unref(caps);
  gst_buffer_unref(buffer);
  gst_object_unref(allocator);
  Headless gpu = open_headless(checked(Backend::vulkan, {.allow_copy = !imports()}));
  expect_promise(card.frame(), gpu.convert(video.dmabuf().value()));
  expect_promise(card.frame(), Reference(video.frame()).image());
}
