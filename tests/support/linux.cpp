// The helpers of test.hpp that depend on the system, for Linux.
#include <epoxy/egl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "support/gl_calls.hpp"
#include "support/test.hpp"

namespace {
thread_local std::size_t allocations = 0;
}

// AddressSanitizer needs its own operator new, so the tests tagged [counting] are left out of that build.
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define YUVGPU_ASAN
#endif
#endif
#ifndef YUVGPU_ASAN
void* operator new(std::size_t bytes) {
  ++allocations;
  if (void* memory = std::malloc(std::max<std::size_t>(bytes, 1))) return memory;
  throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*bytes*/) noexcept { std::free(memory); }

// The standard library's memory pools grow through these.
void* operator new(std::size_t bytes, std::align_val_t alignment) {
  ++allocations;
  const std::size_t boundary = std::max(static_cast<std::size_t>(alignment), sizeof(void*));
  void* memory = nullptr;
  if (::posix_memalign(&memory, boundary, std::max<std::size_t>(bytes, 1)) != 0) throw std::bad_alloc();
  return memory;
}
[[gnu::noinline]] void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { std::free(memory); }
#endif

namespace yuvgpu::test {

HeadlessOptions checked(Backend backend, const ImportOptions& import) {
  return {backend, "", import, [](std::string_view message) { FAIL_CHECK("the driver says: " << message); }};
}

void* gl_function(const char* name) { return reinterpret_cast<void*>(eglGetProcAddress(name)); }

bool has_dmabufs() { return std::getenv("YUVGPU_TEST_IMPORTS") != nullptr; }

bool imports() {
  static const bool imports_memfds = [] {
    if (has_dmabufs()) return false;
    const DeviceInfo device = open_headless({.backend = Backend::vulkan}).device();
    return device.software && device.imports_buffers;
  }();
  return has_dmabufs() || imports_memfds;
}

UniqueFd shareable_memory(std::size_t length) {
  if (has_dmabufs()) return allocate_dmabuf(length);
  UniqueFd fd(::memfd_create("frame", MFD_CLOEXEC));
  if (::ftruncate(fd.get(), static_cast<off_t>(length)) != 0) throw std::runtime_error("cannot make a memfd");
  return fd;
}

std::size_t open_fds() {
  std::size_t count = 0;
  for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd")) {
    std::error_code was_closed;
    const std::string target = std::filesystem::read_symlink(entry, was_closed);
    // A thread of Mesa's writes its cache at any time.
    if (!was_closed && target.find("mesa_shader_cache") == std::string::npos) ++count;
  }
  return count;
}

std::size_t count_allocations(const std::function<void()>& work) {
  const std::size_t before = allocations;
  work();
  return allocations - before;
}

}  // namespace yuvgpu::test
