#pragma once

#include <bitset>
#include <string>
#include <vector>
#include <yuvgpu/check/diagnose.hpp>

// The respects in which a hypothesis can differ from what was asked.
namespace yuvgpu::check {

enum class Aspect {
  matrix,
  range,
  siting,
  filter,
  uv_order,
  red_blue_order,
  orientation,
  gamma,
  levels,
  luma_clamp,
  colour_stage,
  field,
  scaler,
  frame,
  shift,
  chroma_offset,
};
inline constexpr std::size_t aspect_count = 16;
using Aspects = std::bitset<aspect_count>;

/// The aspects in which two hypotheses differ.
Aspects differences(const Hypothesis& a, const Hypothesis& b);

constexpr Aspects aspects_of(std::initializer_list<Aspect> list) {
  unsigned bits = 0;
  for (const Aspect aspect : list) bits |= 1U << static_cast<unsigned>(aspect);
  return {bits};
}

/// These change every colour, wherever it lies.
inline constexpr Aspects of_colours = aspects_of(
    {Aspect::matrix, Aspect::range, Aspect::uv_order, Aspect::red_blue_order, Aspect::gamma, Aspect::levels});
/// These show only at edges.
inline constexpr Aspects of_chroma = aspects_of({Aspect::siting, Aspect::filter, Aspect::field, Aspect::chroma_offset});

inline bool has(Aspects aspects, Aspect aspect) { return aspects[static_cast<std::size_t>(aspect)]; }

std::vector<Aspect> listed(Aspects aspects);

/// `changed`, but as `original` in some aspects.
Hypothesis reverted(Hypothesis changed, const Hypothesis& original, Aspects aspects);
inline Hypothesis reverted(const Hypothesis& changed, const Hypothesis& original, Aspect aspect) {
  return reverted(changed, original, aspects_of({aspect}));
}

/// One reason why a picture is wrong.
struct Cause {
  std::string name;    ///< For programs: "matrix".
  std::string value;   ///< "bt709". It is empty if the name says it all, or if the picture does not tell.
  std::string phrase;  ///< "the matrix is bt709, not bt601"

  [[nodiscard]] std::string full_name() const { return value.empty() ? name : name + "=" + value; }
};

/// For an aspect in which the two differ.
Cause cause_in(Aspect aspect, const Hypothesis& found, const Hypothesis& asked);

/// The same for all of them.
std::vector<Cause> causes_in(const Hypothesis& found, const Hypothesis& asked);

/// "the matrix is bt709, not bt601; U and V are swapped"
std::string joined_phrases(const std::vector<Cause>& causes);

/// "bilinear without antialiasing"
std::string scaler_in_words(const Hypothesis& hypothesis);

/// "bilinear-no-antialias" or "area".
std::string scaler_name(const Hypothesis& hypothesis);

}  // namespace yuvgpu::check
