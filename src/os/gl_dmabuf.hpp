#pragma once

#include <cstdint>
#include <string>
#include <yuvgpu/geometry.hpp>
#include <yuvgpu/unique_fd.hpp>

// The window system's part in bringing DMA-BUFs and their fences into GL.
namespace yuvgpu::os {

/// One plane of a DMA-BUF, as an image with a DRM format of its own.
struct DmabufImage {
  int fd = -1;
  Size size{};
  std::uint32_t format = 0;
  std::uint64_t modifier = 0;
  std::size_t offset = 0;
  std::size_t pitch = 0;
};

/// How an imported image becomes the bound texture.
enum class ImageBinding { storage, texture_2d, external };

/// What the display of one context can import.
class GlImports {
 public:
  /// For the current context.
  static GlImports of_current_context();

  /// Empty if DMA-BUFs can be imported.
  [[nodiscard]] const std::string& missing() const { return missing_; }

  /// Whether the driver samples such an image only as GL_TEXTURE_EXTERNAL_OES, as NVIDIA's does with linear ones.
  /// Throws ErrorCode::unsupported for a tiling that it does not list.
  [[nodiscard]] bool is_external_only(std::uint32_t format, std::uint64_t modifier) const;

  /// Gives the bound texture the memory of plane number `plane`. Throws ErrorCode::unsupported if it is refused.
  void bind_image(const DmabufImage& image, ImageBinding binding, int plane) const;

  /// The next two need this.
  [[nodiscard]] bool has_fences() const { return has_fences_; }

  /// Makes later commands wait for a borrowed sync_file.
  void wait_for(int fence) const;

  /// Flushes, and gives a sync_file for the commands so far.
  [[nodiscard]] UniqueFd export_fence() const;

 private:
  void* display_ = nullptr;
  std::string missing_;
  bool has_modifiers_ = false;
  bool has_fences_ = false;
};

}  // namespace yuvgpu::os
