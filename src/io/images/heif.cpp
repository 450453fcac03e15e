// The module that decodes the primary image of a HEIF file with libheif, which also joins, turns and crops it.
#include <libheif/heif.h>

#include <memory>
#include <stdexcept>

#include "base/compiler.hpp"
#include "colour/h273.hpp"
#include "io/images/boxes.hpp"
#include "io/images/planes.hpp"

namespace yuvgpu::image_module {
namespace {

template <auto release>
struct Release {
  template <class Object>
  void operator()(Object* object) const {
    release(object);
  }
};

void check(const heif_error& error) {
  if (error.code != heif_error_Ok) throw std::runtime_error(std::string("libheif says: ") + error.message);
}

/// The newest releases of libheif would otherwise convert the planes to a matrix and range of their own choice.
template <class DecodingOptions>
void keep_colours_as_coded(DecodingOptions& options) {
  if constexpr (requires { options.output_image_nclx_profile_passthrough; })
    options.output_image_nclx_profile_passthrough = 1;
}

PlaneView plane_of(const heif_image* image, heif_channel channel) {
  if (heif_image_has_channel(image, channel) == 0) return {};
  int stride = 0;
  const std::uint8_t* top_row = heif_image_get_plane_readonly(image, channel, &stride);
  return {top_row, static_cast<std::size_t>(stride), heif_image_get_bits_per_pixel_range(image, channel)};
}

class HeifDecoder final : public decoder_module::Decoder {
 public:
  explicit HeifDecoder(decoder_module::ByteSource& source)
      : file_(read_all(source)), header_(read_image_header(file_)) {
    // Decoders may be plugins. They stay loaded, as this module does.
    [[maybe_unused]] static const heif_error plugins = heif_init(nullptr);
    context_.reset(heif_context_alloc());
    check(heif_context_read_from_memory_without_copy(context_.get(), file_.data(), file_.size(), nullptr));
    heif_image_handle* handle = nullptr;
    check(heif_context_get_primary_image_handle(context_.get(), &handle));
    handle_.reset(handle);
    decoder_module::check_sides(heif_image_handle_get_ispe_width(handle), heif_image_handle_get_ispe_height(handle));
    profile_.resize(heif_image_handle_get_raw_color_profile_size(handle));
    if (!profile_.empty()) check(heif_image_handle_get_raw_color_profile(handle, profile_.data()));
    if (const int count = heif_context_get_number_of_top_level_images(context_.get()); count > 1)
      warnings_.add("it holds " + std::to_string(count) + " images, and only the primary one is read");
  }

  Result advance() override {
    if (image_) return Result::end;
    // This asks for the planes as they are coded. Older releases of libheif give RGB all the same.
    decode(heif_colorspace_undefined, heif_chroma_undefined);
    if (!has_usable_planes()) decode(heif_colorspace_RGB, heif_chroma_444);
    if (!has_usable_planes()) throw std::runtime_error("libheif gives its planes in sizes that do not agree");
    return Result::frame;
  }

  std::size_t skip(std::size_t /*most*/) override { return 0; }

  yuvgpu_video_description describe() override {
    const heif_image* image = image_.get();
    const std::array<heif_channel, 4> channels = channels_of_image();
    Picture picture{.width = heif_image_get_width(image, channels[0]),
                    .height = heif_image_get_height(image, channels[0]),
                    .block_width = block_width(),
                    .block_height = block_height(),
                    .is_premultiplied = heif_image_handle_is_premultiplied_alpha(handle_.get()) != 0,
                    .icc_profile = profile_};
    for (std::size_t plane = 0; plane < channels.size(); ++plane)
      picture.planes[plane] = plane_of(image, channels[plane]);
    add_colours(picture);
    if (is_rgb()) check_applied_matrix();
    if (has_impossible_matrix(picture)) warnings_.add(impossible_matrix_warning);

    yuvgpu_video_description out = image_module::describe(picture);
    std::uint32_t pixel_width = 1;
    std::uint32_t pixel_height = 1;
    heif_image_get_pixel_aspect_ratio(image, &pixel_width, &pixel_height);
    out.pixel_aspect = {static_cast<std::int32_t>(pixel_width), static_cast<std::int32_t>(pixel_height)};
    heif_content_light_level light{};
    if (heif_image_has_content_light_level(image) != 0) heif_image_get_content_light_level(image, &light);
    out.content_peak = light.max_content_light_level;
    return out;
  }

  std::string take_complaint() override { return ""; }
  std::string take_warning() override { return warnings_.take(); }
  [[nodiscard]] double frames_per_second() const override { return 0; }
  [[nodiscard]] std::int64_t frame_count() const override { return 1; }

 private:
  void decode(heif_colorspace colours, heif_chroma chroma) {
    const std::unique_ptr<heif_decoding_options, Release<heif_decoding_options_free>> options(
        heif_decoding_options_alloc());
    keep_colours_as_coded(*options);
    heif_image* image = nullptr;
    check(heif_decode_image(handle_.get(), &image, colours, chroma, options.get()));
    image_.reset(image);
  }

  [[nodiscard]] bool is_rgb() const { return heif_image_get_colorspace(image_.get()) == heif_colorspace_RGB; }
  [[nodiscard]] int block_height() const {
    return heif_image_get_chroma_format(image_.get()) == heif_chroma_420 ? 2 : 1;
  }
  [[nodiscard]] int block_width() const {
    return heif_image_get_chroma_format(image_.get()) == heif_chroma_422 ? 2 : block_height();
  }

  [[nodiscard]] std::array<heif_channel, 4> channels_of_image() const {
    if (is_rgb()) return {heif_channel_G, heif_channel_B, heif_channel_R, heif_channel_Alpha};
    return {heif_channel_Y, heif_channel_Cb, heif_channel_Cr, heif_channel_Alpha};
  }

  /// Whether each channel is a plane of whole numbers that covers the picture.
  [[nodiscard]] bool has_usable_planes() const {
    const heif_image* image = image_.get();
    const std::array<heif_channel, 4> channels = channels_of_image();
    const auto has = [&](std::size_t plane) { return heif_image_has_channel(image, channels[plane]) != 0; };
    if (!has(0) || has(1) != has(2)) return false;
    for (std::size_t plane = 0; plane < channels.size(); ++plane) {
      if (!has(plane)) continue;
      const bool is_chroma = plane == 1 || plane == 2;
      const int width = heif_image_get_width(image, channels[plane]) * (is_chroma ? block_width() : 1);
      const int height = heif_image_get_height(image, channels[plane]) * (is_chroma ? block_height() : 1);
      const int depth = heif_image_get_bits_per_pixel_range(image, channels[plane]);
      if (width < heif_image_get_width(image, channels[0]) || height < heif_image_get_height(image, channels[0]))
        return false;
      if (depth < 1 || depth > 16) return false;
    }
    return true;
  }

  /// Where libheif gives RGB, it has applied the matrix itself, and takes any that it does not know for another.
  void check_applied_matrix() {
    if (!header_.colours) return;
    const int matrix = header_.colours->matrix;
    const Size chroma_block = header_.is_subsampled ? Size{2, 1} : Size{1, 1};
    const bool is_known = matrix <= heif_matrix_coefficients_ITU_R_BT_2020_2_non_constant_luminance ||
                          matrix == heif_matrix_coefficients_chromaticity_derived_non_constant_luminance;
    if (is_known && !is_impossible_matrix(matrix, heif_color_primaries_unspecified, chroma_block)) return;
    warnings_.add("it states matrix " + std::to_string(matrix) +
                  " of H.273, which this release of libheif cannot apply to it, so its colours may be wrong");
  }

  /// The decoded image says what its planes hold, and the file what their colours are.
  void add_colours(Picture& picture) const {
    // libheif gives none of the codes if it does not know one of them, and release 1.15 then leaks them.
    if (header_.colours && is_reserved_matrix(header_.colours->matrix)) {
      const ColourCodes stated = *header_.colours;
      picture.primaries = stated.primaries;
      picture.transfer = stated.transfer;
      picture.matrix = is_rgb() ? static_cast<int>(heif_matrix_coefficients_RGB_GBR) : stated.matrix;
      picture.is_full_range = is_rgb() || stated.is_full_range;
      return;
    }
    using Codes = std::unique_ptr<heif_color_profile_nclx, Release<heif_nclx_color_profile_free>>;
    heif_color_profile_nclx* found = nullptr;
    const Codes of_file(
        heif_image_handle_get_nclx_color_profile(handle_.get(), &found).code == heif_error_Ok ? found : nullptr);
    const Codes of_image(heif_image_get_nclx_color_profile(image_.get(), &found).code == heif_error_Ok ? found
                                                                                                       : nullptr);
    if (const heif_color_profile_nclx* codes = of_file ? of_file.get() : of_image.get()) {
      picture.primaries = codes->color_primaries;
      picture.transfer = codes->transfer_characteristics;
    }
    if (is_rgb()) {
      picture.matrix = heif_matrix_coefficients_RGB_GBR;
    } else if (const heif_color_profile_nclx* codes = of_image ? of_image.get() : of_file.get()) {
      picture.matrix = codes->matrix_coefficients;
      picture.is_full_range = codes->full_range_flag != 0;
    }
  }

  std::vector<std::uint8_t> file_;
  ImageHeader header_;
  std::unique_ptr<heif_context, Release<heif_context_free>> context_;
  std::unique_ptr<heif_image_handle, Release<heif_image_handle_release>> handle_;
  std::unique_ptr<heif_image, Release<heif_image_release>> image_;
  std::vector<std::uint8_t> profile_;
  Warnings warnings_;
};

}  // namespace

YUVGPU_MODULE_ENTRY decoder_module::Decoder* yuvgpu_decoder_module_open(decoder_module::ByteSource& source,
                                                                        const char* /*format*/) {
  return new HeifDecoder(source);
}

}  // namespace yuvgpu::image_module
