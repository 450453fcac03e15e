// Between yuvgpu_description and Description.
#include "api/c_bridge.hpp"
#include "colour/standards.hpp"

namespace yuvgpu::capi {
namespace {

/// Calls visit(bit, property) for each property.
template <class AnyDescription, class Visit>
void visit_properties(AnyDescription& description, Visit visit) {
  visit(YUVGPU_PROPERTY_MATRIX, description.matrix);
  visit(YUVGPU_PROPERTY_RANGE, description.range);
  visit(YUVGPU_PROPERTY_SITING, description.siting);
  visit(YUVGPU_PROPERTY_CROP, description.crop);
  visit(YUVGPU_PROPERTY_FIELD, description.field);
  visit(YUVGPU_PROPERTY_FIELD_ORDER, description.field_order);
  visit(YUVGPU_PROPERTY_PIXEL_ASPECT, description.pixel_aspect);
  visit(YUVGPU_PROPERTY_ORIENTATION, description.orientation);
  visit(YUVGPU_PROPERTY_PRIMARIES, description.primaries);
  visit(YUVGPU_PROPERTY_TRANSFER, description.transfer);
  visit(YUVGPU_PROPERTY_PEAK, description.peak);
}

}  // namespace

Description description_of(const yuvgpu_description* description) {
  const yuvgpu_description given = read(description, "description");
  Description result{.matrix = static_cast<Matrix>(given.matrix),
                     .range = static_cast<Range>(given.range),
                     .siting = static_cast<Siting>(given.siting),
                     .crop = rect_of(given.crop),
                     .field = static_cast<Field>(given.field),
                     .field_order = static_cast<FieldOrder>(given.field_order),
                     .single_field = given.single_field != 0,
                     .orientation = Orientation{static_cast<Rotation>(given.rotation), static_cast<Flip>(given.flip)},
                     .transfer = counted_from_one<Transfer>(given.transfer).value_or(Transfer::bt709),
                     .unsupported_matrix = given.unsupported_matrix != nullptr ? given.unsupported_matrix : "",
                     .unsupported_colour = given.unsupported_colour != nullptr ? given.unsupported_colour : ""};
  result.primaries = counted_from_one<Primaries>(given.primaries)
                         .value_or(usual_primaries(result.matrix.value, result.transfer.value));
  if (size_of(given.pixel_aspect) != Size{}) result.pixel_aspect = size_of(given.pixel_aspect);
  if (given.peak != 0) result.peak = given.peak;
  if (given.has_timestamp != 0) result.timestamp = given.timestamp;
  if (given.has_sequence != 0) result.sequence = given.sequence;
  visit_properties(result, [&](int bit, auto& property) { property.stated = (given.stated & bit) != 0; });
  return result;
}

yuvgpu_description to_c(const Description& description) {
  const auto text = [](std::string_view name) { return name.empty() ? nullptr : name.data(); };
  yuvgpu_description result{
      .struct_size = sizeof result,
      .matrix = as_number(description.matrix.value),
      .range = as_number(description.range.value),
      .siting = as_number(description.siting.value),
      .crop = to_c(description.crop.value),
      .field = as_number(description.field.value),
      .field_order = as_number(description.field_order.value),
      .single_field = as_flag(description.single_field),
      .pixel_aspect = {description.pixel_aspect.value.width, description.pixel_aspect.value.height},
      .rotation = as_number(description.orientation.value.rotation),
      .flip = as_number(description.orientation.value.flip),
      .primaries = as_number(description.primaries.value) + 1,
      .transfer = as_number(description.transfer.value) + 1,
      .has_timestamp = as_flag(description.timestamp.has_value()),
      .has_sequence = as_flag(description.sequence.has_value()),
      .peak = description.peak.value,
      .timestamp = description.timestamp.value_or(0),
      .sequence = description.sequence.value_or(0),
      .unsupported_matrix = text(description.unsupported_matrix),
      .unsupported_colour = text(description.unsupported_colour)};
  visit_properties(description, [&](int bit, const auto& property) { result.stated |= property.stated ? bit : 0; });
  return result;
}

}  // namespace yuvgpu::capi
