#include "tools/viewer/gui_input.hpp"

#include <imgui.h>

#include <array>
#include <cfloat>

namespace yuvgpu::view {
namespace {

struct EditingKey {
  int glfw;
  ImGuiKey gui;
};

/// The keys that edit the panel's fields. The letters are for selecting, copying, pasting and undoing, with Ctrl.
constexpr std::array<EditingKey, 18> editing_keys{{
    {GLFW_KEY_TAB, ImGuiKey_Tab},
    {GLFW_KEY_LEFT, ImGuiKey_LeftArrow},
    {GLFW_KEY_RIGHT, ImGuiKey_RightArrow},
    {GLFW_KEY_UP, ImGuiKey_UpArrow},
    {GLFW_KEY_DOWN, ImGuiKey_DownArrow},
    {GLFW_KEY_HOME, ImGuiKey_Home},
    {GLFW_KEY_END, ImGuiKey_End},
    {GLFW_KEY_DELETE, ImGuiKey_Delete},
    {GLFW_KEY_BACKSPACE, ImGuiKey_Backspace},
    {GLFW_KEY_ENTER, ImGuiKey_Enter},
#if IMGUI_VERSION_NUM >= 18700
    {GLFW_KEY_KP_ENTER, ImGuiKey_KeypadEnter},
#else
    {GLFW_KEY_KP_ENTER, ImGuiKey_KeyPadEnter},
#endif
    {GLFW_KEY_ESCAPE, ImGuiKey_Escape},
    {GLFW_KEY_A, ImGuiKey_A},
    {GLFW_KEY_C, ImGuiKey_C},
    {GLFW_KEY_V, ImGuiKey_V},
    {GLFW_KEY_X, ImGuiKey_X},
    {GLFW_KEY_Y, ImGuiKey_Y},
    {GLFW_KEY_Z, ImGuiKey_Z},
}};

#if IMGUI_VERSION_NUM >= 18900
void set_key(ImGuiIO& io, EditingKey key, bool down) { io.AddKeyEvent(key.gui, down); }
void set_button(ImGuiIO& io, int button, bool down) { io.AddMouseButtonEvent(button, down); }
void set_pointer(ImGuiIO& io, float x, float y) { io.AddMousePosEvent(x, y); }
void turn_wheel(ImGuiIO& io, float distance) { io.AddMouseWheelEvent(0, distance); }

void set_modifiers(ImGuiIO& io, int modifiers) {
  io.AddKeyEvent(ImGuiMod_Ctrl, (modifiers & GLFW_MOD_CONTROL) != 0);
  io.AddKeyEvent(ImGuiMod_Shift, (modifiers & GLFW_MOD_SHIFT) != 0);
}
#else
void set_button(ImGuiIO& io, int button, bool down) { io.MouseDown[button] = down; }
void set_pointer(ImGuiIO& io, float x, float y) { io.MousePos = {x, y}; }
void turn_wheel(ImGuiIO& io, float distance) { io.MouseWheel += distance; }

void set_key(ImGuiIO& io, EditingKey key, bool down) {
  io.KeyMap[key.gui] = key.glfw;
  io.KeysDown[key.glfw] = down;
}

void set_modifiers(ImGuiIO& io, int modifiers) {
  io.KeyCtrl = (modifiers & GLFW_MOD_CONTROL) != 0;
  io.KeyShift = (modifiers & GLFW_MOD_SHIFT) != 0;
}
#endif

}  // namespace

void connect_gui_input() {
  const auto get = [](auto* /*owner*/) { return glfwGetClipboardString(nullptr); };
  const auto set = [](auto* /*owner*/, const char* words) { glfwSetClipboardString(nullptr, words); };
#if IMGUI_VERSION_NUM >= 19110
  ImGui::GetPlatformIO().Platform_GetClipboardTextFn = get;
  ImGui::GetPlatformIO().Platform_SetClipboardTextFn = set;
#else
  ImGui::GetIO().GetClipboardTextFn = get;
  ImGui::GetIO().SetClipboardTextFn = set;
#endif
}

void tell_gui(const Event& event) {
  ImGuiIO& io = ImGui::GetIO();
  const bool down = event.action != GLFW_RELEASE;
  switch (event.kind) {
    case Event::Kind::character: return io.AddInputCharacter(static_cast<unsigned>(event.code));
    case Event::Kind::key:
      set_modifiers(io, event.modifiers);
      for (const EditingKey key : editing_keys) {
        if (key.glfw == event.code) set_key(io, key, down);
      }
      break;
    case Event::Kind::button:
      set_modifiers(io, event.modifiers);
      if (event.code < ImGuiMouseButton_COUNT) set_button(io, event.code, down);
      break;
    case Event::Kind::scroll: return turn_wheel(io, static_cast<float>(event.place.y));
    case Event::Kind::pointer:
      return set_pointer(io, static_cast<float>(event.place.x), static_cast<float>(event.place.y));
    case Event::Kind::leave: return set_pointer(io, -FLT_MAX, -FLT_MAX);
    case Event::Kind::expose:
    case Event::Kind::drop: break;
  }
}

}  // namespace yuvgpu::view
