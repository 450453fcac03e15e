#pragma once

#include <yuvgpu/export.h>

#include <optional>
#include <string>
#include <vector>
#include <yuvgpu/format.hpp>

namespace yuvgpu::v4l2 {

struct CameraFormat {
  std::uint32_t fourcc = 0;
  std::optional<Format> format{};  ///< Empty if it is no YUV format, as with MJPEG.
  std::string description{};
  std::vector<Size> sizes{};  ///< With `size_range`, the smallest and the largest.
  bool size_range = false;
};

struct CameraInfo {
  std::string path{};
  std::string name{};
  std::string driver{};
  bool multiplanar = false;
  std::vector<CameraFormat> formats{};
  std::string problem{};  ///< Why it cannot be used. Empty if it can.
};

/// Every /dev/video* node, in order. Listing disturbs no one who is capturing.
YUVGPU_API std::vector<CameraInfo> list_cameras();

}  // namespace yuvgpu::v4l2
