// What every kernel is told. The lists in shared/ define it, and src/plan/interface.hpp reads the same lists.
//
// Vulkan gets SPIR-V for each fetch and store layer, and specializes the constants. GL gets this text, with macros for
// the layers before it and the constants' values written into it.
precision highp float;
precision highp int;

#include "shared/picture_enums.inc"
#include "shared/kernel_enums.inc"
#include "shared/records.inc"

#define PARAMETER(type, name) type name;

#ifdef VULKAN
#define SOURCE(slot) layout(set = 0, binding = slot)
#define EARLIER_SOURCE(age, slot) layout(set = 1 + age, binding = slot)
#define DESTINATION set = 1, binding = 0
#define PLANE_DESTINATION(slot) set = 1, binding = slot
// The geometry goes with the planes, which are the source unless a kernel says otherwise.
#ifndef GEOMETRY_SET
#define GEOMETRY_SET 0
#endif
#define HAS_GATHER
#define UNROLL [[unroll]]
#ifndef DRAWN
layout(local_size_x_id = 0, local_size_y_id = 1) in;
#endif

// A constant's id is four times its line in the list, which leaves room for the members of a record.
#define SPECIALIZED(member, type, name, value) layout(constant_id = 4 * __LINE__ + member) const type name = value;
#define GROUP(name)
#define NUMBER(cpp_name, name) SPECIALIZED(0, int, name, 1)
#define CHOICE(type, cpp_name, name) SPECIALIZED(0, int, name, 0)
#define FLAG(cpp_name, name) SPECIALIZED(0, bool, name, false)
// glslang cannot make a constant struct of specialized members. Nothing writes these variables, so drivers fold them.
#define RECORD(type, cpp_name, name) \
  SPECIALIZED(0, int, name##_FIRST, 1) SPECIALIZED(1, int, name##_SECOND, 1) \
  SPECIALIZED(2, int, name##_THIRD, 1) SPECIALIZED(3, int, name##_FOURTH, 1) \
  type name = type(name##_FIRST, name##_SECOND, name##_THIRD, name##_FOURTH);
#include "shared/constants.inc"

layout(push_constant) uniform Parameters {
#include "shared/parameters.inc"
} given;
layout(set = GEOMETRY_SET, binding = GEOMETRY_BINDING) uniform PlaneGeometry {
#include "shared/geometry.inc"
} geometry;
#else
#define SOURCE(slot)
#define EARLIER_SOURCE(age, slot)
#define DESTINATION binding = DESTINATION_BINDING
#define PLANE_DESTINATION(slot) binding = slot
#define UNROLL
// CONSTANTS_GO_HERE

struct Parameters {
#include "shared/parameters.inc"
};
struct PlaneGeometry {
#include "shared/geometry.inc"
};
uniform Parameters given;
uniform PlaneGeometry geometry;
#endif

#if defined(STORE_WORDS)
#define INTEGER_FORMAT r32ui
#elif defined(STORE_CODES16)
#define INTEGER_FORMAT rgba16ui
#else
#define INTEGER_FORMAT rgba32ui
#endif

#include "block.glsl"

#include "shared/parameters.inc"
#include "shared/geometry.inc"
#include "shared/block.inc"

// Each kernel starts with this. A uniform that is read inside a loop is read again on every trip by some compilers.
void read_parameters() {
#undef PARAMETER
#define PARAMETER(type, name) name = given.name;
#include "shared/parameters.inc"
#undef PARAMETER
#define PARAMETER(type, name) name = geometry.name;
#include "shared/geometry.inc"
#undef PARAMETER
#define PARAMETER(type, name) name = block.name;
#include "shared/block.inc"
}

// For numbers that are not negative, which spares the compiler the signs.
int quotient(int a, int b) { return int(uint(a) / uint(b)); }
int remainder(int a, int b) { return int(uint(a) % uint(b)); }
int quotient_up(int a, int b) { return quotient(a + b - 1, b); }

#include "workarounds.glsl"

vec4 clamped(vec4 colour) { return UNCLAMPED ? colour : clamp(colour, 0.0, 1.0); }
