// The commands that only list things: formats and devices.
#include <yuvgpu/yuvgpu.hpp>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/json.hpp"

namespace yuvgpu::cli {
namespace {

std::string formats_table() {
  constexpr std::string_view row = "{:<17} {:<8} {:>4} {:<6} {:>6} {:>7}  {:<13} {:<16} {}\n";
  std::string table =
      fmt::format(row, "name", "fourcc", "bits", "chroma", "planes", "buffers", "FFmpeg", "GStreamer", "DRM");
  for (const FormatInfo& format : formats()) {
    const Size block = format.chroma_block;
    table +=
        fmt::format(row, format.name, fourcc_text(format.v4l2_fourcc), format.depth,
                    block.width != 0 ? fmt::format("{}x{}", block.width, block.height) : "none", format.planes,
                    format.buffers, format.ffmpeg_name, format.gstreamer_name,
                    std::string(format.drm_name) + (format.drm_modifier != linear_modifier ? " with a modifier" : ""));
  }
  return table;
}

std::string device_entry(const DeviceInfo& device) {
  const std::string head = fmt::format("{:<6} {}  ", name(device.backend), device.index);
  if (!device.problem.empty())
    return fmt::format("{}{}{}unusable: {}\n", head, device.name, device.name.empty() ? "" : " is ", device.problem);
  std::string imports;
  if (device.imports_images) append_item(imports, "as images");
  if (device.imports_buffers) append_item(imports, "as buffers", " and ");
  return fmt::format("{}{}{}\n          {}; up to {} a side; {}\n", head, device.name,
                     device.software ? ", a software driver" : "", device.driver, device.max_texture_side,
                     imports.empty() ? "copies DMA-BUFs" : "imports DMA-BUFs " + imports);
}

/// Formats with the same sizes share a line.
std::string camera_entry(const v4l2::CameraInfo& camera) {
  if (!camera.problem.empty()) return fmt::format("{}  unusable: {}\n", camera.path, camera.problem);
  std::map<std::string, std::string> by_sizes;
  std::string others;
  for (const v4l2::CameraFormat& offer : camera.formats) {
    std::string sizes;
    for (const Size size : offer.sizes)
      append_item(sizes, fmt::format("{}x{}", size.width, size.height), offer.size_range ? " to " : " ");
    append_item(offer.format ? by_sizes[sizes] : others,
                offer.format ? std::string(info(*offer.format).name) : fourcc_text(offer.fourcc), " ");
  }
  std::string text = fmt::format("{}  {} ({}, {}-planar)\n", camera.path, printable(camera.name),
                                 printable(camera.driver), camera.multiplanar ? "multi" : "single");
  for (const auto& [sizes, names] : by_sizes)
    text += fmt::format("          {}\n            at {}\n", names, sizes.empty() ? "the size of its input" : sizes);
  return others.empty() ? text : text + fmt::format("          not YUV: {}\n", others);
}

Exit list_formats(const Arguments& arguments) {
  print(arguments.has("--json") ? formats_json() : formats_table());
  return Exit::done;
}

Exit list_all_devices(const Arguments& arguments) {
  const std::vector<DeviceInfo> devices = list_devices();
#if YUVGPU_HAS_V4L2
  const std::vector<v4l2::CameraInfo> cameras = v4l2::list_cameras();
#else
  const std::vector<v4l2::CameraInfo> cameras;
#endif
  std::string text;
  for (const DeviceInfo& device : devices) text += device_entry(device);
  text += cameras.empty() ? "\nno cameras\n" : "\n";
  for (const v4l2::CameraInfo& camera : cameras) text += camera_entry(camera);
  print(arguments.has("--json") ? devices_json(devices, cameras) : text);
  return Exit::done;
}

}  // namespace

Subcommand formats_command() {
  return {{"formats", "List the YUV formats and their other names", {}, {json_flag()}, {"yuvgpu formats"}},
          list_formats};
}

Subcommand devices_command() {
  return {{"devices",
           "List GPUs and cameras: what each can do, or why it is unusable",
           {},
           {json_flag()},
           {"yuvgpu devices"}},
          list_all_devices};
}

}  // namespace yuvgpu::cli
