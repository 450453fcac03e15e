#pragma once

#include <epoxy/gl.h>

#include <utility>

namespace yuvgpu::test {

/// From the window system, past libepoxy.
void* gl_function(const char* name);

/// Counts the calls of one GL function while it lives. Use it as COUNTED_GL(glFlush, flushes).
template <auto& entry, class Function = std::remove_reference_t<decltype(entry)>>
class GlCalls;

template <auto& entry, class... Args>
class GlCalls<entry, void (*)(Args...)> {
 public:
  explicit GlCalls(const char* name) : before_(std::exchange(entry, call)) {
    real = reinterpret_cast<void (*)(Args...)>(gl_function(name));
    calls = 0;
  }
  GlCalls(const GlCalls&) = delete;
  GlCalls& operator=(const GlCalls&) = delete;
  ~GlCalls() { entry = before_; }

  [[nodiscard]] int count() const { return calls; }

 private:
  static void call(Args... args) {
    ++calls;
    real(args...);
  }

  static inline void (*real)(Args...) = nullptr;
  static inline int calls = 0;
  void (*before_)(Args...);
};

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names.
#define COUNTED_GL(function, variable) \
  yuvgpu::test::GlCalls<epoxy_##function> variable { #function }
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace yuvgpu::test
