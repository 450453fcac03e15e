#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>
#include <yuvgpu/rgb.hpp>

// The pictures that `check` is given, in whatever form they were captured.
namespace yuvgpu::cli {

/// One file, or a sequence of files in their order.
struct CaptureFiles {
  std::vector<std::string> paths{};
  bool is_sequence = false;

  /// A name with %d or %0Nd stands for all the files that it fits, unless one has that very name.
  static CaptureFiles named(const std::string& name, const std::function<void(const std::string&)>& on_doubt);
};

struct CaptureOptions {
  RgbFormat raw_format;
  std::string_view format_flag;  ///< The option that sets that.
  Size size;                     ///< Of raw frames.
  bool images_have_that_size;
  std::function<void(const std::string&)> on_doubt;
  std::function<void(const std::string&)> on_note;
};

class Captures {
 public:
  virtual ~Captures() = default;

  /// Valid until the next call; empty after the last. Throws ErrorCode::bad_input for a damaged picture, or none.
  virtual std::optional<RgbView> next() = 0;

  /// Whether it is meant to have a picture for each frame, even if it has just one.
  [[nodiscard]] virtual bool is_moving() const = 0;
};

/// Reads PNGs, PPMs, raw RGB, JPEGs, Y4M, and video files that are coded as RGB or as YUV.
std::unique_ptr<Captures> open_captures(const CaptureFiles& files, const CaptureOptions& options);

}  // namespace yuvgpu::cli
