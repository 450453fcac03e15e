#pragma once

#include <map>
#include <optional>
#include <utility>

#include "options/spelling.hpp"

namespace yuvgpu::options {

/// The options that a caller gave. A value is checked when it is read, and the error names it as the caller would.
class Given {
 public:
  explicit Given(Spelling spelling) : spelling_(spelling) {}

  void set(Id id, Value value) { values_.insert_or_assign(id, std::move(value)); }

  [[nodiscard]] Given without(std::initializer_list<Id> ids) const {
    Given rest = *this;
    for (const Id id : ids) rest.values_.erase(id);
    return rest;
  }

  [[nodiscard]] Spelling spelling() const { return spelling_; }
  [[nodiscard]] bool has(Id id) const { return values_.contains(id); }

  /// Empty if it was not given.
  template <class Type>
  [[nodiscard]] std::optional<typename Type::Result> get(const Option<Type>& option) const {
    const auto found = values_.find(option.id);
    if (found == values_.end()) return std::nullopt;
    return option.type.read(found->second, spelling_(option.id));
  }

  /// What was given, or else the table's default.
  template <class Type>
  [[nodiscard]] typename Type::Result value(const OptionWithDefault<Type>& option) const {
    return get(option).value_or(option.usual);
  }

  /// Unchecked. Empty if it was not given.
  [[nodiscard]] std::string text(Id id) const { return has(id) ? text_of(values_.at(id)) : ""; }

 private:
  Spelling spelling_;
  std::map<Id, Value> values_;
};

}  // namespace yuvgpu::options
