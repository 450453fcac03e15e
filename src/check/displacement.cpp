#include "check/displacement.hpp"

#include <yuvgpu/names.hpp>

#include "check/prediction.hpp"
#include "check/search.hpp"

namespace yuvgpu::check {
namespace {

constexpr int furthest_shift = 8;
constexpr int furthest_chroma_offset = 2;
constexpr int offsets_per_pixel = 4;

/// A move must leave less than this share of the squared error to be believed.
constexpr double convincing = 0.4;

class Search {
 public:
  Search(const Frame& frame, const RgbView& rgb, const Hypothesis& start)
      : frame_(frame),
        target_(rgb.format()),
        probes_(choose_probes(rgb)),
        start_(start),
        samples_(frame, start.options.field),
        best_{start, HUGE_VAL} {
    consider(start);
    first_error_ = best_.mean_squared_error;
  }

  void try_shifts() {
    const Prediction unmoved(samples_, start_, target_);
    for (int y = -furthest_shift; y <= furthest_shift; ++y) {
      for (int x = -furthest_shift; x <= furthest_shift; ++x) {
        Hypothesis tried = start_;
        tried.shift = {x, y};
        keep_if_better(tried, error_on_probes(unmoved, tried.shift));
      }
    }
  }

  void try_fields() {
    for (const Field field : all<Field>()) {
      Hypothesis tried = start_;
      tried.options.field = field;
      keep_if_better(tried, error_on_probes(Prediction(frame_, tried, target_)));
    }
  }

  /// One axis after the other, twice over, as the two hardly affect each other.
  void try_chroma_offsets() {
    for (const Filter filter : {Filter::bilinear, Filter::bicubic}) {
      Candidate nearest{start_, HUGE_VAL};
      nearest.hypothesis.options.filter = filter;
      for (const auto axis : {&Hypothesis::chroma_right, &Hypothesis::chroma_down, &Hypothesis::chroma_right}) {
        for (int step = 0; step <= 2 * furthest_chroma_offset * offsets_per_pixel; ++step) {
          Hypothesis tried = nearest.hypothesis;
          const int signed_step = step % 2 == 0 ? step / 2 : -(step + 1) / 2;  // The smallest offsets first.
          tried.*axis = static_cast<double>(signed_step) / offsets_per_pixel;
          const double error = consider(tried);
          if (error < 0.98 * nearest.mean_squared_error) nearest = {tried, error};
        }
      }
    }
  }

  [[nodiscard]] bool is_exact() const { return best_.mean_squared_error < 0.2; }

  [[nodiscard]] std::optional<Hypothesis> result() const {
    return best_.mean_squared_error < convincing * first_error_ ? std::optional(best_.hypothesis) : std::nullopt;
  }

 private:
  [[nodiscard]] double error_on_probes(const Prediction& prediction, Point shift = {}) const {
    double sum = 0;
    double count = 0;
    for (const Probe& probe : probes_) {
      const auto expected = prediction.at({probe.pixel.x - shift.x, probe.pixel.y - shift.y});
      for (std::size_t c = 0; expected && c < 3; ++c, ++count)
        sum += std::pow(error_of((*expected)[c], probe.actual[c]), 2);
    }
    // A shift that uncovers most of the picture proves nothing.
    return count > 2 * static_cast<double>(probes_.size()) ? sum / count : HUGE_VAL;
  }

  double consider(const Hypothesis& tried) {
    const double error = error_on_probes(Prediction(samples_, tried, target_));
    keep_if_better(tried, error);
    return error;
  }

  void keep_if_better(const Hypothesis& tried, double error) {
    if (error < 0.98 * best_.mean_squared_error) best_ = {tried, error};
  }

  const Frame& frame_;
  RgbFormat target_;
  std::vector<Probe> probes_;
  Hypothesis start_;
  reference::Samples samples_;
  Candidate best_;
  double first_error_ = 0;
};

}  // namespace

std::optional<Hypothesis> find_displacement(const Frame& frame, const RgbView& rgb, const Hypothesis& start) {
  Search search(frame, rgb, start);
  search.try_shifts();
  if (!search.is_exact()) search.try_fields();
  // Each offset would scale the whole picture anew.
  if (!search.is_exact() && !start.options.scale && storage_of(frame.layout().format()).has(Channel::u))
    search.try_chroma_offsets();
  return search.result();
}

}  // namespace yuvgpu::check
