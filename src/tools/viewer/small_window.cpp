// What is drawn over the picture in a small window: at most one line at the bottom and one at the top.

#include <cmath>

#include "base/text.hpp"
#include "tools/viewer/widgets.hpp"

namespace yuvgpu::view {
namespace {

constexpr ImGuiWindowFlags line_window = fixed_window | ImGuiWindowFlags_NoScrollbar;

double margin() { return std::round(em(0.15)); }
double line_height() { return ImGui::GetTextLineHeight() + margin(); }
double width_of(const std::string& words) { return ImGui::CalcTextSize(words.c_str()).x; }

void begin_line(const char* name, Place corner, double width, ImGuiWindowFlags flags) {
  ImGui::SetNextWindowPos(to_gui(corner));
  ImGui::SetNextWindowSize(to_gui({width, line_height()}));
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, ImVec2(0, 0));
  ImGui::Begin(name, nullptr, flags);
  ImGui::PopStyleVar();
}

void write_line(Place corner, const std::string& words, ImU32 colour) {
  ImGui::GetWindowDrawList()->AddText(to_gui(corner + Place(margin(), margin() / 2)), colour, words.c_str());
}

/// The line's background is the seek bar. Its filled part has been played.
void draw_progress(Controls& controls, FrameSpan span, Place corner, Place size) {
  const auto steps = static_cast<double>(span.last - span.first);
  const std::size_t shown = controls.input.picture().number;
  ImGui::InvisibleButton("seek", to_gui(size));
  if (ImGui::IsItemActive() && ImGui::IsMousePosValid()) {
    const double part = std::clamp((ImGui::GetIO().MousePos.x - corner.x) / size.x, 0.0, 1.0);
    const std::size_t wanted = span.first + static_cast<std::size_t>(std::lround(part * steps));
    controls.set_paused(true);
    if (wanted != shown) controls.seek(wanted);
  }
  const double played = static_cast<double>(shown - span.first) / steps;
  ImGui::GetWindowDrawList()->AddRectFilled(to_gui(corner), to_gui(corner + size * Place(played, 1)),
                                            ImGui::GetColorU32(ImGuiCol_Header));
}

/// Such as "Y81", "U90", "V240" and "at 12,34".
std::vector<std::string> codes_at(const Analysis& analysis, Point pixel) {
  std::vector<std::string> codes;
  for (const Channel channel : all_channels) {
    if (analysis.storage().has(channel))
      codes.push_back(letter_of(channel) + std::to_string(analysis.code(channel, analysis.sample_at(channel, pixel))));
  }
  const Point stored = analysis.sample_at(Channel::y, pixel);
  codes.push_back(fmt::format("at {},{}", stored.x, stored.y));
  return codes;
}

/// The first of these, and those after it that fit whole.
std::string joined_to_fit(const std::vector<std::string>& items, std::string_view gap, double width) {
  std::string line;
  for (const std::string& item : items) {
    std::string longer = line;
    append_item(longer, item, gap);
    if (!line.empty() && width_of(longer) > width) break;
    line = longer;
  }
  return line;
}

std::string shortened_to_fit(std::string words, double width) {
  if (width_of(words) <= width) return words;
  while (!words.empty() && width_of(words + "...") > width) words.pop_back();
  return words + "...";
}

}  // namespace

bool is_small(Size window) {
  return static_cast<float>(window.width) < em(40) || static_cast<float>(window.height) < em(22);
}

void draw_status_line(Controls& controls, Size window, std::optional<Point> probed) {
  const SourceState state = controls.input.source().state();
  const Place size(window.width, line_height());
  const Place corner(0, window.height - size.y);
  begin_line("status line", corner, size.x, line_window);
  if (state.can_seek()) draw_progress(controls, state.span.value(), corner, size);

  // Codes cannot be read while they change with each frame.
  const bool shows_codes = probed && !controls.is_playing();
  const double room = size.x - 2 * margin();
  const std::string line = shows_codes ? joined_to_fit(codes_at(controls.analysis(), *probed), " ", room)
                                       : joined_to_fit(status_facts(controls), "  ", room);
  write_line(corner, line, ImGui::GetColorU32(ImGuiCol_Text));
  ImGui::End();
}

void draw_caption_line(Controls& controls, Size window) {
  const std::string_view notice = controls.notice();
  if (notice.empty() && !is_captioned(controls.view)) return;
  const std::string_view words = notice.empty() ? name_of(controls.view) : notice;
  const std::string line = shortened_to_fit(std::string(words), window.width - 2 * margin());
  begin_line("caption line", Place(0), width_of(line) + 2 * margin(), line_window | ImGuiWindowFlags_NoInputs);
  write_line(Place(0), line, notice.empty() ? ImGui::GetColorU32(ImGuiCol_Text) : warning_colour);
  ImGui::End();
}

}  // namespace yuvgpu::view
