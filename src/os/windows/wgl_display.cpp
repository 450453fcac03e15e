// WGL has no context without a window, so all our own contexts share one that is never shown.
#include "base/fail.hpp"
#include "os/gl_context.hpp"
#include "os/windows/win32.hpp"

namespace yuvgpu::os {
namespace {

struct HiddenWindow {
  HDC device = nullptr;
  std::error_code error{};
};

HiddenWindow make_hidden_window() {
  // The window's thread runs our code until the process ends, so a DLL that has this code must stay loaded.
  static constexpr wchar_t class_name[] = L"yuvgpu hidden window";  // NOLINT(modernize-avoid-c-arrays)
  HMODULE ours = nullptr;
  ::GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, class_name, &ours);
  const WNDCLASSW kind{
      .style = CS_OWNDC, .lpfnWndProc = ::DefWindowProcW, .hInstance = ours, .lpszClassName = class_name};
  ::RegisterClassW(&kind);
  HWND window = ::CreateWindowExW(WS_EX_TOOLWINDOW, class_name, L"", WS_POPUP | WS_CLIPSIBLINGS | WS_CLIPCHILDREN, 0, 0,
                                  1, 1, nullptr, nullptr, ours, nullptr);
  if (window == nullptr) return {.error = last_error()};

  HDC device = ::GetDC(window);
  const PIXELFORMATDESCRIPTOR wanted{.nSize = sizeof wanted,
                                     .nVersion = 1,
                                     .dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | PFD_DOUBLEBUFFER,
                                     .iPixelType = PFD_TYPE_RGBA,
                                     .cColorBits = 24};
  if (::SetPixelFormat(device, ::ChoosePixelFormat(device, &wanted), &wanted) != FALSE) return {.device = device};
  const std::error_code error = last_error();
  ::DestroyWindow(window);
  return {.error = error};
}

/// A window ends with the thread that made it, and that thread must answer what other programs send to all windows.
HiddenWindow start_window_thread() {
  const SharedHandle is_made = own_handle(::CreateEventW(nullptr, TRUE, FALSE, nullptr));
  if (!is_made) return {.error = last_error()};
  HiddenWindow window;
  start_thread([&window, is_made] {
    window = make_hidden_window();
    const bool has_window = window.device != nullptr;
    ::SetEvent(is_made.get());
    MSG message{};
    while (has_window && ::GetMessageW(&message, nullptr, 0, 0) > 0) ::DispatchMessageW(&message);
  });
  ::WaitForSingleObject(is_made.get(), INFINITE);
  return window;
}

}  // namespace

std::vector<void*> gl_displays() {
  static const HiddenWindow window = start_window_thread();
  if (window.device == nullptr)
    fail(ErrorCode::unavailable, "WGL needs a hidden window, and none can be made: {}", window.error.message());
  return {window.device};
}

// WGL says nothing of its driver until there is a context.
bool gl_may_have_gpu() { return true; }

}  // namespace yuvgpu::os
