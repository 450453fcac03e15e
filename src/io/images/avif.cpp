// The module that decodes AVIF images and animations with libavif.
#include <avif/avif.h>

#include <algorithm>
#include <memory>
#include <stdexcept>
#include <thread>
#include <utility>
#include <yuvgpu/frame.hpp>

#include "base/compiler.hpp"
#include "io/images/boxes.hpp"
#include "io/images/planes.hpp"

namespace yuvgpu::image_module {
namespace {

/// EXIF's number for an anticlockwise turn that is followed by a mirror.
int orientation_of(const avifImage& image) {
  constexpr std::array unmirrored{1, 8, 3, 6};
  constexpr std::array left_for_right{2, 7, 4, 5};
  const std::size_t quarters = (image.transformFlags & AVIF_TRANSFORM_IROT) != 0 ? image.irot.angle % 4 : 0;
  if ((image.transformFlags & AVIF_TRANSFORM_IMIR) == 0) return quarters != 0 ? unmirrored[quarters] : 0;
#if AVIF_VERSION_MAJOR >= 1
  const bool swaps_top_and_bottom = image.imir.axis == 0;
#else
  const bool swaps_top_and_bottom = image.imir.mode == 0;
#endif
  return left_for_right[(quarters + (swaps_top_and_bottom ? 2 : 0)) % 4];
}

/// Empty if it does not fit. libavif's own function refuses a crop that starts inside a chroma block.
std::optional<yuvgpu_rect> crop_of(const avifImage& image) {
  const avifCleanApertureBox& box = image.clap;
  if (box.widthD == 0 || box.heightD == 0 || box.horizOffD == 0 || box.vertOffD == 0) return std::nullopt;
  const double width = 1.0 * box.widthN / box.widthD;
  const double height = 1.0 * box.heightN / box.heightD;
  const double left = (image.width - width) / 2 + 1.0 * static_cast<std::int32_t>(box.horizOffN) / box.horizOffD;
  const double top = (image.height - height) / 2 + 1.0 * static_cast<std::int32_t>(box.vertOffN) / box.vertOffD;
  const bool fits = width >= 1 && height >= 1 && left > -1 && top > -1 && left + width < image.width + 1 &&
                    top + height < image.height + 1 && width <= image.width && height <= image.height;
  if (!fits) return std::nullopt;
  return yuvgpu_rect{static_cast<int>(left), static_cast<int>(top), static_cast<int>(width), static_cast<int>(height)};
}

/// MaxCLL, or 0. Releases of libavif before 1.0 pass over its box.
double content_peak_of([[maybe_unused]] const avifImage& image, [[maybe_unused]] const ImageHeader& header) {
#if AVIF_VERSION_MAJOR >= 1
  return image.clli.maxCLL;
#else
  return header.content_peak;
#endif
}

constexpr bool takes_tiles_in_stored_order = AVIF_VERSION < 1010100;
constexpr bool takes_any_auxiliary_track_for_alpha = AVIF_VERSION < 1020000;

Picture picture_of(const avifImage& image) {
  const int depth = static_cast<int>(image.depth);
  const bool is_grey = image.yuvFormat == AVIF_PIXEL_FORMAT_YUV400;
  Picture picture{.width = static_cast<int>(image.width),
                  .height = static_cast<int>(image.height),
                  .block_width = is_grey || image.yuvFormat == AVIF_PIXEL_FORMAT_YUV444 ? 1 : 2,
                  .block_height = image.yuvFormat == AVIF_PIXEL_FORMAT_YUV420 ? 2 : 1,
                  .is_premultiplied = image.alphaPremultiplied != AVIF_FALSE,
                  .is_full_range = image.yuvRange == AVIF_RANGE_FULL,
                  .matrix = image.matrixCoefficients,
                  .primaries = image.colorPrimaries,
                  .transfer = image.transferCharacteristics,
                  .icc_profile = {image.icc.data, image.icc.size}};
  for (std::size_t plane = 0; plane < (is_grey ? 1U : 3U); ++plane)
    picture.planes[plane] = {image.yuvPlanes[plane], image.yuvRowBytes[plane], depth};
  picture.planes[3] = {image.alphaPlane, image.alphaRowBytes, depth};
  return picture;
}

class AvifDecoder final : public decoder_module::Decoder {
 public:
  explicit AvifDecoder(decoder_module::ByteSource& source)
      : file_(read_all(source)), header_(read_image_header(file_)) {
    if (!decoder_) throw std::bad_alloc();
    // Files from real encoders break the letter of the specification, and every viewer shows them.
    decoder_->strictFlags = AVIF_STRICT_DISABLED;
    decoder_->ignoreExif = decoder_->ignoreXMP = AVIF_TRUE;
    decoder_->imageDimensionLimit = max_side;
    decoder_->maxThreads = static_cast<int>(std::max(std::thread::hardware_concurrency(), 1U));
    avifResult result = avifDecoderSetIOMemory(decoder_.get(), file_.data(), file_.size());
    if (result == AVIF_RESULT_OK) result = avifDecoderParse(decoder_.get());
    // A file whose first frame fails is refused here, where FFmpeg can still stand in. advance() finds it decoded.
    if (result == AVIF_RESULT_OK) result = avifDecoderNthImage(decoder_.get(), 0);
    if (result != AVIF_RESULT_OK) throw std::runtime_error(cause_of(result));
  }

  Result advance() override {
    if (next_ >= count()) return Result::end;
    const avifResult result = avifDecoderNthImage(decoder_.get(), static_cast<std::uint32_t>(next_));
    ++next_;
    if (result == AVIF_RESULT_OK) return Result::frame;
    complaint_ = cause_of(result);
    return Result::damaged;
  }

  /// libavif goes to the key frame by itself.
  std::size_t skip(std::size_t most) override {
    const std::size_t passed = std::min(most, count() - next_);
    next_ += passed;
    return passed;
  }

  yuvgpu_video_description describe() override {
    const avifImage& image = *decoder_->image;
    std::optional<yuvgpu_rect> crop = yuvgpu_rect{};
    if ((image.transformFlags & AVIF_TRANSFORM_CLAP) != 0) crop = crop_of(image);
    if (!crop) warnings_.add("it states a crop that does not fit the picture, so that is not applied");

    Picture picture = picture_of(image);
    if (has_impossible_matrix(picture)) warnings_.add(impossible_matrix_warning);
    allow_for_old_releases(picture);
    yuvgpu_video_description out = image_module::describe(picture);
    out.crop = crop.value_or(yuvgpu_rect{});
    out.orientation = orientation_of(image);
    out.content_peak = content_peak_of(image, header_);
    if ((image.transformFlags & AVIF_TRANSFORM_PASP) != 0)
      out.pixel_aspect = {static_cast<std::int32_t>(image.pasp.hSpacing),
                          static_cast<std::int32_t>(image.pasp.vSpacing)};
    if (image.yuvChromaSamplePosition != AVIF_CHROMA_SAMPLE_POSITION_UNKNOWN) {
      constexpr int left = 0;
      constexpr int top_left = 2;
      out.chroma_location = image.yuvChromaSamplePosition == AVIF_CHROMA_SAMPLE_POSITION_VERTICAL ? left : top_left;
      out.assumed &= ~YUVGPU_PROPERTY_SITING;
    }
    return out;
  }

  std::string take_complaint() override { return std::exchange(complaint_, {}); }
  std::string take_warning() override { return warnings_.take(); }

  [[nodiscard]] double frames_per_second() const override {
    return count() > 1 && decoder_->duration > 0 ? decoder_->imageCount / decoder_->duration : 0;
  }

  [[nodiscard]] std::int64_t frame_count() const override { return decoder_->imageCount; }

 private:
  [[nodiscard]] std::size_t count() const { return static_cast<std::size_t>(decoder_->imageCount); }

  /// Older releases of libavif misread some sound files, and do not say so.
  void allow_for_old_releases(Picture& picture) {
    PlaneView& alpha = picture.planes[3];
    if (takes_tiles_in_stored_order && header_.lists_tiles_out_of_order)
      warnings_.add("its tiles are stored out of order, and libavif before 1.1.1 may put them in the wrong places");
    if (header_.has_auxiliary_tiles && alpha.top_row == nullptr)
      warnings_.add("its alpha is stored tile by tile, which libavif before 1.0 does not read, so it is shown opaque");
    if (takes_any_auxiliary_track_for_alpha && count() > 1 && !header_.first_auxiliary_track_is_alpha) {
      alpha = {};
      if (header_.auxiliary_tracks > 1)
        warnings_.add(
            "it may have an alpha track behind another, which libavif before 1.2 does not find, so it is shown opaque");
    }
  }

  [[nodiscard]] std::string cause_of(avifResult result) const {
    const std::string detail = decoder_->diag.error;
    return std::string("libavif says: ") + avifResultToString(result) + (detail.empty() ? "" : " (" + detail + ")");
  }

  std::vector<std::uint8_t> file_;
  ImageHeader header_;
  std::unique_ptr<avifDecoder, decltype(&avifDecoderDestroy)> decoder_{avifDecoderCreate(), avifDecoderDestroy};
  std::size_t next_ = 0;
  std::string complaint_;
  Warnings warnings_;
};

}  // namespace

YUVGPU_MODULE_ENTRY decoder_module::Decoder* yuvgpu_decoder_module_open(decoder_module::ByteSource& source,
                                                                        const char* /*format*/) {
  return new AvifDecoder(source);
}

}  // namespace yuvgpu::image_module
