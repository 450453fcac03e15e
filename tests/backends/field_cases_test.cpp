// Faults that other converters have shipped.
#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

TEST_CASE("sizes, strides and padding", "[backends]") {
  FOR_EACH_BACKEND;
  Headless& gpu = shared_way(backend);
  expect_all(gpu.convert(Frame::tight(Format::yuv420, {3, 3}, runs({{9, 81}, {4, 90}, {4, 240}}))), red);
  expect_all(gpu.convert(Frame::tight(Format::yuv420, {1, 1}, Buffer{81, 90, 240})), red);

  Buffer padded_rows = runs({{24, 81}, {24, 0}});
  for (std::size_t i = 32; i < 44; ++i) padded_rows[i] = i % 2 == 0 ? 90 : 240;
  expect_all(gpu.convert(Frame({Format::nv12, {4, 6}, {.stored_height = 8}}, padded_rows)), red);

  for (const int pad : {0, 255}) {
    const Buffer luma = runs({{4, 126}, {4, pad}, {4, 126}, {4, pad}, {4, 126}, {4, pad}, {4, 126}, {4, pad}});
    const Buffer chroma = runs({{2, 128}, {2, pad}, {2, 128}, {2, pad}});
    expect_all(gpu.convert(Frame::from_planes(Format::yuv420m, {4, 4}, {{luma, 8}, {chroma, 4}, {chroma, 4}})), grey);
  }
  expect_all(gpu.convert(Frame::from_planes(
                 Format::yuv420m, {4, 4},
                 {{runs({{28, 81}}), 8}, {Buffer{90, 90, 0, 90, 90}, 3}, {Buffer{240, 240, 0, 0, 0, 240, 240}, 5}})),
             red);
  expect_all(gpu.convert(Frame({Format::m420, {4, 2}, {{8}}},
                               Buffer{81, 81, 81, 81, 0, 0, 0, 0, 81, 81, 81, 81, 0, 0, 0, 0, 90, 240, 90, 240})),
             red);

  for (const std::size_t width : {5U, 6U, 12U}) {
    const std::size_t half = (width + 1) / 2;
    const Buffer rows =
        runs({{width, 40}, {width, 90}, {width, 140}, {width, 200}, {half, 90}, {half, 160}, {half, 200}, {half, 100}});
    const RgbImage rgb =
        gpu.convert(Frame::tight(Format::yuv420, {static_cast<int>(width), 4}, rows), {}, RgbFormat::rgb8);
    for (int y = 0; y < 4; ++y)
      expect_all(RgbView(RgbFormat::rgb8, {rgb.size().width, 1}, rgb.view().row(y)), pixel(rgb, 0, y));
    CHECK(pixel(rgb, 0, 0) != pixel(rgb, 0, 1));
  }
}

TEST_CASE("siting and fields", "[backends]") {
  FOR_EACH_BACKEND;
  Headless& gpu = shared_way(backend);
  const Buffer yuv422 = runs({{4, 126}, {2, 128}, {1, 96}, {1, 160}});
  const Frame frame = Frame::tight(Format::yuv422m, {4, 1}, yuv422);
  CHECK(reds(gpu.convert(frame)) == std::vector{77, 103, 154, 179});
  CHECK(reds(gpu.convert(frame, {.siting = Siting::left})) == std::vector{77, 128, 179, 179});
  CHECK(reds(gpu.convert(frame, {.filter = Filter::nearest})) == std::vector{77, 77, 179, 179});
  CHECK(reds(gpu.convert(Frame::tight(Format::yuv410, {8, 4}, runs({{32, 126}, {2, 128}, {1, 96}, {1, 160}})))) ==
        std::vector{77, 77, 90, 115, 141, 166, 179, 179});

  const std::vector<std::pair<Field, Buffer>> interlaced{
      {Field::woven, {81, 81, 41, 41, 81, 81, 41, 41, 90, 240, 240, 110}},
      {Field::seq_tb, {81, 81, 81, 81, 41, 41, 41, 41, 90, 240, 240, 110}},
      {Field::seq_bt, {41, 41, 41, 41, 81, 81, 81, 81, 240, 90, 110, 240}}};
  for (const auto& [field, bytes] : interlaced) {
    const RgbImage rgb = gpu.convert(Frame::tight(Format::yuv420, {2, 4}, bytes), {.field = field});
    for (int y = 0; y < 4; ++y) CHECK(pixel(rgb, 1, y) == (y % 2 == 0 ? red : blue));
  }
}

TEST_CASE("range, matrix, plane order and depth", "[backends]") {
  FOR_EACH_BACKEND;
  Headless& gpu = shared_way(backend);
  const Buffer steps = runs({{1, 0}, {1, 16}, {1, 126}, {1, 235}, {1, 255}, {6, 128}});
  CHECK(reds(gpu.convert(Frame::tight(Format::yuv420, {5, 1}, steps))) == std::vector{0, 0, 128, 255, 255});
  CHECK(reds(gpu.convert(Frame::tight(Format::yuv420, {5, 1}, steps), {.range = Range::full})) ==
        std::vector{0, 16, 126, 235, 255});

  const auto one = [&](Format format, const Buffer& bytes, const Options& options = {},
                       RgbFormat to = RgbFormat::rgba8) {
    return gpu.convert(Frame::tight(format, {1, 1}, bytes), options, to);
  };
  expect_all(one(Format::yuv420, {63, 102, 240}, {Matrix::bt709}), {255, 1, 0});
  expect_all(one(Format::yuv420, {63, 102, 240}, {Matrix::bt601}), {233, 0, 2});
  expect_all(one(Format::yvu420, {81, 90, 240}), {15, 63, 255});
  CHECK(std::ranges::equal(one(Format::yuv420, {81, 90, 240}, {}, RgbFormat::bgra8).bytes(), Buffer{0, 0, 254, 255}));
  expect_all(one(Format::p010, {0x00, 0x7e, 0x00, 0x80, 0x00, 0x80}), grey);
  expect_all(one(Format::p010, {0x3f, 0x7e, 0x3f, 0x80, 0x3f, 0x80}), grey);
  expect_all(one(Format::yuv420p10, {0xf8, 0x01, 0x00, 0x02, 0x00, 0x02}), grey);

  const Rgba wide = one(Format::yuv420, {235, 128, 254}, {Matrix::xv709}, RgbFormat::rgba16f).at(0, 0);
  CHECK(std::abs(wide[0] - (1 + 1.5748 * 126 / 224)) < 0.002);
  CHECK(one(Format::yuv420, {16, 128, 254}, {Matrix::xv709}, RgbFormat::rgba16f).at(0, 0)[1] < -0.26);
  CHECK(one(Format::yuv420, {235, 128, 254}, {Matrix::bt709}, RgbFormat::rgba16f).at(0, 0)[0] == 1);
}

TEST_CASE("a one-pixel checkerboard shrunk to a quarter is flat grey", "[backends]") {
  FOR_EACH_BACKEND;
  Buffer board(std::size_t{64} * 64);
  for (std::size_t i = 0; i < board.size(); ++i) board[i] = (i + i / 64) % 2 == 0 ? 0 : 255;
  const RgbImage small =
      open_headless(checked(backend))
          .convert(Frame::tight(Format::grey, {64, 64}, board), {.range = Range::full, .scale = Size{16, 16}});
  for (std::size_t i = 0; i < small.bytes().size(); i += 4)
    REQUIRE((small.bytes()[i] == 127 || small.bytes()[i] == 128));
}

TEST_CASE("a described crop gives the pixels of a frame that was cropped, whatever its padding holds", "[backends]") {
  FOR_EACH_WAY;
  const Rect crop = GENERATE(Rect{0, 0, 42, 20}, Rect{6, 4, 36, 20});
  const auto code_at = [](int channel, int x, int y) { return (x * x * 37 + y * y * 91 + channel * 59) % 256; };
  const YuvImage padded = painted({Format::yuv420, {48, 32}}, code_at);
  const YuvImage cropped = painted({Format::yuv420, {crop.width, crop.height}}, [&](int channel, int x, int y) {
    const int block = channel == 0 ? 1 : 2;
    return code_at(channel, x + crop.x / block, y + crop.y / block);
  });
  for (const auto& [field, filter] :
       {std::pair(Field::none, Filter::bilinear), std::pair(Field::woven, Filter::bicubic)}) {
    const Frame frame = padded.frame().described({.crop = crop, .field = field});
    Options options = frame.description().options();
    options.filter = filter;
    expect_promise(cropped.frame(), shared_way(backend, way).convert(frame, options),
                   {.filter = filter, .field = field});
    expect_promise(cropped.frame(), Reference(frame, options).image(), {.filter = filter, .field = field});
  }
}

TEST_CASE("a field with no visible row of chroma takes the other field's, and never the padding's", "[backends]") {
  FOR_EACH_WAY;
  const int height = GENERATE(6, 8);
  const YuvImage image = painted({Format::yuv420, {8, height}}, [](int channel, int, int y) {
    const int visible_chroma = channel == 1 ? 90 : 240;
    if (channel == 0) return 81;
    return y == 2 ? visible_chroma : 16;
  });
  const Frame frame = image.frame().described({.crop = Rect{0, 4, 8, 2}, .field = Field::woven});
  expect_all(shared_way(backend, way).convert(frame), red);
  expect_all(Reference(frame, frame.description().options()).image(), red);
}
