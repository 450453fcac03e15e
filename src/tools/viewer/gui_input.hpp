#pragma once

#include "tools/viewer/gui.hpp"

// Tells Dear ImGui of the keyboard, the pointer and the clipboard. Dear ImGui's own backend for GLFW makes cursors as
// it starts, and GLFW 3.3 crashes on that if a Wayland compositor has no pointer.
namespace yuvgpu::view {

/// Call it once, before any event.
void connect_gui_input();
void tell_gui(const Event& event);

}  // namespace yuvgpu::view
