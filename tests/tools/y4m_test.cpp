#include "io/y4m.hpp"

#include "support/test.hpp"
#include "tools/common/rgb_writer.hpp"

using namespace yuvgpu;
using namespace yuvgpu::io;

TEST_CASE("Y4M headers as they come", "[core]") {
  const Y4mHeader bare = parse_y4m_header("YUV4MPEG2 W4 H2");
  CHECK((bare.format == Format::yuv420 && bare.size == Size{4, 2} && !bare.source.siting.stated &&
         !bare.source.range.stated));
  const Y4mHeader odd = parse_y4m_header("YUV4MPEG2 C422p10 A0:0 F0:0 XFOO=bar  H2 Ib W4 XCOLORRANGE=FULL");
  CHECK(odd.format == Format::yuv422p10);
  CHECK(odd.source.siting == Property<Siting>::assumed(Siting::left));
  CHECK(odd.source.field_order == FieldOrder::bottom);
  CHECK(odd.source.range == Range::full);
  CHECK(odd.source.field == Field::woven);
  CHECK(parse_y4m_header("YUV4MPEG2 W4 H2 C420paldv").source.siting == Siting::top_left);
  CHECK(parse_y4m_header("YUV4MPEG2 W4 H2 XYSCSS=444").format == Format::yuv444m);
  CHECK(parse_y4m_frame("FRAME Itii", 0, {}).field == Field::woven);
  CHECK(parse_y4m_frame("FRAME Itii", 0, odd.source).field_order == FieldOrder::top);
  CHECK(parse_y4m_frame("FRAME I1pp Xa", 0, odd.source).field == Field::none);

  test::expect_error(ErrorCode::bad_input, {"W16385", "16384"}, [] { parse_y4m_header("YUV4MPEG2 W16385 H2"); });
  test::expect_error(ErrorCode::bad_input, {"W-4"}, [] { parse_y4m_header("YUV4MPEG2 W-4 H2"); });
  test::expect_error(ErrorCode::bad_input, {"height"}, [] { parse_y4m_header("YUV4MPEG2 W4"); });
  test::expect_error(ErrorCode::bad_input, {"C410"}, [] { parse_y4m_header("YUV4MPEG2 W4 H4 C410"); });
  test::expect_error(ErrorCode::bad_input, {"frame 3", "FRAME"}, [] { parse_y4m_frame("FRAMES", 3, {}); });
}

TEST_CASE("a file name pattern is text but for its one number", "[core]") {
  CHECK(NamePattern("x-%04d.png").name(7) == "x-0007.png");
  CHECK(NamePattern("%s%n 100%%-%d.png").name(12) == "%s%n 100%-12.png");
  CHECK(NamePattern("50%.png").name(1) == "50%.png");
  CHECK(!NamePattern("%999999999d.png").numbered());
  test::expect_error(ErrorCode::invalid_argument, {"more than one"}, [] { NamePattern("%d-%d.png"); });
}
