// Each clip differs from plain BT.601 4:2:0 in one respect, so that a failure points to that.
#include "tools/cli/suite.hpp"

#include <fmt/format.h>

#include <cctype>
#include <yuvgpu/names.hpp>

#include "colour/standards.hpp"

namespace yuvgpu::cli {
namespace {

class SuiteMaker {
 public:
  /// The reference is valid until the next call.
  SuiteClip& add(std::string_view group, std::string_view what) {
    std::string name = fmt::format("{}-{}", group, what);
    for (char& letter : name) letter = static_cast<char>(std::tolower(letter));
    return clips.emplace_back(SuiteClip{name, std::string(group)});
  }

  /// The founding formats have their chroma in the centre, as V4L2 says. The others have it where decoders do.
  SuiteClip& add(std::string_view group, Format format) {
    SuiteClip& clip = add(group, info(format).name);
    clip.format = format;
    if (format <= Format::yvu410) clip.options.siting = Siting::center;
    return clip;
  }

  std::vector<SuiteClip> clips;
};

void add_layouts(SuiteMaker& suite) {
  for (const Format format :
       {Format::yuv420m, Format::yvu420m, Format::yuv422m, Format::yvu422m, Format::m420, Format::yuv410,
        Format::yvu410, Format::nv12, Format::nv21, Format::nv16, Format::nv24, Format::yuyv, Format::uyvy,
        Format::yuv422p, Format::yuv444m, Format::yuv411p, Format::grey, Format::p010, Format::yuv420p10}) {
    suite.add("format", format);
  }
  for (const Format format : {Format::yuv420, Format::nv12, Format::yuv422p, Format::m420, Format::yuv410})
    suite.add("odd", format).size = {191, 127};
  for (const Format format : {Format::yuv420, Format::nv12, Format::m420, Format::yuyv}) {
    Padding& padding = suite.add("padded", format).padding;
    padding.strides[0] = format == Format::yuyv ? 512 : 256;
    if (format == Format::nv12) padding.stored_height = 144;
  }
}

void add_encodings(SuiteMaker& suite) {
  for (const Matrix matrix : all<Matrix>()) {
    // Few players have YCgCo, and RGB cannot be subsampled as these clips are.
    const bool is_left_out = matrix == Matrix::automatic || matrix == Matrix::ycgco || matrix == Matrix::rgb;
    if (!is_left_out) suite.add("matrix", name(matrix)).options.matrix = matrix;
  }
  // Whoever guesses the matrix from the height takes this one for BT.709, and the small BT.709 clip for BT.601.
  suite.add("matrix", "bt601-tall").size = {192, 720};
  for (const Matrix matrix : {Matrix::bt601, Matrix::bt709, Matrix::bt2020}) {
    Options& options = suite.add("range", fmt::format("full-{}", name(matrix))).options;
    options.matrix = matrix;
    options.range = Range::full;
  }
  for (const Siting siting : all<Siting>()) suite.add("siting", name(siting)).options.siting = siting;
}

void add_presentations(SuiteMaker& suite) {
  for (const FieldOrder order : all<FieldOrder>()) {
    Options& options = suite.add("interlaced", fmt::format("{}-first", name(order))).options;
    options.field = Field::woven;
    options.field_order = order;
  }
  suite.add("interlaced", "sequential").options.field = Field::seq_tb;

  // They are square, so that a capture has the same size whichever way it is turned.
  for (const Rotation rotation : {Rotation::cw90, Rotation::cw180, Rotation::cw270}) {
    SuiteClip& clip = suite.add("rotation", fmt::format("cw{}", name(rotation)));
    clip.format = Format::uyvy;
    clip.size = {128, 128};
    clip.options.rotation = rotation;
  }
  for (const Transfer transfer : {Transfer::pq, Transfer::hlg}) {
    SuiteClip& clip = suite.add("hdr", name(transfer));
    clip.format = Format::yuv420p10;
    clip.options.matrix = Matrix::bt2020;
    clip.options.primaries = Primaries::bt2020;
    clip.options.transfer = transfer;
  }
}

}  // namespace

std::vector<SuiteClip> suite_clips() {
  SuiteMaker suite;
  add_layouts(suite);
  add_encodings(suite);
  add_presentations(suite);
  return suite.clips;
}

}  // namespace yuvgpu::cli
