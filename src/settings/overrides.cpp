#include "settings/overrides.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "colour/orientation.hpp"

namespace yuvgpu::settings {
namespace {

template <class Value>
void state_if_given(Property<Value>& property, const std::optional<Value>& given) {
  if (given) property = *given;
}

template <class Value>
void override_with(Property<Value>& property, const Property<Value>& typed) {
  if (typed.stated) property = typed;
}

/// The value of an option that overrides the source's description. What ffprobe prints for no value leaves that alone,
/// so that a script can pass on whatever ffprobe says.
template <class Enum>
std::optional<Enum> typed_value(const options::Given& given, const options::Option<options::Choice<Enum>>& option) {
  const std::string text = given.text(option);
  const bool is_unknown = equal_any_case(text, "unknown") || equal_any_case(text, "unspecified");
  const bool has_no_field_order = std::is_same_v<Enum, FieldOrder> && equal_any_case(text, "progressive");
  if (is_unknown || has_no_field_order) return std::nullopt;
  return given.get(option);
}

Description typed_description(const options::Given& given) {
  Description typed;
  state_if_given(typed.matrix, typed_value(given, option::matrix));
  if (typed.matrix.value == Matrix::automatic) typed.matrix = {};
  state_if_given(typed.range, typed_value(given, option::range));
  state_if_given(typed.siting, typed_value(given, option::siting));
  state_if_given(typed.field, given.get(option::field));
  if (const auto rotation = given.get(option::rotate)) typed.orientation = Orientation{*rotation};
  state_if_given(typed.field_order, typed_value(given, option::field_order));
  state_if_given(typed.primaries, typed_value(given, option::primaries));
  state_if_given(typed.transfer, typed_value(given, option::transfer));
  state_if_given(typed.peak, given.get(option::peak));
  return typed;
}

}  // namespace

Overrides::Overrides(const options::Given& given)
    : spelling_(given.spelling()), typed_(typed_description(given)), flip_(given.value(option::flip)) {}

Description Overrides::applied_to(const Description& source) const {
  Description result = source;
  override_with(result.matrix, typed_.matrix);
  if (typed_.matrix.stated) result.unsupported_matrix = {};
  override_with(result.range, typed_.range);
  override_with(result.siting, typed_.siting);
  override_with(result.field, typed_.field);
  override_with(result.orientation, typed_.orientation);
  result.orientation.value = then_flipped(result.orientation.value, flip_);
  // A single field's order says which field it is, and the source cannot be wrong about that.
  if (!result.single_field) override_with(result.field_order, typed_.field_order);
  override_with(result.primaries, typed_.primaries);
  override_with(result.transfer, typed_.transfer);
  override_with(result.peak, typed_.peak);
  if (typed_.primaries.stated || typed_.transfer.stated) result.unsupported_colour = {};
  return result;
}

Description Overrides::for_showing(const Description& source) const {
  const Description description = applied_to(source);
  require_known_matrix(description);
  require_known_colours(description);
  return description;
}

void Overrides::require_known_matrix(const Description& description) const {
  if (description.unsupported_matrix.empty()) return;
  fail(ErrorCode::bad_input,
       "the source's matrix is {}, which yuvgpu cannot apply; {} would stand in for it, in wrong colours",
       description.unsupported_matrix, spelling_(option::matrix));
}

void Overrides::require_known_colours(const Description& description) const {
  if (description.unsupported_colour.empty()) return;
  fail(ErrorCode::bad_input, "the source has {}, which yuvgpu cannot convert; give {} and {} to stand in for it",
       description.unsupported_colour, spelling_(option::primaries), spelling_(option::transfer));
}

std::string warning_of_colours_left_as_coded(const Description& description) {
  return fmt::format("the source has {}, which yuvgpu cannot convert, so the colours are left as they are coded",
                     description.unsupported_colour);
}

void leave_colours_as_coded(Description& description) {
  description.unsupported_colour = {};
  description.primaries = Primaries::bt709;
  description.transfer = Transfer::bt709;
}

}  // namespace yuvgpu::settings
