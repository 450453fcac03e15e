#pragma once

#include <string>
#include <yuvgpu/layout.hpp>

#include "tools/common/source_info.hpp"
#include "tools/common/syntax.hpp"

namespace yuvgpu::cli {

Flags encoding_flags();  ///< The matrix, range and siting.
Flags colour_flags();    ///< Those, the chroma filter and the field storage.
Flags geometry_flags();

/// Turns those flags into options for a source's frames. What was typed comes first, and then what the source says.
class Settings {
 public:
  explicit Settings(const Arguments& arguments);

  /// The source's description, with what was typed in place of its own values.
  [[nodiscard]] Description overridden(const Description& source) const;

  [[nodiscard]] Options options(const Description& source) const;

  /// "768x512 YUV420, bt601 (assumed), full range, ..."
  [[nodiscard]] std::string describe(const FrameLayout& layout, const io::SourceInfo& source) const;

  /// The width and height of one pixel of the result.
  [[nodiscard]] Size pixel_aspect(Size frame, const Description& source) const;

 private:
  Description typed_;  ///< Only its stated values count.
  Filter filter_;
  std::optional<Size> scale_;
  Quality quality_;
};

}  // namespace yuvgpu::cli
