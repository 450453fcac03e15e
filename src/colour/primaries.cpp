#include "colour/primaries.hpp"

#include <glm/glm.hpp>

namespace yuvgpu {
namespace {

/// The colour at a luminance of 1.
glm::dvec3 xyz_of(Chromaticity colour) { return glm::dvec3(colour.x, colour.y, 1 - colour.x - colour.y) / colour.y; }

glm::dmat3 diagonal(glm::dvec3 factors) { return {{factors.x, 0, 0}, {0, factors.y, 0}, {0, 0, factors.z}}; }

/// Each primary is as bright as it must be for the three to add up to white.
glm::dmat3 to_xyz(const Gamut& gamut) {
  const glm::dmat3 primaries(xyz_of(gamut.red), xyz_of(gamut.green), xyz_of(gamut.blue));
  return primaries * diagonal(glm::inverse(primaries) * xyz_of(gamut.white));
}

glm::dmat3 bradford_adaptation(Chromaticity from, Chromaticity to) {
  const glm::dmat3 to_cones =
      glm::transpose(glm::dmat3({0.8951, 0.2664, -0.1614}, {-0.7502, 1.7135, 0.0367}, {0.0389, -0.0685, 1.0296}));
  return glm::inverse(to_cones) * diagonal((to_cones * xyz_of(to)) / (to_cones * xyz_of(from))) * to_cones;
}

}  // namespace

Rows3 primaries_matrix(Primaries from, Primaries to) {
  if (from == to) return {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  const Gamut source = gamut_of(from);
  const Gamut target = gamut_of(to);
  const glm::dmat3 m = glm::inverse(to_xyz(target)) * bradford_adaptation(source.white, target.white) * to_xyz(source);
  return {{{m[0].r, m[1].r, m[2].r}, {m[0].g, m[1].g, m[2].g}, {m[0].b, m[1].b, m[2].b}}};
}

LumaWeights luma_weights(const Options& options) {
  if (options.matrix != Matrix::chroma_derived) return luma_weights(options.matrix);
  const glm::dmat3 xyz = to_xyz(gamut_of(options.primaries.value()));
  return {.red = xyz[0].y, .blue = xyz[2].y};
}

}  // namespace yuvgpu
