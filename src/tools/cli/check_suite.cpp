#include "tools/cli/check_suite.hpp"

#include <fmt/ranges.h>

#include <set>

#include "base/paths.hpp"
#include "base/text.hpp"
#include "io/interrupt.hpp"
#include "tools/cli/check_clip.hpp"
#include "tools/cli/manifest.hpp"
#include "tools/cli/progress.hpp"
#include "tools/common/output_file.hpp"

namespace yuvgpu::cli {
namespace {

namespace fs = std::filesystem;

constexpr options::Spelling flag_for = options::Spelling::flags();

void refuse_flags_for_one_clip(const Arguments& arguments) {
  if (arguments.operands.size() > 1) refuse("a suite is one folder");
  if (arguments.has("--source")) refuse("a suite tests conversions to RGB, so it needs --against");
  if (arguments.has("--diff")) refuse("--diff is for one clip; for a suite, --html shows each failure");
  for (const options::Row& row : options::table()) {
    const std::string flag = flag_for(row.id);
    if (describes_suite_clips(row.name) && arguments.has(flag))
      refuse("the suite's manifest describes each clip, so {} is not taken", flag);
  }
}

bool fits(const ManifestEntry& entry, std::string_view word) {
  return entry.name == word || entry.group == word || entry.files.contains(std::string(word));
}

/// The words of --only or --except, each of which fits some clip.
std::vector<std::string> words_of(const Arguments& arguments, const char* flag,
                                  const std::vector<ManifestEntry>& entries) {
  const std::optional<std::string> list = arguments.get(flag);
  if (!list) return {};
  std::vector<std::string> words;
  for (const std::string_view word : split(*list, ",")) {
    words.emplace_back(word);
    if (std::ranges::any_of(entries, [&](const ManifestEntry& entry) { return fits(entry, word); })) continue;
    std::set<std::string> known;
    for (const ManifestEntry& entry : entries) {
      known.insert(printable(entry.group));
      for (const auto& [kind, file] : entry.files) known.insert(printable(kind));
    }
    refuse("{} takes the names of clips, and any of {}; not '{}'", flag, fmt::join(known, ", "), word);
  }
  return words;
}

std::vector<ManifestEntry> selected(std::vector<ManifestEntry> entries, const Arguments& arguments) {
  const std::vector<std::string> wanted = words_of(arguments, "--only", entries);
  const std::vector<std::string> unwanted = words_of(arguments, "--except", entries);
  std::erase_if(entries, [&](const ManifestEntry& entry) {
    const auto names_it = [&](const std::string& word) { return fits(entry, word); };
    return (!wanted.empty() && std::ranges::none_of(wanted, names_it)) || std::ranges::any_of(unwanted, names_it);
  });
  if (entries.empty()) refuse("--except leaves no clip to check");
  return entries;
}

/// The RGB format that a raw file's extension names, as .rgb and .bgra do. Empty if it names none.
std::string raw_format_of(const std::string& extension) {
  constexpr std::array<std::string_view, 4> short_names{".rgb", ".rgba", ".bgr", ".bgra"};
  if (std::ranges::find(short_names, extension) != short_names.end()) return extension.substr(1) + "8";
  // A capture that has lost its colour must not pass by its name alone.
  for (const RgbFormat format : all<RgbFormat>()) {
    if (format != RgbFormat::grey8 && extension == fmt::format(".{}", name(format))) return extension.substr(1);
  }
  return "";
}

bool may_be_capture(const fs::path& file) {
  const std::string extension = utf8_of(file.extension());
  return extension == ".raw" || !raw_format_of(extension).empty() || !io::media_extension(extension).empty();
}

/// The files in a folder that are named NAME.EXT or NAME-NUMBER.EXT, and those in its folder NAME whose names end in a
/// number. There is one entry for each form and extension.
std::vector<CaptureFiles> captures_of(const fs::path& folder, const std::string& name) {
  std::vector<CaptureFiles> found;
  std::map<fs::path, std::map<std::size_t, std::string>> sequences;
  std::error_code ignored;
  for (const fs::path& place : {folder, folder / path_of(name)}) {
    for (const fs::directory_entry& listed : fs::directory_iterator(place, ignored)) {
      const fs::path& file = listed.path();
      if (!may_be_capture(file)) continue;
      const std::string stem = utf8_of(file.stem());
      const std::size_t digits_start = stem.find_last_not_of("0123456789") + 1;
      const std::string before = stem.substr(0, digits_start);
      const auto number = whole_number<std::size_t>(std::string_view(stem).substr(digits_start));
      if (stem == name) {
        found.push_back({{utf8_of(file)}});
      } else if (number && (place != folder || before == name + "-" || before == name + "_")) {
        sequences[place / path_of(before + utf8_of(file.extension()))][*number] = utf8_of(file);
      }
    }
  }
  for (const auto& [form, files] : sequences) {
    CaptureFiles& sequence = found.emplace_back(CaptureFiles{.is_sequence = true});
    for (const auto& [number, path] : files) sequence.paths.push_back(path);
  }
  return found;
}

/// The command line that checks this clip alone.
Arguments arguments_for(const ManifestEntry& entry, const Arguments& given, const CaptureFiles& captures) {
  Arguments arguments = given;
  arguments.operands = {utf8_of(path_of(given.operands.front()) / path_of(entry.files.at("raw")))};
  for (const auto& [option, value] : entry.options) arguments.flags[flag_for(options::find_row(option)->id)] = value;
  if (given.has("--as-coded")) arguments.flags.erase("--rotate");
  const std::string raw_format = raw_format_of(utf8_of(path_of(captures.paths.front()).extension()));
  if (!raw_format.empty()) arguments.flags["--to"] = raw_format;
  arguments.flags["--quiet"] = "";
  return arguments;
}

CheckReport check_entry(const ManifestEntry& entry, const Arguments& arguments) {
  const std::string folder = arguments.get("--against").value();
  const std::vector<CaptureFiles> found = captures_of(path_of(folder), entry.name);
  CheckReport report{.gate = gate_of(arguments)};
  if (found.empty()) {
    report.obstacle = {"missing", fmt::format("{0} has no capture such as {1}.png, {1}-0.png, {1}.rgb or {1}.mkv",
                                              folder, entry.name)};
  } else if (found.size() > 1) {
    report.obstacle = {"ambiguous",
                       fmt::format("there are several captures: {} and {}", found[0].paths[0], found[1].paths[0])};
  } else {
    try {
      report = check_clip(arguments_for(entry, arguments, found.front()), found.front(), Purpose::picture,
                          Layout::from_manifest);
    } catch (const Error& error) {
      io::check_not_interrupted();
      if (error.code() != ErrorCode::bad_input) throw;
      report.obstacle = {"unreadable", error.what()};
    }
    report.capture = found.front().paths.front();
  }
  report.name = entry.name;
  return report;
}

}  // namespace

std::vector<CheckReport> check_suite(const Arguments& arguments) {
  refuse_flags_for_one_clip(arguments);
  const std::vector<ManifestEntry> entries = selected(read_manifest(path_of(arguments.operands.front())), arguments);
  std::error_code ignored;
  const std::string captures = arguments.get("--against").value();
  if (!fs::is_directory(path_of(captures), ignored))
    refuse("for a suite, --against is a folder of captures, and {} is not one", captures);
  if (fs::equivalent(path_of(captures), path_of(arguments.operands.front()), ignored))
    refuse("the captures need a folder apart from the suite's");

  Progress progress(!arguments.has("--quiet"), entries.size(), "clip");
  std::vector<CheckReport> reports;
  for (const ManifestEntry& entry : entries) {
    reports.push_back(check_entry(entry, arguments));
    progress.add_frame();
  }
  return reports;
}

}  // namespace yuvgpu::cli
