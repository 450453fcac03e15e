#include "reference/tensor.hpp"

#include <bit>
#include <cmath>
#include <glm/gtc/packing.hpp>

#include "format/extent.hpp"
#include "format/rgb_channels.hpp"
#include "reference/result.hpp"

namespace yuvgpu::reference {
namespace {

double channel_of(const Rgba& colour, TensorChannels channels, std::size_t channel) {
  if (channels == TensorChannels::grey) return grey_of(colour);
  return colour[channels == TensorChannels::bgr ? 2 - channel : channel];
}

double element_of(double c, const TensorOptions& options, std::size_t channel) {
  double value = (c - options.mean[channel]) / options.std[channel];
  if (tensors::is_integer(options.dtype)) value = value / options.quant_scale + tensors::zero_point_of(options);
  const tensors::ValueRange range = tensors::range_of(options.dtype);
  return std::clamp(value, range.least, range.most);
}

std::uint32_t bits_of(double value, TensorType type) {
  if (type == TensorType::float32) return std::bit_cast<std::uint32_t>(static_cast<float>(value));
  if (type == TensorType::float16) return glm::packHalf1x16(static_cast<float>(value));
  return static_cast<std::uint32_t>(std::lrint(value));
}

}  // namespace

std::vector<double> tensor_values(const Samples& samples, const tensors::Job& job, std::size_t item) {
  const TensorOptions& options = job.asked;
  const TensorMapping mapping = job.mapping(item);
  const Result picture(samples, job.options_for(mapping), RgbFormat::rgba16);
  const Size size = job.info.size();
  const std::size_t channels = tensors::channel_count(options.channels);
  const double fill = options.fill / 255.0;

  std::vector<double> values(channels * area(size));
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const Point inner{x - mapping.place.x, y - mapping.place.y};
      const Rgba colour = picture.shows(inner.x, inner.y) ? picture.at(inner.x, inner.y) : Rgba{fill, fill, fill};
      const std::size_t pixel = index_in(size, x, y);
      for (std::size_t channel = 0; channel < channels; ++channel) {
        const bool is_planar = options.layout == TensorLayout::nchw;
        const std::size_t index = is_planar ? channel * area(size) + pixel : pixel * channels + channel;
        values[index] = element_of(channel_of(colour, options.channels, channel), options, channel);
      }
    }
  }
  return values;
}

void write_tensor(const Samples& samples, const tensors::Job& job, std::span<std::uint8_t> out) {
  auto next = out.begin();
  for (std::size_t item = 0; item < job.items(); ++item) {
    for (const double value : tensor_values(samples, job, item)) {
      const std::uint32_t bits = bits_of(value, job.asked.dtype);
      for (std::size_t byte = 0; byte < tensors::element_bytes(job.asked.dtype); ++byte)
        *next++ = static_cast<std::uint8_t>(bits >> (8 * byte));
    }
  }
}

}  // namespace yuvgpu::reference
