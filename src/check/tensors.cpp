#include "check/tensors.hpp"

#include <bit>
#include <cmath>
#include <glm/gtc/packing.hpp>

#include "check/half_float.hpp"
#include "reference/deinterlace.hpp"
#include "reference/tensor.hpp"

namespace yuvgpu::check {
namespace {

/// How far an element may be from the reference's, in its own units.
double bound_of_element(const tensors::Job& job, std::size_t channel, double expected) {
  const TensorOptions& options = job.asked;
  const double gain = std::abs(tensors::Scale(options, channel).gain);
  if (tensors::is_integer(options.dtype)) return 0.5 + gain * (job.picture.converts_colour() ? 0.1 : 0.05) / 255;
  const double bound = gain * (job.picture.converts_colour() ? 0.1 / 255 : 1.0 / 4096);
  if (options.dtype == TensorType::float32) return bound;
  return bound + last_place_of_half(expected);
}

}  // namespace

double element_at(std::span<const std::uint8_t> tensor, TensorType type, std::size_t index) {
  const std::size_t bytes = tensors::element_bytes(type);
  std::uint32_t bits = 0;
  for (std::size_t byte = 0; byte < bytes; ++byte) bits |= std::uint32_t{tensor[index * bytes + byte]} << (8 * byte);
  switch (type) {
    case TensorType::float32: return std::bit_cast<float>(bits);
    case TensorType::float16: return glm::unpackHalf1x16(static_cast<std::uint16_t>(bits));
    case TensorType::int8: return static_cast<std::int8_t>(bits);
    default: return bits;
  }
}

TensorComparison compare_tensor(const Frame& frame, const TensorOptions& options, std::span<const std::uint8_t> tensor,
                                std::span<const Frame> earlier) {
  const tensors::Job job(frame.layout().size(), frame.description(), options);
  job.check_room(tensor.size(), "the tensor");
  const reference::Samples samples = reference::read_samples(frame, job.picture, earlier);
  const std::size_t channels = tensors::channel_count(options.channels);
  const bool is_planar = options.layout == TensorLayout::nchw;
  const std::size_t width = to_size(job.info.size().width);
  TensorComparison found;
  for (std::size_t item = 0; item < job.items(); ++item) {
    const std::vector<double> expected = reference::tensor_values(samples, job, item);
    const std::size_t pixels = expected.size() / channels;
    for (std::size_t index = 0; index < expected.size(); ++index) {
      const std::size_t channel = is_planar ? index / pixels : index % channels;
      const std::size_t pixel = is_planar ? index % pixels : index / channels;
      const double actual = element_at(tensor, options.dtype, item * expected.size() + index);
      const double error = std::abs(actual - expected[index]);
      found.largest_error =
          std::max(found.largest_error, 255 * error / std::abs(tensors::Scale(options, channel).gain));
      if (error <= bound_of_element(job, channel, expected[index]) || !found.fault.empty()) continue;
      found.fault = fmt::format("channel {} of item {} at {},{} is {:.7g}, and should be {:.7g}", channel, item,
                                pixel % width, pixel / width, actual, expected[index]);
    }
  }
  return found;
}

}  // namespace yuvgpu::check
