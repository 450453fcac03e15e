#pragma once

#include <string>
#include <yuvgpu/layout.hpp>

#include "io/source_info.hpp"
#include "tools/common/syntax.hpp"

namespace yuvgpu::cli {

Flags encoding_flags();  ///< The matrix, range and siting.
Flags colour_flags();    ///< Those, the chroma filter, the field storage and the adjustments.
Flags geometry_flags();
Flags source_light_flags();  ///< The primaries, transfer and peak.
Flags light_flags();         ///< Those, and the colours to convert to.
Flags deinterlace_flags();
Flag field_rate_flag();

/// What the results are for, which decides what is done that was not asked for by a flag.
enum class Purpose {
  samples,  ///< Nothing is.
  picture,  ///< It is turned upright, and HDR and wide gamuts become sRGB.
  photo,    ///< The same, and it is deinterlaced.
};

/// A picture if the name is an image file's, and else samples.
Purpose purpose_of_file(std::string_view path, Purpose if_image = Purpose::picture);

/// Turns those flags into options for a source's frames. What was typed comes first, and then what the source says.
class Settings {
 public:
  /// Throws for flags that make no sense.
  explicit Settings(const Arguments& arguments, Purpose purpose = Purpose::samples);

  /// The source's description, with what was typed in place of its own values.
  [[nodiscard]] Description overridden(const Description& source) const;
  [[nodiscard]] Options options(const Description& source) const;

  /// 2 if each field is to be a picture, and otherwise 1.
  [[nodiscard]] int pictures_in_frame(const Options& options) const;
  [[nodiscard]] bool is_at_field_rate() const { return field_rate_; }

  /// "768x512 YUV420, bt601 (assumed), full range, ..."
  [[nodiscard]] std::string describe(const FrameLayout& layout, const io::SourceInfo& source) const;

  /// Says what the source states that these settings leave undone.
  void warn_about(const Description& source, bool quiet) const;

  /// The width and height of one pixel of the result.
  [[nodiscard]] Size pixel_aspect(Size frame, const Description& source) const;

 private:
  /// The options with which a player shows a frame, with those flags that a Display has too.
  [[nodiscard]] Options shown(Description description) const;
  /// Puts the colours that were asked for, or the coded ones, in place of the player's where that is called for.
  void override_colours(Options& options, const Description& description) const;

  Purpose purpose_;
  Description typed_;  ///< Only its stated values count.
  Options asked_;      ///< The options that no description has a say in.
  std::optional<Deinterlace> deinterlace_;
  Deinterlace photo_deinterlacer_;  ///< For an interlaced photo, if none was named.
  bool field_rate_;
  bool maps_on_request_;  ///< --tone-map was given.
};

}  // namespace yuvgpu::cli
