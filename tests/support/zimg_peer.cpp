#include "support/zimg_peer.hpp"

#include <cstring>
#include <zimg++.hpp>

#include "format/samples.hpp"

namespace yuvgpu::test {
namespace {

struct alignas(64) Line {
  std::array<std::uint8_t, 64> bytes;
};

struct AlignedPlane {
  AlignedPlane(std::size_t row_bytes, int rows)
      : stride(round_up(row_bytes, sizeof(Line))), lines(stride / sizeof(Line) * to_size(rows) + 1) {}
  std::uint8_t* row(int y) { return reinterpret_cast<std::uint8_t*>(lines.data()) + stride * to_size(y); }
  std::size_t stride;
  std::vector<Line> lines;
};

zimgxx::FilterGraph build_graph(const FrameLayout& layout, const Options& options, bool to_float, bool to_yuv = false) {
  constexpr std::array matrices{ZIMG_MATRIX_UNSPECIFIED, ZIMG_MATRIX_ST170_M,   ZIMG_MATRIX_BT709,
                                ZIMG_MATRIX_BT2020_NCL,  ZIMG_MATRIX_BT2020_CL, ZIMG_MATRIX_ST240_M,
                                ZIMG_MATRIX_ST170_M,     ZIMG_MATRIX_BT709,     ZIMG_MATRIX_CHROMATICITY_DERIVED_NCL,
                                ZIMG_MATRIX_YCGCO};
  constexpr std::array sitings{ZIMG_CHROMA_CENTER, ZIMG_CHROMA_LEFT,        ZIMG_CHROMA_TOP_LEFT,
                               ZIMG_CHROMA_TOP,    ZIMG_CHROMA_BOTTOM_LEFT, ZIMG_CHROMA_BOTTOM};
  const FormatInfo& format = info(layout.format());
  zimgxx::zimage_format to;
  to.width = static_cast<unsigned>(layout.size().width);
  to.height = static_cast<unsigned>(layout.size().height);
  to.transfer_characteristics = ZIMG_TRANSFER_BT709;
  to.color_primaries = ZIMG_PRIMARIES_BT2020;
  zimgxx::zimage_format from = to;
  from.pixel_type = format.depth > 8 ? ZIMG_PIXEL_WORD : ZIMG_PIXEL_BYTE;
  from.depth = static_cast<unsigned>(format.depth);
  from.subsample_w = static_cast<unsigned>(log2_of(format.chroma_block.width));
  from.subsample_h = static_cast<unsigned>(log2_of(format.chroma_block.height));
  from.color_family = ZIMG_COLOR_YUV;
  from.matrix_coefficients = matrices.at(to_size(options.matrix));
  from.pixel_range = options.range == Range::full ? ZIMG_RANGE_FULL : ZIMG_RANGE_LIMITED;
  from.chroma_location = sitings[to_size(options.siting)];
  to.pixel_type = to_float ? ZIMG_PIXEL_FLOAT : ZIMG_PIXEL_BYTE;
  to.color_family = ZIMG_COLOR_RGB;
  to.matrix_coefficients = ZIMG_MATRIX_RGB;
  // Otherwise zimg would go on to encode the light for a display, with another curve.
  if (options.matrix == Matrix::bt2020_cl) to.transfer_characteristics = ZIMG_TRANSFER_LINEAR;
  to.pixel_range = ZIMG_RANGE_FULL;
  if (options.converts_colour()) {
    constexpr std::array primaries{ZIMG_PRIMARIES_BT709,  ZIMG_PRIMARIES_BT470_BG, ZIMG_PRIMARIES_ST170_M,
                                   ZIMG_PRIMARIES_BT2020, ZIMG_PRIMARIES_ST432_1,  ZIMG_PRIMARIES_ST431_2};
    constexpr std::array curves{ZIMG_TRANSFER_BT709, ZIMG_TRANSFER_IEC_61966_2_1, ZIMG_TRANSFER_ST2084,
                                ZIMG_TRANSFER_ARIB_B67, ZIMG_TRANSFER_LINEAR};
    from.color_primaries = primaries.at(to_size(options.primaries.value()));
    from.transfer_characteristics = curves.at(to_size(options.transfer));
    to.color_primaries = primaries.at(to_size(options.to_primaries.value()));
    to.transfer_characteristics = curves.at(to_size(options.to_transfer.value()));
  }
  to.width = static_cast<unsigned>(options.scale.value_or(layout.size()).width);
  to.height = static_cast<unsigned>(options.scale.value_or(layout.size()).height);
  if (to_yuv) std::swap(from, to);
  zimgxx::zfilter_graph_builder_params parameters;
  parameters.resample_filter = options.scaler == Scaler::lanczos ? ZIMG_RESIZE_LANCZOS : ZIMG_RESIZE_BILINEAR;
  parameters.resample_filter_uv = options.filter == Filter::bicubic ? ZIMG_RESIZE_BICUBIC : ZIMG_RESIZE_BILINEAR;
  parameters.filter_param_a_uv = 0;
  parameters.filter_param_b_uv = 0.5;
  if (options.scaler == Scaler::lanczos) {
    // zimg scales chroma in one step, so this filter stands for both of ours.
    parameters.resample_filter_uv = ZIMG_RESIZE_LANCZOS;
    parameters.filter_param_a_uv = 3;
  }
  parameters.nominal_peak_luminance = 203;
  parameters.cpu_type = ZIMG_CPU_AUTO_64B;
  return zimgxx::FilterGraph(zimgxx::FilterGraph::build(from, to, &parameters));
}

}  // namespace

struct Zimg::State {
  Size size;
  bool to_float;
  zimgxx::FilterGraph graph;
  std::vector<AlignedPlane> in{};
  std::vector<AlignedPlane> out{};
  AlignedPlane scratch{graph.get_tmp_size(), 1};
};

Zimg::Zimg(const Frame& frame, const Options& options, bool to_float)
    : state_(new State{options.scale.value_or(frame.layout().size()), to_float,
                       build_graph(frame.layout(), resolve(options, frame.layout().size()), to_float)}) {
  const std::size_t word = info(frame.layout().format()).depth > 8 ? 2 : 1;
  for (const Channel channel : {Channel::y, Channel::u, Channel::v}) {
    const Codes codes = read_codes(frame, channel);
    AlignedPlane& plane = state_->in.emplace_back(to_size(codes.size.width) * word, codes.size.height);
    for (int y = 0; y < codes.size.height; ++y) {
      for (int x = 0; x < codes.size.width; ++x)
        std::memcpy(plane.row(y) + to_size(x) * word, &codes.values[index_in(codes.size, x, y)], word);
    }
    state_->out.emplace_back(to_size(state_->size.width) * (to_float ? 4 : 1), state_->size.height);
  }
  run();
}

Zimg::Zimg(const RgbView& rgb, Format format, const Options& options)
    : state_(
          new State{rgb.size(), false, build_graph({format, rgb.size()}, resolve(options, rgb.size()), false, true)}) {
  for (std::size_t c = 0; c < 3; ++c) {
    AlignedPlane& plane = state_->in.emplace_back(to_size(rgb.size().width), rgb.size().height);
    for (int y = 0; y < rgb.size().height; ++y) {
      for (std::size_t x = 0; x < to_size(rgb.size().width); ++x) plane.row(y)[x] = rgb.row(y)[4 * x + c];
    }
    const Size samples = storage_of(format).samples(all_channels[c], rgb.size());
    state_->out.emplace_back(to_size(samples.width), samples.height);
  }
  run();
}

Zimg::~Zimg() = default;

Frame Zimg::frame(Format format) const {
  std::vector<PlaneBytes> planes;
  for (AlignedPlane& plane : state_->out)
    planes.push_back({{plane.row(0), plane.lines.size() * sizeof(Line)}, plane.stride});
  return Frame::from_planes(format, state_->size, planes);
}

void Zimg::run() {
  zimgxx::zimage_buffer_const from;
  zimgxx::zimage_buffer to;
  for (std::size_t i = 0; i < 3; ++i) {
    from.plane[i] = {state_->in[i].row(0), static_cast<std::ptrdiff_t>(state_->in[i].stride), ZIMG_BUFFER_MAX};
    to.plane[i] = {state_->out[i].row(0), static_cast<std::ptrdiff_t>(state_->out[i].stride), ZIMG_BUFFER_MAX};
  }
  state_->graph.process(from, to, state_->scratch.row(0));
}

Rgba Zimg::at(int x, int y) const {
  Rgba pixel{0, 0, 0, 1};
  for (std::size_t c = 0; c < 3; ++c) {
    const std::uint8_t* row = state_->out[c].row(y);
    float value = 0;
    if (state_->to_float) std::memcpy(&value, row + 4 * to_size(x), 4);
    pixel[c] = state_->to_float ? double{value} : row[x] / 255.0;
  }
  return pixel;
}

RgbImage Zimg::image() const {
  RgbImage result(RgbFormat::rgba8, state_->size);
  for (int y = 0; y < state_->size.height; ++y) {
    for (int x = 0; x < state_->size.width; ++x) result.set(x, y, at(x, y));
  }
  return result;
}

}  // namespace yuvgpu::test
