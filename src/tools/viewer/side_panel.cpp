#include <cmath>
#include <yuvgpu/names.hpp>

#include "base/text.hpp"
#include "tools/viewer/widgets.hpp"

namespace yuvgpu::view {
namespace {

void heading(std::string_view words) {
  ImGui::Spacing();
  ImGui::Separator();
  faint_text(words);
}

void draw_view_buttons(Controls& controls) {
  for (const View view :
       {View::colour, View::y, View::u, View::v, View::alpha, View::outside_range, View::wipe, View::heat}) {
    if (!controls.offers(view)) continue;
    const std::string label(name_of(view));
    if (view != View::colour) flow(ImGui::CalcTextSize(label.c_str()).x + em(1), em(0.3));
    ImGui::PushStyleColor(ImGuiCol_Button,
                          ImGui::GetColorU32(controls.view == view ? ImGuiCol_Header : ImGuiCol_Button));
    if (ImGui::Button(label.c_str())) controls.view = view;
    ImGui::PopStyleColor();
  }
}

/// Heights go by the square root of the counts, so that a few stray samples can be seen beside many.
void draw_histogram(const Analysis& analysis, Channel channel) {
  constexpr std::array<ImU32, 4> colours{IM_COL32(215, 218, 224, 255), IM_COL32(110, 165, 255, 255),
                                         IM_COL32(255, 130, 160, 255), IM_COL32(150, 150, 150, 255)};
  const Histogram& histogram = analysis.histogram(channel);
  const CodeSpan limited = analysis.limited_range(channel);
  text(fmt::format("{} {}-{}", letter_of(channel), histogram.found.least, histogram.found.most));
  if (histogram.outside > 0) {
    ImGui::SameLine();
    text(fmt::format("{} outside {}-{}", histogram.outside, limited.least, limited.most), warning_colour);
  }

  const Place size(ImGui::GetContentRegionAvail().x, em(2.4));
  const Place corner(ImGui::GetCursorScreenPos().x, ImGui::GetCursorScreenPos().y);
  // Its arguments are parts of the width and of the height.
  const auto bar = [&](double left, double right, double height, ImU32 colour) {
    ImGui::GetWindowDrawList()->AddRectFilled(to_gui(corner + size * Place(left, 1 - height)),
                                              to_gui(corner + size * Place(right, 1)), colour);
  };
  const double codes = std::exp2(analysis.storage()[channel].depth);
  bar(0, 1, 1, IM_COL32(92, 62, 24, 255));
  bar(limited.least / codes, (limited.most + 1) / codes, 1, IM_COL32(10, 11, 13, 255));
  const auto tallest = static_cast<double>(std::ranges::max(histogram.counts));
  constexpr double bin_width = 1.0 / Histogram::bins;
  for (std::size_t bin = 0; bin < Histogram::bins; ++bin) {
    if (histogram.counts[bin] == 0) continue;
    const double height = std::max(std::sqrt(static_cast<double>(histogram.counts[bin]) / tallest), 1 / size.y);
    bar(static_cast<double>(bin) * bin_width, static_cast<double>(bin + 1) * bin_width, height,
        colours[to_size(channel)]);
  }
  ImGui::Dummy(to_gui(size));
}

/// `skipped` leaves out the first values.
template <class Enum>
void draw_choice(Input& input, const std::string& label, Enum now, std::size_t skipped = 0) {
  if (!ImGui::BeginCombo(label.c_str(), name(now).data())) return;
  for (const Enum value : all<Enum>().subspan(skipped)) {
    if (ImGui::Selectable(name(value).data(), value == now)) input.set_colour("--" + label, name(value));
  }
  ImGui::EndCombo();
}

void draw_colour(Input& input) {
  const Options now = input.options();
  draw_choice(input, "matrix", now.matrix, 1);
  draw_choice(input, "range", now.range);
  draw_choice(input, "siting", now.siting);
  draw_choice(input, "filter", now.filter);
}

void draw_scaler_choice(Input& input) {
  if (!ImGui::BeginCombo("scaler", name_of(input.chosen_scaler()).data())) return;
  for (const std::optional<Scaler> choice : scaler_choices) {
    if (ImGui::Selectable(name_of(choice).data(), choice == input.chosen_scaler())) input.choose_scaler(choice);
  }
  ImGui::EndCombo();
}

void draw_format_choice(Controls& controls) {
  static std::array<char, 32> wanted{};
  const Format now = controls.input.picture().layout.format();
  if (!ImGui::BeginCombo("format", info(now).name.data(), ImGuiComboFlags_HeightLarge)) return;
  if (ImGui::IsWindowAppearing()) {
    wanted = {};
    ImGui::SetKeyboardFocusHere();
  }
  ImGui::SetNextItemWidth(-FLT_MIN);
  bool takes_first = ImGui::InputTextWithHint("##wanted", "type to search", wanted.data(), wanted.size(),
                                              ImGuiInputTextFlags_EnterReturnsTrue);
  for (const FormatInfo& format : formats()) {
    if (!contains_any_case(format.name, wanted.data()) && !contains_any_case(format.ffmpeg_name, wanted.data()))
      continue;
    if (ImGui::Selectable(format.name.data(), format.format == now) || std::exchange(takes_first, false)) {
      controls.change_layout({{"--format", std::string(format.name)}});
      ImGui::CloseCurrentPopup();
    }
  }
  ImGui::EndCombo();
}

void draw_layout(Controls& controls) {
  const FrameLayout layout = controls.input.picture().layout;
  const auto changed = [](const char* label, int& value) {
    const int before = value;
    return ImGui::InputInt(label, &value, 1, 16,
                           ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll) &&
           value != before;
  };
  draw_format_choice(controls);
  Size size = layout.size();
  const bool new_width = changed("width", size.width);
  if (changed("height", size.height) || new_width)
    controls.change_layout({{"--size", fmt::format("{}x{}", size.width, size.height)}});
  if (int stride = static_cast<int>(layout.plane(0).stride); changed("stride", stride))
    controls.change_layout({{"--stride", std::to_string(stride)}});
  if (int rows = layout.stored_height(); changed("stored rows", rows))
    controls.change_layout({{"--stored-height", std::to_string(rows)}});

  const std::vector<identify::Reading>& readings = controls.input.readings();
  const auto label_of = [](const identify::Reading& reading) {
    const FrameLayout& read = reading.layout;
    return fmt::format("{:.0f}% {} {}x{}, stride {}", 100 * reading.confidence, info(read.format()).name,
                       read.size().width, read.size().height, read.plane(0).stride);
  };
  const auto shown = std::ranges::find(readings, layout, &identify::Reading::layout);
  if (readings.empty() || !ImGui::BeginCombo("readings", shown != readings.end() ? label_of(*shown).c_str() : ""))
    return;
  for (const identify::Reading& reading : readings) {
    ImGui::PushID(&reading);
    if (ImGui::Selectable(label_of(reading).c_str(), reading.layout == layout))
      controls.change_source(flags_of(reading));
    ImGui::PopID();
  }
  ImGui::EndCombo();
}

void draw_modes(Controls& controls, const std::string& now) {
  ImGui::SetNextItemWidth(-FLT_MIN);
  if (!ImGui::BeginCombo("##mode", now.c_str(), ImGuiComboFlags_HeightLarge)) return;
  for (const Mode& mode : controls.input.source().modes()) {
    if (ImGui::Selectable(mode.name.c_str(), mode.name == now)) controls.change_source(mode.flags);
  }
  ImGui::EndCombo();
}

}  // namespace

int side_panel_width() { return static_cast<int>(em(20)); }

void draw_side_panel(Controls& controls, Size window) {
  const SourceState state = controls.input.source().state();
  ImGui::SetNextWindowPos(to_gui({window.width - side_panel_width(), 0}));
  ImGui::SetNextWindowSize(to_gui({side_panel_width(), window.height}));
  ImGui::Begin("panel", nullptr, fixed_window);
  ImGui::PushItemWidth(-em(6.2));
  ImGui::PushTextWrapPos();
  if (!state.mode.empty()) draw_modes(controls, state.mode);
  if (state.is_raw) draw_layout(controls);
  draw_colour(controls.input);
  draw_scaler_choice(controls.input);
  if (ImGui::Button("Copy the command")) controls.copy_command();

  heading("View");
  draw_view_buttons(controls);
  if (controls.input.has_alpha()) ImGui::Checkbox("Chequerboard behind alpha", &controls.wants_chequerboard);

  heading("Histogram; black is limited range");
  const Analysis& analysis = controls.analysis();
  for (const Channel channel : all_channels) {
    if (analysis.storage().has(channel)) draw_histogram(analysis, channel);
  }
  if (!state.warning.empty()) {
    heading("Warning");
    text(state.warning, warning_colour);
  }
  ImGui::PopTextWrapPos();
  ImGui::PopItemWidth();
  ImGui::End();
}

}  // namespace yuvgpu::view
