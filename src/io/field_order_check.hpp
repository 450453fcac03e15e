#pragma once

#include <optional>
#include <string>
#include <vector>
#include <yuvgpu/frame.hpp>
#include <yuvgpu/options.hpp>

#include "options/spelling.hpp"

namespace yuvgpu::io {

/// Notices when the motion in a clip contradicts its field order.
///
/// A frame's later field is one field away in time from the next frame's earlier field, and the other two are three
/// fields apart. So where things move, the first pair is the more alike.
class FieldOrderCheck {
 public:
  explicit FieldOrderCheck(options::Spelling spelling = options::Spelling::flags()) : spelling_(spelling) {}

  /// Returns a warning, at most once. It looks only at frames that are being deinterlaced, and only at some of those.
  std::optional<std::string> add(const Frame& frame, const Options& options);

 private:
  /// Some columns of luma, with the fields woven.
  struct Columns {
    Size size;
    std::vector<int> codes;
  };
  static Columns columns_of(const Frame& frame, const Options& options);
  static double difference(const Columns& earlier, const Columns& later, int parity_of_earlier);

  options::Spelling spelling_;
  std::optional<Columns> previous_;
  std::size_t frames_ = 0;
  int for_order_ = 0;
  int against_order_ = 0;
  bool has_warned_ = false;
};

}  // namespace yuvgpu::io
