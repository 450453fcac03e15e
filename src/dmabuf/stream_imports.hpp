#pragma once

#include <utility>
#include <yuvgpu/any_frame.hpp>
#include <yuvgpu/import_cache.hpp>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "dmabuf/cpu_pixels.hpp"

namespace yuvgpu {

/// Decides for each frame of a stream whether it is imported or uploaded, and remembers the imports.
template <class Planes>
class StreamImports {
 public:
  explicit StreamImports(const ImportOptions& options) : options_(options) {}

  /// The adaptive deinterlacer is the default of drawing, so there it gives way to bob for a frame in DMA-BUFs that it
  /// cannot copy. The status of that frame's import then says why.
  Options for_drawing(const AnyFrame& frame, Options options) {
    bob_stands_in_ = frame.dmabuf && options.deinterlace == Deinterlace::adaptive && !can_copy(frame);
    if (bob_stands_in_) options.deinterlace = Deinterlace::bob;
    return options;
  }

  /// Null if the frame is to be uploaded from its CpuPixels.
  template <class Importer>
  std::shared_ptr<Planes> get(Importer& importer, const AnyFrame& frame, const Options& options) {
    const bool bob_stands_in = std::exchange(bob_stands_in_, false);
    // The buffer goes back to its driver after this frame, and the deinterlacer reads the frame again later.
    if (frame.dmabuf && options.deinterlace == Deinterlace::adaptive) {
      if (!can_copy(frame))
        fail(ErrorCode::unsupported, "the adaptive deinterlacer copies each frame, and {}: use bob",
             obstacle_to_copying_);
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
      if (bob_stands_in) {
        append_item(status_.reason, "bob is used, since the adaptive deinterlacer copies each frame, and ", "; ");
        status_.reason += obstacle_to_copying_;
      }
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
  /// What decides whether the CPU can read a frame.
  struct Kind {
    Format format{};
    Size size;
    std::uint64_t modifier = 0;
    bool offers_pixels = false;
    bool operator==(const Kind&) const = default;
  };

  /// For a frame in DMA-BUFs. Finding out means mapping it, so that is done once for each kind of frame.
  bool can_copy(const AnyFrame& frame) {
    const DmabufFrame& shared = frame.dmabuf.value();
    const Kind kind{shared.layout().format(), shared.layout().size(), shared.modifier(), frame.frame != nullptr};
    if (examined_ != kind) {
      obstacle_to_copying_ = find_obstacle_to_copying(frame);
      examined_ = kind;
    }
    return obstacle_to_copying_.empty();
  }

  /// Empty if there is none.
  [[nodiscard]] std::string find_obstacle_to_copying(const AnyFrame& frame) const {
    if (!options_.allow_copy) return "copying is not allowed";
    try {
      const CpuPixels readable(frame);
      return "";
    } catch (const Error& error) {
      if (error.code() != ErrorCode::unsupported) throw;
      return error.what();
    }
  }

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
  std::optional<Kind> examined_;
  std::string obstacle_to_copying_;  ///< For frames of that kind.
  bool bob_stands_in_ = false;       ///< For the frame that get() is about to be given.
};

}  // namespace yuvgpu
