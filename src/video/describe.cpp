#include "video/describe.hpp"

#include <atomic>
#include <yuvgpu/h273.hpp>

#include "colour/h273.hpp"
#include "colour/icc.hpp"
#include "format/storage.hpp"

namespace yuvgpu {
namespace {

std::int64_t unique_timestamp() {
  static std::atomic<std::int64_t> next = first_made_up_timestamp;
  return ++next;
}

void describe_encoding(Description& description, const yuvgpu_video_description& given, Format format,
                       std::optional<Range> implied_range) {
  // Decoders of grey images call their matrix RGB, which changes nothing.
  const bool has_chroma = storage_of(format).has(Channel::u);
  if (has_chroma && !is_impossible_matrix(given.matrix, given.primaries, info(format).chroma_block))
    describe_matrix(description, given.matrix);
  if (given.needs_dolby_vision != 0) description.unsupported_matrix = "IPT-C2 (Dolby Vision profile 5)";
  if (implied_range) description.range = *implied_range;
  if (given.full_range >= 0) description.range = given.full_range != 0 ? Range::full : Range::limited;
  // Unless a frame states its siting, full range means that it came from JPEG, and limited range from MPEG.
  description.siting.value = description.range.value == Range::full ? Siting::center : Siting::left;
  if (given.chroma_location >= 0 && to_size(given.chroma_location) < 6)
    description.siting = siting_from_h273(given.chroma_location);
  describe_primaries(description, given.primaries);
  describe_transfer(description, given.transfer);
  if (given.icc_profile != nullptr)
    describe_icc_profile(description, {static_cast<const std::uint8_t*>(given.icc_profile), given.icc_profile_size});
  describe_peak(description, given.content_peak, given.mastering_peak);
  assume_primaries(description);

  const auto doubt = [&](int bit, bool& stated) { stated = stated && (given.assumed & bit) == 0; };
  doubt(YUVGPU_PROPERTY_MATRIX, description.matrix.stated);
  doubt(YUVGPU_PROPERTY_RANGE, description.range.stated);
  doubt(YUVGPU_PROPERTY_SITING, description.siting.stated);
  doubt(YUVGPU_PROPERTY_PRIMARIES, description.primaries.stated);
  doubt(YUVGPU_PROPERTY_TRANSFER, description.transfer.stated);
}

}  // namespace

Description describe_video(const yuvgpu_video_description& given, Format format, std::optional<Range> implied_range) {
  Description description{.field = given.interlaced != 0 ? Field::woven : Field::none,
                          .single_field = given.single_field != 0,
                          .timestamp = given.has_timestamp != 0 ? given.timestamp : unique_timestamp()};
  describe_encoding(description, given, format, implied_range);
  describe_orientation(description, given.orientation);
  if (given.field_order != 0) description.field_order = given.field_order == 2 ? FieldOrder::bottom : FieldOrder::top;
  if (given.has_sequence != 0) description.sequence = given.sequence;
  const Rect crop{given.crop.x, given.crop.y, given.crop.width, given.crop.height};
  if (crop != Rect{} && crop != Rect{0, 0, given.size.width, given.size.height}) description.crop = crop;
  if (given.pixel_aspect.width > 0 && given.pixel_aspect.height > 0)
    description.pixel_aspect = Size{given.pixel_aspect.width, given.pixel_aspect.height};
  return description;
}

}  // namespace yuvgpu
