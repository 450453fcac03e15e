#include <epoxy/egl.h>

#include <array>
#include <atomic>

#include "os/gl_context.hpp"
#include "os/library.hpp"

namespace yuvgpu::os {
namespace {

/// Calls a window system's GetCurrentContext if the process has loaded its library. libepoxy would load the
/// library, and abort if it could not.
class ContextQuery {
 public:
  constexpr ContextQuery(const char* library, const char* function) : library_(library), function_(function) {}

  void* ask_if_known() const noexcept {
    const Query query = query_.load();
    return query != nullptr ? query() : nullptr;
  }

  void* look_and_ask() noexcept {
    if (query_.load() != nullptr) return nullptr;
    if (void* found = load_function(library_, function_, Loading::only_if_loaded))
      query_ = reinterpret_cast<Query>(found);
    return ask_if_known();
  }

 private:
  using Query = void* (*)();
  const char* library_;
  const char* function_;
  std::atomic<Query> query_ = nullptr;
};

constinit std::array<ContextQuery, 3> queries{{{"libEGL.so.1", "eglGetCurrentContext"},
                                               {"libGLX.so.0", "glXGetCurrentContext"},
                                               {"libGL.so.1", "glXGetCurrentContext"}}};

}  // namespace

bool has_egl() noexcept { return true; }

void* current_gl_context() noexcept {
  for (const ContextQuery& query : queries) {
    if (void* context = query.ask_if_known()) return context;
  }
  for (ContextQuery& query : queries) {
    if (void* context = query.look_and_ask()) return context;
  }
  return nullptr;
}

void* current_gl_display() noexcept {
  const bool is_from_egl = current_gl_context() != nullptr && queries[0].ask_if_known() != nullptr;
  return is_from_egl ? eglGetCurrentDisplay() : nullptr;
}

}  // namespace yuvgpu::os
