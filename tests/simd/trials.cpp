// Holds each instruction set of the simd backend to the reference, with every format and seeded random options, in
// memory that is ringed by guard pages. It needs no driver and no test framework, so that it also runs under qemu.
//
// Usage: yuvgpu-simd-trials [ROUNDS]
#include <yuvgpu/check/to_yuv.hpp>
#include <yuvgpu/names.hpp>
#include <yuvgpu/reference.hpp>
#include <yuvgpu/simd/headless.hpp>

#include "check/cases.hpp"
#include "check/random.hpp"
#include "check/tensors.hpp"
#include "colour/standards.hpp"
#include "format/copy_rgb.hpp"
#include "simd/guarded.hpp"
#include "support/choices.hpp"
#include "support/random_tensor.hpp"

namespace yuvgpu::test {
namespace {

class Trials {
 public:
  Trials() {
    for (const DeviceInfo& device : simd::list_devices())
      converters_.push_back(simd::open_headless({.device = device.name}));
  }

  /// Returns the number of failures.
  int run(int rounds) {
    for (int round = 0; round < rounds; ++round) {
      for (const FormatInfo& format : formats()) {
        try_to_rgb(format.format, any_size());
        try_to_yuv(format.format, any_size());
        try_tensor(format.format, any_size());
        if (one_in(random_, 3)) try_adaptive(format.format);
      }
      for (const Format format : {Format::nv12, Format::yuva420p, Format::yuv410, Format::mt2110t}) try_threads(format);
    }
    for (const Headless& converter : converters_) fmt::print("{}: {} trials\n", converter.device().name, trials_);
    return failures_;
  }

 private:
  Edge any_edge() { return one_in(random_, 4) ? Edge::start : Edge::end; }

  /// A few are wider than a strip of columns.
  Size any_size() {
    if (one_in(random_, 12)) return {1 + random_.below(2500), 1 + random_.below(6)};
    return {1 + random_.below(one_in(random_, 3) ? 20 : 100), 1 + random_.below(40)};
  }

  Rect any_part(const Rect& whole) {
    const Point skipped{random_.below(whole.width), random_.below(whole.height)};
    return {whole.x + skipped.x, whole.y + skipped.y, 1 + random_.below(whole.width - skipped.x),
            1 + random_.below(whole.height - skipped.y)};
  }

  Options any_encoding() {
    return {any<Matrix>(random_), any<Range>(random_), any<Siting>(random_), any<Filter>(random_)};
  }

  void add_geometry(Options& options, Size size) {
    const Rect whole{0, 0, size.width, size.height};
    if (one_in(random_, 4)) options.visible = any_part(whole);
    if (options.visible || one_in(random_, 3)) options.crop = any_part(options.visible.value_or(whole));
    if (one_in(random_, 2)) options.rotation = any<Rotation>(random_);
    if (one_in(random_, 2)) options.flip = any<Flip>(random_);
    if (!one_in(random_, 3)) return;
    const Size turned = output_size(options, size);
    options.scale = {1 + random_.below(2 * turned.width + 9), 1 + random_.below(2 * turned.height + 9)};
    if (one_in(random_, 4)) options.scale = {1 + random_.below(5), 1 + random_.below(5)};
    options.scaler = any<Scaler>(random_);
    options.antialias = !one_in(random_, 3);
    options.weighs_by_alpha = one_in(random_, 2);
    if (one_in(random_, 2))
      options.region = {between(random_, -0.3, 0.9) * turned.width, between(random_, -0.3, 0.9) * turned.height,
                        between(random_, 0.05, 1.5) * turned.width, between(random_, 0.05, 1.5) * turned.height};
  }

  void add_colour(Options& options) {
    options.dither = one_in(random_, 5);
    if (one_in(random_, 5)) {
      options.brightness = between(random_, -0.5, 0.5);
      options.contrast = between(random_, -1, 3);
      options.saturation = between(random_, -1, 3);
      options.opacity = between(random_, 0, 1);
    }
    if (!one_in(random_, 4)) return;
    options.primaries = any<Primaries>(random_);
    options.transfer = any<Transfer>(random_);
    options.to_primaries = any<Primaries>(random_);
    while (is_for_sources_only(options.to_transfer.value_or(Transfer::hlg)))
      options.to_transfer = any<Transfer>(random_);
    options.peak = one_in(random_, 2) ? between(random_, 203, 230) : between(random_, 203, 10000);
    options.tone_map = any<ToneMap>(random_);
  }

  Options any_options(Size size) {
    Options options = any_encoding();
    if (one_in(random_, 3)) options.field = any<Field>(random_);
    if (one_in(random_, 5)) {
      options.deinterlace = Deinterlace::bob;
      options.field_order = any<FieldOrder>(random_);
      options.second_field = one_in(random_, 2);
      options.single_field = options.field == Field::none && one_in(random_, 2);
    }
    add_geometry(options, size);
    add_colour(options);
    return options;
  }

  /// The bits that hold no sample get noise too.
  void fill_with_noise(const GuardedFrame& frame) {
    frame.visit_rows([&](MutableBytes row) { std::ranges::generate(row, [&] { return random_.below(256); }); });
  }

  void expect(bool is_right, const Headless& converter, const check::Trial& trial, const std::string& fault) {
    if (is_right) return;
    ++failures_;
    fmt::print("FAILED in trial {} on {}: {}\n  {}\n", trials_, converter.device().name, check::describe(trial), fault);
  }

  void try_to_rgb(Format format, Size size) {
    ++trials_;
    const GuardedFrame source(format, size, any_edge(), one_in(random_, 6));
    fill_with_noise(source);
    const check::Trial trial{source.frame().layout(), any_options(size), any<RgbFormat>(random_)};
    const Edge edge = any_edge();
    for (Headless& converter : converters_) {
      const GuardedRgb result(trial.to, output_size(trial.options, size), edge);
      converter.convert_into(source.frame(), result.view, trial.options);
      const auto broken = check::compare(source.frame(), result.view.view(), trial.options).broken_promise;
      expect(!broken, converter, trial, broken ? check::describe(*broken) : "");
      expect(result.rows.canaries_are_whole(), converter, trial, "it wrote between the rows");
    }
  }

  void try_tensor(Format format, Size size) {
    ++trials_;
    const GuardedFrame source(format, size, any_edge(), one_in(random_, 6));
    fill_with_noise(source);
    const RandomTensor asked(random_, size);
    const Frame frame = source.frame().described(asked.description);
    const Edge edge = any_edge();
    for (Headless& converter : converters_) {
      const GuardedRows result(TensorInfo(frame, asked.options).bytes(), 1, edge);
      converter.tensor_into(frame, result.bytes(), asked.options);
      const std::string fault = check::find_wrong_element(frame, asked.options, result.bytes());
      expect(fault.empty(), converter, {frame.layout()}, asked.describe() + ": " + fault);
      expect(result.canaries_are_whole(), converter, {frame.layout()}, "it wrote outside the tensor");
    }
  }

  void try_to_yuv(Format format, Size size) {
    ++trials_;
    const GuardedRgb source(any<RgbFormat>(random_), size, any_edge());
    copy_rows(check::rgb_noise(source.view.format(), size, static_cast<unsigned>(trials_)), source.view);
    Options options = any_encoding();
    options.flip = any<Flip>(random_);
    const Edge edge = any_edge();
    const bool bottom_up = one_in(random_, 6);
    for (Headless& converter : converters_) {
      const GuardedFrame result(format, size, edge, bottom_up);
      const check::Trial trial{result.frame().layout(), options, source.view.format()};
      converter.to_yuv(source.view.view(), result.writable(), options);
      const auto broken = check::compare_yuv(source.view.view(), result.frame(), options).broken_promise;
      expect(!broken, converter, trial, broken ? "to YUV, " + check::describe_yuv(*broken) : "");
      expect(result.canaries_are_whole(), converter, trial, "to YUV, it wrote between the rows");

      // The reference's way of writing the same codes must give the same bytes, in unused bits and in padding too.
      const GuardedFrame rewritten(format, size, edge, bottom_up);
      clear_rows(rewritten.writable());
      for (const Channel channel : all_channels) {
        if (!storage_of(format).has(channel)) continue;
        const int buffer = trial.layout.plane(storage_of(format)[channel].plane).buffer;
        write_codes(trial.layout, channel, read_codes(result.frame(), channel), rewritten.writable().buffer(buffer));
      }
      expect(bytes_of(result) == bytes_of(rewritten), converter, trial, "to YUV, a bit that holds no sample is wrong");
    }
  }

  static std::vector<std::uint8_t> bytes_of(const GuardedFrame& frame) {
    std::vector<std::uint8_t> bytes;
    frame.visit_rows([&](Bytes row) { bytes.insert(bytes.end(), row.begin(), row.end()); });
    return bytes;
  }

  /// Each frame of the clip has a few bits changed. At 16 bits, a deinterlaced code that is off by one shows.
  void try_adaptive(Format format) {
    ++trials_;
    const Size size = any_size();
    Options options{.range = Range::full,
                    .deinterlace = Deinterlace::adaptive,
                    .field_order = any<FieldOrder>(random_),
                    .single_field = one_in(random_, 3)};
    if (!options.single_field) options.field = any<Field>(random_);
    for (Headless& converter : converters_) converter.forget_history();
    std::list<GuardedFrame> clip;
    std::vector<Frame> earlier;
    for (int number = 0; number < 3; ++number) {
      check::Random same_in_each(static_cast<unsigned>(trials_));
      const GuardedFrame& next = clip.emplace_back(format, size, any_edge(), false);
      next.visit_rows([&](MutableBytes row) {
        std::ranges::generate(row, [&] { return same_in_each.below(256) ^ random_.below(256) >> random_.below(12); });
      });
      for (const bool second_field : {false, true}) {
        if (second_field && options.single_field) break;
        options.second_field = second_field;
        expect_same_codes(next.frame(), earlier, options);
      }
      earlier.insert(earlier.begin(), next.frame());
      if (options.single_field)
        options.field_order = options.field_order == FieldOrder::top ? FieldOrder::bottom : FieldOrder::top;
    }
  }

  void expect_same_codes(const Frame& frame, std::span<const Frame> earlier, const Options& options) {
    const Reference reference(frame, earlier, options, RgbFormat::rgba16);
    for (Headless& converter : converters_) {
      const RgbImage result = converter.convert(frame, options, RgbFormat::rgba16);
      double error = 0;
      for (int y = 0; y < result.size().height; ++y) {
        for (int x = 0; x < result.size().width; ++x) {
          const Rgba expected = reference.at(x, y);
          const Rgba actual = result.at(x, y);
          for (std::size_t c = 0; c < 4; ++c) error = std::max(error, 65535 * std::abs(expected[c] - actual[c]));
        }
      }
      expect(error <= 0.6, converter, {frame.layout(), options, RgbFormat::rgba16},
             fmt::format("it is off by {}", error));
    }
  }

  void try_threads(Format format) {
    ++trials_;
    const Size size{640 + random_.below(64), 480 + random_.below(64)};
    const GuardedFrame source(format, size, Edge::end, false);
    fill_with_noise(source);
    check::Trial trial{source.frame().layout(), any_options(size), any<RgbFormat>(random_)};
    // A crop would be too small to be shared out.
    trial.options.crop.reset();
    if (!trial.options.single_field && one_in(random_, 2)) trial.options.deinterlace = Deinterlace::adaptive;
    const Options encoding = any_encoding();
    const auto bytes_from = [&](Headless& converter) {
      converter.forget_history();
      converter.convert(source.frame(), trial.options, trial.to);
      const RgbImage rgb = converter.convert(source.frame(), trial.options, trial.to);
      const GuardedFrame back(format, size, Edge::end, false);
      converter.to_yuv(converter.convert(source.frame(), {}, trial.to), back.writable(), encoding);
      return std::pair(std::vector(rgb.bytes().begin(), rgb.bytes().end()), bytes_of(back));
    };
    expect(bytes_from(converters_.front()) == bytes_from(threaded_), threaded_, trial, "threads changed the bytes");
  }

  check::Random random_{1};
  std::vector<Headless> converters_;
  Headless threaded_ = simd::open_headless({.threads = 3});
  int trials_ = 0;
  int failures_ = 0;
};

}  // namespace
}  // namespace yuvgpu::test

int main(int argc, char** argv) { return yuvgpu::test::Trials().run(argc > 1 ? std::atoi(argv[1]) : 4) == 0 ? 0 : 1; }
