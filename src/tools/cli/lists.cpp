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

/// A line for each set of rates: "640x480 320x240 at 30, 15 fps".
std::string modes_text(const v4l2::CameraFormat& offer) {
  std::vector<std::pair<std::string, std::string>> lines;
  for (std::size_t i = 0; i < offer.sizes.size(); ++i) {
    std::string rates;
    for (const double rate : offer.rates[i])
      append_item(rates, fmt::format("{:.4g}", rate), offer.rate_range ? " to " : ", ");
    auto line =
        std::ranges::find_if(lines, [&](const auto& known) { return known.first == rates || offer.size_range; });
    if (line == lines.end()) line = lines.insert(line, {rates, ""});
    append_item(line->second, fmt::format("{}x{}", offer.sizes[i].width, offer.sizes[i].height),
                offer.size_range ? " to " : " ");
  }
  std::string text;
  for (const auto& [rates, sizes] : lines)
    text += fmt::format("            {}{}\n", sizes, rates.empty() ? "" : " at " + rates + " fps");
  return text.empty() ? "            at the size of its input\n" : text;
}

/// Formats with the same modes share an entry.
std::string camera_entry(const ListedCamera& listed) {
  const v4l2::CameraInfo& camera = listed.info;
  if (!camera.problem.empty()) return fmt::format("{}  unusable: {}\n", camera.path, camera.problem);
  std::map<std::string, std::string> by_modes;
  std::string others;
  for (const v4l2::CameraFormat& offer : camera.formats) {
    append_item(offer.format || offer.jpeg ? by_modes[modes_text(offer)] : others,
                offer.format ? std::string(info(*offer.format).name) : fourcc_text(offer.fourcc), " ");
  }
  std::string text = fmt::format("{}  {} ({}, {}-planar{})\n", camera.path, printable(camera.name),
                                 printable(camera.driver), camera.multiplanar ? "multi" : "single",
                                 listed.metadata_node.empty() ? "" : "; metadata at " + listed.metadata_node);
  for (const auto& [modes, names] : by_modes) text += fmt::format("          {}\n{}", names, modes);
  return others.empty() ? text : text + fmt::format("          not YUV: {}\n", others);
}

std::vector<ListedCamera> listed_cameras() {
  std::vector<ListedCamera> cameras;
#if YUVGPU_HAS_V4L2
  for (const v4l2::CameraInfo& node : v4l2::list_cameras()) {
    const auto owns_it = [&](const ListedCamera& camera) {
      return node.metadata && !camera.info.metadata && camera.info.bus == node.bus;
    };
    const auto owner = std::find_if(cameras.rbegin(), cameras.rend(), owns_it);
    if (owner != cameras.rend()) {
      append_item(owner->metadata_node, node.path);
    } else {
      cameras.push_back({node});
    }
  }
#endif
  return cameras;
}

Exit list_formats(const Arguments& arguments) {
  print(arguments.has("--json") ? formats_json() : formats_table());
  return Exit::done;
}

Exit list_all_devices(const Arguments& arguments) {
  const std::vector<DeviceInfo> devices = list_devices();
  const std::vector<ListedCamera> cameras = listed_cameras();
  std::string text;
  for (const DeviceInfo& device : devices) text += device_entry(device);
  text += cameras.empty() ? "\nno cameras\n" : "\n";
  for (const ListedCamera& camera : cameras) text += camera_entry(camera);
  print(arguments.has("--json") ? devices_json(devices, cameras) : text);
  return Exit::done;
}

}  // namespace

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
