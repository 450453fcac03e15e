#include <libplacebo/renderer.h>

#include <cstring>

#include "bench/wall/counting.hpp"
#include "bench/wall/shared_device.hpp"

namespace yuvgpu::bench::wall {
namespace {

void require(bool done) {
  if (!done) fail(ErrorCode::device_failure, "libplacebo failed");
}

struct DestroyWith {
  pl_gpu gpu = nullptr;
  void operator()(pl_tex texture) const { pl_tex_destroy(gpu, &texture); }
  void operator()(pl_buf buffer) const { pl_buf_destroy(gpu, &buffer); }
  void operator()(pl_renderer renderer) const { pl_renderer_destroy(&renderer); }
};

template <class Handle>
using Kept = std::unique_ptr<std::remove_pointer_t<Handle>, DestroyWith>;

template <class Handle>
Kept<Handle> keep(pl_gpu gpu, Handle handle) {
  require(handle != nullptr);
  return Kept<Handle>(handle, {gpu});
}

/// One camera's textures, and a mapped buffer for each frame in flight to fill them from.
class PlaceboCamera {
 public:
  PlaceboCamera(pl_gpu gpu, const FrameLayout& layout) : gpu_(gpu) {
    const Size size = layout.size();
    luma_ = make_plane("r8", size);
    chroma_ = make_plane("rg8", {size.width / 2, size.height / 2});
    const pl_buf_params buffer{.size = layout.stored_bytes(), .host_mapped = true};
    for (Kept<pl_buf>& staging : staging_) staging = keep(gpu, pl_buf_create(gpu, &buffer));

    image_.planes[0] = {.texture = luma_.get(), .components = 1, .component_mapping = {0}};
    image_.planes[1] = {.texture = chroma_.get(), .components = 2, .component_mapping = {1, 2}};
    pl_frame_set_chroma_location(&image_, PL_CHROMA_CENTER);
  }

  void upload(const Frame& frame, std::size_t slot) {
    const pl_buf staging = staging_[slot].get();
    std::memcpy(staging->data, frame.buffer(0).data(), frame.layout().stored_bytes());
    for (int i = 0; i < image_.num_planes; ++i) {
      const pl_tex_transfer_params transfer{
          .tex = image_.planes[i].texture, .buf = staging, .buf_offset = frame.layout().plane(i).offset};
      require(pl_tex_upload(gpu_, &transfer));
    }
  }

  [[nodiscard]] const pl_frame& image() const { return image_; }

 private:
  [[nodiscard]] Kept<pl_tex> make_plane(const char* format, Size size) const {
    const pl_tex_params plane{.w = size.width,
                              .h = size.height,
                              .format = pl_find_named_fmt(gpu_, format),
                              .sampleable = true,
                              .host_writable = true};
    return keep(gpu_, pl_tex_create(gpu_, &plane));
  }

  pl_gpu gpu_;
  Kept<pl_tex> luma_;
  Kept<pl_tex> chroma_;
  std::array<Kept<pl_buf>, frames_in_flight> staging_;
  pl_frame image_{.num_planes = 2,
                  .repr = {.sys = PL_COLOR_SYSTEM_BT_709, .levels = PL_COLOR_LEVELS_LIMITED},
                  .color = pl_color_space_bt709};
};

class PlaceboWall final : public Wall {
 public:
  PlaceboWall(const SharedDevice& device, PlaceboWay way)
      : gpu_(device.gpu()), ring_(device), renderer_(keep(gpu_, pl_renderer_create(nullptr, gpu_))) {
    if (way == PlaceboWay::antialiased) {
      rendering_.downscaler = &pl_filter_triangle;
      rendering_.disable_linear_scaling = true;
    }
    // Otherwise each tile would clear the whole wall.
#if PL_API_VER >= 346
    rendering_.border = PL_CLEAR_SKIP;
#else
    rendering_.skip_target_clearing = true;
#endif
    // yuvgpu's attachment is the host's, and is not counted either.
    const Counts before = counts();
    const pl_tex_params wall{.w = attachment_size.width,
                             .h = attachment_size.height,
                             .format = pl_find_named_fmt(gpu_, "rgba8"),
                             .renderable = true,
                             .host_readable = true};
    attachment_ = keep(gpu_, pl_tex_create(gpu_, &wall));
    counts() = before;
  }
  ~PlaceboWall() override {
    pl_gpu_finish(gpu_);
    ring_.finish();
  }

  void wait_for_turn() override { ring_.wait_for_turn(); }

  void repaint(std::span<const Camera> cameras) override {
    for (std::size_t i = 0; i < cameras.size(); ++i) {
      if (i == cameras_.size()) cameras_.emplace_back(gpu_, cameras[i].frame.layout());
      if (cameras[i].is_new) cameras_[i].upload(cameras[i].frame, ring_.slot());
    }
    for (std::size_t i = 0; i < cameras.size(); ++i) {
      const pl_frame target = tile_at(cameras[i].viewport);
      require(pl_render_image(renderer_.get(), &cameras_[i].image(), &target, &rendering_));
    }
    pl_gpu_flush(gpu_);
    // An empty submission to the same queue gives the repaint a fence.
    ring_.begin();
    ring_.submit();
  }

  void finish() override {
    pl_gpu_finish(gpu_);
    ring_.finish();
  }

  RgbImage read() override {
    RgbImage image(RgbFormat::rgba8, attachment_size);
    const pl_buf_params buffer{.size = image.bytes().size(), .host_mapped = true};
    readback_ = keep(gpu_, pl_buf_create(gpu_, &buffer));
    const pl_tex_transfer_params transfer{.tex = attachment_.get(), .buf = readback_.get()};
    require(pl_tex_download(gpu_, &transfer));
    pl_gpu_finish(gpu_);
    std::memcpy(image.bytes().data(), readback_->data, image.bytes().size());
    return image;
  }

 private:
  [[nodiscard]] pl_frame tile_at(const Rect& viewport) const {
    pl_frame target{.num_planes = 1, .repr = pl_color_repr_rgb, .color = pl_color_space_bt709};
    target.planes[0] = {.texture = attachment_.get(), .components = 4, .component_mapping = {0, 1, 2, 3}};
    target.crop = {static_cast<float>(viewport.x), static_cast<float>(viewport.y),
                   static_cast<float>(viewport.x + viewport.width), static_cast<float>(viewport.y + viewport.height)};
    return target;
  }

  pl_gpu gpu_;
  FrameRing ring_;
  Kept<pl_renderer> renderer_;
  Kept<pl_tex> attachment_;
  Kept<pl_buf> readback_;
  std::vector<PlaceboCamera> cameras_;
  pl_render_params rendering_ = pl_render_fast_params;
};

}  // namespace

std::unique_ptr<Wall> make_placebo_wall(const SharedDevice& device, PlaceboWay way) {
  return std::make_unique<PlaceboWall>(device, way);
}

}  // namespace yuvgpu::bench::wall
