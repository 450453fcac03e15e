#pragma once

#include <yuvgpu/export.h>

#include <cstdint>
#include <memory>
#include <yuvgpu/dmabuf.hpp>
#include <yuvgpu/frame.hpp>
#include <yuvgpu/sampling.hpp>
#include <yuvgpu/unique_fd.hpp>

namespace yuvgpu::detail {
struct Access;
}

namespace yuvgpu::gl {

/// One of the host's own GL_TEXTURE_2D textures, as plane_texture() describes it or larger, with level 0 as its base
/// and no swizzle. Its filters do not matter. OpenGL ES 3.0 cannot be asked about a texture, so there it is not
/// checked.
struct HostPlane {
  std::uint32_t texture = 0;
};

/// The planes of one frame on the device. It may outlive its converter. As for the converter, its context must be
/// current in each call.
class YUVGPU_API Planes {
 public:
  Planes(Planes&&) noexcept;
  Planes& operator=(Planes&&) noexcept;
  ~Planes();

  [[nodiscard]] const FrameLayout& layout() const;

  // From make_planes()

  /// Whether upload() takes such a frame: the format and size are the same, and for tiles the padding too.
  [[nodiscard]] bool accepts(const FrameLayout& layout) const;

  /// Copies the frame. GL orders this after earlier conversions, so one Planes is enough for a stream.
  void upload(const Frame& frame);

  // For the host's own shader: planes that were made or imported with `host_sampled`, or imported as untiled images

  /// The GL_TEXTURE_2D of a plane.
  [[nodiscard]] std::uint32_t texture(int plane) const;

  /// As make_sampling(), for these very textures. Imported M420 needs this one, since its rows stay interleaved.
  [[nodiscard]] Sampling sampling(const Options& options = {}) const;

  // From import_planes()

  [[nodiscard]] const ImportStatus& import_status() const;

  /// Takes the buffer's present contents; in ImportMode::copy, uploads them. `fence` is a borrowed sync_file that
  /// signals when they are complete, or -1. Without takes_fences(), a fence that has not signalled is
  /// ErrorCode::unsupported: poll it first.
  void acquire(int fence = -1);

  /// Ends their use. Hand the buffer to its producer when the commands so far have finished (glFenceSync), or at
  /// once together with export_fence().
  void release();

  [[nodiscard]] bool takes_fences() const;
  [[nodiscard]] bool gives_fences() const;

  /// Flushes, and gives a sync_file for the commands so far. Needs gives_fences().
  [[nodiscard]] UniqueFd export_fence();

  /// Bytes of frames that were copied into these planes, over all frames.
  [[nodiscard]] std::uint64_t bytes_copied() const;

 private:
  friend struct detail::Access;
  struct State;
  explicit Planes(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::gl
