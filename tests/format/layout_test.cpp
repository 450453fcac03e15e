#include "check/cases.hpp"
#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

TEST_CASE("tight sizes round chroma up", "[core]") {
  CHECK(FrameLayout(Format::yuv420, {3, 3}).stored_bytes() == 17);
  CHECK(FrameLayout(Format::yuv420, {1, 1}).stored_bytes() == 3);
  CHECK(FrameLayout(Format::yuv410, {5, 5}).stored_bytes() == 33);
  CHECK(FrameLayout(Format::m420, {3, 3}).stored_bytes() == 24);
  CHECK(FrameLayout(Format::nv12, {5, 3}).stored_bytes() == 27);
  CHECK(FrameLayout(Format::yuyv, {3, 1}).stored_bytes() == 8);
  CHECK(FrameLayout(Format::yuv420p10, {5, 3}).stored_bytes() == 54);
  CHECK(FrameLayout(Format::yuv420, {5, 2}, {{7}}).plane(1).stride == 4);
}

TEST_CASE("in memory the last row may lack its padding", "[core]") {
  const FrameLayout layout(Format::nv12, {4, 6}, {{8}, 8});
  CHECK(layout.plane(1).offset == 64);
  CHECK(layout.stored_bytes() == 96);
  CHECK(layout.required_bytes() == 84);
  const test::Buffer bytes(83);
  test::expect_error(refused, {"83 of 84"}, [&] { Frame(layout, bytes); });
}

TEST_CASE("impossible layouts are refused with their numbers", "[core]") {
  test::expect_error(refused, {"16385x1", "16384"}, [] { FrameLayout(Format::nv12, {16385, 1}); });
  test::expect_error(refused, {"0x4"}, [] { FrameLayout(Format::nv12, {0, 4}); });
  test::expect_error(refused, {"stride 3", "4 bytes"}, [] { FrameLayout(Format::nv12, {4, 4}, {{3}}); });
  test::expect_error(refused, {"stride 9", "10 bytes"}, [] { FrameLayout(Format::nv15, {6, 4}, {{9}}); });
  test::expect_error(refused, {"stride 40", "32 bytes"}, [] { FrameLayout(Format::nv12_32l32, {4, 4}, {{40}}); });
  test::expect_error(refused, {"stride 192", "128"}, [] { FrameLayout(Format::nv12mt, {4, 4}, {{192}}); });
  test::expect_error(refused, {"limit"}, [] { FrameLayout(Format::nv12, {4, 4}, {{SIZE_MAX}}); });
  test::expect_error(refused, {"limit"}, [] { FrameLayout(Format::nv12, {4, 4}, {.offset = SIZE_MAX}); });
  test::expect_error(refused, {"stored height 3"}, [] { FrameLayout(Format::nv12, {4, 4}, {.stored_height = 3}); });
  test::expect_error(refused, {"3 strides"}, [] { FrameLayout(Format::nv12, {4, 4}, {{4, 4, 4}}); });
  test::expect_error(refused, {"one stride"}, [] { FrameLayout(Format::m420, {4, 4}, {{4, 8}}); });
  test::expect_error(refused, {"0 planes"}, [] { FrameLayout::from_planes(Format::nv12, {4, 4}, {}); });
  const test::Buffer untiled(24);
  test::expect_error(refused, {"24 of 2048"}, [&] { Frame::tight(Format::nv12_32l32, {4, 4}, untiled); });
}

TEST_CASE("copy_tight keeps every sample of every format", "[core]") {
  for (const FormatInfo& format : formats()) {
    INFO(format.name);
    const Size size{131, 67};
    test::Buffer bytes;
    copy_tight(test::noise(check::awkward_layout(format.format, size), 1, 0).frame(), bytes);
    CHECK(std::ranges::equal(bytes, test::noise({format.format, size}, 1, 0).frame().buffer(0)));
  }
}
