#pragma once

#include <yuvgpu/tensor.hpp>

#include "settings/overrides.hpp"

namespace yuvgpu::settings {

/// Turns what was given into a tensor's options. A preset gives defaults, which the other options override.
class TensorSettings {
 public:
  /// With `regions`, the batch is those parts of the picture. Throws for options that make no sense.
  TensorSettings(const options::Given& given, std::optional<std::vector<Region>> regions);

  /// They refer to this object's regions.
  [[nodiscard]] TensorOptions options() const;

  /// The description to make a tensor by. Throws for a matrix or colours that we cannot apply.
  [[nodiscard]] Description described(const Description& source) const;

  /// A warning if what was given is legal, but is likely to be a mistake. Otherwise it is empty.
  [[nodiscard]] std::string doubt(const options::Given& given) const;

  /// For each item of one frame's batch.
  [[nodiscard]] std::vector<TensorMapping> mappings(const TensorInfo& tensor) const;

 private:
  Overrides overrides_;
  TensorOptions options_;
  std::optional<std::vector<Region>> regions_;
};

}  // namespace yuvgpu::settings
