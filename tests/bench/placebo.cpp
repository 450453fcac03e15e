#include <libplacebo/renderer.h>
#include <libplacebo/vulkan.h>

#include <cstring>
#include <yuvgpu/check/to_yuv.hpp>

#include <yuvgpu/sampling.hpp>

#include "base/fail.hpp"
#include "bench/contender.hpp"
#include "format/plane.hpp"

namespace yuvgpu::bench {
namespace {

/// The same separable filter. Without one, libplacebo takes a single bilinear sample for each pixel.
const pl_filter_config* filter_for(const Options& options) {
  if (options.scaler == Scaler::nearest) return &pl_filter_nearest;
  if (options.scaler == Scaler::bicubic) return &pl_filter_catmull_rom;
  if (options.scaler == Scaler::lanczos) return &pl_filter_lanczos;
  return options.antialias ? &pl_filter_triangle : nullptr;
}

class Placebo {
 public:
  Placebo(const Frame& frame, const std::string& device_name, const Job& job)
      : frame_(frame), image_(job.to, job.options.scale.value_or(frame.layout().size())) {
    rendering_.disable_linear_scaling = true;
    if (job.options.scale) rendering_.downscaler = rendering_.upscaler = filter_for(job.options);
    // Otherwise it would enlarge chroma with the picture's filter, and do more than we do.
    if (job.options.scaler != Scaler::bilinear) rendering_.plane_upscaler = &pl_filter_bilinear;
    if (job.options.filter == Filter::bicubic) rendering_.upscaler = &pl_filter_catmull_rom;
    pl_vulkan_params parameters = pl_vulkan_default_params;
    parameters.allow_software = true;
    parameters.device_name = device_name.c_str();
    vulkan_ = pl_vulkan_create(nullptr, &parameters);
    if (vulkan_ == nullptr) fail(ErrorCode::unavailable, "libplacebo cannot open {}", device_name);
    renderer_ = pl_renderer_create(nullptr, vulkan_->gpu);

    const Size size = image_.size();
    source_ = {.num_planes = frame.layout().plane_count(),
               .repr = {.sys = PL_COLOR_SYSTEM_BT_709, .levels = PL_COLOR_LEVELS_LIMITED},
               .color = pl_color_space_bt709};
    for (int i = 0; i < source_.num_planes; ++i) {
      const PlaneTexture shape = plane_texture(frame.layout().format(), frame.layout().size(), i);
      const pl_tex_params plane{.w = shape.size.width,
                                .h = shape.size.height,
                                .format = pl_find_named_fmt(vulkan_->gpu, shape.channel_bytes == 1 ? "r8"
                                                                          : shape.channels == 1    ? "r16"
                                                                                                   : "rg16"),
                                .sampleable = true,
                                .renderable = true,
                                .storable = true,
                                .blit_dst = true,
                                .host_writable = true,
                                .host_readable = true};
      source_.planes[i] = {.texture = pl_tex_create(vulkan_->gpu, &plane),
                           .components = shape.channels,
                           .component_mapping = {i, i + 1}};
    }
    pl_frame_set_chroma_location(&source_, PL_CHROMA_CENTER);
    const pl_tex_params rgba{
        .w = size.width,
        .h = size.height,
        .format = pl_find_named_fmt(vulkan_->gpu, job.to == RgbFormat::rgba16f ? "rgba16hf" : "rgba8"),
        .sampleable = true,
        .renderable = true,
        .storable = true,
        .blit_dst = true,
        .host_writable = true,
        .host_readable = true};
    target_ = {.num_planes = 1, .repr = pl_color_repr_rgb, .color = pl_color_space_bt709};
    target_.planes[0] = {
        .texture = pl_tex_create(vulkan_->gpu, &rgba), .components = 4, .component_mapping = {0, 1, 2, 3}};
    if (job.options.converts_colour()) map_tones(job.options.peak);

    // Kept for all frames, as ours are. lavapipe 22 can also crash when a buffer goes just as its work ends.
    const pl_buf_params in{.size = frame.buffer(0).size(), .host_mapped = true};
    const pl_buf_params out{.size = image_.bytes().size(), .host_mapped = true};
    staging_ = pl_buf_create(vulkan_->gpu, &in);
    readback_ = pl_buf_create(vulkan_->gpu, &out);
    check(staging_ != nullptr && readback_ != nullptr);
    upload();
  }
  Placebo(const Placebo&) = delete;
  Placebo& operator=(const Placebo&) = delete;

  ~Placebo() {
    for (pl_plane& plane : source_.planes) pl_tex_destroy(vulkan_->gpu, &plane.texture);
    pl_tex_destroy(vulkan_->gpu, &target_.planes[0].texture);
    pl_buf_destroy(vulkan_->gpu, &staging_);
    pl_buf_destroy(vulkan_->gpu, &readback_);
    pl_renderer_destroy(&renderer_);
    pl_vulkan_destroy(&vulkan_);
  }

  void run(Path path) {
    if (path == Path::with_transfers) upload();
    check(pl_render_image(renderer_, &source_, &target_, &rendering_));
    if (path == Path::with_transfers) download();
    pl_gpu_finish(vulkan_->gpu);
  }

  const RgbImage& download() {
    const pl_tex_transfer_params transfer{.tex = target_.planes[0].texture, .buf = readback_};
    check(pl_tex_download(vulkan_->gpu, &transfer));
    pl_gpu_finish(vulkan_->gpu);
    std::memcpy(image_.bytes().data(), readback_->data, image_.bytes().size());
    return image_;
  }

  // The other direction swaps the source and the target.

  void set_rgb(const RgbView& rgb, Filter filter) {
    if (filter == Filter::bilinear) rendering_.downscaler = &pl_filter_triangle;
    std::memcpy(readback_->data, rgb.bytes().data(), rgb.bytes().size());
    const pl_tex_transfer_params transfer{.tex = target_.planes[0].texture, .buf = readback_};
    check(pl_tex_upload(vulkan_->gpu, &transfer));
  }

  void run_to_yuv() {
    check(pl_render_image(renderer_, &target_, &source_, &rendering_));
    pl_gpu_finish(vulkan_->gpu);
  }

  Frame download_yuv() {
    for (int i = 0; i < 3; ++i) {
      const pl_tex_transfer_params transfer{
          .tex = source_.planes[i].texture, .buf = staging_, .buf_offset = frame_.layout().plane(i).offset};
      check(pl_tex_download(vulkan_->gpu, &transfer));
    }
    pl_gpu_finish(vulkan_->gpu);
    return {frame_.layout(), Bytes(staging_->data, frame_.buffer(0).size())};
  }

 private:
  static void check(bool done) {
    if (!done) fail(ErrorCode::device_failure, "libplacebo failed");
  }

  /// Peak detection is off, as it is in the fast parameters. Colours outside the gamut are clipped, which is its
  /// quickest way.
  void map_tones(double peak) {
    source_.repr.sys = PL_COLOR_SYSTEM_BT_2020_NC;
    source_.repr.bits = {.sample_depth = 16, .color_depth = 10, .bit_shift = 6};
    source_.color = pl_color_space_hdr10;
    source_.color.hdr.max_luma = static_cast<float>(peak);
    target_.color = pl_color_space_srgb;
    colour_map_.tone_mapping_function = &pl_tone_map_bt2390;
#if PL_API_VER >= 269
    colour_map_.gamut_mapping = &pl_gamut_map_clip;
#else
    colour_map_.gamut_mode = PL_GAMUT_CLIP;
#endif
    rendering_.color_map_params = &colour_map_;
  }

  void upload() {
    std::memcpy(staging_->data, frame_.buffer(0).data(), frame_.buffer(0).size());
    for (int i = 0; i < source_.num_planes; ++i) {
      const pl_tex_transfer_params transfer{
          .tex = source_.planes[i].texture, .buf = staging_, .buf_offset = frame_.layout().plane(i).offset};
      check(pl_tex_upload(vulkan_->gpu, &transfer));
    }
  }

  Frame frame_;
  RgbImage image_;
  pl_vulkan vulkan_ = nullptr;
  pl_renderer renderer_ = nullptr;
  pl_buf staging_ = nullptr;
  pl_buf readback_ = nullptr;
  pl_render_params rendering_ = pl_render_fast_params;
  pl_color_map_params colour_map_ = pl_color_map_default_params;
  pl_frame source_{};
  pl_frame target_{};
};

}  // namespace

Contender placebo(const Frame& frame, Path path, const std::string& device_name, const Job& job) {
  const auto peer = std::make_shared<Placebo>(frame, device_name, job);
  return {[=] { return peer->run(path), GpuTime(); }, [=] { return peer->download(); }};
}

Contender placebo_to_yuv(const RgbView& rgb, Filter filter, const std::string& device_name) {
  const auto black = std::make_shared<YuvImage>(FrameLayout(Format::yuv420, rgb.size()));
  const auto peer = std::make_shared<Placebo>(black->frame(), device_name, Job{});
  peer->set_rgb(rgb, filter);
  const Options options{.matrix = Matrix::bt709, .filter = filter};
  return {.run = [peer, black] { return peer->run_to_yuv(), GpuTime(); },
          .yuv_error = [=] { return check::compare_yuv(rgb, peer->download_yuv(), options).worst.error; }};
}

}  // namespace yuvgpu::bench
