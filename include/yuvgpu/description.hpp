#pragma once

#include <yuvgpu/export.h>

#include <cstdint>
#include <optional>
#include <string_view>
#include <yuvgpu/options.hpp>

namespace yuvgpu {

/// One value of a description, and whether the frame's source stated it. Assigning a plain value states it.
template <class Value>
struct Property {
  constexpr Property() = default;
  constexpr Property(Value stated_value) : value(stated_value), stated(true) {}

  /// A value that such a source usually has, although this one does not say so.
  static constexpr Property assumed(Value usual_value) {
    Property property;
    property.value = usual_value;
    return property;
  }

  Value value{};
  bool stated = false;
  bool operator==(const Property&) const = default;
};

/// What turns a stored picture upright: first the rotation, and then the flip.
struct Orientation {
  Rotation rotation = Rotation::none;
  Flip flip = Flip::none;
  bool operator==(const Orientation&) const = default;
};

/// What a frame's samples mean, and how it is meant to be shown. Every Frame and DmabufFrame carries one. Cameras, the
/// JPEG decoder and the adapters fill it in; for frames of your own, use Frame::described(). It never allocates. Use
/// designated initialisers, since later releases may add members at the end.
struct YUVGPU_API Description {
  Property<Matrix> matrix{};
  Property<Range> range{};
  Property<Siting> siting{};
  /// The part of the frame that is the picture. The rest is padding. All zeros means the whole frame.
  Property<Rect> crop{};
  Property<Field> field{};
  /// Which field is the earlier one. With `single_field`, it is the field that the frame holds.
  Property<FieldOrder> field_order{};
  /// The frame holds one field alone, as with V4L2_FIELD_ALTERNATE. `field` is then `none`.
  bool single_field = false;
  /// The width and height of one pixel. With `single_field`, of a pixel of the full frame.
  Property<Size> pixel_aspect = Property<Size>::assumed({1, 1});
  Property<Orientation> orientation{};
  Property<Primaries> primaries{};
  Property<Transfer> transfer{};
  /// The brightest white of an HDR frame, in nits.
  Property<double> peak = Property<double>::assumed(1000);

  // The deinterlacer uses these two to tell a new frame from one that it has seen, and to notice lost frames.
  /// In any unit. Two frames of a stream with the same timestamp are the same frame.
  std::optional<std::int64_t> timestamp{};
  /// Counts the source's frames, so that a gap means that some were lost. Two single fields may share a number.
  std::optional<std::int64_t> sequence{};

  // Each of these is empty, or is the static name of something that the source states and that yuvgpu cannot apply.
  std::string_view unsupported_matrix{};  ///< Such as "ICtCp". options() throws.
  std::string_view unsupported_colour{};  ///< Primaries or a transfer curve. Drawing and update() throw.

  /// The options that convert the frame as it is coded: its matrix, range, siting, field storage and crop. They also
  /// pass on its colours and field order, but ask for no stage that would use those. Throws ErrorCode::unsupported if
  /// there is an `unsupported_matrix`.
  [[nodiscard]] Options options() const;

  bool operator==(const Description&) const = default;
};

}  // namespace yuvgpu
