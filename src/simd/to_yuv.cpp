#include "simd/to_yuv.hpp"

#include <cstring>

#include "colour/primaries.hpp"
#include "simd/code_scale.hpp"
#include "simd/light.hpp"
#include "simd/taps.hpp"

namespace yuvgpu::simd {
namespace {

/// How far a chroma sample's taps reach past either end of a row, at most. It is a whole number of any block.
constexpr std::size_t row_margin = 16;
constexpr std::size_t widest_block = 4;

std::array<float, 3> floats_of(double red, double green, double blue) {
  return {static_cast<float>(red), static_cast<float>(green), static_cast<float>(blue)};
}

/// For each of Y, U and V, the weights of R, G and B.
std::array<std::array<float, 3>, 3> weights_of(const Options& options, bool has_chroma) {
  const Matrix matrix = matrix_for_channels(options.matrix, has_chroma);
  if (matrix == Matrix::rgb) return {{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}}};
  if (matrix == Matrix::ycgco) return {{{0.25, 0.5, 0.25}, {-0.25, 0.5, -0.25}, {0.5, 0, -0.5}}};
  const LumaWeights k = luma_weights(options);
  const double to_u = 0.5 / (1 - k.blue);
  const double to_v = 0.5 / (1 - k.red);
  return {floats_of(k.red, k.green(), k.blue), floats_of(-k.red * to_u, -k.green() * to_u, 0.5),
          floats_of(0.5, -k.green() * to_v, -k.blue * to_v)};
}

}  // namespace

/// What all threads share.
struct ToYuv::Job {
  Job(const RgbView& picture, const Storage& frame_storage, const Options& options)
      : rgb(picture),
        storage(frame_storage),
        flip(options.flip),
        across(taps_of_sample({storage.block.width, siting_fraction(options.siting).x, options.filter})),
        down(taps_of_sample({storage.block.height, siting_fraction(options.siting).y, options.filter})),
        constant_luminance(options.matrix == Matrix::bt2020_cl ? &simd::constant_luminance() : nullptr),
        uses_differences(bytes_per_pixel(rgb.format()) <= 4 && is_colour_difference(options.matrix) &&
                         !storage.has(Channel::a) && storage.block.width == 2 && options.filter != Filter::bicubic) {
    weights = weights_of(options, storage.has(Channel::u));
    for (const Channel channel : all_channels) {
      const CodeScale scale(storage, channel, options);
      quantising[to_size(channel)] = {static_cast<float>(scale.span), static_cast<float>(scale.zero),
                                      static_cast<float>(scale.largest)};
    }
    if (uses_differences) prepare_differences();
  }

  // The weights of U sum to 0, as do those of V, so those of R and B are also those of R - G and B - G.
  void prepare_differences() {
    const auto gain = [&](std::size_t channel, std::size_t colour, double white) {
      return static_cast<float>(double{weights[channel][colour]} * quantising[channel].gain / white);
    };
    luma = {gain(0, 0, 255), gain(0, 1, 255), gain(0, 2, 255), quantising[0].offset};
    constexpr double summed_white = 255 * Halving::weight_sum * Halving::weight_sum;
    for (const std::size_t channel : {1U, 2U})
      halving.chroma[channel - 1] = {gain(channel, 0, summed_white), gain(channel, 2, summed_white),
                                     quantising[channel].offset};
    halving.largest = quantising[1].largest;
    const auto eighths = [](const Tap& tap) { return static_cast<std::int16_t>(tap.weight * Halving::weight_sum); };
    std::ranges::transform(down, halving.down.begin(), eighths);
    for (const Tap& tap : across) halving.across[to_size(tap.offset + 1)] = eighths(tap);
  }

  const RgbView& rgb;
  const Storage& storage;
  Flip flip;
  FixedList<Tap, most_pixels_of_sample> across;
  FixedList<Tap, most_pixels_of_sample> down;
  const ConstantLuminance* constant_luminance;
  bool uses_differences;  ///< The usual case, for Kernels::encode and Kernels::halve. Any other goes by rows of floats.
  std::array<std::array<float, 3>, 3> weights{};
  std::array<Quantising, 4> quantising{};
  std::array<float, 4> luma{};
  Halving halving{};
};

/// Writes some rows of the frame. Each row of pixels is encoded once, when a row of chroma first draws on it.
class ToYuv::Task {
 public:
  Task(const ToYuv& owner, const Job& job, Scratch& scratch, Interval rows)
      : kernels_(owner.kernels_),
        packer_(owner.packer_),
        job_(job),
        scratch_(scratch),
        rows_(rows),
        width_(to_size(job.rgb.size().width)) {}

  static void prepare(const Job& job, Scratch& scratch) {
    const std::size_t width = to_size(job.rgb.size().width);
    scratch.mirrored.reshape(job.flip == Flip::horizontal ? 1 : 0, width * bytes_per_pixel(job.rgb.format()));
    if (job.uses_differences) {
      // Kernels::encode works on four vectors at a time.
      scratch.differences.reshape(job.down.size() + 1, width + 4 * row_margin);
      return;
    }
    scratch.planes.reshape(5, width);
    scratch.chroma.reshape(2 * job.down.size(), width);
    scratch.reducing.reshape(2 * widest_block, width + 4 * row_margin);
  }

  void run() {
    const int block_rows = job_.storage.block.height;
    recent_.reset(job_.down.size());
    for (int y = rows_.begin / block_rows; y < divide_up(rows_.end, block_rows); ++y) {
      std::array<std::size_t, most_pixels_of_sample> slots{};
      for (std::size_t tap = 0; tap < job_.down.size(); ++tap) {
        const int row = std::clamp(y * block_rows + job_.down[tap].offset, 0, job_.rgb.size().height - 1);
        slots[tap] = recent_.slot_of(row, [&](std::size_t free) { encode(row, free); });
      }
      if (!job_.storage.has(Channel::u)) continue;
      if (job_.uses_differences) {
        halve(slots, y);
      } else {
        reduce(Channel::u, slots, y);
        reduce(Channel::v, slots, y);
        write_chroma(y);
      }
    }
  }

 private:
  const std::uint8_t* pixels_of(int y) {
    const RgbView& rgb = job_.rgb;
    const std::uint8_t* pixels = rgb.row(job_.flip == Flip::vertical ? rgb.size().height - 1 - y : y).data();
    if (job_.flip != Flip::horizontal) return pixels;
    const std::size_t bytes = bytes_per_pixel(rgb.format());
    std::uint8_t* last = scratch_.mirrored[0] + (width_ - 1) * bytes;
    if (bytes == 3) {
      for (std::size_t x = 0; x < width_; ++x) std::memcpy(last - 3 * x, pixels + 3 * x, 3);
    } else {
      kernels_.place({.from = pixels,
                      .to = last,
                      .to_pixel_step = -static_cast<std::ptrdiff_t>(bytes),
                      .pixels = width_,
                      .rows = 1,
                      .to_pixel_bytes = bytes});
    }
    return scratch_.mirrored[0];
  }

  /// Luma and alpha are written too, if the row is one of ours and they have planes without chroma.
  void encode(int y, std::size_t slot) {
    const bool is_ours = y >= rows_.begin && y < rows_.end;
    std::uint8_t* luma_bytes = is_ours && job_.uses_differences ? packer_.plain_bytes(Channel::y, y) : nullptr;
    if (job_.uses_differences) {
      const Encoding how{job_.luma, luma_bytes, packer_.codes(Channel::y, y, scratch_.packing),
                         scratch_.differences[slot]};
      kernels_.encode(pixels_of(y), job_.rgb.format(), how, width_);
    } else {
      encode_by_planes(y, scratch_.chroma[2 * slot], scratch_.chroma[2 * slot + 1]);
    }
    for (int plane = 0; plane < job_.storage.plane_count && is_ours && luma_bytes == nullptr; ++plane) {
      if (!packer_.has_chroma(plane)) packer_.write_row(plane, y, scratch_.packing);
    }
  }

  void halve(const std::array<std::size_t, most_pixels_of_sample>& slots, int y) {
    Halving how = job_.halving;
    for (std::size_t tap = 0; tap < how.rows.size(); ++tap) how.rows[tap] = scratch_.differences[slots[tap]];
    how.bytes = {packer_.plain_bytes(Channel::u, y), packer_.plain_bytes(Channel::v, y)};
    how.codes = {packer_.codes(Channel::u, y, scratch_.packing), packer_.codes(Channel::v, y, scratch_.packing)};
    kernels_.halve(how, width_, scratch_.differences[job_.down.size()]);
    if (how.bytes[0] == nullptr) write_chroma(y);
  }

  void write_chroma(int y) {
    for (int plane = 0; plane < job_.storage.plane_count; ++plane) {
      if (packer_.has_chroma(plane)) packer_.write_row(plane, y, scratch_.packing);
    }
  }

  void encode_by_planes(int y, float* u, float* v) {
    const bool has_alpha = job_.storage.has(Channel::a);
    Planes planes = planes_in(scratch_.planes, 0, has_alpha);
    float* luma = scratch_.planes[4];
    if (job_.constant_luminance != nullptr) {
      planes = {luma, u, v, planes[3]};
      kernels_.load(pixels_of(y), job_.rgb.format(), width_, planes);
      kernels_.encode_constant_luminance(*job_.constant_luminance, width_, planes);
    } else {
      kernels_.load(pixels_of(y), job_.rgb.format(), width_, planes);
      const std::array<const float*, 3> rgb{planes[0], planes[1], planes[2]};
      const std::array yuv{luma, u, v};
      for (std::size_t c = 0; c < 3; ++c) kernels_.blend(rgb, job_.weights[c].data(), width_, yuv[c]);
    }
    quantise(Channel::y, y, luma, width_);
    if (has_alpha) quantise(Channel::a, y, planes[3], width_);
  }

  void quantise(Channel channel, int y, const float* values, std::size_t count) {
    kernels_.quantise(values, job_.quantising[to_size(channel)], count, packer_.codes(channel, y, scratch_.packing));
  }

  /// Sums the rows, and then the columns. For that, the row is dealt out into one for each place in a block, where the
  /// same tap of neighbouring samples lies side by side.
  void reduce(Channel channel, const std::array<std::size_t, most_pixels_of_sample>& slots, int y) {
    std::array<const float*, most_pixels_of_sample> rows{};
    std::array<float, most_pixels_of_sample> weights{};
    for (std::size_t tap = 0; tap < job_.down.size(); ++tap) {
      rows[tap] = scratch_.chroma[2 * slots[tap] + (channel == Channel::u ? 0 : 1)];
      weights[tap] = static_cast<float>(job_.down[tap].weight);
    }
    Rows<float>& work = scratch_.reducing;
    float* sums = work[0] + row_margin;
    kernels_.blend({rows.data(), job_.down.size()}, weights.data(), width_, sums);
    const std::size_t block = to_size(job_.storage.block.width);
    if (block == 1) return quantise(channel, y, sums, width_);

    std::fill_n(work[0], row_margin, sums[0]);
    std::fill_n(sums + width_, row_margin, sums[width_ - 1]);
    const std::size_t padded = width_ + 2 * row_margin;
    std::array<float*, widest_block> places{work[1], work[2]};
    kernels_.split_even_odd(work[0], divide_up<std::size_t>(padded, 2), work[1], work[2]);
    if (block == widest_block) {
      places = {work[3], work[4], work[5], work[6]};
      kernels_.split_even_odd(work[1], divide_up(padded, block), places[0], places[2]);
      kernels_.split_even_odd(work[2], divide_up(padded, block), places[1], places[3]);
    }
    for (std::size_t tap = 0; tap < job_.across.size(); ++tap) {
      const std::size_t column = to_size(static_cast<int>(row_margin) + job_.across[tap].offset);
      rows[tap] = places[column % block] + column / block;
      weights[tap] = static_cast<float>(job_.across[tap].weight);
    }
    const std::size_t samples = divide_up(width_, block);
    kernels_.blend({rows.data(), job_.across.size()}, weights.data(), samples, work[0]);
    quantise(channel, y, work[0], samples);
  }

  const Kernels& kernels_;
  const Packer& packer_;
  const Job& job_;
  Scratch& scratch_;
  Interval rows_;
  std::size_t width_;
  RecentRows recent_;
};

void ToYuv::convert(const RgbView& rgb, const MutableFrame& frame, const Options& options) {
  const Job job(rgb, storage_of(frame.layout().format()), options);
  packer_.prepare(frame);
  const std::size_t threads = workers_.threads_for(area(rgb.size()));
  if (scratches_.size() < threads) scratches_.resize(threads);
  for (std::size_t index = 0; index < threads; ++index) {
    packer_.prepare(scratches_[index].packing);
    Task::prepare(job, scratches_[index]);
  }
  workers_.share({0, rgb.size().height}, threads,
                 [&](std::size_t index, Interval rows) { Task(*this, job, scratches_[index], rows).run(); });
}

}  // namespace yuvgpu::simd
