#pragma once

#include <yuvgpu/description.hpp>

#include "options/given.hpp"

namespace yuvgpu::settings {

/// What a caller says of a source's frames, which comes before what the source says.
class Overrides {
 public:
  explicit Overrides(const options::Given& given);

  /// The source's description, with what was given in place of its own values.
  [[nodiscard]] Description applied_to(const Description& source) const;

  /// The same, for a picture that is to be shown. It throws for a matrix or colours that we cannot apply.
  [[nodiscard]] Description for_showing(const Description& source) const;

  // Each of these throws ErrorCode::bad_input, and names the options that would stand in for what we cannot apply.
  void require_known_matrix(const Description& description) const;
  void require_known_colours(const Description& description) const;

 private:
  options::Spelling spelling_;
  Description typed_;  ///< Only its stated values count.
  Flip flip_;
};

/// For a description with an `unsupported_colour`.
std::string warning_of_colours_left_as_coded(const Description& description);

/// Makes such a frame ordinary video, whose codes are shown unchanged.
void leave_colours_as_coded(Description& description);

}  // namespace yuvgpu::settings
