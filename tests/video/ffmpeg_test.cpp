extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/display.h>
}

#include <cstdio>
#include <yuvgpu/ffmpeg.hpp>

#include "format/fourcc.hpp"
#include "support/av_frames.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

Buffer output_of(const std::string& command) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> pipe(::popen(command.c_str(), "r"), ::pclose);
  Buffer bytes;
  for (int byte = 0; (byte = std::fgetc(pipe.get())) != EOF;) bytes.push_back(static_cast<std::uint8_t>(byte));
  return bytes;
}

/// Every frame of the clip that the command writes.
std::vector<AvFrame> decoded(const std::string& command) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> pipe(::popen(command.c_str(), "r"), ::pclose);
  AVFormatContext* file = nullptr;
  REQUIRE(avformat_open_input(&file, fmt::format("pipe:{}", ::fileno(pipe.get())).c_str(), nullptr, nullptr) == 0);
  REQUIRE(avformat_find_stream_info(file, nullptr) >= 0);
  AVCodecContext* decoder = avcodec_alloc_context3(avcodec_find_decoder(file->streams[0]->codecpar->codec_id));
  avcodec_parameters_to_context(decoder, file->streams[0]->codecpar);
  REQUIRE(avcodec_open2(decoder, nullptr, nullptr) == 0);
  std::vector<AvFrame> frames;
  AVPacket* packet = av_packet_alloc();
  for (bool more = true; more; av_packet_unref(packet)) {
    more = av_read_frame(file, packet) >= 0;
    avcodec_send_packet(decoder, more ? packet : nullptr);
    for (AvFrame frame; avcodec_receive_frame(decoder, (frame = empty_av_frame()).get()) >= 0;) frames.push_back(frame);
  }
  av_packet_free(&packet);
  avcodec_free_context(&decoder);
  avformat_close_input(&file);
  return frames;
}

std::string encoder(std::string_view size, std::string_view how) {
  return fmt::format("ffmpeg -v error -f lavfi -i testsrc=s={} -frames 2 {} -", size, how);
}

}  // namespace

TEST_CASE("decoded clips convert as zscale converts them", "[video]") {
  const auto [size, how] = GENERATE(table<const char*, const char*>(
      {{"96x64", "-pix_fmt yuv420p -colorspace bt709 -c:v libx264 -f h264"},
       {"96x64", "-pix_fmt yuv420p10le -colorspace bt2020nc -chroma_sample_location topleft -c:v libx264 -f h264"},
       {"97x63", "-pix_fmt yuv444p -colorspace smpte170m -color_range pc -c:v libvpx-vp9 -f ivf"},
       {"96x64", "-pix_fmt yuvj422p -f mjpeg"}}));
  INFO(how);
  const std::vector<AvFrame> frames = decoded(encoder(size, how));
  REQUIRE(frames.size() == 2);
  const ffmpeg::VideoFrame video(frames[0].get());
  const RgbImage ours = open_headless(checked(Backend::vulkan)).convert(video.frame(), video.options());
  expect_promise(video.frame(), ours, video.options());
  const Buffer theirs =
      output_of(encoder(size, how) +
                "| ffmpeg -v error -i - -frames 1 -vf zscale=filter=bilinear,format=gbrp -pix_fmt rgb24 -f rawvideo -");
  CHECK(check::compare(video.frame(), {RgbFormat::rgb8, ours.size(), theirs}, video.options()).worst.error < 0.6);
}

TEST_CASE("interlaced clips, odd sizes and sizes that change", "[video]") {
  const std::string command = "(" + encoder("96x64", "-pix_fmt yuv420p -flags +ildct -aspect 2 -c:v libx264 -f h264") +
                              ";" + encoder("50x38", "-pix_fmt yuv422p10le -c:v libx264 -f h264") + ")";
  std::vector<AvFrame> frames = decoded(command);
  frames.push_back(decoded(encoder("33x17", "-pix_fmt yuv420p -c:v libvpx-vp9 -f ivf")).at(0));
  REQUIRE(frames.size() == 5);
  const ffmpeg::VideoFrame first(frames[0].get());
  CHECK(first.options() == Options{.siting = Siting::left, .field = Field::woven});
  CHECK(first.pixel_aspect() == Size{4, 3});
  CHECK(ffmpeg::VideoFrame(frames[3].get()).layout().format() == Format::yuv422p10);
  Headless gpu = open_headless(checked(Backend::gles));
  for (const AvFrame& frame : frames) {
    const ffmpeg::VideoFrame video(frame.get());
    const RgbImage rgb = gpu.convert(video.frame(), video.options());
    CHECK(rgb.size() == Size{frame->width, frame->height});
    expect_promise(video.frame(), rgb, video.options());
  }
}

TEST_CASE("an AVFrame is kept alive, with its crop and negative linesizes", "[video]") {
  const check::Pattern card = noise({Format::yuv420, {18, 10}});
  AvFrame frame = av_copy_of(card.frame());
  for (int i = 0; i < 3; ++i) {
    frame->data[i] += std::ptrdiff_t{frame->linesize[i]} * (i == 0 ? 9 : 4);
    frame->linesize[i] *= -1;
  }
  frame->crop_left = 3;
  frame->crop_bottom = 1;
  frame->chroma_location = AVCHROMA_LOC_TOPLEFT;
  frame->color_trc = AVCOL_TRC_SMPTE2084;
  const ffmpeg::VideoFrame video(frame.get());
  frame.reset();
  CHECK(video.transfer() == 16);
  // The top of what is shown is the bottom of the card.
  const Options mirrored{.siting = Siting::bottom_left, .crop = Rect{3, 1, 15, 9}, .flip = Flip::vertical};
  FOR_EACH_BACKEND;
  expect_promise(card.frame(), open_headless(checked(backend)).convert(video.frame(), video.options()), mirrored);
}

TEST_CASE("a linesize of 0 is not taken for tight rows", "[video]") {
  const AvFrame frame = av_frame(AV_PIX_FMT_YUV420P, {18, 10});
  frame->linesize[2] = 0;
  expect_error(ErrorCode::unsupported, {"plane 2", "linesize of 0"}, [&] { ffmpeg::VideoFrame{frame.get()}; });
}

TEST_CASE("every YUV and grey format of FFmpeg's is known, and others are named", "[video]") {
  // FFmpeg 5.1 is the release that we promise in full. A later one's new formats may be refused, but by name.
  const bool promised = LIBAVUTIL_VERSION_MAJOR <= 57;
  int known = 0;
  for (const AVPixFmtDescriptor* theirs = nullptr; (theirs = av_pix_fmt_desc_next(theirs)) != nullptr;) {
    constexpr auto not_yuv =
        AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL | AV_PIX_FMT_FLAG_HWACCEL | AV_PIX_FMT_FLAG_FLOAT;
    if ((theirs->flags & not_yuv) != 0 || theirs->comp[0].depth == 1 ||
        std::string_view(theirs->name).starts_with("xyz"))
      continue;
    INFO(theirs->name);
    const AVPixelFormat id = av_pix_fmt_desc_get_id(theirs);
    try {
      const FormatInfo& found = info(ffmpeg::VideoFrame(av_frame(id, {16, 10}).get()).layout().format());
      CHECK(found.depth == theirs->comp[0].depth);
      CHECK(found.planes == av_pix_fmt_count_planes(id));
      ++known;
    } catch (const Error& error) {
      CHECK(!promised);
      CHECK(std::string_view(error.what()).find(theirs->name) != std::string_view::npos);
    }
  }
  CHECK(known > 100);
  CHECK(ffmpeg::VideoFrame(av_frame(AV_PIX_FMT_GRAY8, {2, 2}).get()).options().range == Range::full);
  expect_error(ErrorCode::unsupported, {"rgb24"}, [] { ffmpeg::VideoFrame(av_frame(AV_PIX_FMT_RGB24, {2, 2}).get()); });
  expect_error(ErrorCode::unsupported, {"null"}, [] { ffmpeg::VideoFrame(nullptr); });
}

TEST_CASE("H.273's codes are FFmpeg's, and a matrix that we lack is an error", "[video]") {
  CHECK(matrix_from_h273(AVCOL_SPC_BT709) == Matrix::bt709);
  CHECK(matrix_from_h273(AVCOL_SPC_BT470BG) == Matrix::bt601);
  CHECK(matrix_from_h273(AVCOL_SPC_SMPTE240M) == Matrix::smpte240m);
  CHECK(matrix_from_h273(AVCOL_SPC_BT2020_CL) == Matrix::bt2020_cl);
  CHECK(matrix_from_h273(AVCOL_SPC_YCGCO) == Matrix::ycgco);
  CHECK(matrix_from_h273(AVCOL_SPC_UNSPECIFIED) == Matrix::automatic);
  for (const int lacking : {AVCOL_SPC_RGB, AVCOL_SPC_FCC, AVCOL_SPC_RESERVED, AVCOL_SPC_ICTCP})
    expect_error(ErrorCode::unsupported, {std::to_string(lacking)}, [&] { matrix_from_h273(lacking); });
  CHECK(siting_from_h273(AVCHROMA_LOC_CENTER - 1) == Siting::center);
  CHECK(siting_from_h273(AVCHROMA_LOC_TOP - 1) == Siting::top);
  CHECK(siting_from_h273(AVCHROMA_LOC_BOTTOMLEFT - 1) == Siting::bottom_left);
}

TEST_CASE("DRM_PRIME frames, with composed or separate layers", "[video][dmabuf]") {
  FOR_EACH_GPU_BACKEND;
  const FrameLayout layout(Format::nv12, {60, 20}, {{256}, 32});
  const check::Pattern card = noise(layout);
  const check::DmabufCopy buffers = shared(card.frame());
  const AVDRMPlaneDescriptor luma{0, 0, 256};
  const AVDRMPlaneDescriptor chroma{0, static_cast<std::ptrdiff_t>(layout.plane(1).offset), 256};
  const AvFrame frame = av_frame(AV_PIX_FMT_DRM_PRIME, layout.size());
  frame->buf[0] = av_buffer_allocz(sizeof(AVDRMFrameDescriptor));
  frame->data[0] = frame->buf[0]->data;
  auto& drm = *reinterpret_cast<AVDRMFrameDescriptor*>(frame->data[0]);
  Headless gpu = open_headless(checked(backend, {.allow_copy = !imports()}));
  const auto expect_card = [&] {
    const ffmpeg::VideoFrame video(frame.get());
    expect_promise(card.frame(), gpu.convert(video.dmabuf().value(), video.options()), video.options());
    expect_promise(card.frame(), Reference(video.frame()).image(), {.siting = Siting::left});
  };
  drm = {
      1, {{buffers.frame().fd(0), layout.stored_bytes(), 0}}, 1, {{info(Format::nv12).drm_fourcc, 2, {luma, chroma}}}};
  expect_card();

  drm.nb_layers = 2;
  drm.layers[0] = {fourcc("R8  "), 1, {luma}};
  drm.layers[1] = {fourcc("GR88"), 1, {chroma}};
  expect_error(ErrorCode::unsupported, {"2 layers"}, expect_card);
  frame->hw_frames_ctx = av_buffer_allocz(sizeof(AVHWFramesContext));
  reinterpret_cast<AVHWFramesContext*>(frame->hw_frames_ctx->data)->sw_format = AV_PIX_FMT_NV12;
  expect_card();

  for (const int pitch : {0, -256}) {
    drm.layers[1].planes[0].pitch = pitch;
    expect_error(ErrorCode::unsupported, {"plane 1", fmt::format("pitch {}", pitch)}, expect_card);
  }
}

TEST_CASE("C takes an AVFrame", "[video]") {
  const check::Pattern card = noise({Format::nv12, {18, 10}});
  yuvgpu_video* video = nullptr;
  REQUIRE(yuvgpu_ffmpeg_video(av_copy_of(card.frame()).get(), &video) == YUVGPU_OK);
  yuvgpu_frame frame{sizeof frame};
  yuvgpu_options options{sizeof options};
  RgbImage image(RgbFormat::rgba8, {18, 10});
  const yuvgpu_rgb rgb{sizeof rgb, YUVGPU_RGBA8, image.bytes().data(), image.bytes().size()};
  CHECK(yuvgpu_video_frame(video, &frame) == YUVGPU_OK);
  CHECK(yuvgpu_video_options(video, &options) == YUVGPU_OK);
  CHECK(yuvgpu_reference(&frame, &options, &rgb) == YUVGPU_OK);
  expect_promise(card.frame(), image, {.siting = Siting::left});
  yuvgpu_video_destroy(video);
  CHECK(yuvgpu_ffmpeg_video(av_frame(AV_PIX_FMT_BGRA, {2, 2}).get(), &video) == YUVGPU_ERROR_UNSUPPORTED);
}

TEST_CASE("an AVFrame's display matrix, field order and peak reach its description, and convert() uses that",
          "[video]") {
  const check::Pattern card = noise({Format::nv12, {18, 10}});
  const AvFrame frame = av_copy_of(card.frame());
  frame->colorspace = AVCOL_SPC_BT709;
  frame->color_range = AVCOL_RANGE_JPEG;
  frame->color_trc = AVCOL_TRC_SMPTE2084;
#ifdef AV_FRAME_FLAG_INTERLACED
  frame->flags |= AV_FRAME_FLAG_INTERLACED;
#else
  frame->interlaced_frame = 1;
#endif
  AVFrameSideData* matrix = av_frame_new_side_data(frame.get(), AV_FRAME_DATA_DISPLAYMATRIX, 9 * sizeof(std::int32_t));
  av_display_rotation_set(reinterpret_cast<std::int32_t*>(matrix->data), 90);
  av_content_light_metadata_create_side_data(frame.get())->MaxCLL = 600;

  const ffmpeg::VideoFrame video(frame.get());
  CHECK(video.description().orientation == Orientation{Rotation::cw90});
  CHECK((video.description().field_order == FieldOrder::bottom && video.description().peak == 600.0));
  CHECK(!video.description().siting.stated);
  FOR_EACH_GPU_BACKEND;
  expect_promise(card.frame(), shared_way(backend).convert(video),
                 {.matrix = Matrix::bt709, .range = Range::full, .field = Field::woven});
}

TEST_CASE("an AVStream adds what its frames do not state", "[video]") {
  const std::unique_ptr<AVFormatContext, void (*)(AVFormatContext*)> file(avformat_alloc_context(),
                                                                          avformat_free_context);
  AVStream* stream = avformat_new_stream(file.get(), nullptr);
  const auto add_side_data = [&](AVPacketSideDataType type, std::size_t bytes) {
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 31, 100)
    AVCodecParameters& codec = *stream->codecpar;
    void* data = av_packet_side_data_new(&codec.coded_side_data, &codec.nb_coded_side_data, type, bytes, 0)->data;
#else
    void* data = av_stream_new_side_data(stream, type, bytes);
#endif
    return std::memset(data, 0, bytes);
  };
  av_display_rotation_set(static_cast<std::int32_t*>(add_side_data(AV_PKT_DATA_DISPLAYMATRIX, 36)), 90);
  static_cast<AVContentLightMetadata*>(add_side_data(AV_PKT_DATA_CONTENT_LIGHT_LEVEL, 8))->MaxCLL = 600;
  stream->sample_aspect_ratio = {4, 3};
  stream->codecpar->color_space = AVCOL_SPC_BT2020_NCL;
  stream->codecpar->color_primaries = AVCOL_PRI_SMPTE432;
  stream->codecpar->color_trc = AVCOL_TRC_SMPTE2084;
  stream->codecpar->color_range = AVCOL_RANGE_JPEG;

  const AvFrame frame = av_frame(AV_PIX_FMT_NV12, {18, 10});
  const Description added = ffmpeg::VideoFrame(frame.get(), stream).description();
  CHECK(added.orientation == Orientation{Rotation::cw90});
  CHECK(added.pixel_aspect == Size{4, 3});
  CHECK((added.matrix == Matrix::bt2020 && added.range == Range::full));
  CHECK((added.primaries == Primaries::display_p3 && added.transfer == Transfer::pq && added.peak == 600.0));
  CHECK(!ffmpeg::VideoFrame(frame.get(), nullptr).description().orientation.stated);

  yuvgpu_video* video = nullptr;
  yuvgpu_description in_c{sizeof in_c};
  REQUIRE(yuvgpu_ffmpeg_stream_video(frame.get(), stream, &video) == YUVGPU_OK);
  CHECK(yuvgpu_video_get_description(video, &in_c) == YUVGPU_OK);
  CHECK(in_c.rotation == static_cast<int>(Rotation::cw90));
  yuvgpu_video_destroy(video);

  frame->colorspace = AVCOL_SPC_BT709;
  AVFrameSideData* own_matrix = av_frame_new_side_data(frame.get(), AV_FRAME_DATA_DISPLAYMATRIX, 36);
  av_display_rotation_set(reinterpret_cast<std::int32_t*>(own_matrix->data), 180);
  const Description own = ffmpeg::VideoFrame(frame.get(), stream).description();
  CHECK((own.matrix == Matrix::bt709 && own.orientation == Orientation{Rotation::cw180}));

  static_cast<std::uint8_t*>(add_side_data(AV_PKT_DATA_DOVI_CONF, 9))[2] = 5;
  expect_error(ErrorCode::unsupported, {"Dolby Vision"},
               [&] { std::ignore = ffmpeg::VideoFrame(frame.get(), stream).options(); });
}

TEST_CASE("a decoder's own name for a format gives way to the DRM descriptor, and compression planes to a download",
          "[video]") {
  const check::Pattern card = noise({Format::nv12, {128, 16}});
  const check::DmabufCopy buffers = shared(card.frame());
  const int fd = buffers.frame().fd(0);
  yuvgpu_video_description given{.struct_size = sizeof given,
                                 .format = "ffmpeg:rpi4_8",
                                 .size = {128, 16},
                                 .matrix = 2,
                                 .dmabuf_plane_count = 2,
                                 .drm_fourcc = info(Format::nv12).drm_fourcc,
                                 .modifier = 0x0700000000001804,  // SAND128, with columns of 24 rows.
                                 .dmabuf_planes = {{fd, 0, 128}, {fd, 2048, 128}, {fd, 3072, 128}, {fd, 3584, 128}}};
  CHECK(VideoFrame(given).layout().format() == Format::nv12_sand128);

  std::ranges::copy("ffmpeg:nv12", given.format);
  given.drm_fourcc = 0;
  given.modifier = 0x0100000000000007;  // Intel's media compression.
  given.dmabuf_plane_count = 4;
  Bytes bytes = card.frame().buffer(0);
  given.source = &bytes;
  given.map = [](void* source, yuvgpu_video_plane* planes) {
    planes[0] = {static_cast<Bytes*>(source)->data(), 128};
    planes[1] = {&(*static_cast<Bytes*>(source))[2048], 128};
    return 0;
  };
  const VideoFrame compressed(given);
  CHECK(!compressed.dmabuf());
  expect_promise(card.frame(), open_reference().convert(compressed), {.siting = Siting::left});
}
