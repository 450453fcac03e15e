#include <linux/videodev2.h>

#include <set>

#include "format/fourcc.hpp"
#include "support/test.hpp"

using namespace yuvgpu;

TEST_CASE("the table has V4L2's 74 YUV formats, each found by name and by fourcc", "[core]") {
  std::set<std::uint32_t> fourccs;
  for (const FormatInfo& format : formats()) {
    CHECK(parse_format(format.name) == format.format);
    if (format.v4l2_fourcc == 0) continue;
    fourccs.insert(format.v4l2_fourcc);
    CHECK(format_from_v4l2(format.v4l2_fourcc) == format.format);
    CHECK(parse_format(fourcc_text(format.v4l2_fourcc)) == format.format);
  }
  CHECK(fourccs.size() == 74);
  CHECK(format_from_v4l2(V4L2_PIX_FMT_Y16_BE) == Format::y16_be);
  CHECK(!format_from_v4l2(V4L2_PIX_FMT_MJPEG));
  CHECK(!format_from_v4l2(0));
}

TEST_CASE("other names resolve, and V4L2 wins a clash", "[core]") {
  const std::vector<std::pair<std::string_view, Format>> names{{"yuv420p", Format::yuv420},
                                                               {"i420", Format::yuv420},
                                                               {"yuy2", Format::yuyv},
                                                               {"p010le", Format::p010},
                                                               {"yuv420p10", Format::yuv420p10},
                                                               {"gray", Format::grey},
                                                               {"NV12_64Z32", Format::nv12mt},
                                                               {"Y10 ", Format::y10},
                                                               {"V4L2_PIX_FMT_YVU410", Format::yvu410},
                                                               {"Y444", Format::yuv444},
                                                               {"yuv444p", Format::yuv444m},
                                                               {"AYUV", Format::ayuv32},
                                                               {"DRM_FORMAT_AYUV", Format::vuya32},
                                                               {"drm_format_yuv444", Format::yuv444m},
                                                               {"YU16", Format::yuv422p}};
  for (const auto& [text, format] : names) CHECK(parse_format(text) == format);
  test::expect_error(ErrorCode::invalid_argument, {"RGB24"}, [] { parse_format("RGB24"); });
  test::expect_error(ErrorCode::invalid_argument, {"unknown"}, [] { parse_format(""); });
}

TEST_CASE("a prefix says whose name it is, and some names imply a range", "[core]") {
  CHECK(parse_format("gst:Y444") == Format::yuv444m);
  CHECK(parse_format("v4l2:Y444") == Format::yuv444);
  CHECK(parse_format("drm:AYUV") == Format::vuya32);
  CHECK(parse_format("ffmpeg:yuvj420p") == Format::yuv420);
  CHECK(implied_range("yuvj422p") == Range::full);
  CHECK(implied_range("ffmpeg:gray") == Range::full);
  CHECK(!implied_range("GREY"));
  test::expect_error(ErrorCode::invalid_argument, {"I420"}, [] { parse_format("ffmpeg:I420"); });
}

TEST_CASE("a DRM modifier picks the tiling, and an unknown one is never read as linear", "[core]") {
  CHECK(format_from_drm(V4L2_PIX_FMT_NV12) == Format::nv12);
  CHECK(format_from_drm(V4L2_PIX_FMT_NV12, 0x0400000000000001) == Format::nv12mt);
  const check::DmabufCopy buffers = test::shared(test::noise({Format::nv12, {64, 64}}).frame());
  const std::array planes{DmabufPlane{buffers.frame().fd(0)}, DmabufPlane{buffers.frame().fd(0), 4096}};
  const DmabufFrame y_tiled = DmabufFrame::from_drm(V4L2_PIX_FMT_NV12, 0x0100000000000002, {64, 64}, planes);
  FOR_EACH_BACKEND;
  test::expect_error(ErrorCode::unsupported, {"0x0100000000000002"},
                     [&] { open_headless({backend}).convert(y_tiled); });
}

TEST_CASE("options resolve by the contract's defaults, and are checked", "[core]") {
  CHECK(resolve({}, {720, 576}).matrix == Matrix::bt601);
  CHECK(resolve({}, {720, 577}).matrix == Matrix::bt709);
  CHECK(resolve({Matrix::xv709, Range::full}, {1, 1}).range == Range::limited);
  CHECK(output_size({.crop = Rect{1, 1, 5, 3}, .rotation = Rotation::cw90}, {8, 8}) == Size{3, 5});
  test::expect_error(ErrorCode::invalid_argument, {"crop", "8x8"}, [] {
    resolve({.crop = Rect{INT32_MAX, 0, 2, 2}}, {8, 8});
  });
  test::expect_error(ErrorCode::invalid_argument, {"16384"}, [] { resolve({.scale = Size{16385, 1}}, {8, 8}); });
  test::expect_error(ErrorCode::invalid_argument, {"99", "siting"}, [] {
    resolve({.siting = static_cast<Siting>(99)}, {8, 8});
  });
}

TEST_CASE("DRM's fourccs for deep planar formats and for the Raspberry Pi's 10 bits are known", "[core]") {
  for (const auto& [code, name] :
       {std::pair("S010", "yuv420p10le"), std::pair("S210", "yuv422p10le"), std::pair("S410", "yuv444p10le"),
        std::pair("S012", "yuv420p12le"), std::pair("S212", "yuv422p12le"), std::pair("S412", "yuv444p12le"),
        std::pair("S016", "yuv420p16le"), std::pair("S216", "yuv422p16le"), std::pair("S416", "yuv444p16le")})
    CHECK(format_from_drm(fourcc(code)) == parse_format(name));
  constexpr std::uint64_t columns_of_1632_rows = 0x0700000000066004;
  CHECK(format_from_drm(fourcc("P030"), columns_of_1632_rows) == Format::p030_sand128);
  CHECK(!format_from_drm(fourcc("P030")));
}
