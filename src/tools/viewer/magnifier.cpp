#include <cmath>
#include <glm/common.hpp>
#include <set>

#include "tools/viewer/widgets.hpp"

namespace yuvgpu::view {
namespace {

constexpr ImU32 chroma_colour = IM_COL32(255, 170, 60, 255);
constexpr ImU32 backing = IM_COL32(0, 0, 0, 170);

/// Text that can be read on any picture, hanging from the middle of its top.
void label(ImDrawList& list, Place top, const std::string& words, ImU32 colour) {
  const ImVec2 size = ImGui::CalcTextSize(words.c_str());
  const ImVec2 corner = to_gui(glm::floor(top - Place(size.x / 2, 0)));
  list.AddRectFilled({corner.x - em(0.15), corner.y}, {corner.x + size.x + em(0.15), corner.y + size.y}, backing);
  list.AddText(corner, colour, words.c_str());
}

/// `offset` moves the lines right and down.
void draw_grid(ImDrawList& list, const Framing& framing, ImU32 line, double offset) {
  const Rect seen = framing.visible();
  const auto corner = [&](int x, int y) { return glm::round(framing.to_window({x, y})) + offset; };
  for (int x = seen.x; x <= seen.x + seen.width; ++x)
    list.AddRectFilled(to_gui(corner(x, seen.y)), to_gui(corner(x, seen.y + seen.height) + Place(1, 0)), line);
  for (int y = seen.y; y <= seen.y + seen.height; ++y)
    list.AddRectFilled(to_gui(corner(seen.x, y)), to_gui(corner(seen.x + seen.width, y) + Place(0, 1)), line);
}

void draw_chroma_sample(ImDrawList& list, const Analysis& analysis, const Framing& framing, Point sample,
                        bool with_codes) {
  constexpr int corners = 4;
  const Place place = framing.to_window(analysis.chroma_place(sample));
  const float radius = em(with_codes ? 0.34 : 0.2);
  list.AddNgonFilled(to_gui(place), radius + em(0.12), IM_COL32_BLACK, corners);
  list.AddNgonFilled(to_gui(place), radius, chroma_colour, corners);
  if (!with_codes) return;
  // Luma's codes are at the top of each pixel, so these go where the bottom of one is.
  const bool between_rows = glm::fract(analysis.chroma_place(sample).y) == 0;
  const double gap = 1.3 * radius;
  label(list, place + Place(0, between_rows ? -gap - 2 * ImGui::GetTextLineHeight() : gap),
        fmt::format("U{}\nV{}", analysis.code(Channel::u, sample), analysis.code(Channel::v, sample)), chroma_colour);
}

void describe_colour(const char* whose, const Rgba& colour) {
  swatch(ImGui::ColorConvertFloat4ToU32(
      {static_cast<float>(colour[0]), static_cast<float>(colour[1]), static_cast<float>(colour[2]), 1}));
  constexpr double white = 255;
  text(fmt::format("{} {:5.1f} {:5.1f} {:5.1f}", whose, white * colour[0], white * colour[1], white * colour[2]));
}

}  // namespace

void draw_magnifier(Controls& controls, const Framing& framing) {
  // A tiny picture that fills the window is still shown clean.
  const double cell = controls.zoom.factor() > 0 ? std::min(framing.scale.x, framing.scale.y) : 0;
  if (cell < em(1)) return;
  const bool with_codes = cell >= em(4);
  const Analysis& analysis = controls.analysis();
  ImDrawList& list = *ImGui::GetBackgroundDrawList();
  const Rect room = framing.room;
  list.PushClipRect(to_gui({room.x, room.y}), to_gui({room.x + room.width, room.y + room.height}));
  // A dark line beside a light one shows on any colour.
  draw_grid(list, framing, IM_COL32(0, 0, 0, 90), 0);
  draw_grid(list, framing, IM_COL32(255, 255, 255, 45), -1);

  const Channel shown = controls.view == View::alpha && controls.offers(View::alpha) ? Channel::a : Channel::y;
  std::set<std::pair<int, int>> chroma_samples;
  const Rect seen = framing.visible();
  for (int y = seen.y; y < seen.y + seen.height; ++y) {
    for (int x = seen.x; x < seen.x + seen.width; ++x) {
      if (!analysis.has_samples_at({x, y})) continue;
      const Point chroma = analysis.sample_at(Channel::u, {x, y});
      if (analysis.storage().has(Channel::u)) chroma_samples.emplace(chroma.x, chroma.y);
      if (with_codes)
        label(list, framing.to_window({x + 0.5, y + 0.15}),
              std::to_string(analysis.code(shown, analysis.sample_at(shown, {x, y}))), IM_COL32_WHITE);
    }
  }
  for (const auto& [x, y] : chroma_samples) draw_chroma_sample(list, analysis, framing, {x, y}, with_codes);
  list.PopClipRect();
}

void draw_probe(Controls& controls, Point pixel) {
  const Analysis& analysis = controls.analysis();
  const FrameLayout& layout = controls.input.picture().layout;
  ImGui::BeginTooltip();
  const Point stored = analysis.sample_at(Channel::y, pixel);
  text(fmt::format("x {}  y {}", stored.x, stored.y));
  for (const Channel channel : all_channels) {
    if (!analysis.storage().has(channel)) continue;
    const Point sample = analysis.sample_at(channel, pixel);
    text(fmt::format("{} {:5}", letter_of(channel), analysis.code(channel, sample)));
    ImGui::SameLine();
    const int buffer = layout.plane(analysis.storage()[channel].plane).buffer;
    faint_text(fmt::format(" at byte {}{}", analysis.offset(channel, sample),
                           layout.buffer_count() > 1 ? fmt::format(" of buffer {}", buffer) : ""));
  }
  const RgbImage* theirs = controls.theirs();
  describe_colour(theirs != nullptr ? "right " : "RGB", analysis.colour(pixel));
  if (theirs != nullptr) describe_colour("theirs", theirs->at(pixel.x, pixel.y));
  ImGui::EndTooltip();
}

void draw_wipe_line(Rect room, int x) {
  ImDrawList& list = *ImGui::GetBackgroundDrawList();
  list.AddRectFilled(to_gui({x - 1, room.y}), to_gui({x + 1, room.y + room.height}), IM_COL32_WHITE);
  const Place top(x, static_cast<float>(room.y) + em(0.6));
  label(list, top - Place(em(2.4), 0), "yuvgpu", IM_COL32_WHITE);
  label(list, top + Place(em(2.4), 0), "theirs", IM_COL32_WHITE);
}

}  // namespace yuvgpu::view
