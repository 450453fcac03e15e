#include "check/search.hpp"

#include <tuple>
#include <yuvgpu/names.hpp>

#include "check/prediction.hpp"
#include "check/random.hpp"
#include "colour/standards.hpp"

namespace yuvgpu::check {

constexpr std::size_t probe_count = 3000;

std::vector<Probe> choose_probes(const RgbView& rgb) {
  const Size size = rgb.size();
  std::vector<Probe> probes;
  if (area(size) <= probe_count) {
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) probes.push_back({{x, y}, rgb.at(x, y)});
    }
    return probes;
  }
  Random random(1);
  while (probes.size() < probe_count) {
    Probe busiest{};
    double most = -1;
    for (int tries = probes.size() % 2 == 0 ? 1 : 64; tries > 0; --tries) {
      const Point pixel{random.below(size.width), random.below(size.height)};
      const Rgba here = rgb.at(pixel.x, pixel.y);
      const Rgba before = rgb.at(std::max(pixel.x - 1, 0), std::max(pixel.y - 1, 0));
      const double change = error_of(0, here[0] - here[1] - before[0] + before[1]) +
                            error_of(0, here[2] - here[1] - before[2] + before[1]);
      if (change > most) std::tie(most, busiest) = std::pair(change, Probe{pixel, here});
    }
    probes.push_back(busiest);
  }
  return probes;
}

std::vector<Options> reconstructions(const Options& given, Size block) {
  std::vector<Options> found{given};
  const auto effect = [&](const Options& options) {
    const SitingFraction at = siting_fraction(options.siting);
    const bool blends = options.filter != Filter::nearest && area(block) > 1;
    return blends ? std::tuple(options.filter, at.x * (block.width - 1), at.y * (block.height - 1))
                  : std::tuple(Filter::nearest, 0.0, 0.0);
  };
  const auto add = [&](Filter filter, Siting siting) {
    Options options = given;
    options.filter = filter;
    options.siting = siting;
    if (std::none_of(found.begin(), found.end(), [&](const Options& o) { return effect(o) == effect(options); }))
      found.push_back(options);
  };
  for (const Filter filter : all<Filter>()) {
    add(filter, given.siting);
    for (const Siting siting : all<Siting>()) add(filter, siting);
  }
  return found;
}

std::vector<Matrix> matrices(Matrix given, bool has_chroma) {
  std::vector<Matrix> found{given};
  for (const Matrix matrix : {Matrix::bt601, Matrix::bt709, Matrix::bt2020, Matrix::bt2020_cl, Matrix::smpte240m}) {
    const bool same = matrix == given || (is_xvycc(given) && luma_weights(matrix).red == luma_weights(given).red);
    if (has_chroma && !same) found.push_back(matrix);
  }
  return found;
}

namespace {

/// Rounding alone gives a mean squared error of 1/12, so far smaller differences tell nothing.
bool as_good(double error, double best) { return error <= 1.02 * best + 0.005; }

double squared(double value) { return value * value; }

/// Scores one right conversion under each combination of slips.
void score_slips(const reference::Result& result, Hypothesis hypothesis, const std::vector<Probe>& probes,
                 std::vector<Candidate>& out) {
  std::vector<Rgba> right(probes.size());
  for (const bool upside_down : {false, true}) {
    hypothesis.upside_down = upside_down;
    for (std::size_t i = 0; i < probes.size(); ++i) {
      const Point at = probes[i].pixel;
      right[i] = result.at(at.x, upside_down ? result.size().height - 1 - at.y : at.y);
    }
    for (const Gamma gamma : {Gamma::once, Gamma::encoded_twice, Gamma::decoded}) {
      hypothesis.gamma = gamma;
      hypothesis.swapped_red_blue = false;
      std::array<double, 2> sums{};  // Straight, and with red and blue swapped.
      for (std::size_t i = 0; i < probes.size(); ++i) {
        const Rgba predicted = with_slips(right[i], hypothesis);
        for (std::size_t c = 0; c < 3; ++c) {
          sums[0] += squared(error_of(predicted[c], probes[i].actual[c]));
          sums[1] += squared(error_of(predicted[2 - c], probes[i].actual[c]));
        }
      }
      for (const double sum : sums) {
        out.push_back({hypothesis, sum / (3 * static_cast<double>(probes.size()))});
        hypothesis.swapped_red_blue = true;
      }
    }
  }
}

}  // namespace

Aspects differences(const Hypothesis& a, const Hypothesis& b) {
  Aspects aspects;
  std::size_t index = 0;
  for (const bool differs :
       {a.options.matrix != b.options.matrix, a.options.range != b.options.range, a.options.siting != b.options.siting,
        a.options.filter != b.options.filter, a.swapped_uv != b.swapped_uv, a.swapped_red_blue != b.swapped_red_blue,
        a.upside_down != b.upside_down, a.gamma != b.gamma}) {
    aspects[index++] = differs;
  }
  return aspects;
}

Hypothesis simplest_best(const std::vector<Candidate>& candidates, const Hypothesis& asked) {
  double least = HUGE_VAL;
  for (const Candidate& candidate : candidates) least = std::min(least, candidate.mean_squared_error);
  const auto rank = [&](const Candidate& candidate) {
    const bool good = as_good(candidate.mean_squared_error, least);
    return std::tuple(!good, differences(candidate.hypothesis, asked).count(), candidate.mean_squared_error);
  };
  return std::min_element(candidates.begin(), candidates.end(),
                          [&](const Candidate& a, const Candidate& b) { return rank(a) < rank(b); })
      ->hypothesis;
}

std::vector<std::string> undecided_aspects(const std::vector<Candidate>& candidates, const Hypothesis& best) {
  const auto same = [&](const Candidate& candidate) { return differences(candidate.hypothesis, best).none(); };
  const double best_error = std::find_if(candidates.begin(), candidates.end(), same)->mean_squared_error;
  Aspects open;
  for (const Candidate& candidate : candidates) {
    const Aspects changed = differences(candidate.hypothesis, best);
    if (changed.count() == 1 && as_good(candidate.mean_squared_error, best_error)) open |= changed;
  }
  constexpr std::array names{"matrix", "range", "siting", "filter", "order of U and V"};
  std::vector<std::string> result;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (open[i]) result.emplace_back(names[i]);
  }
  return result;
}

std::vector<Candidate> score_candidates(const Frame& frame, const RgbView& rgb, const Options& options,
                                        std::size_t most_changes) {
  const Size block = info(frame.layout().format()).chroma_block;
  const bool has_chroma = area(block) != 0;
  const std::vector<Probe> probes = choose_probes(rgb);
  std::vector<Candidate> candidates;
  reference::Samples samples(frame, options.field);
  for (const bool swapped_uv : {false, true}) {
    if (swapped_uv && !has_chroma) break;
    if (swapped_uv) samples = with_uv_swapped(std::move(samples));
    for (Options tried : reconstructions(options, block)) {
      for (const Matrix matrix : matrices(options.matrix, has_chroma)) {
        for (const Range range : all<Range>()) {
          tried.matrix = matrix;
          tried.range = range;
          if (is_xvycc(matrix) && range == Range::full) continue;
          if (differences({tried, swapped_uv}, {options}).count() > most_changes) continue;
          score_slips(reference::Result(samples, tried, rgb.format()), {tried, swapped_uv}, probes, candidates);
        }
      }
    }
  }
  return candidates;
}

}  // namespace yuvgpu::check
