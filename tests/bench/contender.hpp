#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <yuvgpu/headless.hpp>

namespace yuvgpu::bench {

using GpuTime = std::optional<std::chrono::nanoseconds>;

/// Whether each run starts and ends in ordinary memory, or on the device.
enum class Path { on_device, with_transfers };

/// One way to convert one frame, set up and ready to repeat. All use BT.709, limited range and centre siting.
struct Contender {
  std::function<GpuTime()> run;
  std::function<RgbImage()> result{};   ///< Empty for one that makes no RGB.
  std::function<double()> yuv_error{};  ///< In its place, for one that makes YUV.
};

/// What is asked of a contender beyond the plain conversion to RGBA8.
struct Job {
  Options options{.matrix = Matrix::bt709};
  RgbFormat to = RgbFormat::rgba8;
};

/// It follows the job's scale, scaler, chroma filter and RGB format. If the job converts colours, it takes P010 in PQ
/// to sRGB.
Contender placebo(const Frame& frame, Path path, const std::string& device_name, const Job& job = {});
/// To YUV420. With Filter::nearest it takes its quickest way, which is the mean of a block.
Contender placebo_to_yuv(const RgbView& rgb, Filter filter, const std::string& device_name);
/// Each run makes the pictures of both fields of a frame.
Contender bwdif(const Frame& frame);

Contender gl_color_convert(const Frame& frame);
/// For tight I420 or NV12, to rgba8 or rgb8.
Contender yuv_library(const Frame& frame, bool bilinear, RgbFormat to);
/// To I420. Its error is against what it sets out to do, which is BT.601 and the mean of a block.
Contender yuv_library_to_yuv(const RgbView& rgba);
/// zimg reads and writes only separate planes. The time of making or interleaving those is not counted.
Contender zimg(const Frame& frame, const Job& job = {});
Contender zimg_to_yuv(const RgbView& rgba);

/// What the tables of the simd backend are run with.
struct CpuRun {
  std::string filter;  ///< As for a Table.
  int rounds;
  std::string instruction_set;  ///< Empty for the fastest.
};

/// The simd backend beside libyuv, zimg, FFmpeg and our own Vulkan backend.
void print_cpu_tables(const CpuRun& run);

/// The simd backend beside the reference, with every format in both directions, and with each option.
void print_every_cpu_case(const CpuRun& run);

/// A 4:2:2 JPEG of the size that a webcam sends.
std::vector<std::uint8_t> webcam_jpeg(Size size);
Contender turbojpeg_to_planes(Bytes image, Size size);

/// A Vulkan kernel of the same shape as ours that only stores.
Contender store_floor(Size size, const HeadlessOptions& device);

/// Prints the time from opening a Vulkan device to the first 1080p frame, for yuvgpu and for libplacebo.
void print_first_frame_times(const Frame& frame, const HeadlessOptions& device);

/// The same on GL with no shader cache, in each quality and for the shader that a user would write.
void print_first_frame_on_screen(const Frame& frame, const HeadlessOptions& device);

/// Prints how much of a 4K zone plate's pattern each scaler leaves at 320x180, in draw() and in libplacebo.
void print_zone_plate_patterns(const HeadlessOptions& device, const std::string& device_name);

/// Runs the tool, and prints the time to its first frame and its peak memory.
void print_process_figures(const HeadlessOptions& device);

}  // namespace yuvgpu::bench
