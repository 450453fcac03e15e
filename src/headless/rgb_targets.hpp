#pragma once

#include <yuvgpu/import_cache.hpp>

#include "headless/engine.hpp"

namespace yuvgpu::detail {

/// A DMA-BUF that is written: a target of the engine's, or else a mapping.
struct ImportedTarget {
  ImportStatus status;
  std::shared_ptr<void> target{};
  std::optional<MappedDmabuf> mapped{};
};

/// Finds out how to write each RGB DMA-BUF that Headless is given, and remembers that.
class RgbTargets {
 public:
  RgbTargets(Engine& engine, const ImportOptions& options) : engine_(engine), options_(options) {}

  // The picture has been checked, and no device is using it. These may overwrite it.
  std::shared_ptr<ImportedTarget> get(const RgbDmabuf& picture);
  ImportedTarget import_afresh(const RgbDmabuf& picture);

  [[nodiscard]] ExportedRgb allocate(RgbFormat format, Size size) const;

  void clear() { cache_.clear(); }

 private:
  /// Throws ErrorCode::unsupported unless what the GPU writes is what the CPU then sees.
  ImportProof prove(const RgbDmabuf& picture, ImportMode mode, void* target);

  Engine& engine_;
  ImportOptions options_;
  ImportCache<ImportedTarget> cache_;
  std::optional<std::pair<FrameLayout, ImportMode>> proven_;
};

}  // namespace yuvgpu::detail
