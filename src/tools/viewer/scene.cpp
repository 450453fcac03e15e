// How the viewer puts the picture into the window. There are three ways:
//
//   fitted     A stream draws it, as it would in any player.
//   resampled  What is visible is converted and scaled to the window's own pixels, and then copied.
//   blitted    It is converted or drawn at its own size or less, and the copy enlarges it.

#include "format/rectangles.hpp"
#include "tools/viewer/viewer.hpp"

namespace yuvgpu::view {
namespace {

/// From this zoom on there is a grid, and each pixel is a square whatever the scaler.
constexpr int least_factor_with_grid = 16;

void resample(Scene& scene, const Framing& placed) {
  const Rect area = intersection(placed.area(), placed.room);
  if (is_empty(area)) return;
  scene.options.scale = Size{area.width, area.height};
  if (area != placed.area()) {
    const Place corner = placed.to_picture({area.x, area.y});
    scene.options.region = Region{corner.x, corner.y, area.width / placed.scale.x, area.height / placed.scale.y};
  }
  scene.video = {{{0, 0, area.width, area.height}, area}};
}

}  // namespace

void Viewer::place_picture(Scene& scene) {
  if (controls_.shows_chequerboard()) {
    constexpr int usual_side = 8;
    scene.chequerboard = usual_side * gui_.whole_scale();
    scene.options.weighs_by_alpha = true;
  }
  const int factor = controls_.zoom.factor();
  const bool uses_scaler = factor == 0 || (input_.chosen_scaler() && factor < least_factor_with_grid);
  // With --scale, the picture to look at is the one that has been scaled already.
  const bool can_resample = controls_.view == View::colour && !input_.arguments().has("--scale");
  if (!uses_scaler || !can_resample) return blit_picture(scene);
  if (factor == 0 && !scene.chequerboard) scene.fitted = fitted(framing());
  if (!scene.fitted) resample(scene, framing());
}

/// Empty where the picture has a setting that drawing does not take.
std::optional<Fitted> Viewer::fitted(const Framing& placed) const {
  const Options options = input_.options();
  const bool has_plain_matrix = options.matrix != Matrix::chroma_derived || options.converts_colour();
  const bool has_plain_filters = options.filter == Filter::bilinear && options.antialias;
  if (!has_plain_matrix || !has_plain_filters || input_.arguments().has("--crop")) return std::nullopt;
  // At its own size each pixel can be read off the screen, so it is exact.
  const Quality usual = placed.shown() == placed.picture ? Quality::exact : Quality::display;
  return Fitted{placed.area(),
                {.fit = Fit::stretch,
                 .quality = cli::given_in(input_.arguments()).get(option::quality).value_or(usual),
                 .deinterlace = options.deinterlace,
                 .second_field = shows_second_field_,
                 .scaler = options.scaler,
                 .brightness = options.brightness,
                 .contrast = options.contrast,
                 .saturation = options.saturation}};
}

void Viewer::blit_picture(Scene& scene) {
  // A blit enlarges for nothing, but would alias if it reduced. So whoever makes the picture makes it small enough.
  Framing placed = framing();
  const Size made{std::min(placed.picture.width, placed.shown().width),
                  std::min(placed.picture.height, placed.shown().height)};
  if (made != placed.picture) scene.options.scale = made;
  placed = placed.resized(made);
  scene.smooth = controls_.zoom.factor() == 0 && placed.shown() != made && scene.options.scaler != Scaler::nearest;

  const bool compares = controls_.view == View::wipe || controls_.view == View::heat;
  const RgbImage* theirs = compares ? controls_.theirs() : nullptr;
  const View view = compares && theirs == nullptr ? View::colour : controls_.view;
  if (view == View::colour) {
    scene.video = placed.patches(room_);
    return;
  }
  // The GPU's picture is left of this, and the CPU's right of it.
  const int border = view == View::wipe ? wipe_column() : room_.x;
  scene.video = placed.patches({room_.x, room_.y, border - room_.x, room_.height});
  const std::pair subject(input_.revision(), view);
  if (!drawn_ || drawn_->size() != made || drawn_for_ != subject)
    drawn_ = draw_view(view, controls_.analysis(), theirs, made);
  drawn_for_ = subject;
  scene.drawn = &*drawn_;
  scene.drawn_patches = placed.patches({border, room_.y, room_.x + room_.width - border, room_.height});
}

}  // namespace yuvgpu::view
