#pragma once

#include <imgui.h>

#include "tools/viewer/controls.hpp"

// The parts of the interface. Each is called between Gui::begin() and Gui::end().
namespace yuvgpu::view {

/// What the status bar says. A small window has room for few of them, so those that matter most come first.
std::vector<std::string> status_facts(const Controls& controls);
/// Along the bottom, from the left edge to `width`. Gives its height.
int draw_status_bar(Controls& controls, Size window, int width);
/// At the top left of the room: the view's name and marks, and any notice.
void draw_captions(Controls& controls, Rect room);

/// Whether those two and the probe would cover much of this window. The next two then take their place.
bool is_small(Size window);
/// Along the bottom: as much as fits of the status or of the probed pixel's codes, over a seek bar.
void draw_status_line(Controls& controls, Size window, std::optional<Point> probed);
/// At the top left: as much as fits of any notice, or else the view's name.
void draw_caption_line(Controls& controls, Size window);

int side_panel_width();
void draw_side_panel(Controls& controls, Size window);

/// The grid, the codes and the chroma samples, once pixels are large enough for them.
void draw_magnifier(Controls& controls, const Framing& framing);
/// Beside the pointer: all about this pixel of the picture.
void draw_probe(Controls& controls, Point pixel);
void draw_wipe_line(Rect room, int x);

void draw_help(Size window);
/// The same, for --help.
std::string keys_help();

inline constexpr ImGuiWindowFlags fixed_window = ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize |
                                                 ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoFocusOnAppearing;
inline constexpr ImU32 warning_colour = IM_COL32(255, 200, 90, 255);

inline ImVec2 to_gui(Place place) { return {static_cast<float>(place.x), static_cast<float>(place.y)}; }
/// Lengths go by the height of the font, so that they grow with it.
inline float em(double lengths) { return static_cast<float>(lengths) * ImGui::GetFontSize(); }

inline void text(std::string_view words) { ImGui::TextUnformatted(words.data(), words.data() + words.size()); }
inline void text(std::string_view words, ImU32 colour) {
  ImGui::PushStyleColor(ImGuiCol_Text, colour);
  text(words);
  ImGui::PopStyleColor();
}
inline void faint_text(std::string_view words) { text(words, ImGui::GetColorU32(ImGuiCol_TextDisabled)); }

/// A square of colour, as tall as text, with room for more on the line.
inline void swatch(ImU32 colour) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  ImGui::GetWindowDrawList()->AddRectFilled(corner, {corner.x + em(1), corner.y + em(1)}, colour);
  ImGui::Dummy({em(1), em(1)});
  ImGui::SameLine();
}

/// Stays on the line if an item this wide fits there.
inline void flow(float width, float gap) {
  ImGui::SameLine(0, gap);
  if (ImGui::GetContentRegionAvail().x < width) ImGui::NewLine();
}

/// Whether a view is named on the picture. The wipe has labels of its own.
inline bool is_captioned(View view) { return view != View::colour && view != View::wipe; }

inline const char* letter_of(Channel channel) { return std::array{"Y", "U", "V", "A"}[to_size(channel)]; }

}  // namespace yuvgpu::view
