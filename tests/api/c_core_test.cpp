// The C functions that need no host of ours: formats, frames, videos and Headless.
#include <linux/videodev2.h>

#include <cstring>

#include "api/c_support.hpp"
#include "dmabuf/mapping.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

TEST_CASE("C names formats, and gives their sizes and textures", "[api]") {
  const yuvgpu_format nv12 = yuvgpu_format_from_v4l2(V4L2_PIX_FMT_NV12);
  CHECK(std::string(yuvgpu_format_name(nv12)) == "NV12");
  CHECK(yuvgpu_format_from_drm(V4L2_PIX_FMT_NV12, 0) == nv12);
  CHECK(std::string(yuvgpu_version()) == version());

  std::int32_t number = -1;
  REQUIRE_OK(yuvgpu_matrix_from_h273(12, &number));
  CHECK(number == YUVGPU_MATRIX_CHROMA_DERIVED);
  REQUIRE_OK(yuvgpu_siting_from_h273(2, &number));
  CHECK(number == YUVGPU_SITING_TOP_LEFT);

  std::size_t bytes = 0;
  REQUIRE_OK(yuvgpu_tight_bytes(nv12, {5, 3}, &bytes));
  CHECK(bytes == 15 + 12);
  yuvgpu_texture texture{};
  REQUIRE_OK(yuvgpu_plane_texture(nv12, {5, 3}, 1, &texture));
  CHECK((texture.size.width == 3 && texture.size.height == 2 && texture.channels == 2));

  Sampling sampling;
  REQUIRE_OK(yuvgpu_make_sampling(nv12, {5, 3}, nullptr, sampling.words.data()));
  CHECK(sampling.words == make_sampling(Format::nv12, {5, 3}).words);
  CHECK(std::string(yuvgpu_sample_glsl()).find("vec4 yuvgpu_sample(") != std::string::npos);
}

TEST_CASE("options from release 0.2 may have anything in their padding", "[api]") {
  yuvgpu_options options;
  std::memset(&options, 0xff, sizeof options);
  std::memset(&options, 0, offsetof(yuvgpu_options, padding));
  options.struct_size = 64;
  yuvgpu_size size{};
  REQUIRE_OK(yuvgpu_output_size(&options, {4, 2}, &size));
  CHECK(size.height == 2);
}

TEST_CASE("C converts a video by its description, in other colours, and deinterlaced", "[api]") {
  const Clip clip;
  Handle<yuvgpu_headless> gpu(yuvgpu_headless_destroy);
  const yuvgpu_headless_options device{.struct_size = sizeof device, .backend = YUVGPU_BACKEND_GLES};
  REQUIRE_OK(yuvgpu_headless_open(&device, gpu.out()));
  yuvgpu_device_info about{sizeof about};
  REQUIRE_OK(yuvgpu_headless_device(gpu, &about));
  CHECK(yuvgpu_headless_backend(gpu) == YUVGPU_BACKEND_GLES);
  CHECK(std::string(yuvgpu_headless_device_name(gpu)) == about.name);
  CHECK((yuvgpu_headless_max_in_flight(gpu) == 2 && yuvgpu_headless_in_flight(gpu) == 0));

  Handle<yuvgpu_video> video(yuvgpu_video_destroy);
  REQUIRE_OK(yuvgpu_video_wrap(&clip.frame, nullptr, &Clip::description, video.out()));
  RgbImage image(RgbFormat::rgba8, Clip::size);
  const yuvgpu_rgb rgb = c_rgb(image);
  REQUIRE_OK(yuvgpu_headless_convert_video(gpu, video, nullptr, &rgb));
  expect_promise(clip.pattern.frame(), image, Clip::described);
  CHECK((about.software != 0 ? yuvgpu_headless_gpu_time(gpu) == -1 : yuvgpu_headless_gpu_time(gpu) != 0));

  const yuvgpu_options hdr{.struct_size = sizeof hdr,
                           .primaries = YUVGPU_PRIMARIES_DISPLAY_P3,
                           .transfer = YUVGPU_TRANSFER_PQ,
                           .to_transfer = YUVGPU_TRANSFER_SRGB,
                           .peak = 600};
  REQUIRE_OK(yuvgpu_headless_convert(gpu, &clip.frame, &hdr, &rgb));
  expect_promise(
      clip.pattern.frame(), image,
      {.primaries = Primaries::display_p3, .transfer = Transfer::pq, .to_transfer = Transfer::srgb, .peak = 600});

  REQUIRE_OK(yuvgpu_headless_convert(gpu, &clip.earlier_frame, &Clip::adaptive, &rgb));
  REQUIRE_OK(yuvgpu_headless_convert(gpu, &clip.frame, &Clip::adaptive, &rgb));
  clip.expect_deinterlaced(image);
  yuvgpu_headless_forget_history(gpu);
  REQUIRE_OK(yuvgpu_headless_convert(gpu, &clip.frame, &Clip::adaptive, &rgb));
  expect_promise(clip.pattern.frame(), image, {.deinterlace = Deinterlace::bob});
  const yuvgpu_frame* earlier = &clip.earlier_frame;
  REQUIRE_OK(yuvgpu_reference_after(&clip.frame, &earlier, 1, &Clip::adaptive, &rgb));
  clip.expect_deinterlaced(image);

  yuvgpu_options options{sizeof options};
  const yuvgpu_display mirrored{.struct_size = sizeof mirrored, .mirror = 1};
  REQUIRE_OK(yuvgpu_draw_options(video, {128, 100}, &mirrored, &options));
  CHECK((options.scale.height == 4 && options.flip == YUVGPU_FLIP_HORIZONTAL &&
         options.quality == YUVGPU_QUALITY_DISPLAY));
}

TEST_CASE("C reads and writes DMA-BUFs", "[api][dmabuf]") {
  const Clip clip;
  Handle<yuvgpu_headless> gpu(yuvgpu_headless_destroy);
  const yuvgpu_headless_options device{.struct_size = sizeof device, .backend = YUVGPU_BACKEND_GLES};
  REQUIRE_OK(yuvgpu_headless_open(&device, gpu.out()));
  const check::DmabufCopy copy = shared(clip.pattern.frame());
  const yuvgpu_dmabuf_frame dmabuf = c_frame(copy.frame());
  int fence = 0;
  REQUIRE_OK(yuvgpu_dmabuf_implicit_fence(&dmabuf, &fence));
  const UniqueFd owned(fence);
  CHECK(fence != 0);

  RgbImage image(RgbFormat::rgba8, Clip::size);
  const yuvgpu_rgb rgb = c_rgb(image);
  REQUIRE_OK(yuvgpu_headless_convert_dmabuf(gpu, &dmabuf, -1, nullptr, &rgb));
  expect_promise(clip.pattern.frame(), image);
  yuvgpu_import_status status{};
  REQUIRE_OK(yuvgpu_headless_import_status(gpu, &status));
  CHECK((status.mode != YUVGPU_IMPORT_COPY) == imports());

  const std::size_t descriptors = open_fds();
  yuvgpu_headless_forget_imports(gpu);
  CHECK((imports() || open_fds() < descriptors));

  const RgbImage other = Reference(clip.earlier.frame()).image();
  const yuvgpu_rgb_view source = c_view(other);
  REQUIRE_OK(yuvgpu_headless_to_yuv_dmabuf(gpu, &source, nullptr, &dmabuf));
  REQUIRE_OK(yuvgpu_headless_submit_dmabuf(gpu, &dmabuf, -1, nullptr, YUVGPU_RGBA8));
  yuvgpu_rgb_view received{sizeof received};
  REQUIRE_OK(yuvgpu_headless_receive(gpu, &received));
  Handle<yuvgpu_video> video(yuvgpu_video_destroy);
  REQUIRE_OK(yuvgpu_video_wrap(nullptr, &dmabuf, nullptr, video.out()));
  yuvgpu_dmabuf_frame same{sizeof same};
  REQUIRE_OK(yuvgpu_video_dmabuf(video, &same));
  CHECK(same.planes[0].fd == dmabuf.planes[0].fd);
  MappedDmabuf(copy.frame()).read([&](const Frame& written) {
    expect_yuv(other, written);
    expect_promise(written, RgbView(RgbFormat::rgba8, Clip::size,
                                    {static_cast<const std::uint8_t*>(received.bytes), received.length}));
  });
}

TEST_CASE("C reads a description up to its last member", "[api]") {
  const std::string profile = std::string(16, '\0') + "CMYK";
  const yuvgpu_video_description given{.struct_size = sizeof given,
                                       .format = "NV12",
                                       .size = {2, 2},
                                       .has_sequence = 1,
                                       .sequence = 7,
                                       .icc_profile = profile.data(),
                                       .icc_profile_size = profile.size()};
  yuvgpu_format format{};
  yuvgpu_description description{.struct_size = sizeof description};
  REQUIRE_OK(yuvgpu_video_describe(&given, &format, &description));
  CHECK(description.sequence == 7);
  CHECK(description.unsupported_colour != nullptr);
}

TEST_CASE("C makes a video from another library's frame, and reads its description", "[api]") {
  Clip clip;
  const yuvgpu_video_description given{.struct_size = sizeof given,
                                       .format = "NV12",
                                       .size = Clip::c_size,
                                       .matrix = 9,
                                       .chroma_location = 2,
                                       .full_range = 0,
                                       .primaries = 9,
                                       .transfer = 16,
                                       .pixel_aspect = {4, 3},
                                       .source = &clip,
                                       .map =
                                           [](void* source, yuvgpu_video_plane* planes) {
                                             const Bytes bytes = static_cast<Clip*>(source)->pattern.frame().buffer(0);
                                             planes[0] = {bytes.data(), Clip::size.width};
                                             planes[1] = {&bytes[area(Clip::size)], Clip::size.width};
                                             return 0;
                                           },
                                       .orientation = 6,
                                       .content_peak = 750};
  Handle<yuvgpu_video> video(yuvgpu_video_destroy);
  REQUIRE_OK(yuvgpu_video_create(&given, video.out()));

  yuvgpu_video_info about{sizeof about};
  REQUIRE_OK(yuvgpu_video_get_info(video, &about));
  CHECK((about.pixel_aspect.width == 4 && about.transfer == 16 && about.has_dmabuf == 0));
  yuvgpu_description description{sizeof description};
  REQUIRE_OK(yuvgpu_video_get_description(video, &description));
  CHECK((description.rotation == YUVGPU_ROTATION_CW90 && description.transfer == YUVGPU_TRANSFER_PQ &&
         description.peak == 750));
  CHECK((description.stated & (YUVGPU_PROPERTY_PEAK | YUVGPU_PROPERTY_FIELD_ORDER)) == YUVGPU_PROPERTY_PEAK);
  yuvgpu_options options{sizeof options};
  REQUIRE_OK(yuvgpu_video_options(video, &options));
  CHECK((options.siting == YUVGPU_SITING_TOP_LEFT && options.rotation == 0 && options.to_transfer == 0));
  yuvgpu_frame frame{sizeof frame};
  REQUIRE_OK(yuvgpu_video_frame(video, &frame));
  CHECK(frame.planes[0].bytes == clip.frame.planes[0].bytes);

  yuvgpu_format format = 0;
  yuvgpu_description without_video{sizeof without_video};
  REQUIRE_OK(yuvgpu_video_describe(&given, &format, &without_video));
  CHECK(format == frame.format);
  CHECK(without_video.stated == description.stated);
  CHECK(without_video.rotation == YUVGPU_ROTATION_CW90);
}
