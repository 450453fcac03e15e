#include "tools/viewer/widgets.hpp"

namespace yuvgpu::view {
namespace {

struct KeyHelp {
  const char* keys;
  const char* action;
};

constexpr std::array<KeyHelp, 24> key_help{{
    {"h ? F1", "show these keys"},
    {"i", "the panel: histogram, colour, layout, camera mode"},
    {"F F11", "full screen, and back"},
    {"pointer", "the status bar, and the codes under the pointer"},
    {"space", "pause, play, or play again"},
    {". ,", "one frame on, one back"},
    {"PgDn PgUp", "ten frames on, ten back"},
    {"Home End", "the first frame, the last"},
    {"+ - wheel", "zoom at the pointer; from 16x, a grid; from 64x, codes"},
    {"0", "fit the window"},
    {"drag, arrows", "move the picture"},
    {"y u v a", "one channel alone; again for colour"},
    {"o", "mark samples outside the limited range"},
    {"w d", "with --against: a wipe, which dragging moves; a heat map"},
    {"s m r f", "the next siting, matrix, range, filter"},
    {"S", "the next scaler: nearest, bilinear, bicubic, lanczos, auto"},
    {"b", "ignore alpha; again for the chequerboard"},
    {"t", "HDR and wide gamuts as they are coded; again for sRGB"},
    {"x", "the next deinterlacer: off, bob, adaptive"},
    {"n", "a raw file's next likely reading"},
    {"[ ] { }", "a raw file's width, less and more; its stride"},
    {"c", "copy the command that gives this picture"},
    {"p", "save a PNG"},
    {"q Esc", "quit; Esc first leaves these keys and full screen"},
}};

}  // namespace

std::string keys_help() {
  std::string help = "Keys:";
  for (const auto& [keys, action] : key_help) help += fmt::format("\n  {:<14}{}", keys, action);
  return help + "\nA file can be dropped on the window.";
}

void draw_help(Size window) {
  ImGui::SetNextWindowPos(to_gui(Place(window.width / 2, window.height / 2)), ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::SetNextWindowFocus();
  ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, em(0.4));
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {em(1.4), em(1.2)});
  ImGui::Begin("help", nullptr, fixed_window | ImGuiWindowFlags_AlwaysAutoResize);
  for (const auto& [keys, action] : key_help) {
    text(fmt::format("{:>12} ", keys), IM_COL32(130, 185, 255, 255));
    ImGui::SameLine();
    text(action);
  }
  ImGui::Spacing();
  faint_text(fmt::format("{:>12}  A file can be dropped on the window.", ""));
  ImGui::End();
  ImGui::PopStyleVar(2);
}

}  // namespace yuvgpu::view
