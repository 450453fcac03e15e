#include "tools/cli/manifest.hpp"

#include <yuvgpu/names.hpp>

#include "base/fail.hpp"
#include "base/paths.hpp"
#include "base/text.hpp"
#include "io/input_file.hpp"
#include "tools/cli/json_text.hpp"

namespace yuvgpu::cli {
namespace {

constexpr int manifest_version = 1;
constexpr const char* version_key = "yuvgpu_suite";

Json options_of(const SuiteClip& clip) {
  const Options& options = clip.options;
  Json json{{"format", info(clip.format).name}, {"size", fmt::format("{}x{}", clip.size.width, clip.size.height)}};
  if (clip.padding.strides[0] != 0) json["stride"] = std::to_string(clip.padding.strides[0]);
  if (clip.padding.stored_height != 0) json["stored_height"] = std::to_string(clip.padding.stored_height);
  json.update({{"matrix", name(options.matrix)},
               {"range", name(options.range)},
               {"siting", name(options.siting)},
               {"primaries", name(options.primaries.value())},
               {"transfer", name(options.transfer)}});
  if (options.field != Field::none)
    json.update({{"field", name(options.field)}, {"field_order", name(options.field_order)}});
  if (options.rotation != Rotation::none) json["rotate"] = name(options.rotation);
  return json;
}

Json json_of(const WrittenClip& written) {
  const SuiteClip& clip = written.clip;
  const FrameLayout layout = clip.layout();
  Json planes = Json::array();
  for (int plane = 0; plane < layout.plane_count(); ++plane)
    planes.push_back({{"offset", layout.plane(plane).offset}, {"stride", layout.plane(plane).stride}});
  return {{"name", clip.name},
          {"group", clip.group},
          {"files", written.files},
          {"frames", suite_frames},
          {"width", clip.size.width},
          {"height", clip.size.height},
          {"frame_bytes", layout.stored_bytes()},
          {"planes", planes},
          {"ffmpeg_format", info(clip.format).ffmpeg_name},
          {"gstreamer_format", info(clip.format).gstreamer_name},
          {"options", options_of(clip)}};
}

/// Such a name cannot lead out of its folder, or be a pattern.
bool is_plain_name(std::string_view name) {
  const auto is_plain = [](char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '-' || letter == '_' || letter == '.';
  };
  return !name.empty() && name.front() != '.' && std::ranges::all_of(name, is_plain);
}

ManifestEntry entry_in(const Json& json, const std::string& path) {
  ManifestEntry entry{json.at("name"), json.at("group"), json.at("files"), json.at("options")};
  if (!entry.files.contains("raw"))
    fail(ErrorCode::bad_input, "in {}, '{}' has no raw file", path, printable(entry.name));
  for (const std::string& name : {entry.name, entry.files.at("raw")}) {
    if (!is_plain_name(name)) fail(ErrorCode::bad_input, "in {}, '{}' is not a plain name", path, printable(name));
  }
  for (const auto& [option, value] : entry.options) {
    if (!describes_suite_clips(option))
      fail(ErrorCode::bad_input, "in {}, '{}' is not an option that describes a clip", path, printable(option));
  }
  return entry;
}

}  // namespace

bool describes_suite_clips(std::string_view option) {
  constexpr std::array<std::string_view, 12> names{"format",   "size",  "stride",      "stored_height",
                                                   "matrix",   "range", "siting",      "primaries",
                                                   "transfer", "field", "field_order", "rotate"};
  return std::ranges::find(names, option) != names.end();
}

std::string manifest_text(std::span<const WrittenClip> clips) {
  Json list = Json::array();
  for (const WrittenClip& clip : clips) list.push_back(json_of(clip));
  return text_of({{version_key, manifest_version}, {"frames_per_second", suite_frames_per_second}, {"clips", list}});
}

std::vector<ManifestEntry> read_manifest(const std::filesystem::path& folder) {
  const std::string path = utf8_of(folder / manifest_name);
  std::error_code ignored;
  if (!std::filesystem::exists(path_of(path), ignored))
    fail(ErrorCode::bad_input, "{} is a folder with no {}; `yuvgpu vectors` writes a suite", utf8_of(folder),
         manifest_name);
  constexpr std::size_t most_bytes = std::size_t{1} << 20U;
  io::InputFile file(path);
  const Bytes bytes = file.peek(most_bytes);
  if (bytes.size() == most_bytes)
    fail(ErrorCode::bad_input, "{} is longer than a manifest may be, which is 1 MiB", path);
  const auto limit_depth = [&](int depth, Json::parse_event_t /*event*/, const Json& /*parsed*/) {
    if (depth > 16) fail(ErrorCode::bad_input, "{} is nested too deeply for a manifest", path);
    return true;
  };
  try {
    const Json json = Json::parse(std::string(bytes.begin(), bytes.end()), limit_depth);
    if (json.at(version_key) != manifest_version)
      fail(ErrorCode::bad_input, "{} has the version {}, and this yuvgpu reads {}", path, json.at(version_key).dump(),
           manifest_version);
    std::vector<ManifestEntry> entries;
    for (const Json& clip : json.at("clips")) entries.push_back(entry_in(clip, path));
    if (entries.empty()) fail(ErrorCode::bad_input, "{} lists no clip", path);
    return entries;
  } catch (const Json::exception& error) {
    fail(ErrorCode::bad_input, "{} is not a suite's manifest: {}", path, printable(error.what()));
  }
}

}  // namespace yuvgpu::cli
