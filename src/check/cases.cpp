#include "check/cases.hpp"
#include "colour/standards.hpp"

#include <yuvgpu/names.hpp>

#include "base/text.hpp"
#include "check/random.hpp"
#include "format/storage.hpp"

namespace yuvgpu::check {
namespace {

constexpr std::size_t founding_formats = 7;

/// The formats of most cameras and decoders.
constexpr std::array common_formats{Format::nv12, Format::yuyv, Format::p010};

std::span<const Matrix> named_matrices() { return all<Matrix>().subspan(1); }

/// Every siting, matrix and range. Thorough cases have the whole product of those, and at more sizes.
Case filter_case(Format format, Filter filter, bool thorough) {
  Case result{fmt::format("{}/{}", info(format).name, name(filter))};
  std::vector<FrameLayout> layouts{
      awkward_layout(format, {67, 35}), {format, {1, 1}}, awkward_layout(format, {2, 3}), {format, {37, 6}}};
  if (info(format).tiled) layouts.push_back(awkward_layout(format, {259, 131}));
  if (thorough) layouts.emplace_back(format, Size{64, 16});
  std::size_t turn = 0;
  for (const Siting siting : all<Siting>()) {
    for (const Matrix matrix : named_matrices()) {
      for (const Range range : all<Range>()) {
        const Options options{matrix, range, siting, filter};
        if (thorough) {
          for (const FrameLayout& layout : layouts) result.trials.push_back({layout, options});
        } else if (is_colour_difference(matrix)) {
          result.trials.push_back({layouts[turn++ % layouts.size()], options});
        }
      }
    }
  }
  if (thorough) result.trials.push_back({{format, {1280, 722}}, {.filter = filter}});
  return result;
}

/// The general kernel and deep output, which between them show an error in any bit of any sample.
Case deep_case(Format format) {
  Case result{fmt::format("{}/deep", info(format).name)};
  const FrameLayout layout = awkward_layout(format, {67, 35});
  for (const Siting siting : all<Siting>()) {
    result.trials.push_back(
        {layout, {.siting = siting, .filter = Filter::bicubic, .field = Field::seq_bt}, RgbFormat::rgba16});
  }
  return result;
}

Case output_case(RgbFormat to) {
  Case result{fmt::format("output/{}", name(to))};
  for (const Matrix matrix : named_matrices()) {
    for (const Range range : all<Range>()) result.trials.push_back({{Format::p010, {131, 67}}, {matrix, range}, to});
  }
  return result;
}

Case field_case(Field field) {
  Case result{fmt::format("field/{}", name(field))};
  for (const Format format : {Format::yuv420m, Format::yuv410}) {
    for (const Filter filter : all<Filter>()) {
      for (const Siting siting : all<Siting>()) {
        for (const int height : {1, 2, 3, 6, 21}) {
          result.trials.push_back({{format, {9, height}}, {.siting = siting, .filter = filter, .field = field}});
        }
      }
    }
  }
  return result;
}

void add_geometry_cases(std::vector<Case>& cases) {
  const FrameLayout layout = awkward_layout(Format::yuv420m, {83, 47});
  Case crop{"geometry/crop"};
  for (const Rect rect : {Rect{1, 1, 1, 1}, Rect{17, 3, 66, 44}, Rect{16, 2, 32, 9}, Rect{4, 1, 20, 46}}) {
    crop.trials.push_back({layout, {.crop = rect}});
  }
  Case turn{"geometry/turn"};
  for (const Rotation rotation : all<Rotation>()) {
    for (const Flip flip : all<Flip>()) {
      turn.trials.push_back({layout, {.crop = Rect{3, 1, 75, 44}, .rotation = rotation, .flip = flip}});
    }
  }
  Case scale{"geometry/scale"};
  for (const Size size : {Size{1, 1}, Size{20, 11}, Size{200, 13}, Size{84, 131}}) {
    scale.trials.push_back({layout, {.scale = size}});
    scale.trials.push_back(
        {layout, {.crop = Rect{5, 3, 61, 40}, .rotation = Rotation::cw90, .scale = size}, RgbFormat::rgba16});
  }
  Case scalers{"geometry/scalers"};
  for (const Scaler scaler : all<Scaler>()) {
    for (const Region region : {Region{40.3, 11.75, 19.1, 7.5}, Region{-9.5, 10.25, 120, 51}})
      scalers.trials.push_back({layout, {.scale = Size{61, 33}, .scaler = scaler, .region = region}});
  }
  Case bottom_up{"geometry/bottom-up"};
  for (const Field field : {Field::none, Field::woven}) {
    bottom_up.trials.push_back({layout.as_bottom_up(), {.siting = Siting::top_left, .field = field}});
  }
  cases.insert(cases.end(), {crop, turn, scale, scalers, bottom_up});
}

Case dmabuf_case(Format format) {
  const Padding aligned{.strides = {1024}, .stored_height = 48, .separate_buffers = info(format).buffers > 1};
  const FrameLayout layout(format, {67, 35}, aligned);
  // The second frame goes into the buffers of the first, so a stale cache or a hidden copy shows.
  return {fmt::format("dmabuf/{}", info(format).name), {{layout}, {layout}}, Input::noise_in_dmabuf};
}

/// What drivers get wrong without saying so.
void add_dmabuf_edge_cases(std::vector<Case>& cases) {
  const FrameLayout odd_offset(Format::nv12, {67, 35}, {.strides = {256}, .offset = 67});
  const FrameLayout whole_pages(Format::yuyv, {256, 128});  // 64 KiB, with not a byte to spare.
  // Standard-definition frames have this pitch, which is a multiple of 16 but not of 32.
  const FrameLayout pitch_720(Format::nv12, {720, 32});
  cases.push_back({"dmabuf/pitch-720", {{pitch_720}}, Input::noise_in_dmabuf});
  cases.push_back({"dmabuf/odd-offset", {{odd_offset}}, Input::noise_in_dmabuf});
  cases.push_back({"dmabuf/whole-pages", {{whole_pages}}, Input::noise_in_dmabuf});
}

Case triples_case(Matrix matrix, Range range) {
  return {fmt::format("triples/{}-{}", name(matrix), name(range)),
          std::vector<Trial>(16, {{Format::yuv444m, {1024, 1024}}, {matrix, range}}), Input::triples};
}

Case to_yuv_case(Format format, bool thorough) {
  Case result{fmt::format("to-yuv/{}", info(format).name), {}, Input::rgb_noise};
  const RgbFormat from = info(format).depth > 8 ? RgbFormat::rgba16f : RgbFormat::rgba8;
  for (const Filter filter : thorough ? all<Filter>() : all<Filter>().first(1)) {
    for (const Siting siting : all<Siting>()) {
      const Range range = siting == Siting::left ? Range::full : Range::limited;
      result.trials.push_back({awkward_layout(format, {67, 35}), {Matrix::bt709, range, siting, filter}, from});
    }
  }
  if (thorough) result.trials.push_back({{format, {256, 48}}, {}, from});
  return result;
}

}  // namespace

RgbImage rgb_noise(RgbFormat format, Size size, unsigned seed) {
  RgbImage image(format, size);
  Random random(seed);
  const auto any = [&] {
    return format == RgbFormat::rgba16f ? random.below(1201) / 1000.0 - 0.1 : random.below(65536) / 65535.0;
  };
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) image.set(x, y, {any(), any(), any(), any()});
  }
  return image;
}

FrameLayout awkward_layout(Format format, Size size) {
  const Storage& storage = storage_of(format);
  const FrameLayout tight(format, size);
  const bool m420 = storage.arrangement == Arrangement::m420;
  Padding padding{.stored_height = size.height + 3, .offset = 7, .separate_buffers = info(format).buffers > 1};
  for (int plane = 0; plane < (m420 ? 1 : tight.plane_count()); ++plane) {
    if (storage.arrangement == Arrangement::columns) break;  // Its stride follows from the stored height.
    const int extra = storage.tiled() ? 2 * storage.plane(plane).tile_bytes : 5 + 2 * plane;
    padding.strides[to_size(plane)] = tight.plane(plane).stride + to_size(extra);
  }
  return {format, size, padding};
}

namespace {

/// pow() differs between GPUs more than anything else that the shaders use.
Case colour_case(Transfer from, bool thorough) {
  Case result{fmt::format("colour/{}", name(from)), {}};
  const FrameLayout layout(Format::p010, {160, 96});
  Options options{.matrix = Matrix::bt2020, .transfer = from, .to_transfer = Transfer::srgb};
  result.trials.push_back({layout, options});
  if (!thorough) return result;

  options.peak = 4000;
  options.scale = Size{101, 120};
  result.trials.push_back({layout, options});
  options.scale.reset();
  for (const auto& [to, format] :
       {std::pair(Transfer::bt709, RgbFormat::rgba8), std::pair(Transfer::pq, RgbFormat::rgba16),
        std::pair(Transfer::linear, RgbFormat::rgba16f)}) {
    options.to_transfer = to;
    result.trials.push_back({layout, options, format});
  }
  return result;
}

Case bob_case() {
  Case result{"deinterlace/bob", {}};
  for (const Format format : {Format::yuv420m, Format::uyvy, Format::p010, Format::nv15}) {
    for (const FieldOrder order : all<FieldOrder>())
      result.trials.push_back(
          {awkward_layout(format, {67, 35}), {.deinterlace = Deinterlace::bob, .field_order = order}});
  }
  return result;
}

Case display_case() {
  Case result{"quality/display", {}};
  for (const Format format : {Format::yuv420m, Format::yuv410, Format::nv12}) {
    for (const Siting siting : {Siting::center, Siting::top_left})
      result.trials.push_back(
          {awkward_layout(format, {67, 35}), {.range = Range::full, .siting = siting, .quality = Quality::display}});
  }
  return result;
}

}  // namespace

std::vector<Case> selftest_cases(bool quick) {
  std::vector<Case> cases;
  const auto tested = quick ? formats().first(founding_formats) : formats();
  for (const FormatInfo& format : tested) {
    const bool founding = to_size(format.format) < founding_formats;
    for (const Filter filter : all<Filter>()) {
      const bool matters = filter == Filter::bilinear || area(format.chroma_block) > 1;
      if (founding || (matters && filter != Filter::bicubic))
        cases.push_back(filter_case(format.format, filter, founding && !quick));
    }
    if (!quick) cases.push_back(deep_case(format.format));
  }
  for (const Format format : common_formats) {
    if (quick) cases.push_back(filter_case(format, Filter::bilinear, false));
  }
  for (const FormatInfo& format : formats().first(founding_formats)) cases.push_back(dmabuf_case(format.format));
  for (const Format format : common_formats) cases.push_back(dmabuf_case(format));
  add_dmabuf_edge_cases(cases);
  for (const FormatInfo& format : formats().first(founding_formats))
    cases.push_back(to_yuv_case(format.format, !quick));
  for (const Format format : common_formats) cases.push_back(to_yuv_case(format, !quick));
  for (const Transfer from : all<Transfer>()) {
    if (!quick || from == Transfer::pq || from == Transfer::hlg) cases.push_back(colour_case(from, !quick));
  }
  cases.push_back(display_case());
  if (quick) return cases;
  cases.push_back(bob_case());

  cases.push_back(dmabuf_case(Format::nv12_32l32));
  for (const RgbFormat to : all<RgbFormat>()) cases.push_back(output_case(to));
  for (const Field field : all<Field>().subspan(1)) cases.push_back(field_case(field));
  add_geometry_cases(cases);
  for (const Matrix matrix : {Matrix::bt601, Matrix::bt709, Matrix::bt2020, Matrix::bt2020_cl, Matrix::smpte240m}) {
    for (const Range range : all<Range>()) cases.push_back(triples_case(matrix, range));
  }
  return cases;
}

std::string describe(const Trial& trial) {
  const FrameLayout& layout = trial.layout;
  const Options options = resolve(trial.options, layout.size());
  std::string strides;
  for (int plane = 0; plane < layout.plane_count(); ++plane)
    append_item(strides, std::to_string(layout.plane(plane).stride), ",");
  const Size size = output_size(options, layout.size());
  const Rect crop = *options.crop;
  std::string stages;
  if (options.converts_colour()) {
    stages = fmt::format(", {} {} to {} {}", name(options.primaries.value()), name(options.transfer),
                         name(options.to_primaries.value()), name(options.to_transfer.value()));
  }
  if (const std::optional<Region>& region = options.region) {
    stages += fmt::format(", region {},{},{},{} by {}", region->x, region->y, region->width, region->height,
                          name(options.scaler));
  }
  if (options.deinterlace != Deinterlace::off)
    stages += fmt::format(", {}, {} field first", name(options.deinterlace), name(options.field_order));
  return fmt::format(
             "{}x{} {}, strides {}, {} {}, siting {}, {}, field {}, crop {},{},{},{}, rotation {}, flip {}, to {}x{} "
             "{}",
             layout.size().width, layout.size().height, info(layout.format()).name, strides, name(options.matrix),
             name(options.range), name(options.siting), name(options.filter), name(options.field), crop.x, crop.y,
             crop.width, crop.height, name(options.rotation), name(options.flip), size.width, size.height,
             name(trial.to)) +
         stages;
}

}  // namespace yuvgpu::check
