#pragma once

#include "simd/placer.hpp"
#include "tensor/job.hpp"

namespace yuvgpu::simd {

/// The last stages for one item of a tensor: colour, normalising, and the place of each element. All threads share it.
class TensorOutput {
 public:
  /// `item` is its first byte, and the picture fills `place`. `light` is null if colours stay as they are.
  TensorOutput(const Kernels& kernels, const tensors::Job& job, std::uint8_t* item, const Rect& place,
               const LightStage* light);

  [[nodiscard]] const Placer& placer() const { return placer_; }

  /// For a patch of columns. It overwrites the planes.
  void write(const Planes& planes, const Patch& patch) const;

  /// Gives all other pixels of the item the value of the bars.
  void fill_around(const Patch& kept) const;

 private:
  /// Where the elements of an item lie. The steps are in bytes.
  struct Steps {
    explicit Steps(const tensors::Job& job);

    bool packs_bytes;
    std::size_t parts;  ///< Of a pixel: its channels, unless those are placed together.
    std::size_t part_bytes;
    std::size_t part_step;
    std::size_t pixel_step;
    std::size_t row_step;
  };

  void fill(const Rect& area, const Planes& elements) const;

  const Kernels& kernels_;
  const tensors::Job& job_;
  std::uint8_t* item_;
  Rect place_;
  const LightStage* light_;
  Steps steps_;
  Normalising normalising_;
  Placer placer_;
};

}  // namespace yuvgpu::simd
