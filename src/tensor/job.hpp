#pragma once

#include <limits>
#include <yuvgpu/names.hpp>
#include <yuvgpu/tensor.hpp>

#include "base/fail.hpp"
#include "base/numbers.hpp"
#include "colour/display.hpp"

// What every backend is told about a tensor that it is to make.
namespace yuvgpu::tensors {

constexpr std::size_t element_bytes(TensorType type) {
  if (type == TensorType::float32) return 4;
  return type == TensorType::float16 ? 2 : 1;
}

constexpr bool is_integer(TensorType type) { return element_bytes(type) == 1; }
constexpr std::size_t channel_count(TensorChannels channels) { return channels == TensorChannels::grey ? 1 : 3; }

inline constexpr double largest_half_float = 65504;

struct ValueRange {
  double least;
  double most;
};

/// Values saturate at the ends of this.
constexpr ValueRange range_of(TensorType type) {
  switch (type) {
    case TensorType::uint8: return {0, 255};
    case TensorType::int8: return {-128, 127};
    case TensorType::float16: return {-largest_half_float, largest_half_float};
    default: return {-std::numeric_limits<float>::max(), std::numeric_limits<float>::max()};
  }
}

constexpr int zero_point_of(const TensorOptions& options) {
  return options.zero_point.value_or(options.dtype == TensorType::int8 ? -128 : 0);
}

/// The options that give the whole upright picture in SDR.
inline Options picture_options(const Description& description, const TensorOptions& options) {
  Options shown = detail::shown_options(
      description, {.quality = Quality::exact, .deinterlace = options.deinterlace, .scaler = options.scaler});
  shown.antialias = options.antialias;
  return shown;
}

struct Job {
  /// Throws unless the options make sense. They must outlive this.
  Job(Size frame, const Description& description, const TensorOptions& options)
      : asked(options), info(frame, description, options), picture(picture_options(description, options)) {}

  [[nodiscard]] std::size_t items() const { return info.shape()[0]; }
  [[nodiscard]] std::size_t item_bytes() const { return info.bytes() / items(); }

  [[nodiscard]] TensorMapping mapping(std::size_t item) const {
    return asked.regions ? info.mapping((*asked.regions)[item]) : info.mapping();
  }

  /// The options that convert one item to RGB, without its bars.
  [[nodiscard]] Options options_for(const TensorMapping& mapping) const {
    Options options = picture;
    options.region = mapping.region;
    options.scale = {mapping.place.width, mapping.place.height};
    return options;
  }

  void check_room(std::size_t bytes, const char* what) const {
    if (bytes >= info.bytes()) return;
    const auto& [first, second, third, fourth] = info.shape();
    refuse("{} is too small: it has {} bytes, and a tensor of {}x{}x{}x{} {} needs {}", what, bytes, first, second,
           third, fourth, name(asked.dtype), info.bytes());
  }

  const TensorOptions& asked;
  TensorInfo info;
  Options picture;
};

/// An element is c * gain + offset, and is then rounded. The reference does not use this.
struct Scale {
  Scale(const TensorOptions& options, std::size_t channel) {
    const bool is_quantised = is_integer(options.dtype);
    gain = 1 / (options.std[channel] * (is_quantised ? options.quant_scale : 1));
    offset = (is_quantised ? zero_point_of(options) : 0) - options.mean[channel] * gain;
  }

  double gain = 1;
  double offset = 0;
};

/// Shaders write whole words, so a tensor on a GPU starts on one and has room for its last.
inline constexpr std::size_t word_bytes = 4;

inline void check_offset(std::size_t offset) {
  if (offset % word_bytes != 0) refuse("the tensor's offset is {}, and must be a multiple of {}", offset, word_bytes);
}

/// The bytes of the whole words from the offset to the end of a buffer. Throws if there are none.
inline std::size_t room_after(std::size_t offset, std::size_t length, const char* what) {
  check_offset(offset);
  if (offset > length || length - offset < word_bytes)
    refuse("{} has {} bytes, which leaves no room for a tensor at the offset {}", what, length, offset);
  return (length - offset) / word_bytes * word_bytes;
}

}  // namespace yuvgpu::tensors
