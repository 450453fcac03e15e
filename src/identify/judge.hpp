#pragma once

#include <map>

#include "identify/reading.hpp"
#include "identify/words.hpp"

namespace yuvgpu::identify {

/// Tells how much like a picture the start of a dump is under each reading, for formats with one kind of word.
///
/// Every reading is judged on the same sample of the bytes, so that small differences between readings mean something.
class Judge {
 public:
  /// The bytes must outlive this.
  Judge(Bytes head, const Words& words);
  Judge(const Judge&) = delete;
  Judge& operator=(const Judge&) = delete;

  /// The top 8 bits of each word.
  [[nodiscard]] Bytes samples() const { return samples_; }

  /// Sets the reading's roughness, and adds to its cost.
  void score(Reading& reading);

 private:
  /// Where the neighbours of a plane's samples are. Its pattern repeats every `period` samples.
  struct Neighbours {
    std::size_t stride = 0;
    std::size_t period = 1;
    std::array<std::size_t, 4> left{};
    std::array<bool, 4> chroma{};
    bool m420 = false;
    auto operator<=>(const Neighbours&) const = default;
  };

  struct Sums {
    double roughness = 0;
    double colourfulness = 0;  ///< How far chroma strays from neutral, less what is usual.
  };

  [[nodiscard]] Neighbours neighbours_in(const FrameLayout& layout, int plane) const;
  const std::vector<Sums>& running_sums(const Neighbours& neighbours);
  [[nodiscard]] double seams(const Reading& reading) const;
  [[nodiscard]] double likeness_of_frames(const Reading& reading) const;

  std::size_t word_bytes_;
  std::vector<std::uint8_t> narrowed_;
  Bytes samples_;
  std::size_t block_;                             ///< The samples that are judged lie in blocks of this length...
  std::size_t spacing_;                           ///< ...this far apart.
  std::map<Neighbours, std::vector<Sums>> sums_;  ///< Up to the start of each block.
};

}  // namespace yuvgpu::identify
