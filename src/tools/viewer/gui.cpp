#include "tools/viewer/gui.hpp"

#include <imgui.h>

#include <cmath>
#include <utility>

#include "os/file.hpp"
#include "os/program.hpp"
#include "tools/viewer/gui_input.hpp"

namespace yuvgpu::view {
namespace {

/// Figures line up in a monospaced font.
void load_font(float scale) {
  constexpr float height = 15;
  constexpr float built_in_height = 13;  // It is drawn for multiples of this.
  ImFontAtlas& fonts = *ImGui::GetIO().Fonts;
  fonts.Clear();
  for (const std::string& path : os::monospaced_fonts()) {
    std::error_code ignored;
    if (fonts.Fonts.empty() && os::File::open_to_read(path, ignored))
      fonts.AddFontFromFileTTF(path.c_str(), std::round(height * scale));
  }
  if (fonts.Fonts.empty()) {
    ImFontConfig config;
    config.SizePixels = built_in_height * std::max(std::round(scale), 1.0F);
    fonts.AddFontDefault(&config);
  }
  fonts.Build();
}

void set_style(float scale) {
  ImGuiStyle& style = ImGui::GetStyle();
  style = ImGuiStyle();
  style.WindowPadding = {10, 8};
  style.FramePadding = {6, 3};
  style.ItemSpacing = {8, 5};
  style.WindowBorderSize = style.PopupBorderSize = 0;
  style.FrameRounding = style.GrabRounding = style.PopupRounding = 3;
  style.WindowMinSize = {8, 8};
  style.ScaleAllSizes(scale);
  style.Colors[ImGuiCol_WindowBg] = style.Colors[ImGuiCol_PopupBg] = ImColor(24, 26, 30, 240);
  style.Colors[ImGuiCol_TextDisabled] = ImColor(150, 156, 166);
  style.Colors[ImGuiCol_FrameBg] = style.Colors[ImGuiCol_Button] = ImColor(52, 57, 66);
  style.Colors[ImGuiCol_Header] = ImColor(44, 78, 122);
}

Gui& gui_of(GLFWwindow* window) { return *static_cast<Gui*>(glfwGetWindowUserPointer(window)); }

/// GLFW gives the pointer in units of its own, which on Wayland are larger than pixels.
Place pixels_per_unit(GLFWwindow* window) {
  Size units;
  Size pixels;
  glfwGetWindowSize(window, &units.width, &units.height);
  glfwGetFramebufferSize(window, &pixels.width, &pixels.height);
  return units.width > 0 && units.height > 0 ? Place(pixels.width, pixels.height) / Place(units.width, units.height)
                                             : Place(1);
}

}  // namespace

GuiContext::GuiContext() {
  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  ImGui::GetIO().BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
}

GuiContext::~GuiContext() { ImGui::DestroyContext(); }

Gui::Gui(const windowing::Window& window, std::optional<float> scale) : window_(window), asked_scale_(scale) {
  follow_scale();
  connect_gui_input();
  listen();
}

bool Gui::follow_scale() {
  float of_screen = 1;
  glfwGetWindowContentScale(window_.get(), &of_screen, nullptr);
  const float wanted = asked_scale_.value_or(of_screen);
  if (std::exchange(scale_, wanted) == wanted) return false;
  load_font(scale_);
  set_style(scale_);
  return true;
}

int Gui::whole_scale() const { return std::max(static_cast<int>(std::lround(scale_)), 1); }

void Gui::listen() {
  using Kind = Event::Kind;
  GLFWwindow* window = window_.get();
  glfwSetWindowUserPointer(window, this);
  glfwSetWindowRefreshCallback(window, [](GLFWwindow* w) { gui_of(w).push({}); });
  glfwSetFramebufferSizeCallback(window, [](GLFWwindow* w, int, int) { gui_of(w).push({}); });
  glfwSetCharCallback(window, [](GLFWwindow* w, unsigned character) {
    gui_of(w).push({Kind::character, static_cast<int>(character)});
  });
  glfwSetKeyCallback(window, [](GLFWwindow* w, int key, int /*scancode*/, int action, int modifiers) {
    gui_of(w).push({.kind = Kind::key, .code = key, .action = action, .modifiers = modifiers});
  });
  glfwSetMouseButtonCallback(window, [](GLFWwindow* w, int button, int action, int modifiers) {
    gui_of(w).push({.kind = Kind::button, .code = button, .action = action, .modifiers = modifiers});
  });
  glfwSetCursorPosCallback(window, [](GLFWwindow* w, double x, double y) {
    gui_of(w).push({.kind = Kind::pointer, .place = Place(x, y) * pixels_per_unit(w)});
  });
  glfwSetCursorEnterCallback(window, [](GLFWwindow* w, int entered) {
    if (entered == GLFW_FALSE) gui_of(w).push({Kind::leave});
  });
  glfwSetScrollCallback(window, [](GLFWwindow* w, double x, double y) {
    gui_of(w).push({.kind = Kind::scroll, .place = {x, y}});
  });
  glfwSetDropCallback(window, [](GLFWwindow* w, int count, const char** paths) {
    if (count > 0) gui_of(w).push({.kind = Kind::drop, .path = paths[0]});
  });
}

void Gui::push(Event event) {
  const bool only_latest_matters = event.kind == Event::Kind::pointer || event.kind == Event::Kind::expose;
  if (only_latest_matters && !events_.empty() && events_.back().kind == event.kind) events_.pop_back();
  events_.push_back(std::move(event));
}

std::optional<Event> Gui::next_event() {
  if (events_.empty()) return std::nullopt;
  Event event = std::move(events_.front());
  events_.pop_front();
  tell_gui(event);
  return event;
}

void Gui::begin(Size window) {
  constexpr double shortest_frame = 1e-6;  // Dear ImGui takes no frame that lasts no time.
  const double now = glfwGetTime();
  ImGuiIO& io = ImGui::GetIO();
  io.DeltaTime = static_cast<float>(std::max(now - std::exchange(last_begun_, now), shortest_frame));
  io.DisplaySize = {static_cast<float>(window.width), static_cast<float>(window.height)};
  ImGui::NewFrame();
}

ImDrawData* Gui::end() {
  ImGui::Render();
  return ImGui::GetDrawData()->TotalVtxCount > 0 ? ImGui::GetDrawData() : nullptr;
}

void Gui::make_room() const {
  // A new size would change a filled monitor's mode, and Wayland forbids one for a maximised window.
  const bool is_full_screen = glfwGetWindowMonitor(window_.get()) != nullptr;
  if (is_full_screen || glfwGetWindowAttrib(window_.get(), GLFW_MAXIMIZED) == GLFW_TRUE) return;
  const Place least = Place(760, 560) * static_cast<double>(scale_) / pixels_per_unit(window_.get());
  Size now;
  glfwGetWindowSize(window_.get(), &now.width, &now.height);
  const Size enough{std::max(now.width, static_cast<int>(least.x)), std::max(now.height, static_cast<int>(least.y))};
  if (enough != now) glfwSetWindowSize(window_.get(), enough.width, enough.height);
}

}  // namespace yuvgpu::view
