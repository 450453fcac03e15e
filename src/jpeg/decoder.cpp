#include <turbojpeg.h>

#include <yuvgpu/jpeg/decoder.hpp>

#include "base/access.hpp"
#include "base/text.hpp"
#include "format/extent.hpp"
#include "jpeg/scanner.hpp"

namespace yuvgpu::jpeg {
namespace {

/// Huffman coding spends at least a bit on each 64 pixels. A header that claims far more must not make us allocate.
constexpr std::size_t most_pixels_per_byte = 2048;

Format format_of(int subsampling) {
  switch (subsampling) {
    case TJSAMP_420: return Format::yuv420m;
    case TJSAMP_422: return Format::yuv422m;
    case TJSAMP_444: return Format::yuv444m;
    case TJSAMP_440: return Format::yuv440p;
    case TJSAMP_411: return Format::yuv411p;
    case TJSAMP_GRAY: return Format::grey;
    default: fail(ErrorCode::unsupported, "the JPEG's chroma is none of 4:2:0, 4:2:2, 4:4:4, 4:4:0 and 4:1:1");
  }
}

}  // namespace

struct Decoder::State {
  std::unique_ptr<void, decltype(&tjDestroy)> library{tjInitDecompress(), tjDestroy};
  std::vector<std::uint8_t> bytes;
  Options options{.matrix = Matrix::bt601, .range = Range::full};

  /// Working cameras leave stray bytes before markers. Most other warnings mean that part of the picture is missing.
  void check(int result) const {
    if (result == 0) return;
    const std::string message = tjGetErrorStr2(library.get());
    const auto says = [&](std::string_view words) { return contains_any_case(message, words); };
    const bool harmless = says("extraneous bytes") || says("JFIF revision") || says("Invalid SOS parameters");
    if (tjGetErrorCode(library.get()) == TJERR_WARNING && harmless) return;
    const bool whole = says("subsampling") || says("precision");
    fail(whole ? ErrorCode::unsupported : ErrorCode::bad_input, "the JPEG {}: {}",
         whole ? "cannot be read" : "is damaged", message);
  }

  Frame decode(Bytes image) {
    Size size;
    int subsampling = -1;
    int colour_space = -1;
    check(tjDecompressHeader3(library.get(), image.data(), image.size(), &size.width, &size.height, &subsampling,
                              &colour_space));
    if (colour_space != TJCS_YCbCr && colour_space != TJCS_GRAY)
      fail(ErrorCode::unsupported, "the JPEG holds RGB or CMYK, not YUV");
    if (size.width > max_side || size.height > max_side)
      fail(ErrorCode::bad_input, "the JPEG is {}x{}, and sides are limited to {}", size.width, size.height, max_side);
    if (area(size) / most_pixels_per_byte > image.size())
      fail(ErrorCode::bad_input, "the JPEG is damaged: {} bytes cannot hold {}x{} pixels", image.size(), size.width,
           size.height);

    // The library pads each plane to whole chroma blocks.
    const Format format = format_of(subsampling);
    std::array<PlaneLayout, 3> places{};
    const std::size_t planes = to_size(info(format).planes);
    std::size_t length = 0;
    for (std::size_t i = 0; i < planes; ++i) {
      const int plane = static_cast<int>(i);
      places[i] = {0, length, to_size(tjPlaneWidth(plane, size.width, subsampling))};
      length += places[i].stride * to_size(tjPlaneHeight(plane, size.height, subsampling));
    }
    bytes.resize(length);
    std::array starts{&bytes[places[0].offset], &bytes[places[1].offset], &bytes[places[2].offset]};
    check(tjDecompressToYUVPlanes(library.get(), image.data(), image.size(), starts.data(), size.width, nullptr,
                                  size.height, TJFLAG_ACCURATEDCT | TJFLAG_LIMITSCANS));
    return {FrameLayout::from_planes(format, size, std::span(places).first(planes)), bytes};
  }
};

Decoder::Decoder() : state_(std::make_unique<State>()) {}
Decoder::Decoder(Decoder&&) noexcept = default;
Decoder& Decoder::operator=(Decoder&&) noexcept = default;
Decoder::~Decoder() = default;

const Options& Decoder::options() const { return detail::Access::state(*this).options; }

Frame Decoder::decode(Bytes image) {
  State& state = detail::Access::state(*this);
  if (!state.library) throw std::bad_alloc();
  Scanner scanner;
  if (scanner.scan(image) != Scanner::State::whole)
    fail(ErrorCode::bad_input, "the JPEG is damaged: it breaks off after {} bytes", scanner.length());
  const Description description{.matrix = Matrix::bt601,
                                .range = scanner.says_limited_range() ? Range::limited : Range::full,
                                .siting = Siting::center,
                                .transfer = Property<Transfer>::assumed(Transfer::srgb)};
  state.options = description.options();
  try {
    return state.decode(image.first(scanner.length())).described(description);
  } catch (const Error&) {
    // After an error the library can be left in the middle of an image, and would fail on the next.
    state.library.reset(tjInitDecompress());
    throw;
  }
}

}  // namespace yuvgpu::jpeg
