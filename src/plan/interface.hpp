#pragma once

#include <array>
#include <cstdint>
#include <yuvgpu/options.hpp>

#include "format/storage.hpp"

// C++'s side of the shader interface. All of it is made from the lists in shaders/shared/, which GLSL reads too.
namespace yuvgpu::plan {

namespace glsl {

using vec2 = std::array<float, 2>;
using vec4 = std::array<float, 4>;
using ivec2 = std::array<std::int32_t, 2>;
using ivec4 = std::array<std::int32_t, 4>;

#include "shared/kernel_enums.inc"
#include "shared/picture_enums.inc"
#include "shared/records.inc"
#include "shared/sampling_words.inc"

template <class Record>
requires std::is_same_v<Record, Component> || std::is_same_v<Record, Texels>
constexpr bool operator==(const Record& a, const Record& b) {
  return std::bit_cast<ivec4>(a) == std::bit_cast<ivec4>(b);
}

/// Whether each enumerator has the number that the shaders give it.
template <class Enum>
constexpr bool agree(std::initializer_list<std::pair<Enum, int>> pairs) {
  return std::all_of(pairs.begin(), pairs.end(),
                     [](const auto& pair) { return static_cast<int>(pair.first) == pair.second; });
}

// clang-format off
static_assert(agree<Filter>({{Filter::bilinear, YUVGPU_BILINEAR}, {Filter::nearest, YUVGPU_NEAREST},
                             {Filter::bicubic, YUVGPU_BICUBIC}}));
static_assert(agree<Field>({{Field::none, YUVGPU_PROGRESSIVE}, {Field::woven, YUVGPU_WOVEN},
                            {Field::seq_tb, YUVGPU_TOP_FIELD_STORED_FIRST}, {Field::seq_bt, YUVGPU_BOTTOM_FIELD_STORED_FIRST}}));
static_assert(agree<Channel>({{Channel::y, YUVGPU_Y}, {Channel::u, YUVGPU_U}, {Channel::v, YUVGPU_V},
                              {Channel::a, YUVGPU_A}}));
static_assert(agree<Packing>({{Packing::little_endian, LITTLE_ENDIAN_BITS}, {Packing::big_endian, BIG_ENDIAN_BITS},
                              {Packing::ipu3, IPU3}, {Packing::v210, V210}, {Packing::y41p, Y41P},
                              {Packing::mipi, MIPI}, {Packing::mediatek_column, MEDIATEK_COLUMN},
                              {Packing::mediatek_raster, MEDIATEK_RASTER}, {Packing::uyyvyy, UYYVYY}}));
static_assert(agree<Arrangement>({{Arrangement::linear, LINEAR_ROWS}, {Arrangement::m420, M420_ROWS},
                                  {Arrangement::tiles, TILES}, {Arrangement::z_tiles, Z_TILES},
                                  {Arrangement::columns, COLUMNS}}));
static_assert(agree<Transfer>({{Transfer::bt709, BT1886_CURVE}, {Transfer::srgb, SRGB_CURVE}, {Transfer::pq, PQ_CURVE},
                               {Transfer::hlg, HLG_CURVE}, {Transfer::linear, LINEAR_CURVE}, {Transfer::bt709_scene, CAMERA_CURVE}}));
static_assert(agree<Scaler>({{Scaler::bilinear, BILINEAR_SCALER}, {Scaler::nearest, NEAREST_SCALER},
                             {Scaler::bicubic, BICUBIC_SCALER}, {Scaler::lanczos, LANCZOS_SCALER}}));
// clang-format on

}  // namespace glsl

enum class Encoding {
  unorm8 = glsl::UNORM8,
  unorm16 = glsl::UNORM16,
  half = glsl::HALF,
  wide_gamut16 = glsl::WIDE_GAMUT16,
  fine32 = glsl::FINE32,
  packed_unorm10 = glsl::PACKED_UNORM10,
  packed_floats = glsl::PACKED_FLOATS,
};

enum class FieldMethod { bob = glsl::BOB, between_fields = glsl::BETWEEN_FIELDS, after_fields = glsl::AFTER_FIELDS };

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and names.

// GLSL aligns a scalar, a pair and a quadruple each to its own size, and so do these.
#define PARAMETER(type, name) alignas(sizeof(type)) type name{};
namespace glsl {
struct Parameters {
#include "shared/parameters.inc"
};
struct PlaneGeometry {
#include "shared/geometry.inc"
};
struct Block {
#include "shared/block.inc"
};
}  // namespace glsl
#undef PARAMETER

using glsl::Block;

using glsl::Parameters;
using glsl::PlaneGeometry;

/// Vulkan guarantees 128 bytes of push constants.
static_assert(sizeof(Parameters) <= 128);

/// Calls visit(name in GL, value) for each uniform, always in the same order.
template <class Visit>
void visit_uniforms(const Parameters& parameters, const Block& block, const PlaneGeometry& geometry, Visit visit) {
#define PARAMETER(type, name) visit("block." #name, block.name);
#include "shared/block.inc"
#undef PARAMETER
#define PARAMETER(type, name) visit("given." #name, parameters.name);
#include "shared/parameters.inc"
#undef PARAMETER
#define PARAMETER(type, name) visit("geometry." #name, geometry.name);
#include "shared/geometry.inc"
#undef PARAMETER
}

// NOLINTEND(bugprone-macro-parentheses)

}  // namespace yuvgpu::plan
