#pragma once

#include <string>
#include <vector>
#include <yuvgpu/layout.hpp>

#include "io/source_info.hpp"
#include "settings/overrides.hpp"

namespace yuvgpu::settings {

/// What the results are for, which decides what is done that was not asked for by an option.
enum class Purpose {
  samples,  ///< Nothing is.
  picture,  ///< It is turned upright, and HDR and wide gamuts become sRGB.
  photo,    ///< The same, and it is deinterlaced.
};

/// Turns what was given into Options for a source's frames. That comes first, and then what the source says.
class Settings {
 public:
  /// Throws for options that make no sense.
  explicit Settings(const options::Given& given, Purpose purpose = Purpose::samples);

  /// The source's description, with what was typed in place of its own values.
  [[nodiscard]] Description overridden(const Description& source) const;
  [[nodiscard]] Options options(const Description& source) const;

  /// 2 if each field is to be a picture, and otherwise 1.
  [[nodiscard]] int pictures_in_frame(const Options& options) const;
  [[nodiscard]] bool is_at_field_rate() const { return field_rate_; }

  /// "768x512 YUV420, bt601 (assumed), full range, ..."
  [[nodiscard]] std::string describe(const FrameLayout& layout, const io::SourceInfo& source) const;

  /// What the source states that these settings leave undone, and the option that would do it.
  [[nodiscard]] std::vector<std::string> notes_on(const Description& source) const;

  /// The width and height of one pixel of the result.
  [[nodiscard]] Size pixel_aspect(Size frame, const Description& source) const;

 private:
  /// The options with which a player shows a frame, with those of ours that a Display has too.
  [[nodiscard]] Options shown(Description description) const;
  /// Puts the colours that were asked for, or the coded ones, in place of the player's where that is called for.
  void override_colours(Options& options, const Description& description) const;

  Purpose purpose_;
  options::Spelling spelling_;
  Overrides overrides_;
  Options asked_;  ///< The options that no description has a say in.
  std::optional<Deinterlace> deinterlace_;
  Deinterlace photo_deinterlacer_;  ///< For an interlaced photo, if none was named.
  bool field_rate_;
  bool maps_on_request_;  ///< A tone mapping was named.
};

}  // namespace yuvgpu::settings
