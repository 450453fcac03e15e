#pragma once

#include <vector>

#include "plan/interface.hpp"

// What a pipeline is specialized for, made from shaders/shared/constants.inc.
namespace yuvgpu::plan {

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and names.

/// Numbers start at 1, as a compiler may fold a division by one that the kernel never reaches.
struct Constants {
#define GROUP(name)
#define NUMBER(name, glsl_name) int name = 1;
#define FLAG(name, glsl_name) bool name = false;
#define CHOICE(type, name, glsl_name) type name{};
#define RECORD(type, name, glsl_name) glsl::type name{1, 1, 1, 1};
#include "shared/constants.inc"
#undef GROUP
#undef NUMBER
#undef FLAG
#undef CHOICE
#undef RECORD

  bool operator==(const Constants&) const = default;
};

// NOLINTEND(bugprone-macro-parentheses)

/// A set of the groups of constants.
using ConstantGroups = std::uint32_t;

namespace groups {

inline constexpr ConstantGroups none = 0;

#define NUMBER(...)
#define FLAG(...)
#define CHOICE(...)
#define RECORD(...)
enum class Bit : unsigned {
#define GROUP(name) name,
#include "shared/constants.inc"
#undef GROUP
};
#define GROUP(name) inline constexpr ConstantGroups name = 1U << static_cast<unsigned>(Bit::name);
#include "shared/constants.inc"
#undef GROUP
#undef NUMBER
#undef FLAG
#undef CHOICE
#undef RECORD

}  // namespace groups

/// The constants of these groups, and the first values of all others.
Constants only_groups(const Constants& constants, ConstantGroups kept);

/// One constant, as a backend hands it to the shader.
struct ConstantValue {
  ConstantGroups group;
  std::uint32_t id;  ///< On Vulkan. The members of a record take the ids that follow.
  const char* type;
  const char* name;
  int count;  ///< Of its words.
  std::array<std::int32_t, 4> words;
};

std::vector<ConstantValue> values_of(const Constants& constants);

}  // namespace yuvgpu::plan
