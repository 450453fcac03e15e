#include "plan/constants.hpp"

namespace yuvgpu::plan {

#define GROUP(name) group = groups::name;
#define NUMBER(name, glsl_name) SCALAR("int", name, glsl_name)
#define FLAG(name, glsl_name) SCALAR("bool", name, glsl_name)
#define CHOICE(type, name, glsl_name) SCALAR("int", name, glsl_name)

Constants only_groups(const Constants& constants, ConstantGroups kept) {
  Constants result;
  ConstantGroups group = groups::none;
#define SCALAR(type, name, glsl_name) \
  if ((kept & group) != 0) result.name = constants.name;
#define RECORD SCALAR
#include "shared/constants.inc"
#undef SCALAR
#undef RECORD
  return result;
}

std::vector<ConstantValue> values_of(const Constants& constants) {
  std::vector<ConstantValue> values;
  ConstantGroups group = groups::none;
#define SCALAR(type, name, glsl_name) \
  values.push_back({group, 4 * __LINE__, type, #glsl_name, 1, {static_cast<std::int32_t>(constants.name)}});
#define RECORD(type, name, glsl_name) \
  values.push_back({group, 4 * __LINE__, #type, #glsl_name, 4, std::bit_cast<glsl::ivec4>(constants.name)});
#include "shared/constants.inc"
#undef SCALAR
#undef RECORD
  return values;
}

#undef GROUP
#undef NUMBER
#undef FLAG
#undef CHOICE

}  // namespace yuvgpu::plan
