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

namespace {

/// A sample of a 128x64 frame with two planes, in one DMA-BUF. `modifier` is attached as the VA elements of 1.22 do.
Sample dmabuf_sample(const std::string& caps_text, const check::DmabufCopy& buffers,
                     std::optional<guint64> modifier = {}) {
  gst_init(nullptr, nullptr);
  GstAllocator* allocator = gst_dmabuf_allocator_new();
  GstMemory* memory = gst_dmabuf_allocator_alloc(allocator, UniqueFd::duplicate(buffers.frame().fd(0)).release(),
                                                 buffers.frame().layout().stored_bytes());
  if (modifier)
    gst_mini_object_set_qdata(GST_MINI_OBJECT(memory), g_quark_from_string("DRMModifier"),
                              g_memdup2(&*modifier, sizeof *modifier), g_free);
  GstBuffer* buffer = gst_buffer_new();
  gst_buffer_append_memory(buffer, memory);
  GstCaps* caps = gst_caps_from_string((caps_text + ",width=128,height=64").c_str());
  Sample sample(gst_sample_new(buffer, caps, nullptr, nullptr), gst_sample_unref);
  gst_caps_unref(caps);
  gst_buffer_unref(buffer);
  gst_object_unref(allocator);
  return sample;
}

}  // namespace

TEST_CASE("vendors' caps for buffers that hold no plain pixels are refused by name", "[video]") {
  const check::DmabufCopy buffers = shared(noise({Format::nv12, {128, 64}}).frame());
  const auto adapt = [&](const std::string& caps) { return gstreamer::VideoFrame(dmabuf_sample(caps, buffers).get()); };
  for (const auto& refusal : {std::pair("video/x-raw,format=NV12,arm-afbc=1", "arm-afbc"),
                              std::pair("video/x-raw(memory:DMABuf),format=NV12,arm-afbc=true", "arm-afbc"),
                              std::pair("video/x-raw,format=NV12,rfbc=1", "rfbc"),
                              std::pair("video/x-raw(memory:NVMM),format=NV12", "memory:NVMM")})
    expect_error(ErrorCode::unsupported, {refusal.second}, [&] { adapt(refusal.first); });
  CHECK(adapt("video/x-raw,format=NV12,arm-afbc=0").layout().format() == Format::nv12);
}

TEST_CASE("a modifier that is kept only on the memory is not taken for linear", "[video]") {
  constexpr guint64 intel_y_tiled = 0x0100000000000002;
  const check::DmabufCopy buffers = shared(noise({Format::nv12, {128, 64}}).frame());
  const gstreamer::VideoFrame video(
      dmabuf_sample("video/x-raw(memory:DMABuf),format=NV12", buffers, intel_y_tiled).get());
  CHECK(video.dmabuf().value().modifier() == intel_y_tiled);
}

TEST_CASE("a stride of 0 in a GstVideoMeta is not taken for tight rows", "[video]") {
  const check::DmabufCopy buffers = shared(noise({Format::nv12, {128, 64}, {{256}}}).frame());
  const Sample sample = dmabuf_sample("video/x-raw,format=NV12", buffers);
  std::array<gsize, 4> offsets{0, buffers.frame().layout().plane(1).offset};
  std::array<gint, 4> strides{256, 0};
  gst_buffer_add_video_meta_full(gst_sample_get_buffer(sample.get()), GST_VIDEO_FRAME_FLAG_NONE, GST_VIDEO_FORMAT_NV12,
                                 128, 64, 2, offsets.data(), strides.data());
  expect_error(ErrorCode::unsupported, {"plane 1", "stride of 0"}, [&] { gstreamer::VideoFrame{sample.get()}; });
}

#if GST_CHECK_VERSION(1, 24, 0)
TEST_CASE("DMA_DRM caps give the format, a decoder's tiling and the chroma site", "[video]") {
  const auto [drm_format, format] = GENERATE(table<std::string, Format>({{"NV12", Format::nv12},
                                                                         {"NV12:0x0600000000000001", Format::nv12_4l4},
                                                                         {"NV12:0x0b00000000000001", Format::mm21}}));
  const check::Pattern card = noise({format, {128, 64}});
  const check::DmabufCopy buffers = shared(card.frame());
  const std::string caps = "video/x-raw(memory:DMABuf),format=DMA_DRM,drm-format=" + drm_format;
  const gstreamer::VideoFrame video(dmabuf_sample(caps + ",colorimetry=bt709,chroma-site=cosited", buffers).get());
  CHECK(video.layout().format() == format);
  expect_promise(card.frame(), open_reference().convert(video), {.matrix = Matrix::bt709, .siting = Siting::top_left});
  CHECK(gstreamer::VideoFrame(dmabuf_sample(caps, buffers).get()).description().siting ==
        Property<Siting>::assumed(Siting::left));
}
#endif

TEST_CASE("caps and tags give the field order, the orientation and the HDR metadata", "[video]") {
  gst_init(nullptr, nullptr);
  const std::string caps =
      "format=I420,interlace-mode=interleaved,field-order=bottom-field-first,colorimetry=bt2100-pq,content-light-level="
      "(string)700:200";
  GstElement* pipeline = gst_parse_launch(
      (bars(caps) + " ! taginject tags=image-orientation=rotate-90 ! appsink name=sink").c_str(), nullptr);
  GstElement* sink = gst_bin_get_by_name(GST_BIN(pipeline), "sink");
  gst_element_set_state(pipeline, GST_STATE_PLAYING);
  const Sample sample(gst_app_sink_try_pull_sample(GST_APP_SINK(sink), 60 * GST_SECOND), gst_sample_unref);
  const Description description = gstreamer::VideoFrame(sample.get(), sink).description();
  gst_element_set_state(pipeline, GST_STATE_NULL);
  gst_object_unref(sink);
  gst_object_unref(pipeline);
  CHECK(description.field_order == FieldOrder::bottom);
  CHECK(description.orientation == Orientation{Rotation::cw90});
  CHECK((description.transfer == Transfer::pq && description.primaries == Primaries::bt2020 &&
         description.peak == 700.0));
}
