#pragma once

#include <yuvgpu/export.h>

#include <cstdint>
#include <memory>
#include <yuvgpu/geometry.hpp>

namespace yuvgpu::detail {
struct Access;
}

namespace yuvgpu::gl {

/// The host's GL_TEXTURE_2D: GL_RGBA8, GL_SRGB8_ALPHA8, GL_BGRA8_EXT, GL_RGBA16 or GL_RGBA16F. Its format and size
/// are read from GL. Row 0 gets the top of the picture. An sRGB texture gets the same bytes as GL_RGBA8, so gamma is
/// applied once. Textures from glTexStorage2D are written directly where the API can.
struct TargetImage {
  std::uint32_t texture = 0;
  int mip_level = 0;
};

/// Where in the target a result goes, and how the host uses it next.
struct Placement {
  Point position{};
  /// For glMemoryBarrier. The default is GL_ALL_BARRIER_BITS.
  std::uint32_t barriers = 0xFFFFFFFF;
};

/// One of the host's textures, checked, and working memory if a conversion needs it. Make it anew if the texture
/// is redefined. It may outlive its converter.
class YUVGPU_API Target {
 public:
  Target(Target&&) noexcept;
  Target& operator=(Target&&) noexcept;
  ~Target();

  [[nodiscard]] Size size() const;

  /// False if shaders cannot store to it, so that each result goes through a buffer and a copy. Software drivers
  /// may take that way regardless, where it is faster.
  [[nodiscard]] bool is_direct() const;

 private:
  friend struct detail::Access;
  struct State;
  explicit Target(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::gl
