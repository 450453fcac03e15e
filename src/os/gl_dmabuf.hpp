#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <yuvgpu/dmabuf.hpp>

#include "base/fixed_list.hpp"
#include "dmabuf/whole_frame.hpp"

// The window system's part in bringing DMA-BUFs and their fences into GL.
namespace yuvgpu::os {

/// Some memory of DMA-BUFs, as one image in a DRM format.
struct DmabufImage {
  Size size{};
  std::uint32_t format = 0;
  std::uint64_t modifier = 0;
  FixedList<DmabufPlane, max_planes> planes{};
  std::optional<ColourHints> hints{};  ///< For a YUV format.
};

/// How an imported image becomes the bound texture.
enum class ImageBinding { storage, texture_2d, external };

/// An image that has been imported.
class GlImage {
 public:
  /// Gives the bound texture the image's memory.
  void bind(ImageBinding binding) const;

 private:
  friend class GlImports;
  std::shared_ptr<void> handle_;
};

/// What the display of one context can import.
class GlImports {
 public:
  /// For the current context.
  static GlImports of_current_context();

  /// Empty if DMA-BUFs can be imported.
  [[nodiscard]] const std::string& missing() const { return missing_; }

  /// Whether the driver says that it takes this format with this modifier.
  [[nodiscard]] bool lists(std::uint32_t format, std::uint64_t modifier) const;

  /// Whether the driver samples such an image only as GL_TEXTURE_EXTERNAL_OES, as NVIDIA's does with linear ones.
  /// Throws ErrorCode::unsupported for a format or a tiling that it does not list.
  [[nodiscard]] bool is_external_only(std::uint32_t format, std::uint64_t modifier) const;

  /// Throws ErrorCode::unsupported if it is refused. `what` is a noun phrase: "plane 1".
  [[nodiscard]] GlImage import_image(const DmabufImage& image, const std::string& what) const;

  /// The next two need this.
  [[nodiscard]] bool has_fences() const { return has_fences_; }

  /// Makes later commands wait for a borrowed sync_file.
  void wait_for(int fence) const;

  /// Flushes, and gives a sync_file for the commands so far.
  [[nodiscard]] UniqueFd export_fence() const;

 private:
  [[nodiscard]] bool leaves_out(std::uint32_t format) const;
  /// Whether it is only for external textures. Empty if it is not listed.
  [[nodiscard]] std::optional<bool> listing_of(std::uint32_t format, std::uint64_t modifier) const;

  void* display_ = nullptr;
  std::string missing_;
  bool has_modifiers_ = false;
  bool has_fences_ = false;
};

}  // namespace yuvgpu::os
