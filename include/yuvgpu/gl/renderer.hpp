#pragma once

#include <yuvgpu/export.h>

#include <yuvgpu/device_frame.hpp>
#include <yuvgpu/display.hpp>
#include <yuvgpu/gl/converter.hpp>

namespace yuvgpu::gl {

/// Holds what any number of streams share: programs and working memory. Make it in the context that draws.
///
/// It keeps a set of those for each of the last 8 contexts in which it was used. What is destroyed while no context
/// that shares its objects is current leaves them to be freed with their context.
class YUVGPU_API Renderer {
 public:
  explicit Renderer(const ConverterOptions& options = {});
  Renderer(Renderer&&) noexcept;
  Renderer& operator=(Renderer&&) noexcept;
  ~Renderer();

  /// Builds every program that drawing such frames can need, at any size, whether they are uploaded or imported. They
  /// are for the current context, and for framebuffers of the same format as the bound draw framebuffer.
  void prepare(const FrameLayout& layout, const Description& description, const Display& display = {});

  /// The same for frames like this one.
  void prepare(const DeviceFrame& frame, const Display& display = {});

 private:
  friend struct detail::Access;
  friend class Stream;
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace yuvgpu::gl
