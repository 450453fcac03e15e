// The deinterlacer on every backend, and the history that Headless keeps for it.
#include "check/cases.hpp"
#include "support/gl_rig.hpp"
#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

constexpr Options bob{.deinterlace = Deinterlace::bob};
constexpr Options adaptive{.deinterlace = Deinterlace::adaptive};

/// Frame `number` of a clip with still, nearly still and moving parts, so that every blend of the two estimates is
/// used.
YuvImage clip_frame(const FrameLayout& layout, int number) {
  const Storage& storage = storage_of(layout.format());
  return painted(layout, [&](int channel, int x, int y) {
    const auto hash = [&](int salt) {
      return static_cast<int>((0x9e3779b1U * static_cast<unsigned>((x * 31 + y) * (y + 7 + channel) + salt)) >> 16U);
    };
    const int value = x % 4 == 0 ? hash(number) : hash(0) / 2 + hash(number + 1) % (1 + x % 4 * x * 150);
    return std::min(value, 65535) >> (16 - storage.components.at(to_size(channel)).depth);
  });
}

/// Converts three frames at field rate, and compares every picture with the reference.
void expect_clip(Headless& gpu, const FrameLayout& layout, Options options) {
  INFO(check::describe(check::Trial{layout, options}));
  gpu.forget_history();
  const std::array images{clip_frame(layout, 0), clip_frame(layout, 1), clip_frame(layout, 2), clip_frame(layout, 3)};
  std::vector<Frame> earlier;
  for (const YuvImage& image : std::span(images).first(options.single_field ? 4 : 2)) {
    for (const bool second_field : {false, true}) {
      if (second_field && options.single_field) break;
      options.second_field = second_field;
      const RgbImage result = gpu.convert(image.frame(), options);
      CHECK(largest_error(Reference(image.frame(), earlier, options), result) <= (options.scale ? 0.55 : 0.51));
    }
    earlier.insert(earlier.begin(), image.frame());
    if (options.single_field)
      options.field_order = options.field_order == FieldOrder::top ? FieldOrder::bottom : FieldOrder::top;
  }
}

bool same(const RgbImage& a, const RgbImage& b) { return std::ranges::equal(a.bytes(), b.bytes()); }

}  // namespace

TEST_CASE("each family of formats is deinterlaced as the reference does it", "[fields]") {
  // Desktop GL shares all of its shader text with GLES.
  FOR_BACKENDS(Backend::vulkan, Backend::gles, Backend::simd);
  IN_EACH_WAY;
  for (const Format format : {Format::yuv420m, Format::m420, Format::yvu410, Format::nv12, Format::uyvy, Format::p010,
                              Format::ayuv32, Format::nv15, Format::yuv565, Format::nv12_4l4})
    expect_clip(shared_way(backend, way), check::awkward_layout(format, {43, 22}), adaptive);
  expect_clip(shared_way(backend, way), {Format::yuv420, {650, 9}}, adaptive);
}

TEST_CASE("every format is deinterlaced", "[all-fields]") {
  FOR_BACKENDS(Backend::gles, Backend::simd);
  for (const FormatInfo& format : formats()) {
    const check::Pattern frame = noise(check::awkward_layout(format.format, {43, 21}));
    expect_promise(frame.frame(), shared_way(backend).convert(frame.frame(), bob), bob);
  }
}

TEST_CASE("each field storage and order works, at odd heights and with two rows or one", "[fields][old]") {
  FOR_EACH_FAST_BACKEND;
  Headless& gpu = shared_way(backend);
  for (const int height : {1, 2, 3, 4, 7, 10}) {
    for (const FieldOrder order : all<FieldOrder>()) {
      const FrameLayout layout(Format::nv12, {20, height});
      for (const Field field : {Field::woven, Field::seq_bt})
        expect_clip(gpu, layout, {.field = field, .deinterlace = Deinterlace::adaptive, .field_order = order});
      expect_clip(gpu, layout, {.deinterlace = Deinterlace::adaptive, .field_order = order, .single_field = true});
    }
  }
  expect_clip(gpu, {Format::nv12, {20, 12}},
              {.field = Field::seq_tb,
               .crop = Rect{1, 3, 17, 8},
               .rotation = Rotation::cw90,
               .scale = Size{5, 30},
               .deinterlace = Deinterlace::bob});
  expect_clip(gpu, {Format::nv12, {20, 12}},
              {.crop = Rect{1, 3, 17, 8}, .deinterlace = Deinterlace::bob, .single_field = true});
}

TEST_CASE("the shown field passes through, and bob interpolates the other", "[core]") {
  const std::array rows{10, 200, 30, 200, 70, 200, 90, 200};
  const YuvImage image = painted({Format::grey, {1, 8}}, [&](int, int, int y) { return rows.at(to_size(y)); });
  const auto column = [&](FieldOrder order) {
    const RgbImage result =
        Reference(image.frame(), {.range = Range::full, .deinterlace = Deinterlace::bob, .field_order = order}).image();
    std::vector<int> values(rows.size());
    for (int y = 0; y < 8; ++y) values[to_size(y)] = pixel(result, 0, y)[0];
    return values;
  };
  CHECK(column(FieldOrder::top) == std::vector{10, 18, 30, 50, 70, 83, 90, 91});
  CHECK(column(FieldOrder::bottom) == std::vector(8, 200));
}

TEST_CASE("a still picture comes out exactly as if woven, once there is history", "[fields]") {
  FOR_EACH_BACKEND;
  Headless gpu = open_headless(checked(backend));
  const check::Pattern still = noise({Format::yuv420, odd_size});
  const RgbImage woven = gpu.convert(still.frame(), {.field = Field::woven});
  CHECK(!same(gpu.convert(still.frame(), adaptive), woven));
  CHECK(same(gpu.convert(still.frame(), adaptive), woven));
  CHECK(same(gpu.convert(still.frame(), {.deinterlace = Deinterlace::adaptive, .second_field = true}), woven));
}

TEST_CASE("history is dropped after a seek, a lost frame or a change of size", "[fields]") {
  FOR_EACH_BACKEND;
  Headless gpu = open_headless(checked(backend));
  const check::Pattern still = noise({Format::nv12, {16, 8}});
  const RgbImage bobbed = gpu.convert(still.frame(), bob);
  const auto falls_back_to_bob = [&](int sequence) {
    return same(gpu.convert(still.frame().described({.sequence = sequence}), adaptive), bobbed);
  };
  CHECK(falls_back_to_bob(0));
  CHECK(!falls_back_to_bob(1));
  CHECK(falls_back_to_bob(3));
  CHECK(!falls_back_to_bob(4));
  gpu.forget_history();
  CHECK(falls_back_to_bob(5));
  gpu.convert(noise({Format::nv12, {16, 10}}).frame(), adaptive);
  CHECK(falls_back_to_bob(6));
}

TEST_CASE("a DMA-BUF that is reused for the next frame is not read again", "[fields][dmabuf]") {
  FOR_EACH_BACKEND;
  Headless gpu = open_headless(checked(backend));
  const FrameLayout layout(Format::nv12m, {64, 16});
  const std::array images{clip_frame(layout, 0), clip_frame(layout, 1)};
  {
    const check::DmabufCopy first = shared(images[0].frame());
    expect_promise(images[0].frame(), gpu.convert(first.frame(), bob), bob);
    CHECK((gpu.import_status().mode != ImportMode::copy) == (imports() && runs_shaders(backend)));
    gpu.convert(first.frame(), adaptive);
    CHECK(gpu.import_status().reason.find("keeps a copy") != std::string::npos);
  }
  const check::DmabufCopy second = shared(images[1].frame());
  CHECK(largest_error(Reference(images[1].frame(), std::array{images[0].frame()}, adaptive),
                      gpu.convert(second.frame(), adaptive)) <= 0.51);
}

TEST_CASE("a converter takes the earlier planes from its caller, and refuses those of another size", "[fields]") {
  FOR_BACKENDS(Backend::gles);
  GlRig rig(checked(backend));
  const auto current = rig.use();
  const FrameLayout layout(Format::yuv420, odd_size);
  const std::array images{clip_frame(layout, 0), clip_frame(layout, 1)};
  std::array planes{rig.converter->make_planes(layout), rig.converter->make_planes(layout),
                    rig.converter->make_planes({Format::yuv420, {8, 8}})};
  for (std::size_t i = 0; i < images.size(); ++i) planes.at(i).upload(images.at(i).frame());
  const GLuint texture = GlRig::make_texture(GL_RGBA8, odd_size);
  gl::Target target = rig.converter->make_target({.texture = texture, .size = odd_size});

  rig.converter->convert(planes[1], std::array<const gl::Planes*, 1>{planes.data()}, target, adaptive);
  CHECK(largest_error(Reference(images[1].frame(), std::array{images[0].frame()}, adaptive),
                      rig.read(texture, RgbFormat::rgba8, odd_size)) <= 0.51);
  expect_error(refused, {"earlier frame", "8x8"}, [&] {
    rig.converter->convert(planes[1], std::array<const gl::Planes*, 1>{&planes[2]}, target, adaptive);
  });
}
