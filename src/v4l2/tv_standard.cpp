#include "v4l2/tv_standard.hpp"

namespace yuvgpu::v4l2 {
namespace {

TvLines lines_of(v4l2_std_id standards) {
  const bool has_525 = (standards & V4L2_STD_525_60) != 0;
  const bool has_625 = (standards & V4L2_STD_625_50) != 0;
  if (has_525 == has_625) return TvLines::unknown;
  return has_525 ? TvLines::lines_525 : TvLines::lines_625;
}

/// Many decoders detect only the number of lines, and report every standard that has so many. Given all of those, the
/// SAA7113's driver takes SECAM.
v4l2_std_id commonest_of(v4l2_std_id standards) {
  for (const v4l2_std_id common : {V4L2_STD_PAL, V4L2_STD_NTSC, ~V4L2_STD_SECAM}) {
    if ((standards & common) != 0) return standards & common;
  }
  return standards;
}

}  // namespace

void follow_standard(Device& device) {
  v4l2_std_id current = 0;
  v4l2_std_id detected = V4L2_STD_ALL;
  if (device.ioctl(VIDIOC_G_STD, &current) != 0 || device.ioctl(VIDIOC_QUERYSTD, &detected) != 0) return;
  if (detected == V4L2_STD_UNKNOWN) return;

  // A setting that fits the signal may be a user's choice, and is kept. One that names both PAL and SECAM is no choice.
  const v4l2_std_id fitting = detected & current;
  const bool leaves_colour_open =
      (fitting & V4L2_STD_PAL) != 0 && (current & V4L2_STD_SECAM) != 0 && lines_of(fitting) == TvLines::lines_625;
  if (fitting != 0 && !leaves_colour_open) return;
  v4l2_std_id chosen = commonest_of(fitting != 0 ? fitting : detected);
  device.require(VIDIOC_S_STD, &chosen, "follow its signal's TV standard");
}

TvLines tv_lines(Device& device) {
  v4l2_std_id standard = 0;
  return device.ioctl(VIDIOC_G_STD, &standard) == 0 ? lines_of(standard) : TvLines::unknown;
}

std::optional<Size> bt601_pixel_aspect(TvLines lines, Size picture) {
  if (picture.width != 720 && picture.width != 704) return std::nullopt;
  // These are the ratios of the drivers that do state one.
  if (lines == TvLines::lines_625 && picture.height == 576) return Size{59, 54};
  if (lines == TvLines::lines_525 && (picture.height == 480 || picture.height == 486)) return Size{10, 11};
  return std::nullopt;
}

}  // namespace yuvgpu::v4l2
