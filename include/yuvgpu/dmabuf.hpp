#pragma once

#include <yuvgpu/export.h>

#include <array>
#include <cstdint>
#include <initializer_list>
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
  /// the planes: they are imported as images if it lists the modifier, and otherwise importing throws and says so.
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
  FrameLayout layout_;
  std::array<int, max_planes> fds_{};
  std::uint64_t modifier_;
  Description description_;
};

/// How a frame's planes reach the GPU.
enum class ImportMode {
  dmabuf_image,   ///< Each plane is a texture over the DMA-BUF's own memory.
  dmabuf_buffer,  ///< The DMA-BUF is a storage buffer that the shader addresses. Vulkan only.
  copy,           ///< The CPU copies each frame.
  on_device,      ///< The frame is a DeviceFrame, which needs no import.
};

/// The modes that may be tried. If none of them works, importing throws ErrorCode::unsupported and says why.
struct ImportOptions {
  bool allow_image = true;
  bool allow_buffer = true;
  bool allow_copy = true;
  /// Allows only ways that leave textures which the host's own shader can sample, as PlanesOptions::host_sampled does.
  bool host_sampled = false;
  bool operator==(const ImportOptions&) const = default;
};

struct ImportStatus {
  ImportMode mode = ImportMode::copy;
  /// Why each better mode was not used, and why a draw used bob in place of the adaptive deinterlacer. Otherwise empty.
  std::string reason;
};

}  // namespace yuvgpu
