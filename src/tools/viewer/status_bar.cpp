#include <yuvgpu/names.hpp>

#include "tools/viewer/widgets.hpp"

namespace yuvgpu::view {
namespace {

void draw_seek_bar(Controls& controls, const SourceState& state) {
  const char* action = state.ended ? "Replay###play" : "Play###play";
  if (controls.is_playing()) action = "Pause###play";
  if (ImGui::Button(action, {em(4.5), 0})) controls.play_or_pause();
  ImGui::SameLine();
  ImU64 number = controls.input.picture().number;
  const ImU64 first = state.span.value().first;
  const ImU64 last = state.span.value().last;
  // The last frame ends where the one after it would start.
  const std::string end = controls.input.timecode(last + 1);
  const float room_for_end = end.empty() ? 0 : ImGui::CalcTextSize(end.c_str()).x + ImGui::GetStyle().ItemSpacing.x;
  ImGui::SetNextItemWidth(ImGui::GetContentRegionAvail().x - room_for_end);
  if (ImGui::SliderScalar("##frame", ImGuiDataType_U64, &number, &first, &last, "",
                          ImGuiSliderFlags_NoInput | ImGuiSliderFlags_NoRoundToFormat)) {
    controls.set_paused(true);
    controls.seek(number);
  }
  if (end.empty()) return;
  ImGui::SameLine();
  faint_text(end);
}

std::string pace_of(const Controls& controls, const SourceState& state) {
  if (controls.is_playing()) return fmt::format("{:.1f} fps", controls.rate);
  return state.ended ? "ended" : "paused";
}

}  // namespace

std::vector<std::string> status_facts(const Controls& controls) {
  const SourceState state = controls.input.source().state();
  const Picture& picture = controls.input.picture();
  const Options options = controls.input.options();
  std::vector<std::string> facts;
  if (const std::string time = controls.input.timecode(picture.number); !time.empty()) facts.push_back(time);
  facts.push_back(fmt::format("frame {}", picture.number));
  if (state.span) facts.back() += fmt::format(" of {}-{}", state.span->first, state.span->last);
  if (picture.may_be_garbled) facts.emplace_back("may be garbled");
  facts.push_back(pace_of(controls, state));
  facts.push_back(fmt::format("{} {}x{}", info(picture.layout.format()).name, picture.layout.size().width,
                              picture.layout.size().height));
  facts.push_back(fmt::format("{} {} {} {}", name(options.matrix), name(options.range), name(options.siting),
                              name(options.filter)));
  facts.push_back(fmt::format("{} dropped", state.dropped));
  facts.emplace_back(name(controls.display.import_status().mode));
  if (options.converts_colour()) facts.push_back(colours_applied(options));
  if (options.deinterlace != Deinterlace::off)
    facts.push_back(fmt::format("deinterlaced by {}", name(options.deinterlace)));
  if (const auto scaler = controls.input.chosen_scaler()) facts.push_back(fmt::format("scaled by {}", name(*scaler)));
  if (controls.delay)
    facts.push_back(fmt::format("{:.0f} ms delay", std::chrono::duration<double, std::milli>(*controls.delay).count()));
  if (controls.zoom.factor() > 0) facts.push_back(fmt::format("{}x", controls.zoom.factor()));
  return facts;
}

int draw_status_bar(Controls& controls, Size window, int width) {
  const SourceState state = controls.input.source().state();
  ImGui::SetNextWindowPos(to_gui({0, window.height}), ImGuiCond_Always, {0, 1});
  ImGui::SetNextWindowSize(to_gui({width, 0}));
  ImGui::Begin("status", nullptr, fixed_window | ImGuiWindowFlags_NoScrollbar);
  if (state.can_seek()) draw_seek_bar(controls, state);
  bool first = true;
  for (const std::string& fact : status_facts(controls)) {
    if (!std::exchange(first, false)) flow(ImGui::CalcTextSize(fact.c_str()).x, em(1.4));
    text(fact);
  }
  const char* hint = "h: keys  i: panel";
  flow(ImGui::CalcTextSize(hint).x, em(1.4));
  faint_text(hint);
  const float height = ImGui::GetWindowHeight();
  ImGui::End();
  return static_cast<int>(height);
}

void draw_captions(Controls& controls, Rect room) {
  const std::string_view notice = controls.notice();
  const bool names_view = is_captioned(controls.view);
  if (notice.empty() && !names_view) return;
  ImGui::SetNextWindowPos({static_cast<float>(room.x) + em(0.6), static_cast<float>(room.y) + em(0.6)});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, em(0.3));
  ImGui::Begin("captions", nullptr, fixed_window | ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoInputs);
  if (names_view) text(name_of(controls.view));
  for (const auto& [colour, meaning] : marks_of(controls.view)) {
    swatch(IM_COL32(colour[0], colour[1], colour[2], 255));
    faint_text(meaning);
  }
  ImGui::PushTextWrapPos(std::clamp(static_cast<float>(room.width) - em(2), em(4), em(46)));
  if (!notice.empty()) text(notice, warning_colour);
  ImGui::PopTextWrapPos();
  ImGui::End();
  ImGui::PopStyleVar();
}

}  // namespace yuvgpu::view
