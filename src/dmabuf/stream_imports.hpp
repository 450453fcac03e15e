#pragma once

#include <yuvgpu/any_frame.hpp>
#include <yuvgpu/import_cache.hpp>

#include "base/fail.hpp"
#include "dmabuf/cpu_pixels.hpp"

namespace yuvgpu {

/// Decides for each frame of a stream whether it is imported or uploaded, and remembers the imports.
template <class Planes>
class StreamImports {
 public:
  explicit StreamImports(const ImportOptions& options) : options_(options) {}

  /// Null if the frame is to be uploaded from its CpuPixels.
  template <class Importer>
  std::shared_ptr<Planes> get(Importer& importer, const AnyFrame& frame, const Options& options) {
    // The buffer goes back to its driver after this frame, and the deinterlacer reads the frame again later.
    if (frame.dmabuf && options.deinterlace == Deinterlace::adaptive) {
      if (!options_.allow_copy)
        fail(ErrorCode::unsupported,
             "the adaptive deinterlacer copies each frame, and copying is not allowed: use bob");
      note_copy("the adaptive deinterlacer keeps a copy of each frame");
      return nullptr;
    }
    if (!frame.dmabuf) {
      if (!options_.allow_copy)
        fail(ErrorCode::unsupported, "the frame is not in a DMA-BUF, and copying is not allowed");
      cache_.clear();
      note_ordinary_memory();
      return nullptr;
    }
    const std::pair kind(frame.dmabuf->layout(), frame.dmabuf->modifier());
    if (frame.frame && refused_ == kind) return nullptr;
    try {
      auto planes = cache_.get(importer, *frame.dmabuf, options_);
      note(planes->import_status());
      return planes;
    } catch (const Error& error) {
      // The decoder can still download a tiling that this driver does not know.
      if (error.code() != ErrorCode::unsupported || !frame.frame || !options_.allow_copy) throw;
      status_ = {ImportMode::copy, error.what()};
      refused_ = kind;
      return nullptr;
    }
  }

  /// How the last frame reached the device.
  [[nodiscard]] const ImportStatus& status() const { return status_; }

  void note(const ImportStatus& status) {
    status_ = status;
    refused_.reset();
  }

  void note_ordinary_memory() { note_copy("the frame is in ordinary memory"); }

  void clear() { cache_.clear(); }

 private:
  // This reuses the memory of the reason, so that a warm stream allocates nothing.
  void note_copy(const char* reason) {
    status_.mode = ImportMode::copy;
    status_.reason = reason;
    refused_.reset();
  }

  ImportOptions options_;
  ImportCache<Planes> cache_;
  ImportStatus status_;
  /// The layout and modifier that could not be imported last time, so that they are not tried for each frame.
  std::optional<std::pair<FrameLayout, std::uint64_t>> refused_;
};

}  // namespace yuvgpu
