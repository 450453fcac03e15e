#pragma once

#include <yuvgpu/display.hpp>

#include "bindings.hpp"
#include "held_frame.hpp"
#include "settings/tensor.hpp"

// A frame with what is to be made of it. Python asks each for the shape of its result, and then has a device fill that.
namespace yuvgpu::python {

struct Conversion {
  Conversion(HeldFrame frame, const Given& given);

  HeldFrame source;
  Options options;
  RgbFormat format;
  Size size;
};

struct Rendering {
  Rendering(const HeldFrame& frame, const Given& given);

  HeldFrame source;
  Display display;
  RgbFormat format;
  std::optional<Size> viewport;
  Size size;
};

/// Each row is x0, y0, x1 and y1.
using Boxes = nb::ndarray<const double, nb::shape<-1, 4>, nb::c_contig, nb::device::cpu>;

struct TensorJob {
  TensorJob(const HeldFrame& frame, const Given& given, const std::optional<Boxes>& boxes);

  settings::TensorSettings settings;
  HeldFrame source;
  TensorInfo info;
};

inline RgbView view_of(const InBytes& bytes, const std::string& format, Pair size, std::size_t stride) {
  return {parse<RgbFormat>(format), size_of(size), bytes_of(bytes), stride};
}

}  // namespace yuvgpu::python
