#pragma once

#include <dlfcn.h>

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>

namespace windowing {

/// Whether a Wayland compositor answers and has no seat, that is, no place for a keyboard or a pointer. A headless one
/// is like that. Wayland's library is loaded here, as GLFW loads it, so that programs still start where it is absent.
inline bool wayland_lacks_seat() {
  // A connection that was handed to this process can be used only once, and is for GLFW.
  if (std::getenv("WAYLAND_SOCKET") != nullptr || std::getenv("XDG_RUNTIME_DIR") == nullptr) return false;
  const std::unique_ptr<void, int (*)(void*)> library(::dlopen("libwayland-client.so.0", RTLD_LAZY), ::dlclose);
  if (!library) return false;
  const auto symbol = [&](const char* name) { return ::dlsym(library.get(), name); };
  const auto connect = reinterpret_cast<void* (*)(const char*)>(symbol("wl_display_connect"));
  const auto disconnect = reinterpret_cast<void (*)(void*)>(symbol("wl_display_disconnect"));
  const auto roundtrip = reinterpret_cast<int (*)(void*)>(symbol("wl_display_roundtrip"));
  const auto request =
      reinterpret_cast<void* (*)(void*, std::uint32_t, const void*, ...)>(symbol("wl_proxy_marshal_constructor"));
  const auto listen = reinterpret_cast<int (*)(void*, const void*, void*)>(symbol("wl_proxy_add_listener"));
  const auto destroy = reinterpret_cast<void (*)(void*)>(symbol("wl_proxy_destroy"));

  using Object = std::unique_ptr<void, void (*)(void*)>;
  const Object display(connect(nullptr), disconnect);
  if (!display) return false;
  constexpr std::uint32_t get_registry = 1;  // The number of that request in Wayland's protocol.
  const Object registry(request(display.get(), get_registry, symbol("wl_registry_interface"), nullptr), destroy);
  if (!registry) return false;

  struct RegistryListener {
    void (*added)(void* data, void* registry, std::uint32_t name, const char* interface, std::uint32_t version);
    void (*removed)(void* data, void* registry, std::uint32_t name);
  };
  const RegistryListener listener{[](void* found, void*, std::uint32_t, const char* interface, std::uint32_t) {
                                    if (std::strcmp(interface, "wl_seat") == 0) *static_cast<bool*>(found) = true;
                                  },
                                  [](void*, void*, std::uint32_t) {}};
  bool has_seat = false;
  listen(registry.get(), &listener, &has_seat);
  return roundtrip(display.get()) >= 0 && !has_seat;
}

}  // namespace windowing
