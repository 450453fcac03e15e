#include "check/aspects.hpp"

#include <cmath>
#include <tuple>
#include <yuvgpu/names.hpp>

#include "base/numbers.hpp"
#include "base/text.hpp"
#include "colour/standards.hpp"

namespace yuvgpu::check {
namespace {

/// Calls visit(aspect, members of a, members of b) for each aspect.
template <class Changeable, class Visit>
void visit_aspects(Changeable& a, const Hypothesis& b, const Visit& visit) {
  const auto aspect = [&](Aspect which, const auto& members) { visit(which, members(a), members(b)); };
  aspect(Aspect::matrix, [](auto& h) { return std::tie(h.options.matrix); });
  aspect(Aspect::range, [](auto& h) { return std::tie(h.options.range); });
  aspect(Aspect::siting, [](auto& h) { return std::tie(h.options.siting); });
  aspect(Aspect::filter, [](auto& h) { return std::tie(h.options.filter, h.vertical_filter); });
  aspect(Aspect::uv_order, [](auto& h) { return std::tie(h.swapped_uv); });
  aspect(Aspect::red_blue_order, [](auto& h) { return std::tie(h.swapped_red_blue); });
  aspect(Aspect::orientation, [](auto& h) { return std::tie(h.upside_down, h.mirrored, h.transposed); });
  aspect(Aspect::gamma, [](auto& h) { return std::tie(h.gamma); });
  aspect(Aspect::levels, [](auto& h) { return std::tie(h.levels); });
  aspect(Aspect::luma_clamp, [](auto& h) { return std::tie(h.clamps_luma); });
  aspect(Aspect::colour_stage,
         [](auto& h) { return std::tie(h.options.to_primaries, h.options.to_transfer, h.options.tone_map); });
  aspect(Aspect::field, [](auto& h) { return std::tie(h.options.field); });
  aspect(Aspect::scaler, [](auto& h) { return std::tie(h.options.scaler, h.options.antialias, h.other_scaler); });
  aspect(Aspect::frame, [](auto& h) { return std::tie(h.frame_offset); });
  aspect(Aspect::shift, [](auto& h) { return std::tie(h.shift); });
  aspect(Aspect::chroma_offset, [](auto& h) { return std::tie(h.chroma_right, h.chroma_down); });
}

/// "1 pixel right and 0.5 pixels up"
std::string direction(double right, double down) {
  std::string text;
  const auto add = [&](double distance, const char* forwards, const char* backwards) {
    if (distance == 0) return;
    const double pixels = std::abs(distance);
    append_item(text,
                fmt::format("{:g} pixel{} {}", pixels, pixels == 1 ? "" : "s", distance > 0 ? forwards : backwards),
                " and ");
  };
  add(right, "right", "left");
  add(down, "down", "up");
  return text;
}

template <class Value>
Cause wrong_setting(const char* cause, const char* subject, Value found, Value asked) {
  return {cause, std::string(name(found)), fmt::format("{} is {}, not {}", subject, name(found), name(asked))};
}

Cause wrong_filter(const Hypothesis& found, const Hypothesis& asked) {
  const Filter across = found.options.filter;
  std::string value(name(across));
  std::string words = across == Filter::nearest ? "nearest-neighbour" : value;
  if (found.vertical_filter) {
    value += fmt::format("-across-{}-down", name(*found.vertical_filter));
    words += fmt::format(" across the picture and {} down it", name(*found.vertical_filter));
  }
  return {"filter", value, fmt::format("the chroma filter is {}, not {}", words, name(asked.options.filter))};
}

Cause wrong_orientation(const Hypothesis& found, const Options& asked) {
  if (found.transposed && found.mirrored == found.upside_down)
    return {"orientation", "transposed", "the picture is flipped about a diagonal"};
  if (!found.transposed && !found.mirrored) return {"orientation", "upside-down", "the picture is upside down"};
  if (!found.transposed && !found.upside_down) return {"orientation", "mirrored", "the picture is mirrored"};

  Rotation turn = Rotation::cw180;
  if (found.transposed) turn = found.mirrored ? Rotation::cw90 : Rotation::cw270;
  const bool undoes_rotation = asked.flip == Flip::none && to_size(turn) + to_size(asked.rotation) == 4;
  if (undoes_rotation)
    return {"orientation", "not-turned", fmt::format("the rotation by {} degrees is ignored", name(asked.rotation))};
  return {"orientation", fmt::format("turned-{}", name(turn)),
          fmt::format("the picture is turned clockwise by {} degrees", name(turn))};
}

Cause wrong_colour_stage(const Options& found, const Options& asked) {
  if (found.converts_colour()) return wrong_setting("tone-map", "the tone mapping", found.tone_map, asked.tone_map);
  return {
      "no-colour-conversion", "",
      fmt::format("{} is shown with no conversion: the picture still has the {} curve and {} primaries",
                  is_hdr(asked.transfer) ? "HDR" : "the video", name(asked.transfer), name(asked.primaries.value()))};
}

Cause wrong_field(Field found, Field asked) {
  std::string phrase = fmt::format("the fields are mixed: they are read as {}, not {}", name(found), name(asked));
  if (found == Field::none && asked == Field::woven)
    phrase = "the frame is read as progressive, so the chroma of its two fields is mixed";
  if (asked == Field::none) phrase = fmt::format("the frame is progressive, and is read as {} fields", name(found));
  return {"field", std::string(name(found)), phrase};
}

Cause wrong_frame(int offset) {
  std::string phrase =
      "the picture is exactly the next frame: one was dropped, so the frame after it stands in its place";
  if (offset == -1) phrase = "the picture is exactly the frame before: it is stale, or repeated";
  if (offset > 1) phrase = fmt::format("the picture is exactly that of {} frames later: frames were dropped", offset);
  if (offset < -1)
    phrase = fmt::format("the picture is exactly that of {} frames earlier: frames were repeated", -offset);
  return {"frame", fmt::format("{:+}", offset), phrase};
}

}  // namespace

Aspects differences(const Hypothesis& a, const Hypothesis& b) {
  Aspects aspects;
  visit_aspects(a, b, [&](Aspect aspect, auto of_a, auto of_b) { aspects[to_size(aspect)] = of_a != of_b; });
  return aspects;
}

std::vector<Aspect> listed(Aspects aspects) {
  std::vector<Aspect> list;
  for (std::size_t index = 0; index < aspect_count; ++index) {
    if (aspects[index]) list.push_back(static_cast<Aspect>(index));
  }
  return list;
}

Hypothesis reverted(Hypothesis changed, const Hypothesis& original, Aspects aspects) {
  visit_aspects(changed, original, [&](Aspect visited, auto of_changed, auto of_original) {
    if (has(aspects, visited)) of_changed = of_original;
  });
  return changed;
}

Cause cause_in(Aspect aspect, const Hypothesis& found, const Hypothesis& asked) {
  const Options& theirs = found.options;
  const Options& ours = asked.options;
  switch (aspect) {
    case Aspect::matrix: return wrong_setting("matrix", "the matrix", theirs.matrix, ours.matrix);
    case Aspect::range: return wrong_setting("range", "the range", theirs.range, ours.range);
    case Aspect::siting: return wrong_setting("siting", "chroma siting", theirs.siting, ours.siting);
    case Aspect::filter: return wrong_filter(found, asked);
    case Aspect::uv_order: return {"swapped-uv", "", "U and V are swapped"};
    case Aspect::red_blue_order: return {"swapped-red-blue", "", "red and blue are swapped"};
    case Aspect::orientation: return wrong_orientation(found, ours);
    case Aspect::gamma:
      if (found.gamma == Gamma::encoded_twice)
        return {"gamma", "encoded-twice", "gamma was applied twice, as by writing to an sRGB target"};
      return {"gamma", "decoded", "gamma was applied twice: the values were decoded as sRGB and not encoded again"};
    case Aspect::levels:
      if (found.levels == Levels::squeezed) return {"levels", "squeezed", "the RGB is squeezed into 16..235"};
      return {"levels", "stretched", "the RGB is stretched from 16..235, although it already had the full range"};
    case Aspect::luma_clamp: return {"luma-clamped", "", "Y is clamped at 16 before the matrix"};
    case Aspect::colour_stage: return wrong_colour_stage(theirs, ours);
    case Aspect::field: return wrong_field(theirs.field, ours.field);
    case Aspect::scaler:
      return {"scaler", scaler_name(found),
              fmt::format("the scaler is {}, not {}", scaler_in_words(found), scaler_in_words(asked))};
    case Aspect::frame: return wrong_frame(found.frame_offset);
    case Aspect::shift:
      return {"shift", fmt::format("{},{}", found.shift.x, found.shift.y),
              "the picture is shifted " + direction(found.shift.x, found.shift.y)};
    case Aspect::chroma_offset:
      return {"chroma-offset", fmt::format("{:g},{:g}", found.chroma_right, found.chroma_down),
              fmt::format("chroma is offset {} from {} siting", direction(found.chroma_right, found.chroma_down),
                          name(theirs.siting))};
  }
  refuse("{} is not an aspect", static_cast<int>(aspect));
}

std::vector<Cause> causes_in(const Hypothesis& found, const Hypothesis& asked) {
  std::vector<Cause> causes;
  for (const Aspect aspect : listed(differences(found, asked))) causes.push_back(cause_in(aspect, found, asked));
  return causes;
}

std::string joined_phrases(const std::vector<Cause>& causes) {
  std::string text;
  for (const Cause& cause : causes) append_item(text, cause.phrase, "; ");
  return text;
}

std::string scaler_in_words(const Hypothesis& hypothesis) {
  constexpr std::array others{"",
                              "the mean of an area, as OpenCV's INTER_AREA",
                              "a sharp bicubic without antialiasing, as OpenCV's INTER_CUBIC",
                              "Lanczos with four lobes without antialiasing, as OpenCV's INTER_LANCZOS4",
                              "nearest to each pixel's corner, as OpenCV's INTER_NEAREST",
                              "bilinear with aligned corners and without antialiasing"};
  if (hypothesis.other_scaler != OtherScaler::none) return others.at(to_size(hypothesis.other_scaler));
  const Options& options = hypothesis.options;
  const bool lacks_antialiasing = !options.antialias && options.scaler != Scaler::nearest;
  return fmt::format("{}{}", name(options.scaler), lacks_antialiasing ? " without antialiasing" : "");
}

std::string scaler_name(const Hypothesis& hypothesis) {
  constexpr std::array others{"", "area", "sharp-bicubic", "lanczos4", "corner-nearest", "corners-aligned"};
  if (hypothesis.other_scaler != OtherScaler::none) return others.at(to_size(hypothesis.other_scaler));
  const Options& options = hypothesis.options;
  const bool lacks_antialiasing = !options.antialias && options.scaler != Scaler::nearest;
  return fmt::format("{}{}", name(options.scaler), lacks_antialiasing ? "-no-antialias" : "");
}

}  // namespace yuvgpu::check
