#include <yuvgpu/check/to_yuv.hpp>

#include "check/cases.hpp"
#include "dmabuf/mapping.hpp"
#include "format/samples.hpp"
#include "support/rig.hpp"
#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

/// Every channel varies from pixel to pixel, alpha too. As floats, some are beyond 0 to 1.
RgbImage rgb_noise(Size size, RgbFormat format = RgbFormat::rgba8) {
  return Reference(noise({Format::yuva444p16, size}).frame(), {Matrix::xv709}, format).image();
}

void expect_yuv_promise(const RgbView& rgb, const Frame& frame, const Options& options = {}) {
  const auto broken = check::compare_yuv(rgb, frame, options).broken_promise;
  INFO(info(frame.layout().format()).name << ": " << (broken ? check::describe_yuv(*broken) : ""));
  CHECK(!broken);
}

YuvImage filled(const FrameLayout& layout) {
  YuvImage image(layout);
  for (int i = 0; i < layout.buffer_count(); ++i) std::ranges::fill(image.mutable_frame().buffer(i), untouched);
  return image;
}

/// With the rows of both cleared, only the padding is left to compare.
void expect_padding_untouched(YuvImage written) {
  const FrameLayout layout = written.frame().layout();
  YuvImage before = filled(layout);
  clear_rows(written.mutable_frame());
  clear_rows(before.mutable_frame());
  INFO(info(layout.format()).name);
  for (int i = 0; i < layout.buffer_count(); ++i)
    CHECK(std::ranges::equal(written.frame().buffer(i), before.frame().buffer(i)));
}

void expect_right_yuv(Headless& converter, const RgbView& rgb, const FrameLayout& layout, const Options& options = {}) {
  YuvImage result = filled(layout);
  converter.to_yuv(rgb, result.mutable_frame(), options);
  expect_yuv_promise(rgb, result.frame(), options);
  expect_padding_untouched(result);
}

Buffer tight_yuv(Headless& converter, const RgbView& rgb, Format format, const Options& options = {}) {
  Buffer bytes(FrameLayout(format, rgb.size()).stored_bytes());
  converter.to_yuv(rgb, MutableFrame({format, rgb.size()}, bytes), options);
  return bytes;
}

}  // namespace

TEST_CASE("RGB to YUV gives the values that were worked out by hand", "[to-yuv]") {
  FOR_EACH_BACKEND;
  Headless& converter = shared_way(backend);
  RgbImage all_red(RgbFormat::rgba8, {3, 3});
  for (int i = 0; i < 9; ++i) all_red.set(i % 3, i / 3, {1, 0, 0, 1});
  CHECK(tight_yuv(converter, all_red, Format::yuv420) == runs({{9, 81}, {4, 90}, {4, 240}}));
  CHECK(tight_yuv(converter, all_red, Format::yvu420, {Matrix::bt709}) == runs({{9, 63}, {4, 240}, {4, 102}}));

  // One blue pixel on black adds 112 to U, times its weight.
  RgbImage dot(RgbFormat::rgb8, {8, 1});
  dot.set(3, 0, {0, 0, 1, 1});
  const auto u_of = [&](const Options& options) {
    const Buffer bytes = tight_yuv(converter, dot, Format::yuv422p, options);
    return Buffer(bytes.begin() + 8, bytes.begin() + 12);
  };
  CHECK(u_of({}) == Buffer{128, 128 + 112 * 3 / 8, 128 + 112 / 8, 128});
  CHECK(u_of({.siting = Siting::left}) == Buffer{128, 128 + 112 / 4, 128 + 112 / 4, 128});
  CHECK(u_of({.filter = Filter::nearest}) == Buffer{128, 128 + 112 / 2, 128, 128});
  // Catmull-Rom is 111, 29, -9 and -3 in 128ths at 1/4, 3/4, 5/4 and 7/4. Widened twice, each weight is halved.
  CHECK(u_of({.filter = Filter::bicubic}) == Buffer{128 - 4, 128 + 49, 128 + 13, 128 - 1});
}

TEST_CASE("every format is written within the promise, or refused by name", "[formats][shaders]") {
  FOR_EACH_COMPUTE_WAY;
  Headless& gpu = shared_way(backend, way);
  const RgbImage rgb = rgb_noise({35, 19}, RgbFormat::rgba16);
  int refusals = 0;
  for (const FormatInfo& format : formats()) {
    // Compiling takes the time, so past the founding formats each of the four ways takes its share.
    const int share = (backend == Backend::vulkan ? 0 : 2) + (way == Way::gpu_settings ? 1 : 0);
    const FrameLayout layout = check::awkward_layout(format.format, rgb.size());
    const bool packs_bits = format.tiled || format.format == Format::nv15 || format.format == Format::v210;
    if (!packs_bits && format.format > Format::yvu410 && static_cast<int>(format.format) % 4 != share) continue;
    try {
      expect_right_yuv(gpu, rgb, layout, {.siting = all<Siting>()[to_size(format.format) % all<Siting>().size()]});
      CHECK(!packs_bits);
    } catch (const Error& error) {
      CHECK(std::string_view(error.what()).find(fmt::format("cannot write {},", format.name)) !=
            std::string_view::npos);
      CHECK((format.tiled || format.depth % 8 != 0));
      ++refusals;
    }
  }
  CHECK(refusals < 25);
}

TEST_CASE("the CPU writes every format with the codes that were worked out by hand", "[to-yuv]") {
  FOR_BACKENDS(Backend::simd, Backend::cpu);
  Headless& cpu = shared_way(backend);
  RgbImage magenta(RgbFormat::rgba8, {35, 19});
  for (int i = 0; i < 35 * 19; ++i) magenta.set(i % 35, i / 35, {1, 0, 1, 1});
  // BT.601's magenta in limited range, as 8-bit codes with their fractions.
  constexpr std::array<double, 3> exact{106.447, 202.203, 221.786};
  for (const FormatInfo& format : formats()) {
    INFO(format.name);
    YuvImage result = filled(check::awkward_layout(format.format, magenta.size()));
    cpu.to_yuv(magenta, result.mutable_frame());
    for (const Channel channel : {Channel::y, Channel::u, Channel::v}) {
      const double scale = std::ldexp(1.0, storage_of(format.format)[channel].depth - 8);
      const Codes codes = read_codes(result.frame(), channel);
      CHECK(std::ranges::all_of(codes.values,
                                [&](int code) { return std::abs(code - scale * exact[to_size(channel)]) < 0.63; }));
    }
    expect_padding_untouched(result);
  }
}

TEST_CASE("each matrix, filter, flip, size and RGB format is written within the promise", "[to-yuv]") {
  FOR_EACH_WAY;
  Headless& gpu = shared_way(backend, way);
  const RgbImage rgb = rgb_noise({37, 21});
  const FrameLayout nv12(Format::nv12, rgb.size());
  if (way == Way::fragment) {
    expect_error(ErrorCode::unsupported, {"compute"}, [&] { expect_right_yuv(gpu, rgb, nv12); });
    return;
  }
  for (const Matrix matrix : all<Matrix>()) expect_right_yuv(gpu, rgb, nv12, {matrix, Range::full, Siting::top_left});
  expect_right_yuv(gpu, rgb, nv12, {.siting = Siting::bottom_left, .filter = Filter::bicubic, .flip = Flip::vertical});
  expect_right_yuv(gpu, rgb, {Format::yuv410, rgb.size()}, {.filter = Filter::nearest, .flip = Flip::horizontal});
  expect_right_yuv(gpu, rgb, nv12.as_bottom_up());
  for (const Size size : {Size{1, 1}, Size{2, 5}, Size{528, 34}})
    expect_right_yuv(gpu, rgb_noise(size), {Format::m420, size});
  for (const RgbFormat from : {RgbFormat::bgra8, RgbFormat::rgb8, RgbFormat::rgba16f})
    expect_right_yuv(gpu, rgb_noise(rgb.size(), from), {Format::p010, rgb.size()});
  expect_error(ErrorCode::invalid_argument, {"37x21", "4x4"}, [&] {
    expect_right_yuv(gpu, rgb, {Format::nv12, {4, 4}});
  });
  expect_error(refused, {"rotation"}, [&] { expect_right_yuv(gpu, rgb, nv12, {.rotation = Rotation::cw180}); });
}

TEST_CASE("each kind of a host's image goes to its buffer or its planes, and sRGB is not decoded", "[to-yuv]") {
  FOR_EACH_GPU_BACKEND;
  const auto rig = make_rig(checked(backend));
  const Size size{40, 22};
  const check::Pattern frame = noise({Format::yuv444m, size});
  for (const TargetKind kind :
       {TargetKind::rgba8, TargetKind::bgra8, TargetKind::srgb8, TargetKind::rgba16, TargetKind::rgba16f}) {
    INFO("kind " << static_cast<int>(kind));
    const auto stream = rig->stream(frame.frame().layout(), {kind});
    stream->upload(frame.frame());
    stream->convert();
    const auto to_buffer = stream->back_to_yuv({Format::yuv420, size, {{43, 21, 25}, 25, 3}}, YuvPlace::buffer);
    to_buffer->convert();
    expect_yuv_promise(stream->read(), to_buffer->read().frame());
    expect_padding_untouched(to_buffer->read());
    if (kind != TargetKind::rgba8) continue;
    for (const Format format : {Format::nv12, Format::yuyv}) {
      const auto to_planes = stream->back_to_yuv({format, size}, YuvPlace::planes);
      to_planes->convert({.siting = Siting::left});
      expect_yuv_promise(stream->read(), to_planes->read().frame(), {.siting = Siting::left});
    }
  }
}

TEST_CASE("YUV is written into DMA-BUFs", "[to-yuv][dmabuf]") {
  FOR_EACH_GPU_BACKEND;
  Headless gpu = open_headless(checked(backend, {.allow_copy = !imports()}));
  const RgbImage rgb = rgb_noise({62, 22});
  for (const FrameLayout& layout : {FrameLayout(Format::nv12, rgb.size(), {{256}, 24}),
                                    FrameLayout(Format::yuv420m, rgb.size(), {{256, 256, 256}, 0, 0, true})}) {
    const check::DmabufCopy buffers = shared(filled(layout).frame());
    gpu.to_yuv(rgb, buffers.frame());
    CHECK((gpu.import_status().mode != ImportMode::copy) == imports());
    YuvImage written(layout);
    MappedDmabuf(buffers.frame()).read([&](const Frame& frame) {
      for (int i = 0; i < layout.buffer_count(); ++i)
        std::ranges::copy(frame.buffer(i).first(layout.stored_bytes(i)), written.mutable_frame().buffer(i).begin());
    });
    expect_yuv_promise(rgb, written.frame());
    expect_padding_untouched(written);
  }
  CHECK((gpu.bytes_copied() == 0) == imports());
}

TEST_CASE("once warm, RGB to YUV allocates nothing", "[counting]") {
  FOR_EACH_GPU_BACKEND;
  const RgbImage rgb = rgb_noise({36, 20});
  YuvImage yuv({Format::nv12, rgb.size()});
  Headless gpu = open_headless({backend});
  const auto rig = make_rig({backend});
  const auto stream = rig->stream(yuv.frame().layout());
  stream->upload(yuv.frame());
  stream->convert();
  const auto back = stream->back_to_yuv(yuv.frame().layout(), YuvPlace::planes);
  const std::function<void()> frames = [&] {
    gpu.to_yuv(rgb, yuv.mutable_frame());
    back->convert();
  };
  frames();
  CHECK(count_allocations(frames) == 0);
}

TEST_CASE("a wrong siting, range or matrix in someone's YUV is named", "[check]") {
  const RgbImage rgb = rgb_noise({32, 24});
  const auto explanation = [&](const Options& theirs, Format written = Format::yuv420) {
    Headless cpu = open_reference();
    const Buffer bytes = tight_yuv(cpu, rgb, written, theirs);
    return check::diagnose_yuv(rgb, Frame::tight(Format::yuv420, rgb.size(), bytes)).explanation;
  };
  CHECK(explanation({}) == "The picture agrees with the reference.");
  CHECK_THAT(explanation({.siting = Siting::left}), ContainsSubstring("siting is left, not center"));
  CHECK_THAT(explanation({Matrix::bt709, Range::full}), ContainsSubstring("bt709, not bt601; the range is full"));
  CHECK_THAT(explanation({.filter = Filter::nearest}), ContainsSubstring("filter is nearest"));
  CHECK_THAT(explanation({}, Format::yvu420), ContainsSubstring("U and V are swapped"));
}
