#pragma once

#include <optional>

#include "tools/common/output_file.hpp"

namespace yuvgpu::io {

/// A file name with at most one %d or %0Nd in it. In a name that has one, %% is a percent sign. All else is text.
class NamePattern {
 public:
  explicit NamePattern(std::string_view text);
  [[nodiscard]] bool numbered() const { return digits_.has_value(); }
  [[nodiscard]] std::string name(std::size_t number) const;
  /// The number whose name this is, if there is one.
  [[nodiscard]] std::optional<std::size_t> number_in(std::string_view candidate) const;

 private:
  std::string before_;
  std::string after_;
  std::optional<std::size_t> digits_;
};

/// Takes frames of any kind: each into a file of its own if the name has a frame number, and otherwise all into one.
class FrameOutput {
 public:
  /// Checks all that can be checked before the first frame. It will not write onto `inputs`.
  FrameOutput(const std::string& name, std::vector<std::string> inputs);

  [[nodiscard]] bool numbered() const { return names_.numbered(); }

  /// The file that this frame goes into. Throws if it is one of the inputs.
  [[nodiscard]] std::string path_of(std::size_t number) const;

  void write(std::size_t number, std::initializer_list<Bytes> frame);
  /// As OutputFile's, for frames that all go into one file.
  void rewrite_start(Bytes bytes) { file_.rewrite_start(bytes); }
  void close();

 private:
  NamePattern names_;
  std::vector<std::string> inputs_;
  OutputFile file_;
};

}  // namespace yuvgpu::io
