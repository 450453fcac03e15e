#include "base/fail.hpp"
#include "format/families.hpp"
#include "format/fourcc.hpp"
#include "format/modifiers.hpp"
#include "format/storage.hpp"

namespace yuvgpu {
namespace {

using namespace families;

constexpr Tiles mediatek_tiles{.bytes = 20, .luma_rows = 32, .chroma_rows = 16};

enum class Buffers { one, many };
using enum Buffers;

struct OtherNames {
  const char* ffmpeg = "";
  const char* gstreamer = "";
  const char* drm = "";
  const char* drm_fourcc = "";
  std::uint64_t drm_modifier = linear_modifier;
};

constexpr FormatRow row(Format format, std::string_view name, std::string_view code, Buffers buffers,
                        const Storage& storage, const OtherNames& others = {}) {
  return {{.format = format,
           .name = name,
           .v4l2_fourcc = fourcc(code),
           .drm_fourcc = fourcc(others.drm_fourcc),
           .drm_modifier = others.drm_modifier,
           .drm_name = others.drm,
           .ffmpeg_name = others.ffmpeg,
           .gstreamer_name = others.gstreamer,
           .planes = storage.plane_count,
           .buffers = buffers == many ? storage.plane_count : 1,
           .chroma_block = storage.has(Channel::u) ? storage.block : Size{},
           .depth = storage[Channel::y].depth,
           .has_alpha = storage.has(Channel::a),
           .tiled = storage.tiled()},
          storage};
}

// clang-format off
constexpr std::array table{
  row(Format::yuv420m, "YUV420M", "YM12", many, planar("YUV", {2, 2}), {"yuv420p", "I420", "YUV420", "YU12"}),
  row(Format::yvu420m, "YVU420M", "YM21", many, planar("YVU", {2, 2}), {"", "YV12", "YVU420", "YV12"}),
  row(Format::yuv422m, "YUV422M", "YM16", many, planar("YUV", {2, 1}), {"yuv422p", "Y42B", "YUV422", "YU16"}),
  row(Format::yvu422m, "YVU422M", "YM61", many, planar("YVU", {2, 1}), {"", "", "YVU422", "YV16"}),
  row(Format::m420, "M420", "M420", one, m420()),
  row(Format::yuv410, "YUV410", "YUV9", one, planar("YUV", {4, 4}), {"yuv410p", "YUV9", "YUV410", "YUV9"}),
  row(Format::yvu410, "YVU410", "YVU9", one, planar("YVU", {4, 4}), {"", "YVU9", "YVU410", "YVU9"}),
  row(Format::yuv420, "YUV420", "YU12", one, planar("YUV", {2, 2}), {"yuv420p", "I420", "YUV420", "YU12"}),
  row(Format::yvu420, "YVU420", "YV12", one, planar("YVU", {2, 2}), {"", "YV12", "YVU420", "YV12"}),
  row(Format::yuv422p, "YUV422P", "422P", one, planar("YUV", {2, 1}), {"yuv422p", "Y42B", "YUV422", "YU16"}),
  row(Format::yuv444m, "YUV444M", "YM24", many, planar("YUV", {1, 1}), {"yuv444p", "Y444", "YUV444", "YU24"}),
  row(Format::yvu444m, "YVU444M", "YM42", many, planar("YVU", {1, 1}), {"", "", "YVU444", "YV24"}),
  row(Format::yuv411p, "YUV411P", "411P", one, planar("YUV", {4, 1}), {"yuv411p", "Y41B", "YUV411", "YU11"}),
  row(Format::nv12, "NV12", "NV12", one, semi_planar("UV", {2, 2}), {"nv12", "NV12", "NV12", "NV12"}),
  row(Format::nv21, "NV21", "NV21", one, semi_planar("VU", {2, 2}), {"nv21", "NV21", "NV21", "NV21"}),
  row(Format::nv12m, "NV12M", "NM12", many, semi_planar("UV", {2, 2}), {"nv12", "NV12", "NV12", "NV12"}),
  row(Format::nv21m, "NV21M", "NM21", many, semi_planar("VU", {2, 2}), {"nv21", "NV21", "NV21", "NV21"}),
  row(Format::nv16, "NV16", "NV16", one, semi_planar("UV", {2, 1}), {"nv16", "NV16", "NV16", "NV16"}),
  row(Format::nv61, "NV61", "NV61", one, semi_planar("VU", {2, 1}), {"", "NV61", "NV61", "NV61"}),
  row(Format::nv16m, "NV16M", "NM16", many, semi_planar("UV", {2, 1}), {"nv16", "NV16", "NV16", "NV16"}),
  row(Format::nv61m, "NV61M", "NM61", many, semi_planar("VU", {2, 1}), {"", "NV61", "NV61", "NV61"}),
  row(Format::nv24, "NV24", "NV24", one, semi_planar("UV", {1, 1}), {"nv24", "NV24", "NV24", "NV24"}),
  row(Format::nv42, "NV42", "NV42", one, semi_planar("VU", {1, 1}), {"nv42", "", "NV42", "NV42"}),
  row(Format::p010, "P010", "P010", one, semi_planar("UV", {2, 2}, top_bits(10)),
      {"p010le", "P010_10LE", "P010", "P010"}),
  row(Format::p012, "P012", "P012", one, semi_planar("UV", {2, 2}, top_bits(12)),
      {"p012le", "P012_LE", "P012", "P012"}),
  row(Format::p012m, "P012M", "PM12", many, semi_planar("UV", {2, 2}, top_bits(12)),
      {"p012le", "P012_LE", "P012", "P012"}),
  row(Format::nv15, "NV15", "NV15", one, semi_planar("UV", {2, 2}, ten_bit_stream),
      {"", "NV12_10LE40", "NV15", "NV15"}),
  row(Format::nv20, "NV20", "NV20", one, semi_planar("UV", {2, 1}, ten_bit_stream),
      {"", "NV16_10LE40", "NV20", "NV20"}),
  row(Format::yuyv, "YUYV", "YUYV", one, packed("YUYV"), {"yuyv422", "YUY2", "YUYV", "YUYV"}),
  row(Format::yvyu, "YVYU", "YVYU", one, packed("YVYU"), {"yvyu422", "YVYU", "YVYU", "YVYU"}),
  row(Format::uyvy, "UYVY", "UYVY", one, packed("UYVY"), {"uyvy422", "UYVY", "UYVY", "UYVY"}),
  row(Format::vyuy, "VYUY", "VYUY", one, packed("VYUY"), {"", "VYUY", "VYUY", "VYUY"}),
  row(Format::y210, "Y210", "Y210", one, packed("YUYV", top_bits(10)), {"y210le", "Y210", "Y210", "Y210"}),
  row(Format::y212, "Y212", "Y212", one, packed("YUYV", top_bits(12)), {"y212le", "Y212_LE", "Y212", "Y212"}),
  row(Format::y216, "Y216", "Y216", one, packed("YUYV", top_bits(16)), {"y216le", "Y216_LE", "Y216", "Y216"}),
  row(Format::y41p, "Y41P", "Y41P", one, y41p()),
  row(Format::yuv24, "YUV24", "YUV3", one, packed("YUV"), {"", "v308", "VUY888", "VU24"}),
  row(Format::yuv48_12, "YUV48_12", "Y312", one, packed("YUV", top_bits(12))),
  row(Format::yuv32, "YUV32", "YUV4", one, packed("AYUV"), {"", "AYUV"}),
  row(Format::ayuv32, "AYUV32", "AYUV", one, packed("AYUV"), {"ayuv", "AYUV"}),
  row(Format::xyuv32, "XYUV32", "XYUV", one, packed("XYUV")),
  row(Format::vuya32, "VUYA32", "VUYA", one, packed("VUYA"), {"vuya", "VUYA", "AYUV", "AYUV"}),
  row(Format::vuyx32, "VUYX32", "VUYX", one, packed("VUYX"), {"vuyx", "", "XYUV8888", "XYUV"}),
  row(Format::yuva32, "YUVA32", "YUVA", one, packed("YUVA"), {"", "", "AVUY8888", "AVUY"}),
  row(Format::yuvx32, "YUVX32", "YUVX", one, packed("YUVX"), {"", "", "XVUY8888", "XVUY"}),
  row(Format::yuv444, "YUV444", "Y444", one, bit_fields({.y = 4, .u = 4, .v = 4})),
  row(Format::yuv555, "YUV555", "YUVO", one, bit_fields({.y = 5, .u = 5, .v = 5})),
  row(Format::yuv565, "YUV565", "YUVP", one, bit_fields({.y = 5, .u = 6, .v = 5})),
  row(Format::grey, "GREY", "GREY", one, packed("Y"), {"gray", "GRAY8", "R8", "R8  "}),
  row(Format::y10, "Y10", "Y10 ", one, packed("Y", low_bits(10)), {"gray10le", "", "R10", "R10 "}),
  row(Format::y12, "Y12", "Y12 ", one, packed("Y", low_bits(12)), {"gray12le", "", "R12", "R12 "}),
  row(Format::y14, "Y14", "Y14 ", one, packed("Y", low_bits(14)), {"gray14le"}),
  row(Format::y012, "Y012", "Y012", one, packed("Y", top_bits(12))),
  row(Format::y16, "Y16", "Y16 ", one, packed("Y", low_bits(16)), {"gray16le", "GRAY16_LE", "R16", "R16 "}),
  row(Format::y16_be, "Y16_BE", "Y16 *", one, big_endian(packed("Y", low_bits(16))), {"gray16be", "GRAY16_BE"}),
  row(Format::y10bpack, "Y10BPACK", "Y10B", one, packed_luma(Packing::big_endian, 10, {.pixels = 4, .bytes = 5})),
  row(Format::y10p, "Y10P", "Y10P", one, packed_luma(Packing::mipi, 10, {.pixels = 4, .bytes = 5})),
  row(Format::y12p, "Y12P", "Y12P", one, packed_luma(Packing::mipi, 12, {.pixels = 2, .bytes = 3})),
  row(Format::y14p, "Y14P", "Y14P", one, packed_luma(Packing::mipi, 14, {.pixels = 4, .bytes = 7})),
  row(Format::ipu3_y10, "IPU3_Y10", "ip3y", one, packed_luma(Packing::ipu3, 10, {.pixels = 25, .bytes = 32})),
  row(Format::nv12_4l4, "NV12_4L4", "VT12", one, tiled({4, 4}), {"", "NV12_4L4"}),
  row(Format::nv12_16l16, "NV12_16L16", "HM12", one, tiled({16, 16})),
  row(Format::nv12_32l32, "NV12_32L32", "ST12", one, tiled({32, 32}),
      {"", "NV12_32L32", "NV12", "NV12", allwinner_tiled}),
  row(Format::nv12mt_16x16, "NV12MT_16X16", "VM12", many, tiled({.bytes = 16, .luma_rows = 16, .chroma_rows = 8}),
      {"", "", "NV12", "NV12", samsung_16_16}),
  row(Format::mm21, "MM21", "MM21", many, tiled({.bytes = 16, .luma_rows = 32, .chroma_rows = 16}), {"", "NV12_16L32S"}),
  row(Format::nv12mt, "NV12MT", "TM12", many, tiled({.bytes = 64, .luma_rows = 32, .arrangement = Arrangement::z_tiles}),
      {"", "NV12_64Z32", "NV12", "NV12", samsung_64_32}),
  row(Format::nv12_8l128, "NV12_8L128", "AT12", one, tiled({8, 128}), {"", "NV12_8L128"}),
  row(Format::nv12m_8l128, "NV12M_8L128", "NA12", many, tiled({8, 128}), {"", "NV12_8L128"}),
  row(Format::nv12_10be_8l128, "NV12_10BE_8L128", "AX12*", one, tiled({8, 128}, ten_bit_stream, Packing::big_endian),
      {"", "NV12_10BE_8L128"}),
  row(Format::nv12m_10be_8l128, "NV12M_10BE_8L128", "NT12*", many, tiled({8, 128}, ten_bit_stream, Packing::big_endian),
      {"", "NV12_10BE_8L128"}),
  row(Format::p010_4l4, "P010_4L4", "T010", one, tiled({8, 4}, top_bits(10))),
  row(Format::nv15_4l4, "NV15_4L4", "VT15", one, tiled({5, 4}, ten_bit_stream), {"", "NV12_10LE40_4L4"}),
  row(Format::mt2110t, "MT2110T", "MT2T", many, tiled(mediatek_tiles, ten_bit_stream, Packing::mediatek_column),
      {"", "MT2110T"}),
  row(Format::mt2110r, "MT2110R", "MT2R", many, tiled(mediatek_tiles, ten_bit_stream, Packing::mediatek_raster),
      {"", "MT2110R"}),
  row(Format::yuva444p, "YUVA444P", "", one, planar("YUVA", {1, 1}), {"yuva444p"}),
  row(Format::y9, "Y9", "", one, packed("Y", low_bits(9)), {"gray9le"}),
  row(Format::yuv420p9, "YUV420P9", "", one, planar("YUV", {2, 2}, low_bits(9)), {"yuv420p9le"}),
  row(Format::yuv420p10, "YUV420P10", "", one, planar("YUV", {2, 2}, low_bits(10)), {"yuv420p10le", "I420_10LE"}),
  row(Format::yuv420p12, "YUV420P12", "", one, planar("YUV", {2, 2}, low_bits(12)), {"yuv420p12le", "I420_12LE"}),
  row(Format::yuv420p14, "YUV420P14", "", one, planar("YUV", {2, 2}, low_bits(14)), {"yuv420p14le"}),
  row(Format::yuv420p16, "YUV420P16", "", one, planar("YUV", {2, 2}, low_bits(16)), {"yuv420p16le"}),
  row(Format::yuv422p9, "YUV422P9", "", one, planar("YUV", {2, 1}, low_bits(9)), {"yuv422p9le"}),
  row(Format::yuv422p10, "YUV422P10", "", one, planar("YUV", {2, 1}, low_bits(10)), {"yuv422p10le", "I422_10LE"}),
  row(Format::yuv422p12, "YUV422P12", "", one, planar("YUV", {2, 1}, low_bits(12)), {"yuv422p12le", "I422_12LE"}),
  row(Format::yuv422p14, "YUV422P14", "", one, planar("YUV", {2, 1}, low_bits(14)), {"yuv422p14le"}),
  row(Format::yuv422p16, "YUV422P16", "", one, planar("YUV", {2, 1}, low_bits(16)), {"yuv422p16le"}),
  row(Format::yuv444p9, "YUV444P9", "", one, planar("YUV", {1, 1}, low_bits(9)), {"yuv444p9le"}),
  row(Format::yuv444p10, "YUV444P10", "", one, planar("YUV", {1, 1}, low_bits(10)), {"yuv444p10le", "Y444_10LE"}),
  row(Format::yuv444p12, "YUV444P12", "", one, planar("YUV", {1, 1}, low_bits(12)), {"yuv444p12le", "Y444_12LE"}),
  row(Format::yuv444p14, "YUV444P14", "", one, planar("YUV", {1, 1}, low_bits(14)), {"yuv444p14le"}),
  row(Format::yuv444p16, "YUV444P16", "", one, planar("YUV", {1, 1}, low_bits(16)), {"yuv444p16le", "Y444_16LE"}),
  row(Format::nv12_sand128, "NV12_SAND128", "", one, in_columns(128), {"", "", "NV12", "NV12", broadcom_sand128}),
  row(Format::yuv440p, "YUV440P", "", one, planar("YUV", {1, 2}), {"yuv440p"}),
  row(Format::yuv440p10, "YUV440P10", "", one, planar("YUV", {1, 2}, low_bits(10)), {"yuv440p10le"}),
  row(Format::yuv440p12, "YUV440P12", "", one, planar("YUV", {1, 2}, low_bits(12)), {"yuv440p12le"}),
  row(Format::yuva420p, "YUVA420P", "", one, planar("YUVA", {2, 2}), {"yuva420p", "A420"}),
  row(Format::yuva422p, "YUVA422P", "", one, planar("YUVA", {2, 1}), {"yuva422p"}),
  row(Format::yuva420p9, "YUVA420P9", "", one, planar("YUVA", {2, 2}, low_bits(9)), {"yuva420p9le"}),
  row(Format::yuva420p10, "YUVA420P10", "", one, planar("YUVA", {2, 2}, low_bits(10)), {"yuva420p10le", "A420_10LE"}),
  row(Format::yuva420p16, "YUVA420P16", "", one, planar("YUVA", {2, 2}, low_bits(16)), {"yuva420p16le"}),
  row(Format::yuva422p9, "YUVA422P9", "", one, planar("YUVA", {2, 1}, low_bits(9)), {"yuva422p9le"}),
  row(Format::yuva422p10, "YUVA422P10", "", one, planar("YUVA", {2, 1}, low_bits(10)), {"yuva422p10le", "A422_10LE"}),
  row(Format::yuva422p12, "YUVA422P12", "", one, planar("YUVA", {2, 1}, low_bits(12)), {"yuva422p12le"}),
  row(Format::yuva422p16, "YUVA422P16", "", one, planar("YUVA", {2, 1}, low_bits(16)), {"yuva422p16le"}),
  row(Format::yuva444p9, "YUVA444P9", "", one, planar("YUVA", {1, 1}, low_bits(9)), {"yuva444p9le"}),
  row(Format::yuva444p10, "YUVA444P10", "", one, planar("YUVA", {1, 1}, low_bits(10)), {"yuva444p10le", "A444_10LE"}),
  row(Format::yuva444p12, "YUVA444P12", "", one, planar("YUVA", {1, 1}, low_bits(12)), {"yuva444p12le"}),
  row(Format::yuva444p16, "YUVA444P16", "", one, planar("YUVA", {1, 1}, low_bits(16)), {"yuva444p16le"}),
  row(Format::p016, "P016", "", one, semi_planar("UV", {2, 2}, top_bits(16)), {"p016le", "P016_LE", "P016", "P016"}),
  row(Format::p210, "P210", "", one, semi_planar("UV", {2, 1}, top_bits(10)), {"p210le", "", "P210", "P210"}),
  row(Format::p216, "P216", "", one, semi_planar("UV", {2, 1}, top_bits(16)), {"p216le"}),
  row(Format::p410, "P410", "", one, semi_planar("UV", {1, 1}, top_bits(10)), {"p410le"}),
  row(Format::p416, "P416", "", one, semi_planar("UV", {1, 1}, top_bits(16)), {"p416le"}),
  row(Format::ya8, "YA8", "", one, packed("YA"), {"ya8"}),
  row(Format::ya16, "YA16", "", one, packed("YA", low_bits(16)), {"ya16le"}),
  row(Format::ayuv64, "AYUV64", "", one, packed("AYUV", low_bits(16)), {"ayuv64le", "AYUV64"}),
  row(Format::v210, "V210", "", one, v210(), {"", "v210"}),
  row(Format::uyvp, "UYVP", "", one, big_endian(packed("UYVY", ten_bit_stream)), {"", "UYVP"}),
  row(Format::y410, "Y410", "", one, y410(), {"", "Y410", "Y410", "Y410"}),
  row(Format::y412, "Y412", "", one, packed("UYVA", top_bits(12)), {"", "Y412_LE", "Y412", "Y412"}),
  row(Format::y416, "Y416", "", one, packed("UYVA", top_bits(16)), {"", "", "Y416", "Y416"}),
  row(Format::y9_be, "Y9_BE", "", one, big_endian(packed("Y", low_bits(9))), {"gray9be"}),
  row(Format::y10_be, "Y10_BE", "", one, big_endian(packed("Y", low_bits(10))), {"gray10be"}),
  row(Format::y12_be, "Y12_BE", "", one, big_endian(packed("Y", low_bits(12))), {"gray12be"}),
  row(Format::y14_be, "Y14_BE", "", one, big_endian(packed("Y", low_bits(14))), {"gray14be"}),
  row(Format::yuv420p9_be, "YUV420P9_BE", "", one, big_endian(planar("YUV", {2, 2}, low_bits(9))), {"yuv420p9be"}),
  row(Format::yuv420p10_be, "YUV420P10_BE", "", one, big_endian(planar("YUV", {2, 2}, low_bits(10))),
      {"yuv420p10be", "I420_10BE"}),
  row(Format::yuv420p12_be, "YUV420P12_BE", "", one, big_endian(planar("YUV", {2, 2}, low_bits(12))),
      {"yuv420p12be", "I420_12BE"}),
  row(Format::yuv420p14_be, "YUV420P14_BE", "", one, big_endian(planar("YUV", {2, 2}, low_bits(14))), {"yuv420p14be"}),
  row(Format::yuv420p16_be, "YUV420P16_BE", "", one, big_endian(planar("YUV", {2, 2}, low_bits(16))), {"yuv420p16be"}),
  row(Format::yuv422p9_be, "YUV422P9_BE", "", one, big_endian(planar("YUV", {2, 1}, low_bits(9))), {"yuv422p9be"}),
  row(Format::yuv422p10_be, "YUV422P10_BE", "", one, big_endian(planar("YUV", {2, 1}, low_bits(10))),
      {"yuv422p10be", "I422_10BE"}),
  row(Format::yuv422p12_be, "YUV422P12_BE", "", one, big_endian(planar("YUV", {2, 1}, low_bits(12))),
      {"yuv422p12be", "I422_12BE"}),
  row(Format::yuv422p14_be, "YUV422P14_BE", "", one, big_endian(planar("YUV", {2, 1}, low_bits(14))), {"yuv422p14be"}),
  row(Format::yuv422p16_be, "YUV422P16_BE", "", one, big_endian(planar("YUV", {2, 1}, low_bits(16))), {"yuv422p16be"}),
  row(Format::yuv444p9_be, "YUV444P9_BE", "", one, big_endian(planar("YUV", {1, 1}, low_bits(9))), {"yuv444p9be"}),
  row(Format::yuv444p10_be, "YUV444P10_BE", "", one, big_endian(planar("YUV", {1, 1}, low_bits(10))),
      {"yuv444p10be", "Y444_10BE"}),
  row(Format::yuv444p12_be, "YUV444P12_BE", "", one, big_endian(planar("YUV", {1, 1}, low_bits(12))),
      {"yuv444p12be", "Y444_12BE"}),
  row(Format::yuv444p14_be, "YUV444P14_BE", "", one, big_endian(planar("YUV", {1, 1}, low_bits(14))), {"yuv444p14be"}),
  row(Format::yuv444p16_be, "YUV444P16_BE", "", one, big_endian(planar("YUV", {1, 1}, low_bits(16))),
      {"yuv444p16be", "Y444_16BE"}),
  row(Format::yuv440p10_be, "YUV440P10_BE", "", one, big_endian(planar("YUV", {1, 2}, low_bits(10))), {"yuv440p10be"}),
  row(Format::yuv440p12_be, "YUV440P12_BE", "", one, big_endian(planar("YUV", {1, 2}, low_bits(12))), {"yuv440p12be"}),
  row(Format::yuva420p9_be, "YUVA420P9_BE", "", one, big_endian(planar("YUVA", {2, 2}, low_bits(9))), {"yuva420p9be"}),
  row(Format::yuva420p10_be, "YUVA420P10_BE", "", one, big_endian(planar("YUVA", {2, 2}, low_bits(10))),
      {"yuva420p10be", "A420_10BE"}),
  row(Format::yuva420p16_be, "YUVA420P16_BE", "", one, big_endian(planar("YUVA", {2, 2}, low_bits(16))),
      {"yuva420p16be"}),
  row(Format::yuva422p9_be, "YUVA422P9_BE", "", one, big_endian(planar("YUVA", {2, 1}, low_bits(9))), {"yuva422p9be"}),
  row(Format::yuva422p10_be, "YUVA422P10_BE", "", one, big_endian(planar("YUVA", {2, 1}, low_bits(10))),
      {"yuva422p10be", "A422_10BE"}),
  row(Format::yuva422p12_be, "YUVA422P12_BE", "", one, big_endian(planar("YUVA", {2, 1}, low_bits(12))),
      {"yuva422p12be"}),
  row(Format::yuva422p16_be, "YUVA422P16_BE", "", one, big_endian(planar("YUVA", {2, 1}, low_bits(16))),
      {"yuva422p16be"}),
  row(Format::yuva444p9_be, "YUVA444P9_BE", "", one, big_endian(planar("YUVA", {1, 1}, low_bits(9))), {"yuva444p9be"}),
  row(Format::yuva444p10_be, "YUVA444P10_BE", "", one, big_endian(planar("YUVA", {1, 1}, low_bits(10))),
      {"yuva444p10be", "A444_10BE"}),
  row(Format::yuva444p12_be, "YUVA444P12_BE", "", one, big_endian(planar("YUVA", {1, 1}, low_bits(12))),
      {"yuva444p12be"}),
  row(Format::yuva444p16_be, "YUVA444P16_BE", "", one, big_endian(planar("YUVA", {1, 1}, low_bits(16))),
      {"yuva444p16be"}),
  row(Format::p010_be, "P010_BE", "", one, big_endian(semi_planar("UV", {2, 2}, top_bits(10))),
      {"p010be", "P010_10BE"}),
  row(Format::p016_be, "P016_BE", "", one, big_endian(semi_planar("UV", {2, 2}, top_bits(16))), {"p016be", "P016_BE"}),
  row(Format::p210_be, "P210_BE", "", one, big_endian(semi_planar("UV", {2, 1}, top_bits(10))), {"p210be"}),
  row(Format::p216_be, "P216_BE", "", one, big_endian(semi_planar("UV", {2, 1}, top_bits(16))), {"p216be"}),
  row(Format::p410_be, "P410_BE", "", one, big_endian(semi_planar("UV", {1, 1}, top_bits(10))), {"p410be"}),
  row(Format::p416_be, "P416_BE", "", one, big_endian(semi_planar("UV", {1, 1}, top_bits(16))), {"p416be"}),
  row(Format::ya16_be, "YA16_BE", "", one, big_endian(packed("YA", low_bits(16))), {"ya16be"}),
  row(Format::nv20le, "NV20LE", "", one, semi_planar("UV", {2, 1}, low_bits(10)), {"nv20le"}),
  row(Format::nv20be, "NV20BE", "", one, big_endian(semi_planar("UV", {2, 1}, low_bits(10))), {"nv20be"}),
  row(Format::y210_be, "Y210_BE", "", one, big_endian(packed("YUYV", top_bits(10))), {"y210be"}),
  row(Format::ayuv64_be, "AYUV64_BE", "", one, big_endian(packed("AYUV", low_bits(16))), {"ayuv64be"}),
  row(Format::uyyvyy411, "UYYVYY411", "", one, uyyvyy(), {"uyyvyy411", "IYU1"}),
};
// clang-format on

constexpr bool in_enum_order() {
  for (std::size_t i = 0; i < table.size(); ++i) {
    if (to_size(table[i].info.format) != i) return false;
  }
  return true;
}
static_assert(in_enum_order());

}  // namespace

std::span<const FormatRow> format_table() { return table; }

const FormatRow& format_row(Format format) {
  if (to_size(format) >= table.size()) refuse("{} is not a format", static_cast<int>(format));
  return table[to_size(format)];
}

}  // namespace yuvgpu
