#pragma once

#include <sys/stat.h>

#include <algorithm>
#include <vector>
#include <yuvgpu/unique_fd.hpp>

#include "core/engine.hpp"
#include "core/numbers.hpp"

namespace yuvgpu::detail {

/// Remembers imports by the identity of their buffers, since fd numbers are reused. An entry keeps its buffers
/// alive, so that identity cannot pass to another while it is here.
class ImportCache {
 public:
  std::shared_ptr<Engine::Import> find_or_import(Engine& engine, const DmabufFrame& frame,
                                                 const ImportOptions& options) {
    const Key key = key_of(frame);
    const auto found = std::find_if(entries_.begin(), entries_.end(), [&](const Entry& e) { return e.key == key; });
    if (found != entries_.end()) {
      std::rotate(found, found + 1, entries_.end());
      return entries_.back().import;
    }
    std::erase_if(entries_, [&](const Entry& entry) {
      return entry.key.layout.format() != key.layout.format() || entry.key.layout.size() != key.layout.size();
    });
    if (entries_.size() == capacity) entries_.erase(entries_.begin());
    Entry entry{key, {}, engine.import(frame, options)};
    for (int i = 0; i < key.layout.buffer_count(); ++i) entry.fds[to_size(i)] = UniqueFd::duplicate(frame.fd(i));
    return entries_.emplace_back(std::move(entry)).import;
  }

  void clear() noexcept { entries_.clear(); }

 private:
  static constexpr std::size_t capacity = 32;  // As many as a V4L2 queue usually allows.

  struct Key {
    FrameLayout layout;
    std::array<std::pair<dev_t, ino_t>, max_planes> files{};
    bool operator==(const Key&) const = default;
  };

  struct Entry {
    Key key;
    std::array<UniqueFd, max_planes> fds;
    std::shared_ptr<Engine::Import> import;
  };

  static Key key_of(const DmabufFrame& frame) {
    Key key{frame.layout()};
    for (int buffer = 0; buffer < key.layout.buffer_count(); ++buffer) {
      struct stat status {};
      if (::fstat(frame.fd(buffer), &status) != 0) refuse("fd {} is no DMA-BUF: {}", frame.fd(buffer), errno_text());
      key.files[to_size(buffer)] = {status.st_dev, status.st_ino};
    }
    return key;
  }

  std::vector<Entry> entries_;  ///< The most recently used is last.
};

}  // namespace yuvgpu::detail
