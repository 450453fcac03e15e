#pragma once

#include <yuvgpu/export.h>

#include <array>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <yuvgpu/description.hpp>
#include <yuvgpu/layout.hpp>
#include <yuvgpu/unique_fd.hpp>

namespace yuvgpu {

/// One plane as DRM, libcamera, PipeWire and VA-API describe it. Planes may share an fd.
struct DmabufPlane {
  int fd = -1;
  std::size_t offset = 0;
  std::size_t stride = 0;  ///< 0 for the default.
};

namespace detail {

struct Access;

/// A whole frame as DRM describes it. A compressed one may have fewer or more planes of memory than its format has.
struct DrmPlanes {
  std::uint32_t fourcc = 0;
  std::size_t count = 0;
  std::array<DmabufPlane, max_planes> planes{};
};

}  // namespace detail

/// A YUV frame in DMA-BUFs. It borrows the fds; whatever imports it duplicates those that it keeps.
/// Their lengths are checked on import. Read-only fds are imported wherever the driver takes them, and else copied.
class YUVGPU_API DmabufFrame {
 public:
  /// One fd for each buffer of the layout. For `modifier`, see from_drm().
  DmabufFrame(const FrameLayout& layout, std::span<const int> fds, std::uint64_t modifier = linear_modifier);

  /// Planes in stored order. A single entry stands for a frame whose other planes follow the first.
  /// `stored_height` is as in Padding.
  static DmabufFrame from_planes(Format format, Size size, std::span<const DmabufPlane> planes, int stored_height = 0);
  static DmabufFrame from_planes(Format format, Size size, std::initializer_list<DmabufPlane> planes);

  /// These two throw ErrorCode::unsupported for a fourcc that is not known.
  static DmabufFrame from_v4l2(std::uint32_t fourcc, Size size, std::span<const DmabufPlane> planes,
                               int stored_height = 0);

  /// A modifier that names one of our tiled formats gives that format. With any other, only the GPU's driver can read
  /// the planes: they are imported as images if it lists the modifier, and otherwise importing throws and says so. A
  /// compressed frame needs ImportMode::dmabuf_frame, and its layout() tells only its size and its kind of samples.
  static DmabufFrame from_drm(std::uint32_t fourcc, std::uint64_t modifier, Size size,
                              std::span<const DmabufPlane> planes, int stored_height = 0);

  [[nodiscard]] const FrameLayout& layout() const noexcept { return layout_; }
  [[nodiscard]] int fd(int buffer) const;
  [[nodiscard]] std::uint64_t modifier() const noexcept { return modifier_; }

  /// Unless the frame's source or described() says otherwise, all of it is assumed.
  [[nodiscard]] const Description& description() const noexcept { return description_; }

  /// The same frame with another description.
  [[nodiscard]] DmabufFrame described(const Description& description) const {
    DmabufFrame frame = *this;
    frame.description_ = description;
    return frame;
  }

  /// A sync_file that signals when the writes that the kernel knows of have finished, for acquire(). Empty if there are
  /// none. Before Linux 6.0, which cannot give one, it is the first busy buffer itself: that can be polled, and no
  /// more.
  [[nodiscard]] UniqueFd implicit_fence() const;

 private:
  friend struct detail::Access;

  FrameLayout layout_;
  std::array<int, max_planes> fds_{};
  std::uint64_t modifier_;
  Description description_;
  std::optional<detail::DrmPlanes> compressed_planes_;  ///< Set if they are not those of the layout.
};

/// How a frame's planes reach the GPU.
enum class ImportMode {
  dmabuf_image,   ///< Each plane is a texture over the DMA-BUF's own memory.
  dmabuf_buffer,  ///< The DMA-BUF is a storage buffer that the shader addresses. Vulkan only.
  copy,           ///< The CPU copies each frame.
  on_device,      ///< The frame is a DeviceFrame, which needs no import.
  /// The whole frame is one texture, as compressed frames must be. The driver reconstructs chroma, so the error bounds
  /// do not hold. It needs OpenGL ES, or on Vulkan Host::sampler_ycbcr_conversion.
  dmabuf_frame,
};

/// The modes that may be tried. If none of them works, importing throws ErrorCode::unsupported and says why.
struct ImportOptions {
  bool allow_image = true;
  bool allow_buffer = true;
  bool allow_copy = true;
  /// Allows only ways that leave textures which the host's own shader can sample, as PlanesOptions::host_sampled does.
  bool host_sampled = false;
  /// Tries ImportMode::dmabuf_frame after the modes that import planes, and before copying. Without this, it serves
  /// only for drawing a frame that can be neither imported as planes nor copied.
  bool allow_frame = false;
  bool operator==(const ImportOptions&) const = default;
};

/// What came of comparing some samples that the GPU read from an import with the CPU's view of the same buffer. A mode
/// that fails is given up, so it appears only in the status's reason.
enum class ImportProof {
  not_checked,          ///< The frame is copied or is on the device, or no check was asked for yet.
  proven,               ///< The samples were the same.
  unproven_flat,        ///< They were, but no frame has had enough detail yet. Later frames are checked.
  unproven_unreadable,  ///< The CPU cannot read the frame.
};

struct ImportStatus {
  ImportMode mode = ImportMode::copy;
  /// Why each better mode was not used, and why a draw used bob in place of the adaptive deinterlacer. Otherwise empty.
  std::string reason;
  ImportProof proof = ImportProof::not_checked;
};

}  // namespace yuvgpu
