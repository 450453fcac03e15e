#pragma once

#include <string>

#include "options/table.hpp"

namespace yuvgpu::options {

/// How a caller writes options, and so how messages name them.
class Spelling {
 public:
  static constexpr Spelling flags() { return Spelling(true); }
  static constexpr Spelling keywords() { return Spelling(false); }

  /// "--stored-height" or "stored_height"
  [[nodiscard]] std::string operator()(Id id) const;

  /// "--range full" or "range='full'"
  [[nodiscard]] std::string operator()(Id id, std::string_view value) const;

  /// "--start 5" or "start=5"
  [[nodiscard]] std::string operator()(Id id, std::size_t value) const;

  [[nodiscard]] bool is_flags() const { return is_flags_; }

 private:
  constexpr explicit Spelling(bool is_flags) : is_flags_(is_flags) {}

  bool is_flags_;
};

}  // namespace yuvgpu::options
