#include "jpeg/planes_reader.hpp"

#include <csetjmp>
#include <cstdio>
#include <optional>
#include <vector>
// These two need <cstdio> first, and must stay in this order.
// clang-format off
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

#include "base/fail.hpp"
#include "format/extent.hpp"

namespace yuvgpu::jpeg {
namespace {

/// Huffman coding spends at least a bit on each 64 pixels. A header that claims far more must not make us allocate.
constexpr std::size_t most_pixels_per_byte = 2048;

/// A progressive JPEG can be made to take hours with thousands of tiny scans.
constexpr int most_scans = 500;

/// Empty if none of our formats has its planes as they are coded. libjpeg then gives all three at the full size.
std::optional<Format> format_of(const jpeg_decompress_struct& image) {
  if (image.jpeg_color_space == JCS_GRAYSCALE) return Format::grey;
  if (image.jpeg_color_space == JCS_RGB) return std::nullopt;
  if (image.jpeg_color_space != JCS_YCbCr) fail(ErrorCode::unsupported, "the JPEG holds CMYK, not YUV or RGB");
  const auto factors = [&](int plane) {
    return Size{image.comp_info[plane].h_samp_factor, image.comp_info[plane].v_samp_factor};
  };
  for (const Format format : {Format::yuv420m, Format::yuv422m, Format::yuv444m, Format::yuv440p, Format::yuv411p}) {
    const Size block = info(format).chroma_block;
    if (factors(1) == factors(2) &&
        factors(0) == Size{factors(1).width * block.width, factors(1).height * block.height})
      return format;
  }
  return std::nullopt;
}

}  // namespace

struct PlanesReader::Library {
  jpeg_decompress_struct image{};
  jpeg_error_mgr errors{};
  jpeg_progress_mgr progress{};
  std::jmp_buf on_error{};
  std::vector<JSAMPLE> row;

  [[noreturn]] static void give_up(j_common_ptr common) {
    std::longjmp(static_cast<Library*>(common->client_data)->on_error, 1);  // NOLINT(cert-err52-cpp): libjpeg is C.
  }

  /// Working cameras leave stray bytes before markers, and leave out the end marker. Other warnings mean that part of
  /// the picture is missing. A progressive image needs its end marker, since it could have stopped after any scan.
  static void hear(j_common_ptr common, int level) {
    const int code = common->err->msg_code;
    const bool is_progressive = static_cast<Library*>(common->client_data)->image.progressive_mode != FALSE;
    const bool is_harmless = code == JWRN_EXTRANEOUS_DATA || code == JWRN_JFIF_MAJOR || code == JWRN_NOT_SEQUENTIAL ||
                             (code == JWRN_JPEG_EOF && !is_progressive);
    if (level < 0 && !is_harmless) give_up(common);
  }

  static void count_scans(j_common_ptr common) {
    if (static_cast<Library*>(common->client_data)->image.input_scan_number <= most_scans) return;
    common->err->msg_code = JERR_BAD_PROG_SCRIPT;
    common->err->msg_parm.i[0] = most_scans;
    give_up(common);
  }

  /// An error jumps out of `calls`, so they must own nothing.
  template <class Calls>
  void run(Calls calls) {
    if (setjmp(on_error) == 0) return calls();  // NOLINT(cert-err52-cpp)
    if (errors.msg_code == JERR_OUT_OF_MEMORY) throw std::bad_alloc();
    std::array<char, JMSG_LENGTH_MAX> message{};
    errors.format_message(reinterpret_cast<j_common_ptr>(&image), message.data());
    if (errors.msg_code == JERR_BAD_PRECISION || errors.msg_code == JERR_FRACT_SAMPLE_NOTIMPL)
      fail(ErrorCode::unsupported, "the JPEG cannot be read: {}", message.data());
    fail(ErrorCode::bad_input, "the JPEG is damaged: {}", message.data());
  }
};

PlanesReader::PlanesReader() : library_(std::make_unique<Library>()) {
  Library& library = *library_;
  library.image.err = jpeg_std_error(&library.errors);
  library.errors.error_exit = Library::give_up;
  library.errors.emit_message = Library::hear;
  library.image.client_data = &library;
  library.run([&] { jpeg_create_decompress(&library.image); });
  library.progress.progress_monitor = Library::count_scans;
  library.image.progress = &library.progress;
}

PlanesReader::~PlanesReader() { jpeg_destroy_decompress(&library_->image); }

PlanesReader::Header PlanesReader::read_header(Bytes bytes) {
  jpeg_decompress_struct& image = library_->image;
  library_->run([&] {
    jpeg_abort_decompress(&image);
    jpeg_mem_src(&image, bytes.data(), static_cast<unsigned long>(bytes.size()));
    jpeg_read_header(&image, TRUE);
  });
  if (image.data_precision != 8)
    fail(ErrorCode::unsupported, "the JPEG cannot be read: its precision is {} bits", image.data_precision);

  Header header{format_of(image).value_or(Format::yuv444m),
                {static_cast<int>(image.image_width), static_cast<int>(image.image_height)}};
  const auto [width, height] = header.size;
  if (width > max_side || height > max_side)
    fail(ErrorCode::bad_input, "the JPEG is {}x{}, and sides are limited to {}", width, height, max_side);
  if (area(header.size) / most_pixels_per_byte > bytes.size())
    fail(ErrorCode::bad_input, "the JPEG is damaged: {} bytes cannot hold {}x{} pixels", bytes.size(), width, height);
  if (!format_of(image)) {
    header.written.fill(header.size);
    header.holds_rgb = image.jpeg_color_space == JCS_RGB;
    return header;
  }
  const Size units{divide_up(width, DCTSIZE * image.max_h_samp_factor),
                   divide_up(height, DCTSIZE * image.max_v_samp_factor)};
  for (int plane = 0; plane < image.num_components; ++plane) {
    const jpeg_component_info& component = image.comp_info[plane];
    header.written.at(to_size(plane)) = {units.width * DCTSIZE * component.h_samp_factor,
                                         units.height * DCTSIZE * component.v_samp_factor};
  }
  return header;
}

void PlanesReader::read_planes(const std::array<Rows, 3>& planes) {
  if (format_of(library_->image)) {
    read_subsampled_planes(planes);
  } else {
    read_full_planes(planes);
  }
}

void PlanesReader::read_full_planes(const std::array<Rows, 3>& planes) {
  jpeg_decompress_struct& image = library_->image;
  const std::array<Rows, 3> of_channel =
      image.jpeg_color_space == JCS_RGB ? std::array{planes[2], planes[0], planes[1]} : planes;
  std::vector<JSAMPLE>& pixels = library_->row;
  pixels.resize(of_channel.size() * image.image_width);
  library_->run([&] {
    image.out_color_space = image.jpeg_color_space;
    image.dct_method = JDCT_ISLOW;
    jpeg_start_decompress(&image);
    JSAMPROW row = pixels.data();
    for (std::size_t y = 0; y < image.output_height; ++y) {
      jpeg_read_scanlines(&image, &row, 1);
      for (std::size_t channel = 0; channel < of_channel.size(); ++channel) {
        std::uint8_t* out = of_channel[channel].first + y * of_channel[channel].stride;
        for (std::size_t x = 0; x < image.output_width; ++x) out[x] = row[of_channel.size() * x + channel];
      }
    }
    jpeg_finish_decompress(&image);
  });
}

void PlanesReader::read_subsampled_planes(const std::array<Rows, 3>& planes) {
  jpeg_decompress_struct& image = library_->image;
  std::array<std::array<JSAMPROW, std::size_t{MAX_SAMP_FACTOR} * DCTSIZE>, 3> rows{};
  std::array<JSAMPARRAY, 3> rows_of_planes{rows[0].data(), rows[1].data(), rows[2].data()};
  library_->run([&] {
    image.raw_data_out = TRUE;
    image.dct_method = JDCT_ISLOW;
    jpeg_start_decompress(&image);
    for (std::size_t band = 0; image.output_scanline < image.output_height; ++band) {
      for (std::size_t plane = 0; plane < to_size(image.num_components); ++plane) {
        const std::size_t count = to_size(DCTSIZE * image.comp_info[plane].v_samp_factor);
        for (std::size_t row = 0; row < count; ++row)
          rows[plane][row] = planes[plane].first + (band * count + row) * planes[plane].stride;
      }
      jpeg_read_raw_data(&image, rows_of_planes.data(), static_cast<JDIMENSION>(DCTSIZE * image.max_v_samp_factor));
    }
    jpeg_finish_decompress(&image);
  });
}

}  // namespace yuvgpu::jpeg
