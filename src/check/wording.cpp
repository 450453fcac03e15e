#include "check/wording.hpp"

#include <cmath>
#include <yuvgpu/names.hpp>

#include "base/text.hpp"
#include "check/search.hpp"
#include "colour/standards.hpp"
#include "format/storage.hpp"

namespace yuvgpu::check {
namespace {

/// "1 pixel right and 0.5 pixels up"
std::string direction(double right, double down) {
  std::string text;
  const auto add = [&](double distance, const char* forwards, const char* backwards) {
    if (distance != 0)
      append_item(text,
                  fmt::format("{:g} pixel{} {}", std::abs(distance), std::abs(distance) == 1 ? "" : "s",
                              distance > 0 ? forwards : backwards),
                  " and ");
  };
  add(right, "right", "left");
  add(down, "down", "up");
  return text;
}

}  // namespace

std::string describe_changes(const Hypothesis& best, const Options& asked) {
  const Options& found = best.options;
  const Aspects changed = differences(best, {asked});
  const std::array<std::string, 8> phrases{
      fmt::format("the matrix is {}, not {}", name(found.matrix), name(asked.matrix)),
      fmt::format("the range is {}, not {}", name(found.range), name(asked.range)),
      fmt::format("chroma siting is {}, not {}", name(found.siting), name(asked.siting)),
      fmt::format("the chroma filter is {}, not {}",
                  found.filter == Filter::nearest ? "nearest-neighbour" : name(found.filter), name(asked.filter)),
      "U and V are swapped",
      "red and blue are swapped",
      "the picture is upside down",
      best.gamma == Gamma::encoded_twice
          ? "gamma was applied twice, as by writing to an sRGB target"
          : "gamma was applied twice: the values were decoded as sRGB and not encoded again"};
  std::string text;
  for (std::size_t i = 0; i < phrases.size(); ++i) {
    if (changed[i]) append_item(text, phrases[i], "; ");
  }
  if (asked.converts_colour() && !found.converts_colour()) {
    append_item(
        text,
        fmt::format("{} is shown with no conversion: the picture still has the {} curve and {} primaries",
                    is_hdr(asked.transfer) ? "HDR" : "the video", name(asked.transfer), name(asked.primaries.value())),
        "; ");
  }
  if (found.field != asked.field)
    append_item(text,
                fmt::format("the fields are mixed: they are read as {}, not {}", name(found.field), name(asked.field)),
                "; ");
  if (best.shift != Point{}) append_item(text, "the picture is shifted " + direction(best.shift.x, best.shift.y), "; ");
  if (best.chroma_right != 0 || best.chroma_down != 0)
    append_item(text,
                fmt::format("chroma is offset {} from {} siting", direction(best.chroma_right, best.chroma_down),
                            name(found.siting)),
                "; ");
  return text;
}

std::string explain(const Diagnosis& diagnosis, const Options& asked, double tolerance) {
  const std::string changes = describe_changes(diagnosis.best, asked);
  const double remaining = diagnosis.best_comparison.worst.error;
  std::string text;
  if (diagnosis.verdict == Verdict::agrees) {
    text = "The picture agrees with the reference.";
    if (!changes.empty()) text += fmt::format(" It is closer still if {}.", changes);
  } else if (diagnosis.verdict == Verdict::explained) {
    text = fmt::format("It looks as if {}. The largest error is then {:.2f}{}.", changes, remaining,
                       remaining > tolerance ? ", which is still too much: the arithmetic is also coarse" : "");
  } else {
    const bool helps = diagnosis.best_comparison.mean_squared_error < diagnosis.comparison.mean_squared_error / 2;
    if (helps)
      return fmt::format("No one cause explains it all. It comes closest if {}, with a largest error of {:.2f}.",
                         changes, remaining);
    return "No other matrix, range, siting or filter explains it, and no swap, flip or gamma.";
  }
  std::string open;
  for (const std::string& aspect : diagnosis.undecided) append_item(open, "the " + aspect, " or ");
  return open.empty() ? text : text + fmt::format(" The picture is too flat to tell {}.", open);
}

void judge(Diagnosis& diagnosis, Format format, double tolerance) {
  diagnosis.best_format = diagnosis.best.swapped_uv ? twin_of(format).value_or(format) : format;
  // Fixed-point converters are a few codes out even when their settings are known.
  const double asked = diagnosis.comparison.worst.error;
  const double best = diagnosis.best_comparison.worst.error;
  const bool close = best <= tolerance || (best <= tolerance + 4 && best < asked / 2);
  diagnosis.verdict = asked <= tolerance ? Verdict::agrees : close ? Verdict::explained : Verdict::unexplained;
}

}  // namespace yuvgpu::check
