#pragma once

#include <deque>
#include <mutex>
#include <utility>

namespace yuvgpu {

/// Builds each value when it is first needed, and keeps it at one address. Any thread may use it, and none waits while
/// another builds. If two build the same value at once, the first to finish is kept.
template <class Key, class Value>
class BuildCache {
 public:
  template <class Build>
  const Value& get(const Key& key, Build build) {
    std::unique_lock lock(mutex_);
    if (const Value* known = find(key)) return *known;
    lock.unlock();
    Value built = build();
    lock.lock();
    if (const Value* known = find(key)) return *known;
    return built_.emplace_back(key, std::move(built)).second;
  }

  [[nodiscard]] std::size_t size() const {
    const std::lock_guard lock(mutex_);
    return built_.size();
  }

 private:
  const Value* find(const Key& wanted) const {
    for (const auto& [key, value] : built_) {
      if (key == wanted) return &value;
    }
    return nullptr;
  }

  mutable std::mutex mutex_;
  std::deque<std::pair<Key, Value>> built_;
};

}  // namespace yuvgpu
