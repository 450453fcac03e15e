// Tensors from Headless, on every backend.
#include "check/tensors.hpp"
#include "support/random_tensor.hpp"
#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

void expect_tensor(Headless& converter, const Frame& frame, const TensorOptions& options) {
  const Tensor tensor = converter.tensor(frame, options);
  CHECK(tensor.bytes.size() == tensor.info.bytes());
  const std::string fault = check::find_wrong_element(frame, options, tensor.bytes);
  INFO(fault);
  CHECK(fault.empty());
}

std::vector<double> elements_of(const Tensor& tensor, TensorType type) {
  const auto& [first, second, third, fourth] = tensor.info.shape();
  std::vector<double> elements(first * second * third * fourth);
  for (std::size_t i = 0; i < elements.size(); ++i) elements[i] = check::element_at(tensor.bytes, type, i);
  return elements;
}

TensorMapping mapping_for(Size frame, const TensorOptions& options) { return TensorInfo(frame, {}, options).mapping(); }

}  // namespace

TEST_CASE("the presets place a picture as Ultralytics and torchvision do", "[tensors]") {
  const TensorOptions yolo = tensor_preset(TensorPreset::yolo);
  CHECK(mapping_for({1920, 1080}, yolo).place == Rect{0, 140, 640, 360});
  CHECK(mapping_for({1080, 1920}, yolo).place == Rect{140, 0, 360, 640});
  // Half of 721 and of 723 go to the even side, and an odd bar's extra row goes below.
  CHECK(mapping_for({1280, 721}, yolo).place == Rect{0, 140, 640, 360});
  CHECK(mapping_for({1280, 723}, yolo).place == Rect{0, 139, 640, 362});
  CHECK(mapping_for({1280, 722}, yolo).place == Rect{0, 139, 640, 361});
  CHECK(mapping_for({1920, 1080}, yolo).to_frame({10, 150, 100, 20}) == Region{30, 30, 300, 60});

  // 640x480 becomes 341x256, which is cut from column 58 and row 16.
  const Region cut = mapping_for({640, 480}, tensor_preset(TensorPreset::imagenet)).region;
  CHECK(cut.x == Approx(58 * 640.0 / 341));
  CHECK(cut.width == Approx(224 * 640.0 / 341));
  CHECK(cut.y == 30);
  CHECK(cut.height == 420);
  CHECK(tensor_preset(TensorPreset::imagenet, TensorChannels::bgr).mean == std::array{0.406, 0.456, 0.485});
  CHECK(mapping_for({40, 10}, {.scale = Size{8, 4}, .fit = Fit::cover}).region == Region{10, 0, 20, 10});
}

TEST_CASE("a tensor ignores the pixel aspect unless it is asked not to", "[tensors]") {
  Description wide;
  wide.pixel_aspect = Size{2, 1};
  TensorOptions options{.scale = Size{20, 20}, .fit = Fit::contain};
  CHECK(TensorInfo({10, 10}, wide, options).mapping().place == Rect{0, 0, 20, 20});
  options.uses_pixel_aspect = true;
  CHECK(TensorInfo({10, 10}, wide, options).mapping().place == Rect{0, 5, 20, 10});
}

TEST_CASE("each layout, order of channels and type has the values that it should", "[tensors]") {
  FOR_EACH_BACKEND;
  Headless& converter = shared_way(backend);
  // Pure red and pure blue, to within 0.4%.
  const Buffer codes{81, 41, 90, 240, 240, 110};
  const Frame frame = Frame::tight(Format::yuv444m, {2, 1}, codes);
  const auto made = [&](const TensorOptions& options) {
    return elements_of(converter.tensor(frame, options), options.dtype);
  };
  using Values = std::vector<double>;
  constexpr TensorType bytes = TensorType::uint8;
  CHECK(made({.dtype = bytes}) == Values{254, 0, 0, 0, 0, 255});
  CHECK(made({.layout = TensorLayout::nhwc, .channels = TensorChannels::bgr, .dtype = bytes}) ==
        Values{0, 0, 254, 255, 0, 0});
  CHECK(made({.channels = TensorChannels::bgr, .dtype = TensorType::int8}) == Values{-128, 127, -128, -128, 126, -128});
  CHECK(made({.channels = TensorChannels::grey, .dtype = bytes}) == Values{76, 29});
  CHECK(made({.scale = Size{2, 2}, .fit = Fit::contain, .layout = TensorLayout::nhwc, .dtype = bytes, .fill = 114}) ==
        Values{254, 0, 0, 0, 0, 255, 114, 114, 114, 114, 114, 114});
  CHECK(made({.dtype = bytes, .quant_scale = 0.1, .zero_point = 250}) == Values{255, 250, 250, 250, 250, 255});
  for (const TensorType type : {TensorType::float32, TensorType::float16}) {
    CHECK_THAT(made({.dtype = type, .mean = {0.5, 1, 0}, .std = {0.5, 2, 0.25}}),
               Catch::Matchers::Approx(Values{0.996, -0.997, -0.5, -0.5, 0, 4}).margin(0.002));
  }
  CHECK(converter.tensor(frame, {.layout = TensorLayout::nhwc}).info.shape() == std::array<std::size_t, 4>{1, 1, 2, 3});
}

TEST_CASE("a tensor has the picture that render() gives, upright and in SDR", "[tensors]") {
  FOR_EACH_BACKEND;
  Headless& converter = shared_way(backend);
  const check::Pattern card = noise({Format::p010, odd_size});
  Description phone;
  phone.matrix = Matrix::bt2020;
  phone.transfer = Transfer::hlg;
  phone.orientation = Orientation{Rotation::cw90, Flip::horizontal};
  const Frame frame = card.frame().described(phone);
  const Tensor tensor = converter.tensor(frame, {.layout = TensorLayout::nhwc, .dtype = TensorType::uint8});
  REQUIRE(tensor.info.picture() == Size{21, 37});
  expect_promise(frame, RgbView(RgbFormat::rgb8, {21, 37}, tensor.bytes),
                 draw_options(frame, {21, 37}, {.quality = Quality::exact}));
}

TEST_CASE("tensors with seeded random options are within their bounds", "[tensors]") {
  FOR_EACH_FAST_BACKEND;
  const Way way = GENERATE_COPY(filter([](Way w) { return w != Way::fragment; }, from_range(ways_of(backend))));
  const char* asked = std::getenv("YUVGPU_TEST_TRIALS");
  const int trials = asked != nullptr ? std::atoi(asked) : 25;
  check::Random random(static_cast<unsigned>(100 * static_cast<int>(backend) + static_cast<int>(way)));
  for (int trial = 0; trial < trials; ++trial) {
    const FormatInfo& format = formats()[to_size(random.below(static_cast<int>(formats().size())))];
    const Size size{1 + random.below(120), 1 + random.below(70)};
    const RandomTensor tensor(random, size);
    INFO(size.width << "x" << size.height << " " << format.name << ", " << tensor.describe());
    expect_tensor(shared_way(backend, way), noise({format.format, size}, trial).frame().described(tensor.description),
                  tensor.options);
  }
}

TEST_CASE("the presets, the largest batch and the strongest shrinking are within their bounds", "[large-tensors]") {
  FOR_EACH_FAST_BACKEND;
  Headless& converter = shared_way(backend);
  const check::Pattern card = noise({Format::nv12, {700, 400}});
  for (const TensorPreset preset : all<TensorPreset>()) expect_tensor(converter, card.frame(), tensor_preset(preset));
  expect_tensor(converter, card.frame(), {.scale = Size{1, 1}, .scaler = Scaler::lanczos});

  const check::Pattern small = noise({Format::nv12, {12, 10}});
  std::vector<Region> regions(max_tensor_regions);
  for (std::size_t i = 0; i < regions.size(); ++i) regions[i] = {static_cast<double>(i) / 400 - 1, 2, 5, 4};
  expect_tensor(converter, small.frame(), {.scale = Size{3, 1}, .regions = regions, .dtype = TensorType::uint8});
  const std::array far_and_wide{Region{-1e6, -1e6, 1e6, 1e6}, Region{-5e5, -5e5, 1e6, 1e6}, Region{3, 3, 1e-6, 1e-6}};
  expect_tensor(converter, small.frame(), {.scale = Size{5, 5}, .regions = far_and_wide, .fill = 9});
}

TEST_CASE("a batch that is too large for the working memory of a GPU is still right", "[large-tensors]") {
  FOR_EACH_GPU_BACKEND;
  const check::Pattern card = noise({Format::nv12, {2048, 4}});
  const std::vector<Region> regions(70, {0, 0, 2048, 4});
  const TensorOptions one{.scale = Size{2, 64}, .regions = std::span(regions).first(1)};
  const Tensor all = shared_way(backend).tensor(card.frame(), {.scale = one.scale, .regions = regions});
  CHECK(check::find_wrong_element(card.frame(), one, std::span(all.bytes).last(all.bytes.size() / regions.size()))
            .empty());

  const check::Pattern tall = noise({Format::nv12, {2048, 64}});
  const std::vector<Region> whole(4096, {0, 0, 2048, 64});
  expect_error(ErrorCode::unsupported, {"4096 regions", "split"}, [&] {
    shared_way(backend).tensor(tall.frame(), {.scale = Size{1, 2}, .regions = whole});
  });
}

TEST_CASE("two tensors of one frame leave the adaptive deinterlacer's history as it was", "[tensors]") {
  FOR_EACH_BACKEND;
  Headless converter = open_headless(checked(backend));
  Description interlaced;
  interlaced.field = Field::woven;
  const check::Pattern first = noise({Format::yuv420, {32, 24}}, 1);
  const check::Pattern second = noise({Format::yuv420, {32, 24}}, 2);
  const std::array earlier{first.frame().described(interlaced)};
  const Frame frame = second.frame().described(interlaced);
  const TensorOptions options{.scale = Size{20, 24}, .deinterlace = Deinterlace::adaptive};
  converter.tensor(earlier[0], options);
  for (int repeat = 0; repeat < 2; ++repeat)
    CHECK(check::find_wrong_element(frame, options, converter.tensor(frame, options).bytes, earlier).empty());
  CHECK(!check::find_wrong_element(frame, options, converter.tensor(frame, {.scale = options.scale}).bytes, earlier)
             .empty());
}

TEST_CASE("a tensor may overwrite its frame, and threads do not change it", "[tensors]") {
  const check::Pattern card = noise({Format::nv12, {640, 480}});
  const TensorOptions options{.scale = Size{300, 200}, .dtype = TensorType::float16};
  const Tensor expected = shared_way(Backend::simd).tensor(card.frame(), options);
  Buffer memory(card.frame().buffer(0).begin(), card.frame().buffer(0).end());
  open_headless({.backend = Backend::simd, .threads = 3})
      .tensor_into(Frame(card.frame().layout(), memory), memory, options);
  CHECK(std::ranges::equal(std::span(memory).first(expected.bytes.size()), expected.bytes));
}

TEST_CASE("an empty batch gives an empty tensor, and bad options are refused by name", "[tensors]") {
  FOR_EACH_BACKEND;
  Headless& converter = shared_way(backend);
  const check::Pattern card = noise({Format::nv12, odd_size});
  constexpr Size scale{8, 6};
  const Tensor empty = converter.tensor(card.frame(), {.scale = scale, .regions = std::span<const Region>()});
  CHECK(empty.info.shape() == std::array<std::size_t, 4>{0, 3, 6, 8});
  CHECK(empty.bytes.empty());

  const auto expect_refusal = [&](std::initializer_list<std::string_view> words, const TensorOptions& options) {
    expect_error(refused, words, [&] { converter.tensor(card.frame(), options); });
  };
  const std::array bad{Region{0, 0, 4, 4}, Region{0, std::nan(""), 4, 4}, Region{0, 0, 0, 4}};
  const std::vector<Region> many(max_tensor_regions + 1, bad[0]);
  expect_error(refused, {"is a batch"}, [&] { std::ignore = empty.info.mapping(); });
  expect_refusal({"std is 0"}, {.std = {1, 0, 1}});
  expect_refusal({"mean", "finite"}, {.mean = {INFINITY, 0, 0}});
  expect_refusal({"grey", "one mean"}, {.channels = TensorChannels::grey, .mean = {0.1, 0.2, 0.3}});
  expect_refusal({"item 1", "finite"}, {.scale = scale, .regions = bad});
  expect_refusal({"item 0", "no area"}, {.scale = scale, .regions = std::span(bad).last(1)});
  expect_refusal({"need a scale"}, {.regions = std::span(bad).first(1)});
  expect_refusal({"4097 regions", "4096"}, {.scale = scale, .regions = many});
  expect_refusal({"3221225472 bytes", "1073741824"}, {.scale = Size{max_side, max_side}});
  expect_refusal({"fill is 256"}, {.fill = 256});
  expect_refusal({"quant_scale is 0"}, {.quant_scale = 0});
  expect_refusal({"zero point is 128"}, {.dtype = TensorType::int8, .zero_point = 128});
  expect_refusal({"short side of 256", "384x384"}, {.scale = Size{384, 384}, .short_side = 256});
  expect_refusal({"dtype"}, {.dtype = static_cast<TensorType>(9)});

  Buffer memory(575, 7);
  expect_error(refused, {"575 bytes", "1x3x6x8 float32", "576"},
               [&] { converter.tensor_into(card.frame(), memory, {.scale = scale}); });
  CHECK(std::ranges::count(memory, 7) == 575);
}

TEST_CASE("the fragment stage says that it makes no tensors", "[tensors]") {
  FOR_BACKENDS(Backend::gl, Backend::gles);
  expect_error(ErrorCode::unsupported, {"compute stage"}, [&] {
    shared_way(backend, Way::fragment).tensor(noise({Format::nv12, odd_size}).frame());
  });
}
