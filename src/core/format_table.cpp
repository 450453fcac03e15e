#include "core/fail.hpp"
#include "core/families.hpp"
#include "core/fourcc.hpp"
#include "core/storage.hpp"

namespace yuvgpu {
namespace {

using namespace families;

// DRM's vendor codes are in the top byte.
constexpr std::uint64_t samsung_64_32 = 0x0400000000000001;
constexpr std::uint64_t samsung_16_16 = 0x0400000000000002;
constexpr std::uint64_t allwinner_tiled = 0x0900000000000001;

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
  row(Format::yuv444, "YUV444", "Y444", one, bit_fields(4, 4, 4)),
  row(Format::yuv555, "YUV555", "YUVO", one, bit_fields(5, 5, 5)),
  row(Format::yuv565, "YUV565", "YUVP", one, bit_fields(5, 6, 5)),
  row(Format::grey, "GREY", "GREY", one, packed("Y"), {"gray", "GRAY8", "R8", "R8  "}),
  row(Format::y10, "Y10", "Y10 ", one, packed("Y", low_bits(10)), {"gray10le", "", "R10", "R10 "}),
  row(Format::y12, "Y12", "Y12 ", one, packed("Y", low_bits(12)), {"gray12le", "", "R12", "R12 "}),
  row(Format::y14, "Y14", "Y14 ", one, packed("Y", low_bits(14)), {"gray14le"}),
  row(Format::y012, "Y012", "Y012", one, packed("Y", top_bits(12))),
  row(Format::y16, "Y16", "Y16 ", one, packed("Y", low_bits(16)), {"gray16le", "GRAY16_LE", "R16", "R16 "}),
  row(Format::y16_be, "Y16_BE", "Y16 *", one, packed_luma(Packing::big_endian, 16, 1, 2), {"gray16be", "GRAY16_BE"}),
  row(Format::y10bpack, "Y10BPACK", "Y10B", one, packed_luma(Packing::big_endian, 10, 4, 5)),
  row(Format::y10p, "Y10P", "Y10P", one, packed_luma(Packing::mipi, 10, 4, 5)),
  row(Format::y12p, "Y12P", "Y12P", one, packed_luma(Packing::mipi, 12, 2, 3)),
  row(Format::y14p, "Y14P", "Y14P", one, packed_luma(Packing::mipi, 14, 4, 7)),
  row(Format::ipu3_y10, "IPU3_Y10", "ip3y", one, packed_luma(Packing::ipu3, 10, 25, 32)),
  row(Format::nv12_4l4, "NV12_4L4", "VT12", one, tiled({4, 4}), {"", "NV12_4L4"}),
  row(Format::nv12_16l16, "NV12_16L16", "HM12", one, tiled({16, 16})),
  row(Format::nv12_32l32, "NV12_32L32", "ST12", one, tiled({32, 32}),
      {"", "NV12_32L32", "NV12", "NV12", allwinner_tiled}),
  row(Format::nv12mt_16x16, "NV12MT_16X16", "VM12", many, tiled({16, 16}), {"", "", "NV12", "NV12", samsung_16_16}),
  row(Format::mm21, "MM21", "MM21", many, tiled({16, 32, 16}), {"", "NV12_16L32S"}),
  row(Format::nv12mt, "NV12MT", "TM12", many, tiled({64, 32, 32, Arrangement::z_tiles}),
      {"", "NV12_64Z32", "NV12", "NV12", samsung_64_32}),
  row(Format::nv12_8l128, "NV12_8L128", "AT12", one, tiled({8, 128}), {"", "NV12_8L128"}),
  row(Format::nv12m_8l128, "NV12M_8L128", "NA12", many, tiled({8, 128}), {"", "NV12_8L128"}),
  row(Format::nv12_10be_8l128, "NV12_10BE_8L128", "AX12*", one, tiled({8, 128}, ten_bit_stream, Packing::big_endian),
      {"", "NV12_10BE_8L128"}),
  row(Format::nv12m_10be_8l128, "NV12M_10BE_8L128", "NT12*", many, tiled({8, 128}, ten_bit_stream, Packing::big_endian),
      {"", "NV12_10BE_8L128"}),
  row(Format::p010_4l4, "P010_4L4", "T010", one, tiled({8, 4}, top_bits(10))),
  row(Format::nv15_4l4, "NV15_4L4", "VT15", one, tiled({5, 4}, ten_bit_stream), {"", "NV12_10LE40_4L4"}),
  row(Format::mt2110t, "MT2110T", "MT2T", many, tiled({20, 32, 16}, ten_bit_stream, Packing::mediatek_column),
      {"", "MT2110T"}),
  row(Format::mt2110r, "MT2110R", "MT2R", many, tiled({20, 32, 16}, ten_bit_stream, Packing::mediatek_raster),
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
