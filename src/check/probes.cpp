#include "check/probes.hpp"

#include "check/aspects.hpp"
#include "check/prediction.hpp"
#include "check/random.hpp"

namespace yuvgpu::check {
namespace {

constexpr std::size_t usual_probes = 1000;

/// The reference converts all the pixels under a scaler's taps, so alone it gets fewer probes where there are many.
std::size_t probe_count(const Subject& subject) {
  if (subject.fast_path.can_convert(subject.asked, subject.rgb.format())) return usual_probes;
  constexpr std::size_t least_probes = 100;
  constexpr std::size_t source_pixels = 10000;
  const std::size_t shrinking = std::max<std::size_t>(area(subject.layout().size()) / area(subject.rgb.size()), 1);
  return std::clamp(source_pixels / shrinking, least_probes, usual_probes);
}

constexpr Aspects movements = aspects_of({Aspect::orientation, Aspect::shift});

}  // namespace

std::vector<Point> choose_probes(const RgbView& rgb, std::size_t count) {
  const Size size = rgb.size();
  std::vector<Point> probes;
  if (area(size) <= count) {
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) probes.push_back({x, y});
    }
    return probes;
  }
  constexpr int tries_for_an_edge = 24;
  Random random(1);
  while (probes.size() < count) {
    Point busiest{};
    double most = -1;
    for (int tries = probes.size() % 2 == 0 ? 1 : tries_for_an_edge; tries > 0; --tries) {
      const Point pixel{random.below(size.width), random.below(size.height)};
      const Rgba here = rgb.at(pixel.x, pixel.y);
      const Rgba before = rgb.at(std::max(pixel.x - 1, 0), std::max(pixel.y - 1, 0));
      const double in_chroma = error_of(0, here[0] - here[1] - before[0] + before[1]) +
                               error_of(0, here[2] - here[1] - before[2] + before[1]);
      const double change = in_chroma + error_of(before[1], here[1]) / 4;
      if (change > most) std::tie(most, busiest) = std::pair(change, pixel);
    }
    probes.push_back(busiest);
  }
  return probes;
}

Probes::Probes(const Subject& subject, const Hypothesis& start, std::span<const Point> known_bad)
    : subject_(subject), weights_(luma_weights(subject.asked.options)), start_(start) {
  std::vector<Point> theirs = choose_probes(subject.rgb, probe_count(subject));
  const std::size_t most_bad = theirs.size() < area(subject.rgb.size()) ? theirs.size() / 10 : 0;
  const std::size_t bad_count = std::min(known_bad.size(), most_bad);
  for (std::size_t index = 0; index < bad_count; ++index)
    theirs.push_back(known_bad[index * known_bad.size() / bad_count]);

  const Movement movement(start, subject.rgb.size());
  for (const Point pixel : theirs) {
    if (!movement.is_inside(movement.to_ours(pixel))) continue;
    points_.push_back(movement.to_ours(pixel));
    theirs_at_start_.push_back(subject.rgb.at(pixel.x, pixel.y));
  }
}

const std::vector<Rgba>& Probes::converted(const Hypothesis& hypothesis) {
  const Aspects slips = movements | aspects_of({Aspect::red_blue_order, Aspect::gamma, Aspect::levels});
  for (auto known = converted_.rbegin(); known != converted_.rend(); ++known) {
    if ((differences(known->hypothesis, hypothesis) & ~slips).none()) return known->colours;
  }
  std::vector<Rgba>& colours = converted_.emplace_back(Converted{hypothesis, {}}).colours;
  colours.reserve(points_.size());
  const Frame& frame = subject_.frame_of(hypothesis);
  const RgbFormat format = subject_.rgb.format();
  const bool whole_picture_is_quicker = subject_.fast_path.can_convert(hypothesis, format) &&
                                        FastPath::is_quicker_than_reference(frame, hypothesis, points_.size());
  if (whole_picture_is_quicker) {
    const RgbView picture = subject_.fast_path.convert(frame, hypothesis);
    for (const Point point : points_) colours.push_back(picture.at(point.x, point.y));
  } else {
    const Prediction prediction(frame, hypothesis, format, reference::Work::on_demand);
    for (const Point point : points_) colours.push_back(prediction.before_slips(point));
  }
  return colours;
}

template <class Visit>
void Probes::visit_shown(const Hypothesis& hypothesis, std::size_t step, const Visit& visit) {
  const std::vector<Rgba>& colours = converted(hypothesis);
  const Movement movement(hypothesis, subject_.rgb.size());
  const bool is_moved = (differences(hypothesis, start_) & movements).any();
  for (std::size_t index = 0; index < points_.size(); index += step) {
    const Point theirs = movement.to_theirs(points_[index]);
    if (!movement.is_inside(theirs)) continue;
    visit(index, with_slips(colours[index], hypothesis),
          is_moved ? subject_.rgb.at(theirs.x, theirs.y) : theirs_at_start_[index]);
  }
}

std::vector<ProbedPixel> Probes::pixels(const Hypothesis& hypothesis) {
  std::vector<ProbedPixel> found(points_.size());
  visit_shown(hypothesis, 1, [&](std::size_t index, const Rgba& expected, const Rgba& actual) {
    found[index] = {expected, actual, true};
  });
  return found;
}

SplitErrors Probes::errors(const Hypothesis& hypothesis, std::size_t step) {
  constexpr double largest = 1000;  // For what is not a number, or is far out of range.
  SplitErrors found(points_.size());
  visit_shown(hypothesis, step, [&](std::size_t index, const Rgba& expected, const Rgba& actual) {
    std::array<double, 3> error{};
    for (std::size_t c = 0; c < 3; ++c) {
      error[c] = 255 * (actual[c] - expected[c]);
      if (!(std::abs(error[c]) < largest)) error[c] = largest;
    }
    const double luma = weights_.red * error[0] + weights_.green() * error[1] + weights_.blue * error[2];
    const double red = error[0] - luma;
    const double blue = error[2] - luma;
    found[index] = {static_cast<float>(luma * luma), static_cast<float>((red * red + blue * blue) / 2)};
  });
  return found;
}

}  // namespace yuvgpu::check
