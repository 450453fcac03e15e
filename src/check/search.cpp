#include "check/search.hpp"

#include <utility>

#include "check/coefficients.hpp"
#include "check/evidence.hpp"

namespace yuvgpu::check {
namespace {

/// What each change from what was asked adds to the loss, so that the simplest of equal hypotheses wins.
constexpr double cost_of_change = 0.01;

// These are advantages, as evidence.hpp defines them. tests/bench/diagnosis-rate measures how well they do.

/// A change is believed if it has this much over what was asked, and the picture then fits to its rounding...
constexpr double convincing_if_exact = 0.5;
/// ...this much if it then fits as coarse arithmetic would...
constexpr double convincing_if_close = 1.5;
/// ...and otherwise this much. Many faults come a little closer with another matrix or range, or a shift.
constexpr double convincing = 2.5;
constexpr double convincing_if_easily_mimicked = 5;
/// Two hypotheses can be told apart.
constexpr double noticeable = 0.3;
constexpr double negligible = 0.05;

/// Where large errors are left, a change must divide the squared error of all the probes by this.
double least_gain_in_loose_fit(Aspect aspect) {
  if (aspect == Aspect::shift) return 8;    // A stretch, a fraction or a longer shift is partly like one that is tried.
  if (has(of_chroma, aspect)) return 1.5;   // One filter can be exact on half the pixels of another.
  return aspect == Aspect::scaler ? 0 : 1;  // A scaler shows in luma, even where chroma is scaled in another way.
}

class Search {
 public:
  Search(const Subject& subject, const Hypothesis& start, std::span<const Point> known_bad)
      : subject_(subject),
        asked_(subject.asked),
        variants_(asked_, subject.layout()),
        probes_(subject, start, known_bad),
        best_(tried(start)) {}

  [[nodiscard]] const Hypothesis& best() const { return best_.hypothesis; }

  /// For a picture that is in the wrong place, no other aspect shows.
  void try_places() {
    try_all(variants_.orientations(best()));
    Variants frames;
    for (const auto& [offset, frame] : subject_.frames) frames.emplace_back(best()).frame_offset = offset;
    try_all(frames);
  }

  void find_best() {
    descend();
    const bool is_other_frame_shifted = best().frame_offset != 0 && best().shift != Point{};
    const bool is_other_frame = best().frame_offset != 0 && is_mostly_small(best_.errors);
    if ((is_only_rounding(best_.errors) || is_other_frame) && !is_other_frame_shifted) return;

    // In a pan, a shifted picture is nearer to another frame than to its own, and other aspects may mimic the rest.
    const Hypothesis unmoved =
        reverted(best(), asked_, of_chroma | aspects_of({Aspect::frame, Aspect::scaler, Aspect::shift}));
    if (differences(unmoved, reverted(best(), asked_, Aspect::shift)).none()) return;
    Tried first_best = std::exchange(best_, tried(unmoved));
    std::vector<Tried> first_rivals = std::exchange(rivals_, {});
    try_shifts();
    if (best().shift != Point{}) descend();
    if (best_.score < first_best.score) return;
    best_ = std::move(first_best);
    rivals_ = std::move(first_rivals);
  }

  void try_allowed(Allowed allowed) {
    ranks_by_squares_ = true;
    best_ = tried(best());
    if (allowed.scaler) try_all(variants_.scalers(best()));
    if (!allowed.filter && !allowed.siting) return;
    try_all(variants_.reconstructions(best(), allowed));
    try_all(variants_.mixed_filters(best(), allowed));
  }

  Findings conclude() {
    Findings findings{.best = best(), .is_flat = is_flat()};
    if (findings.is_flat) return {.best = asked_, .is_flat = true};
    if (!is_mostly_rounding(best_.errors)) blame_coefficients(findings);
    for (const Aspect aspect : listed(differences(findings.best, asked_))) weigh(aspect, findings);
    const bool comes_much_closer =
        2 * mean_squared_error_of(best_.errors) < mean_squared_error_of(probes_.errors(asked_));
    if (!comes_much_closer && !is_mostly_small(best_.errors)) findings.suspicions.clear();

    Aspects open;
    for (const Tried& rival : rivals_) {
      const Aspects changed = differences(rival.hypothesis, best());
      if (changed.count() == 1 && advantage(best_.errors, rival.errors) < negligible) open |= changed;
    }
    findings.undecided = undecided_names(open & ~differences(findings.best, asked_));
    return findings;
  }

 private:
  struct Tried {
    Hypothesis hypothesis;
    SplitErrors errors;
    double score;
  };

  Tried tried(const Hypothesis& hypothesis) {
    SplitErrors errors = probes_.errors(hypothesis);
    const double loss = ranks_by_squares_ ? std::log(0.1 + mean_squared_error_of(errors)) : loss_of(errors);
    return {hypothesis, std::move(errors), loss + cost_of_change * changes_in(hypothesis)};
  }

  /// The rarer faults count for more, as they can mimic commoner ones.
  [[nodiscard]] double changes_in(const Hypothesis& hypothesis) const {
    const Aspects changed = differences(hypothesis, asked_);
    const bool is_rare = has(changed, Aspect::chroma_offset) || has(changed, Aspect::levels) ||
                         hypothesis.vertical_filter || hypothesis.other_scaler != OtherScaler::none;
    return static_cast<double>(changed.count()) + (is_rare ? 0.5 : 0);
  }

  void try_all(const Variants& variants) {
    for (const Hypothesis& variant : variants) {
      const Tried& rival = rivals_.emplace_back(tried(variant));
      if (rival.score < best_.score) best_ = rival;
    }
  }

  void descend() {
    constexpr int most_rounds = 4;
    for (int round = 0; round < most_rounds; ++round) {
      const Hypothesis before = best();
      rivals_.clear();
      try_settings();
      if (!is_only_rounding(best_.errors)) try_displacements();
      if (differences(before, best()).none()) return;
    }
  }

  void try_settings() {
    try_all(variants_.colour_stages(best()));
    try_all(variants_.encodings(best()));
    try_all(variants_.curves(best()));
    try_all(variants_.scalers(best()));
    try_all(variants_.reconstructions(best()));
    try_all(variants_.fields(best()));
    if (!is_only_rounding(best_.errors)) try_all(variants_.mixed_filters(best()));
    try_places();
  }

  /// There are hundreds, so a few of the probes pick the likeliest.
  void try_shifts() {
    constexpr std::size_t probe_step = 7;
    constexpr std::size_t likeliest = 4;
    const Variants shifts = variants_.shifts(best());
    std::vector<std::pair<double, std::size_t>> ranking;
    for (const Hypothesis& shift : shifts)
      ranking.emplace_back(loss_of(probes_.errors(shift, probe_step)), ranking.size());
    std::ranges::sort(ranking);
    ranking.resize(std::min(ranking.size(), likeliest));
    Variants chosen{reverted(best(), asked_, Aspect::shift)};
    for (const auto& [loss, index] : ranking) chosen.push_back(shifts[index]);
    try_all(chosen);
  }

  void try_displacements() {
    try_shifts();
    if (is_mostly_rounding(best_.errors) || !are_mostly_in_chroma(best_.errors)) return;
    try_all(variants_.chroma_offsets(best(), &Hypothesis::chroma_right));
    try_all(variants_.chroma_offsets(best(), &Hypothesis::chroma_down));
  }

  bool is_flat() {
    const std::vector<ProbedPixel> pixels = probes_.pixels(asked_);
    const auto has_first_colour = [&](const ProbedPixel& pixel) { return pixel.actual == pixels.front().actual; };
    const auto expects_other_colour = [&](const ProbedPixel& pixel) {
      return std::abs(pixel.expected[1] - pixels.front().expected[1]) > 16.0 / 255;
    };
    return std::ranges::all_of(pixels, has_first_colour) && std::ranges::any_of(pixels, expects_other_colour) &&
           !is_only_rounding(best_.errors);
  }

  /// Wrong coefficients pull the search towards other settings, so they are looked for without those first.
  void blame_coefficients(Findings& findings) {
    constexpr double overwhelming = 30;
    std::vector<Aspects> tried_without;
    constexpr Aspects of_contrast = aspects_of({Aspect::range, Aspect::levels});
    for (const Aspects doubted :
         {of_colours | of_chroma, of_colours, of_contrast | of_chroma, of_contrast, of_chroma, Aspects()}) {
      const Aspects left_out = doubted & differences(best(), asked_);
      if (std::ranges::find(tried_without, left_out) != tried_without.end()) continue;
      tried_without.push_back(left_out);
      const Hypothesis plainer = reverted(best(), asked_, left_out);
      const double lost = advantage(best_.errors, probes_.errors(plainer));
      if (lost > overwhelming || (lost > convincing_if_close && mean_squared_error_of(best_.errors) < 2)) continue;
      findings.wrong_coefficients = find_wrong_coefficients(probes_.pixels(plainer), probes_.weights());
      if (!findings.wrong_coefficients) continue;
      findings.best = plainer;
      return;
    }
  }

  [[nodiscard]] double advantage_needed(Aspect aspect) const {
    if (is_mostly_rounding(best_.errors)) return convincing_if_exact;
    if (has(of_colours, aspect) || aspect == Aspect::frame || aspect == Aspect::shift)
      return convincing_if_easily_mimicked;
    return is_mostly_small(best_.errors) ? convincing_if_close : convincing;
  }

  double advantage_over_asked(Aspect aspect) {
    const SplitErrors without = probes_.errors(reverted(best(), asked_, aspect));
    const bool helps_everywhere =
        least_gain_in_loose_fit(aspect) * mean_squared_error_of(best_.errors) <= mean_squared_error_of(without);
    if (!is_mostly_small(best_.errors) && !helps_everywhere) return 0;
    const double alone = advantage(best_.errors, without);
    if (!has(of_colours, aspect)) return alone;
    // Two changes that nearly undo each other each seem to matter a great deal.
    return std::min(alone, advantage(best_.errors, probes_.errors(reverted(best(), asked_, of_colours))));
  }

  /// The closest fit among those that are no more complicated, and that differ from the best in this aspect.
  [[nodiscard]] const Tried* closest_rival(Aspect aspect) const {
    const Tried* closest = nullptr;
    for (const Tried& rival : rivals_) {
      // An offset can be the same as a siting.
      if (aspect != Aspect::chroma_offset && has(differences(rival.hypothesis, best()), Aspect::chroma_offset))
        continue;
      const bool competes = has(differences(rival.hypothesis, best()), aspect) &&
                            differences(rival.hypothesis, asked_).count() <= differences(best(), asked_).count();
      if (competes && (closest == nullptr || rival.score < closest->score)) closest = &rival;
    }
    return closest;
  }

  void weigh(Aspect aspect, Findings& findings) {
    Cause cause = cause_in(aspect, best(), asked_);
    const double over_asked = advantage_over_asked(aspect);
    if (over_asked < advantage_needed(aspect)) {
      findings.best = reverted(findings.best, asked_, aspect);
      if (over_asked > noticeable) findings.suspicions.push_back(cause);
      return;
    }
    const Tried* rival = closest_rival(aspect);
    if (rival == nullptr || advantage(best_.errors, rival->errors) >= noticeable)
      return findings.causes.push_back(cause);

    const Aspects instead = differences(rival->hypothesis, best()) & differences(rival->hypothesis, asked_);
    for (const Aspect other : listed(instead))
      cause.phrase += ", or else " + cause_in(other, rival->hypothesis, asked_).phrase;
    // In a pale picture, the range of the YUV cannot be told from that of the RGB.
    const bool is_either_range = (instead | aspects_of({aspect})) == aspects_of({Aspect::range, Aspect::levels});
    if (has(instead, aspect) || is_either_range) {
      findings.causes.push_back({is_either_range ? "range" : cause.name, "", cause.phrase});
    } else {
      findings.best = reverted(findings.best, asked_, aspect);
      findings.suspicions.push_back(cause);
    }
  }

  const Subject& subject_;
  const Hypothesis& asked_;
  VariantMaker variants_;
  Probes probes_;
  bool ranks_by_squares_ = false;
  Tried best_;
  std::vector<Tried> rivals_;  ///< All that were tried in the last round.
};

}  // namespace

Findings search(const Subject& subject, std::span<const Point> known_bad) {
  Search first(subject, subject.asked, known_bad);
  first.try_places();
  const bool is_turned = has(differences(first.best(), subject.asked), Aspect::orientation);
  if (!is_turned) {
    first.find_best();
    return first.conclude();
  }
  // The edges that the probes were chosen for are somewhere else in a turned picture.
  Search second(subject, first.best(), {});
  second.find_best();
  return second.conclude();
}

Hypothesis best_allowed(const Subject& subject, Allowed allowed, const Hypothesis& start,
                        std::span<const Point> known_bad) {
  Search search(subject, start, known_bad);
  search.try_allowed(allowed);
  if (differences(search.best(), start).any() && allowed.scaler) search.try_allowed(allowed);
  return search.best();
}

std::vector<std::string> undecided_names(Aspects aspects) {
  constexpr std::array names{"matrix", "range", "siting", "filter", "order of U and V"};
  std::vector<std::string> result;
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (aspects[index]) result.emplace_back(names[index]);
  }
  return result;
}

}  // namespace yuvgpu::check
