#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <initializer_list>

#include "base/assert.hpp"

namespace yuvgpu {

/// A list with a fixed capacity, for code that must not allocate.
template <class Item, std::size_t capacity>
class FixedList {
 public:
  FixedList() = default;
  FixedList(std::initializer_list<Item> items) {
    for (const Item& item : items) push_back(item);
  }

  Item& push_back(const Item& item) {
    YUVGPU_ASSERT(size_ < capacity);
    return items_[size_++] = item;
  }

  template <class Predicate>
  void erase_if(Predicate is_unwanted) {
    size_ = static_cast<std::size_t>(std::remove_if(begin(), end(), is_unwanted) - begin());
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] const Item* begin() const { return items_.data(); }
  [[nodiscard]] const Item* end() const { return items_.data() + size_; }
  [[nodiscard]] Item* begin() { return items_.data(); }
  [[nodiscard]] Item* end() { return items_.data() + size_; }
  [[nodiscard]] const Item& back() const { return (*this)[size_ - 1]; }

  const Item& operator[](std::size_t index) const {
    YUVGPU_ASSERT(index < size_);
    return items_[index];
  }

 private:
  std::array<Item, capacity> items_{};
  std::size_t size_ = 0;
};

}  // namespace yuvgpu
