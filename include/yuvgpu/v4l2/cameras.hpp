#pragma once

#include <yuvgpu/export.h>

#include <optional>
#include <string>
#include <vector>
#include <yuvgpu/format.hpp>

namespace yuvgpu::v4l2 {

struct CameraFormat {
  std::uint32_t fourcc = 0;
  std::optional<Format> format{};  ///< Empty if it is no YUV format, as with MJPEG; see `jpeg`.
  std::string description{};
  std::vector<Size> sizes{};  ///< With `size_range`, the smallest and the largest.
  bool size_range = false;
  /// For each of `sizes`, its frames a second, fastest first. With `rate_range`, the fastest and the slowest.
  std::vector<std::vector<double>> rates{};
  bool rate_range = false;
  bool jpeg = false;  ///< It is MJPEG, and this build can decode that.
};

struct CameraInfo {
  std::string path{};
  std::string name{};
  std::string driver{};
  bool multiplanar = false;
  std::vector<CameraFormat> formats{};
  std::string problem{};  ///< Why it cannot be used. Empty if it can.
  std::string bus{};      ///< Where it is plugged in. The nodes of one camera share this.
  bool metadata = false;  ///< The node gives data about another node's frames, and no video.
};

/// Every /dev/video* node, in order. Listing disturbs no one who is capturing.
YUVGPU_API std::vector<CameraInfo> list_cameras();

}  // namespace yuvgpu::v4l2
