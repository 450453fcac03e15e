#include "simd/tensor_output.hpp"

#include <cstring>

#include "format/extent.hpp"
#include "format/rectangles.hpp"

namespace yuvgpu::simd {
namespace {

Normalising normalising_for(const TensorOptions& options, bool packs_bytes) {
  const tensors::ValueRange range = tensors::range_of(options.dtype);
  Normalising how{.type = options.dtype,
                  .channels = options.channels,
                  .limits = {static_cast<float>(range.least), static_cast<float>(range.most)},
                  .packs_bytes = packs_bytes};
  for (std::size_t channel = 0; channel < how.gains.size(); ++channel) {
    const tensors::Scale scale(options, channel);
    how.gains[channel] = static_cast<float>(scale.gain);
    how.offsets[channel] = static_cast<float>(scale.offset);
  }
  return how;
}

/// Repeats the first bytes of a row until it is full.
void repeat_in_row(std::uint8_t* row, std::size_t filled, std::size_t length) {
  for (; filled < length; filled *= 2) std::memcpy(row + filled, row, std::min(filled, length - filled));
}

}  // namespace

TensorOutput::Steps::Steps(const tensors::Job& job) {
  const std::size_t element = tensors::element_bytes(job.asked.dtype);
  const std::size_t channels = tensors::channel_count(job.asked.channels);
  const bool is_planar = job.asked.layout == TensorLayout::nchw;
  packs_bytes = !is_planar && element == 1 && channels == 3;
  parts = packs_bytes ? 1 : channels;
  part_bytes = packs_bytes ? channels : element;
  part_step = is_planar ? area(job.info.size()) * element : element;
  pixel_step = is_planar ? element : channels * element;
  row_step = to_size(job.info.size().width) * pixel_step;
}

TensorOutput::TensorOutput(const Kernels& kernels, const tensors::Job& job, std::uint8_t* item, const Rect& place,
                           const LightStage* light)
    : kernels_(kernels),
      job_(job),
      item_(item),
      place_(place),
      light_(light),
      steps_(job),
      normalising_(normalising_for(job.asked, steps_.packs_bytes)),
      placer_(kernels,
              {.first = item + to_size(place.y) * steps_.row_step + to_size(place.x) * steps_.pixel_step,
               .size = {place.width, place.height},
               .pixel_bytes = steps_.part_bytes,
               .pixel_step = steps_.pixel_step,
               .row_step = steps_.row_step},
              Turn(job.picture)) {}

void TensorOutput::write(const Planes& planes, const Patch& patch) const {
  const std::size_t count = patch.columns.size() * patch.column_length;
  if (light_ != nullptr) kernels_.convert_light(*light_, count, planes);
  kernels_.normalise(normalising_, count, planes);
  for (std::size_t part = 0; part < steps_.parts; ++part) {
    placer_.place(reinterpret_cast<const std::uint8_t*>(planes[part]), patch.column_length * sizeof(float), patch,
                  part * steps_.part_step);
  }
}

void TensorOutput::fill_around(const Patch& kept) const {
  constexpr std::size_t most_lanes = 16;
  std::array<std::array<float, most_lanes>, 3> values;
  for (auto& channel : values) channel.fill(static_cast<float>(job_.asked.fill) / 255);
  const Planes elements{values[0].data(), values[1].data(), values[2].data()};
  kernels_.normalise(normalising_, 1, elements);

  const Rect shown = placer_.in_result(kept);
  const Rect whole{0, 0, job_.info.size().width, job_.info.size().height};
  const Rect inside =
      is_empty(shown) ? Rect{} : Rect{place_.x + shown.x, place_.y + shown.y, shown.width, shown.height};
  for (const Rect& strip : strips_around(inside, whole)) {
    if (!is_empty(strip)) fill(strip, elements);
  }
}

// This makes one pixel, then the first row of each plane from that, and then the other rows.
void TensorOutput::fill(const Rect& area, const Planes& elements) const {
  std::uint8_t* corner = item_ + to_size(area.y) * steps_.row_step + to_size(area.x) * steps_.pixel_step;
  for (std::size_t part = 0; part < steps_.parts; ++part)
    std::memcpy(corner + part * steps_.part_step, elements[part], steps_.part_bytes);

  const std::size_t planes = job_.asked.layout == TensorLayout::nchw ? steps_.parts : 1;
  const std::size_t row_bytes = to_size(area.width) * steps_.pixel_step;
  for (std::size_t plane = 0; plane < planes; ++plane) {
    std::uint8_t* first_row = corner + plane * steps_.part_step;
    repeat_in_row(first_row, steps_.pixel_step, row_bytes);
    for (std::size_t y = 1; y < to_size(area.height); ++y)
      std::memcpy(first_row + y * steps_.row_step, first_row, row_bytes);
  }
}

}  // namespace yuvgpu::simd
