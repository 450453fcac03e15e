#pragma once

#include <yuvgpu/any_frame.hpp>
#include <yuvgpu/import_cache.hpp>

#include "base/fail.hpp"

namespace yuvgpu::plan {

/// What a Stream of either API does to find the planes for each frame.
template <class Planes>
class StreamImports {
 public:
  explicit StreamImports(const ImportOptions& options) : options_(options) {}

  /// Null if the frame is to be uploaded from its frame().
  template <class Converter>
  std::shared_ptr<Planes> get(Converter& converter, const AnyFrame& frame) {
    if (!frame.dmabuf) {
      if (!options_.allow_copy) fail(ErrorCode::unsupported, "the frame is in no DMA-BUF, and copying is not allowed");
      cache_.clear();
      refused_.reset();
      status_.mode = ImportMode::copy;
      status_.reason = "the frame is in ordinary memory";
      return nullptr;
    }
    const std::pair kind(frame.dmabuf->layout(), frame.dmabuf->modifier());
    if (frame.frame && refused_ == kind) return nullptr;
    try {
      auto planes = cache_.get(converter, *frame.dmabuf, options_);
      status_ = planes->import_status();
      refused_.reset();
      return planes;
    } catch (const Error& error) {
      // The decoder can still download a tiling that this driver does not know.
      if (error.code() != ErrorCode::unsupported || !frame.frame || !options_.allow_copy) throw;
      status_ = {ImportMode::copy, error.what()};
      refused_ = kind;
      return nullptr;
    }
  }

  [[nodiscard]] const ImportStatus& status() const { return status_; }
  void clear() { cache_.clear(); }

 private:
  ImportOptions options_;
  ImportCache<Planes> cache_;
  ImportStatus status_;
  std::optional<std::pair<FrameLayout, std::uint64_t>> refused_;  ///< So that it is not tried for each frame.
};

}  // namespace yuvgpu::plan
