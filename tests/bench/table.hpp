#pragma once

#include <vector>

#include "bench/contender.hpp"

namespace yuvgpu::bench {

/// `processor` sums the time of all the program's threads.
enum class Clock { wall, processor };

/// Contenders that are timed in turns, so that a change in the machine's load hits all of them alike.
class Table {
 public:
  /// Only rows that hold one of the comma-separated parts of `filter`, in their label or the title, are run, besides
  /// the first, which the others are compared with.
  Table(std::string title, std::string filter, Clock clock = Clock::wall)
      : title_(std::move(title)), filter_(std::move(filter)), clock_(clock) {}

  /// `target` is the speed that the row aims for, as a multiple of the first row's; 0 for none.
  void add(const std::string& label, const Frame& frame, double target, const std::function<Contender()>& make,
           const Job& job = {});

  /// The rows that follow are compared with this one, in place of the first.
  void add_peer(const std::string& label, const Frame& frame, const std::function<Contender()>& make,
                const Job& job = {});
  void run(int rounds);

 private:
  struct Row {
    std::string label;
    Frame frame;
    double target;
    std::function<Contender()> make;
    Job job;
    bool is_peer = false;
    Contender contender{};
    std::vector<double> wall{};
    std::vector<double> gpu{};
  };

  std::string title_;
  std::string filter_;
  Clock clock_;
  std::vector<Row> rows_;
};

double median(std::vector<double> values);

}  // namespace yuvgpu::bench
