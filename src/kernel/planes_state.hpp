#pragma once

#include <optional>
#include <yuvgpu/dmabuf.hpp>

#include "core/mapping.hpp"
#include "kernel/source.hpp"

namespace yuvgpu::kernel {

/// Which call of a converter made some planes.
enum class Origin { made, wrapped, imported };

/// The part of a backend's Planes that is the same in every API, with the rules for their use.
struct PlanesState {
  Source source;
  Origin origin;
  /// Whether they hold a frame: uploaded, acquired, or the host's.
  bool ready = origin == Origin::wrapped;
  ImportStatus import{};
  std::optional<MappedDmabuf> mapped{};  ///< For ImportMode::copy.
  std::uint64_t bytes_copied = 0;

  [[nodiscard]] bool accepts(const FrameLayout& layout) const {
    return origin == Origin::made && source.accepts(layout);
  }

  void require(Origin needed, const char* call) const {
    constexpr std::array makers{"make_planes", "wrap_planes", "import_planes"};
    if (origin != needed) {
      refuse("{}() is for planes from {}(), and these are from {}()", call, makers[to_size(needed)],
             makers[to_size(origin)]);
    }
  }

  void require_ready() const {
    if (!ready) refuse("the planes hold no frame: call {}() first", origin == Origin::made ? "upload" : "acquire");
  }

  void require_host_sampled(int plane, const char* call) const {
    require(Origin::made, call);
    if (source.fetch != Fetch::plain) refuse("{}() needs planes made with host_sampled", call);
    check_index(plane, source.plane_count(), "plane");
  }

  /// Throws unless a host's texture is large enough for its plane.
  void check_host_size(int plane, Size size) const {
    const Size needed = source.plane(plane).size;
    if (size.width < needed.width || size.height < needed.height) {
      refuse("the texture of plane {} is {}x{}, and must be at least {}x{}", plane, size.width, size.height,
             needed.width, needed.height);
    }
  }
};

/// For a fence that the GPU cannot be made to wait for. Converters never wait on the CPU.
inline void require_signalled(int fence, const char* why) {
  if (!fence_signalled(fence, 0))
    fail(ErrorCode::unsupported, "the fence has not signalled, and {}: poll it first", why);
}

}  // namespace yuvgpu::kernel
