#pragma once

#include <yuvgpu/description.hpp>

// What the deinterlacing options mean for the frames that are read, and for the stages that follow.
namespace yuvgpu {

inline constexpr int most_earlier_frames = 2;

constexpr bool is_interlaced(const Description& description) {
  return description.field.value != Field::none || description.single_field;
}

constexpr bool doubles_rows(const Options& options) {
  return options.deinterlace != Deinterlace::off && options.single_field;
}

/// How many frames before this one the deinterlacer would like to read.
constexpr int earlier_frames_wanted(const Options& options) {
  if (options.deinterlace != Deinterlace::adaptive) return 0;
  return options.single_field ? most_earlier_frames : 1;
}

/// 0 if the even rows are the field that is shown, and 1 if the odd rows are. The options are resolved.
constexpr int shown_parity(const Options& options) {
  return (options.field_order == FieldOrder::bottom) != options.second_field ? 1 : 0;
}

constexpr Size deinterlaced_size(const Options& options, Size frame) {
  return {frame.width, doubles_rows(options) ? 2 * frame.height : frame.height};
}

/// The resolved options for the frame that the deinterlacer leaves. Its chroma rows still belong to fields, so it is
/// converted as a woven frame, and a still picture comes out exactly as it does without deinterlacing.
constexpr Options after_deinterlacing(Options options) {
  if (options.deinterlace == Deinterlace::off) return options;
  for (std::optional<Rect>* part : {&options.crop, &options.visible}) {
    if (options.single_field && *part) *part = Rect{(*part)->x, 2 * (*part)->y, (*part)->width, 2 * (*part)->height};
  }
  options.deinterlace = Deinterlace::off;
  options.field = Field::woven;
  return options;
}

}  // namespace yuvgpu
