// The helpers of test.hpp that depend on the system, for Windows. The tests tagged [dmabuf] or [counting] do not run
// there.
#include <windows.h>

#include "os/library.hpp"
#include "support/test.hpp"

namespace yuvgpu::test {

// Wine passes on no Vulkan layer. tests/windows/run puts Linux's validation layer beneath it.
HeadlessOptions checked(Backend backend, const ImportOptions& import) {
  if (backend == Backend::vulkan) return {backend, "", import};
  return {backend, "", import, [](std::string_view message) { FAIL_CHECK("the driver says: " << message); }};
}

// WGL gives only those that came after OpenGL 1.1.
void* gl_function(const char* name) {
  void* old = os::load_function("opengl32.dll", name);
  return old != nullptr ? old : reinterpret_cast<void*>(::wglGetProcAddress(name));
}

bool has_dmabufs() { return false; }
bool imports() { return false; }
UniqueFd shareable_memory(std::size_t length) { return allocate_dmabuf(length); }
std::size_t open_fds() { throw std::logic_error("only Linux's tests count descriptors"); }

std::size_t count_allocations(const std::function<void()>& /*work*/) {
  throw std::logic_error("only Linux's tests count allocations");
}

}  // namespace yuvgpu::test
