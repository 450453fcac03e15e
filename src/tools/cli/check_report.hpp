#pragma once

#include <cstdio>
#include <memory>

#include "check/clip_check.hpp"
#include "tools/cli/frame_counts.hpp"

// What `check` has found, and the forms that it is reported in.
namespace yuvgpu::cli {

/// Each frame's figures. They wait in a temporary file, so that memory does not grow with the clip.
class FrameLog {
 public:
  FrameLog();
  void add(const check::FrameFigures& figures);
  void replay(const std::function<void(const check::FrameFigures&)>& visit) const;

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  std::unique_ptr<std::FILE, Close> file_;
};

/// The worst frame, as PNG files.
struct FailurePictures {
  Size size;
  std::vector<std::uint8_t> expected;
  std::vector<std::uint8_t> actual;
  std::vector<std::uint8_t> difference;
};

/// Why nothing could be compared.
struct Obstacle {
  std::string cause;  ///< "missing"
  std::string text;
};

struct CheckReport {
  std::string name{};  ///< The clip's in a suite, or else the input's path.
  std::string capture{};
  check::Gate gate{};
  bool of_yuv = false;  ///< Whether it is a conversion to YUV that was checked.
  std::optional<Obstacle> obstacle{};

  // The rest is of no use if there is an obstacle.
  FrameCounts counts{};
  check::ClipResult result{};
  double best_max_error = 0;         ///< Over all frames, where they can be read again.
  bool ignores_orientation = false;  ///< The input is turned or mirrored, and was compared as coded.
  std::shared_ptr<FrameLog> frames{};
  std::optional<FailurePictures> pictures{};

  [[nodiscard]] bool passes() const { return !obstacle && counts.agree() && result.failed_frames == 0; }

  /// Why it fails, as short names. Empty if it passes, and "unknown" if no cause was found.
  [[nodiscard]] std::vector<std::string> causes() const;

  /// The causes of errors beyond the tolerance that a PSNR or a percentile has let pass.
  [[nodiscard]] std::vector<std::string> tolerated() const;
};

/// All of it, in several lines.
std::string in_words(const CheckReport& report);

/// The obstacle or the diagnosis alone.
std::string explanation_of(const CheckReport& report);

/// A row for each clip of a suite, and their tally.
std::string as_table(std::span<const CheckReport> reports);

/// "3 passed, 2 failed"
std::string tally_of(std::span<const CheckReport> reports);

// To standard output, without holding all the frames' figures.
void print_json(const CheckReport& report);
void print_json(std::span<const CheckReport> suite);

std::string to_junit(std::span<const CheckReport> reports);
std::string to_html(std::span<const CheckReport> reports);

}  // namespace yuvgpu::cli
