#pragma once

#include <functional>
#include <memory>

#include "simd/rows.hpp"

namespace yuvgpu::simd {

/// Shares the rows of a picture between the calling thread and some of its own, which start when they are first needed.
class Workers {
 public:
  /// Its arguments are the number of the thread, from 0, and the rows. It must not throw.
  using Work = std::function<void(std::size_t, Interval)>;

  /// The rows of a task start at a multiple of this from the first, so that no two threads share a block or a
  /// band.
  static constexpr int row_multiple = 32;

  explicit Workers(std::size_t threads);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  /// How many threads it pays to wake for a job that reads or writes this many pixels.
  [[nodiscard]] std::size_t threads_for(std::size_t pixels) const;

  /// Does all the rows on that many threads at most, and waits. It allocates nothing once the threads have started.
  template <class Function>
  void share(Interval rows, std::size_t threads, const Function& function) {
    if (threads == 1) return function(0, rows);
    share_work(rows, threads, Work(std::cref(function)));
  }

 private:
  class Team;

  void share_work(Interval rows, std::size_t threads, const Work& work);
  void abandon_team_of_parent();

  std::size_t wanted_;
  std::unique_ptr<Team> team_;
};

}  // namespace yuvgpu::simd
