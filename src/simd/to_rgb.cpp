#include "simd/to_rgb.hpp"

namespace yuvgpu::simd {
namespace {

/// Where rows become columns, this many are placed together. They then fill a cache line of each of the result's rows.
constexpr int staged_rows = 16;

/// Such a picture is converted in strips, so that the cache holds the rows of the result that are being filled. Any
/// other is quickest in whole rows, which the processor fetches ahead.
int strip_columns(const Output& output) {
  constexpr int most_sideways_columns = 1024;
  return output.placer().turn().is_sideways ? std::min(output.placer().size().width, most_sideways_columns)
                                            : output.placer().size().width;
}

}  // namespace

bool ToRgb::convert(const Frame& frame, const picture::Picture& picture, const Options& options,
                    const MutableRgbView& result) {
  const Size size = frame.layout().size();
  const Options resolved = resolve(options, size);
  const Options progressive = after_deinterlacing(resolved);
  const bool is_scaled = resolved.scale.has_value();
  source_.prepare(frame, picture, resolved);
  const Decoding decoding(storage_of(frame.layout().format()), progressive, result.format());
  const LightStage* light = resolved.converts_colour() ? &light_.prepare(resolved, result.format()) : nullptr;
  const Output output(kernels_, result, progressive, decoding.limits, light);
  if (is_scaled) scaling_.prepare(progressive, decoding, output.placer(), output.only_rounds_to_8_bits());

  const std::size_t threads =
      workers_.threads_for(std::max(area({decoding.crop.width, decoding.crop.height}), area(result.size())));
  const std::size_t columns = is_scaled ? scaling_.source_columns.size() : to_size(strip_columns(output));
  prepare_rows(threads, decoding, columns);
  for (std::size_t index = 0; index < threads; ++index) {
    Thread& thread = threads_[index];
    if (is_scaled && scaling_.is_fixed_point) {
      thread.in_fixed_point.prepare(scaling_);
    } else if (is_scaled) {
      thread.in_floats.prepare(scaling_);
    } else {
      thread.planes.reshape(4, columns);
      thread.pixels.reshape(output.keeps_rows() ? 0 : staged_rows, columns * bytes_per_pixel(output.staged_format()));
    }
  }

  keep_frame(size, threads);
  if (is_scaled) {
    output.clear_around({scaling_.across.inside(), scaling_.down.inside()});
    workers_.share(scaling_.down.inside(), threads, [&](std::size_t index, Interval rows) {
      Thread& thread = threads_[index];
      if (scaling_.is_fixed_point) return thread.in_fixed_point.run(thread.rows, rows, output);
      thread.in_floats.run(thread.rows, rows, output);
    });
  } else {
    workers_.share({0, decoding.crop.height}, threads, [&](std::size_t index, Interval rows) {
      convert_unscaled(threads_[index], rows, decoding, output);
    });
  }
  return source_.keeps_frame();
}

bool ToRgb::convert(const Frame& frame, const picture::Picture& picture, const tensors::Job& job, MutableBytes out) {
  constexpr RgbFormat like_rgb = RgbFormat::rgba16;
  const Size size = frame.layout().size();
  const Options resolved = resolve(job.picture, size);
  Options progressive = after_deinterlacing(resolved);
  source_.prepare(frame, picture, resolved);
  Decoding decoding(storage_of(frame.layout().format()), progressive, like_rgb);
  decoding.has_alpha = false;
  const LightStage* light = resolved.converts_colour() ? &light_.prepare(resolved, like_rgb) : nullptr;
  const std::size_t most_threads = workers_.threads_for(std::max(area(size), area(job.info.size())));
  prepare_rows(most_threads, decoding, to_size(decoding.crop.width));
  keep_frame(size, most_threads);

  for (std::size_t item = 0; item < job.items(); ++item) {
    const TensorMapping mapping = job.mapping(item);
    const TensorOutput output(kernels_, job, &out[item * job.item_bytes()], mapping.place, light);
    progressive.region = mapping.region;
    scaling_.prepare(progressive, decoding, output.placer(), false);
    const Interval rows = scaling_.down.inside();
    output.fill_around({scaling_.across.inside(), rows});
    if (rows.empty()) continue;

    const std::size_t source_pixels = scaling_.row_length * scaling_.down.sources(rows).size();
    const std::size_t threads = workers_.threads_for(std::max(source_pixels, area(job.info.size())));
    const std::size_t used_threads = std::min(threads, most_threads);
    for (std::size_t index = 0; index < used_threads; ++index) threads_[index].in_floats.prepare(scaling_);
    workers_.share(rows, used_threads, [&](std::size_t index, Interval part) {
      threads_[index].in_floats.run(threads_[index].rows, part, output);
    });
  }
  return source_.keeps_frame();
}

void ToRgb::prepare_rows(std::size_t threads, const Decoding& decoding, std::size_t columns) {
  while (threads_.size() < threads) threads_.emplace_back(kernels_);
  for (std::size_t index = 0; index < threads; ++index) threads_[index].rows.prepare(source_, decoding, columns);
}

void ToRgb::keep_frame(Size size, std::size_t threads) {
  if (!source_.keeps_frame()) return;
  workers_.share({0, size.height}, threads,
                 [&](std::size_t index, Interval rows) { source_.keep(rows, threads_[index].rows.scratch()); });
}

void ToRgb::convert_unscaled(Thread& thread, Interval rows, const Decoding& decoding, const Output& output) {
  const bool is_one_step = output.only_rounds_to_8_bits() && decoding.is_plain();
  const int alpha = output.opaque_code();
  const auto make_row = [&](Interval columns, int y, RgbFormat format, std::uint8_t* out) {
    if (is_one_step) return thread.rows.to_pixels(y, format, alpha, out);
    const Planes planes = planes_in(thread.planes, 0, decoding.has_alpha);
    thread.rows.to_planes(y, planes);
    output.finish(planes, {columns, {y, y + 1}}, format, out);
  };

  const int width = decoding.crop.width;
  const int strip_width = strip_columns(output);
  const int rows_at_once = output.placer().turn().is_sideways ? staged_rows : 1;
  for (int x = 0; x < width; x += strip_width) {
    const Interval columns{x, std::min(x + strip_width, width)};
    thread.rows.select(columns);
    for (int y = rows.begin; y < rows.end; y += rows_at_once) {
      if (output.keeps_rows()) {
        make_row(columns, y, output.format(), output.placer().address_of(x, y));
        continue;
      }
      const Interval band{y, std::min(y + rows_at_once, rows.end)};
      for (int row = band.begin; row < band.end; ++row)
        make_row(columns, row, output.staged_format(), thread.pixels[to_size(row - y)]);
      output.placer().place(thread.pixels[0], thread.pixels.stride(), {columns, band});
    }
  }
}

}  // namespace yuvgpu::simd
