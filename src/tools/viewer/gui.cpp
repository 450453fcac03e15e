#include "tools/viewer/gui.hpp"

#include <backends/imgui_impl_glfw.h>
#include <imgui.h>
#include <unistd.h>

#include <array>
#include <cmath>

namespace yuvgpu::view {
namespace {

/// Figures line up in a monospaced font. These are Debian's, Fedora's and Arch's places for one.
constexpr std::array font_paths{"/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf",
                                "/usr/share/fonts/dejavu-sans-mono-fonts/DejaVuSansMono.ttf",
                                "/usr/share/fonts/TTF/DejaVuSansMono.ttf"};

void load_font(float scale) {
  constexpr float height = 15;
  constexpr float built_in_height = 13;  // It is drawn for multiples of this.
  ImFontAtlas& fonts = *ImGui::GetIO().Fonts;
  for (const char* path : font_paths) {
    if (fonts.Fonts.empty() && ::access(path, R_OK) == 0) fonts.AddFontFromFileTTF(path, std::round(height * scale));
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

Gui::Gui(const windowing::Window& window, std::optional<float> scale) : window_(window) {
  glfwGetWindowContentScale(window.get(), &scale_, nullptr);
  scale_ = scale.value_or(scale_);
  load_font(scale_);
  set_style(scale_);
  ImGui_ImplGlfw_InitForOther(window.get(), false);
  listen();
}

Gui::~Gui() { ImGui_ImplGlfw_Shutdown(); }

void Gui::listen() {
  using Kind = Event::Kind;
  GLFWwindow* window = window_.get();
  glfwSetWindowUserPointer(window, this);
  glfwSetWindowRefreshCallback(window, [](GLFWwindow* w) { gui_of(w).push({}); });
  glfwSetFramebufferSizeCallback(window, [](GLFWwindow* w, int, int) { gui_of(w).push({}); });
  glfwSetCharCallback(window, [](GLFWwindow* w, unsigned character) {
    gui_of(w).push({Kind::character, static_cast<int>(character)});
  });
  glfwSetKeyCallback(window, [](GLFWwindow* w, int key, int scancode, int action, int modifiers) {
    gui_of(w).push({.kind = Kind::key, .code = key, .action = action, .scancode = scancode, .modifiers = modifiers});
  });
  glfwSetMouseButtonCallback(window, [](GLFWwindow* w, int button, int action, int) {
    gui_of(w).push({Kind::button, button, action});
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
  GLFWwindow* window = window_.get();
  switch (event.kind) {
    case Event::Kind::character: ImGui_ImplGlfw_CharCallback(window, static_cast<unsigned>(event.code)); break;
    case Event::Kind::key:
      ImGui_ImplGlfw_KeyCallback(window, event.code, event.scancode, event.action, event.modifiers);
      break;
    case Event::Kind::button: ImGui_ImplGlfw_MouseButtonCallback(window, event.code, event.action, 0); break;
    case Event::Kind::scroll: ImGui_ImplGlfw_ScrollCallback(window, event.place.x, event.place.y); break;
    case Event::Kind::pointer: pointer_ = event.place; break;
    case Event::Kind::leave: pointer_.reset(); break;
    default: break;
  }
  return event;
}

void Gui::begin(Size window) {
  ImGui_ImplGlfw_NewFrame();
  ImGuiIO& io = ImGui::GetIO();
  io.DisplaySize = {static_cast<float>(window.width), static_cast<float>(window.height)};
  io.DisplayFramebufferScale = {1, 1};
  io.MousePos =
      pointer_ ? ImVec2(static_cast<float>(pointer_->x), static_cast<float>(pointer_->y)) : ImVec2(-FLT_MAX, -FLT_MAX);
  ImGui::NewFrame();
}

ImDrawData* Gui::end() {
  ImGui::Render();
  return ImGui::GetDrawData()->TotalVtxCount > 0 ? ImGui::GetDrawData() : nullptr;
}

void Gui::make_room() const {
  const Place least = Place(760, 560) * static_cast<double>(scale_) / pixels_per_unit(window_.get());
  Size now;
  glfwGetWindowSize(window_.get(), &now.width, &now.height);
  const Size enough{std::max(now.width, static_cast<int>(least.x)), std::max(now.height, static_cast<int>(least.y))};
  if (enough != now) glfwSetWindowSize(window_.get(), enough.width, enough.height);
}

}  // namespace yuvgpu::view
