#pragma once

#include <yuvgpu/export.h>

#include <algorithm>
#include <memory>
#include <vector>
#include <yuvgpu/dmabuf.hpp>

namespace yuvgpu {

namespace detail {

/// Recognises a frame's buffers under any fd numbers. It keeps them open, so their identity cannot pass to others.
class YUVGPU_API DmabufKey {
 public:
  explicit DmabufKey(const DmabufFrame& frame);
  [[nodiscard]] bool matches(const DmabufFrame& frame) const;
  [[nodiscard]] const FrameLayout& layout() const noexcept { return layout_; }

 private:
  struct Buffer {
    UniqueFd fd;
    std::uint64_t device = 0;
    std::uint64_t inode = 0;
    bool inode_is_shared = false;
  };

  FrameLayout layout_;
  std::uint64_t modifier_;
  std::array<Buffer, max_planes> buffers_;
};

}  // namespace detail

/// Imports each buffer of a camera or decoder once. `Planes` is vulkan::Planes or gl::Planes.
///
/// It remembers the 32 buffers that were used last, and forgets those of another format or size. Keep the pointer that
/// get() gives until the GPU has finished with the frame, since the cache may let go of its own before that.
template <class Planes>
class ImportCache {
 public:
  /// The planes for this frame, from converter.import_planes(frame, options) if they are not known yet. Use one
  /// converter and the same options throughout.
  template <class Converter>
  std::shared_ptr<Planes> get(Converter& converter, const DmabufFrame& frame, const ImportOptions& options = {}) {
    const auto found =
        std::find_if(entries_.begin(), entries_.end(), [&](const Entry& e) { return e.key.matches(frame); });
    if (found != entries_.end()) {
      std::rotate(found, found + 1, entries_.end());
      return entries_.back().planes;
    }
    std::erase_if(entries_, [&](const Entry& entry) {
      const FrameLayout& known = entry.key.layout();
      return known.format() != frame.layout().format() || known.size() != frame.layout().size();
    });
    if (entries_.size() == capacity) entries_.erase(entries_.begin());
    entries_.push_back({detail::DmabufKey(frame), std::make_shared<Planes>(converter.import_planes(frame, options))});
    return entries_.back().planes;
  }

  /// Lets go of every buffer, so that its producer can free it.
  void clear() noexcept { entries_.clear(); }

 private:
  static constexpr std::size_t capacity = 32;  // As many as a V4L2 queue usually allows.

  struct Entry {
    detail::DmabufKey key;
    std::shared_ptr<Planes> planes;
  };

  std::vector<Entry> entries_;  ///< The most recently used is last.
};

}  // namespace yuvgpu
