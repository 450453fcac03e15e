#include <yuvgpu/check/pattern.hpp>
#include <yuvgpu/reference.hpp>

#include "base/numbers.hpp"
#include "base/paths.hpp"
#include "colour/standards.hpp"
#include "format/storage.hpp"
#include "io/ffmpeg/encoder.hpp"
#include "io/interrupt.hpp"
#include "io/video_file.hpp"
#include "io/y4m.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/ffmpeg_names.hpp"
#include "tools/cli/manifest.hpp"
#include "tools/common/output_file.hpp"

namespace yuvgpu::cli {
namespace {

using FileBytes = std::vector<std::uint8_t>;

/// The picture that the clip's rotation turns into this one, which is square.
YuvImage before_rotation(const Frame& upright, const Options& clip) {
  const Options encoding{clip.matrix, clip.range, clip.siting};
  Options turned_back = encoding;
  turned_back.rotation = static_cast<Rotation>(4 - static_cast<int>(clip.rotation));
  YuvImage stored(upright.layout());
  reference_to_yuv(Reference(upright, turned_back, RgbFormat::rgba16).image(), stored.mutable_frame(), encoding);
  return stored;
}

/// The frames back to back, each after `prefix`.
FileBytes frames_of(const SuiteClip& clip, const FrameLayout& layout, std::string_view prefix = "") {
  constexpr std::uint8_t junk = 0xe1;
  const Options& options = clip.options;
  FileBytes bytes;
  for (int frame = 0; frame < suite_frames; ++frame) {
    const bool has_padding = layout != FrameLayout(layout.format(), layout.size());
    const check::Pattern card(layout, {check::PatternKind::card, frame, has_padding ? junk : std::uint8_t{0},
                                       options.matrix, options.range, options.siting, options.transfer});
    std::optional<YuvImage> turned;
    if (options.rotation != Rotation::none) turned = before_rotation(card.frame(), options);
    const Bytes samples = (turned ? turned->frame() : card.frame()).buffer(0);
    bytes.insert(bytes.end(), prefix.begin(), prefix.end());
    bytes.insert(bytes.end(), samples.begin(), samples.end());
  }
  return bytes;
}

/// The format in which files and codecs hold the same samples.
Format planar_form_of(Format format) {
  const FormatInfo& own = info(format);
  for (const Format planar :
       {Format::yuv420, Format::yuv422p, Format::yuv444m, Format::yuv411p, Format::yuv410, Format::yuv420p10}) {
    if (info(planar).chroma_block == own.chroma_block && info(planar).depth == own.depth) return planar;
  }
  return format;
}

/// Padding and sequential fields exist only in memory.
bool is_raw_only(const SuiteClip& clip) { return clip.padding.strides[0] != 0 || clip.options.field == Field::seq_tb; }

/// Empty if Y4M cannot say what the clip is about.
std::optional<FileBytes> as_y4m(const SuiteClip& clip) {
  const Options& options = clip.options;
  if (is_raw_only(clip) || options.rotation != Rotation::none || is_hdr(options.transfer)) return std::nullopt;
  const FrameLayout planar(planar_form_of(clip.format), clip.size);
  std::string header;
  try {
    header = io::y4m_header(planar.format(), clip.size, options, {suite_frames_per_second, 1});
  } catch (const Error&) {
    return std::nullopt;  // It has no tag for this subsampling and siting.
  }
  FileBytes bytes = frames_of(clip, planar, "FRAME\n");
  bytes.insert(bytes.begin(), header.begin(), header.end());
  return bytes;
}

/// Matroska has no tag for chroma at the bottom of its block.
bool fits_video_file(const SuiteClip& clip) {
  return !is_raw_only(clip) && clip.options.siting != Siting::bottom && clip.options.siting != Siting::bottom_left;
}

/// FFmpeg 5 keeps a rotation only in QuickTime files, where players know uncompressed UYVY and not FFV1.
bool needs_quicktime(const SuiteClip& clip) { return clip.options.rotation != Rotation::none; }

const char* ffmpeg_transfer(const Options& options) {
  if (is_xvycc(options.matrix)) return "iec61966-2-4";
  if (options.transfer == Transfer::pq) return "smpte2084";
  return options.transfer == Transfer::hlg ? "arib-std-b67" : "bt709";
}

FileBytes as_video(const SuiteClip& clip, ffmpeg_module::Encode& encode) {
  // These are in the order of our enum.
  constexpr std::array sitings{"center", "left", "topleft", "top", "bottomleft", "bottom"};
  const Options& options = clip.options;
  const Format format = needs_quicktime(clip) ? clip.format : planar_form_of(clip.format);
  const FileBytes frames = frames_of(clip, {format, clip.size});
  FileBytes file;
  std::string problem;
  encode({.container = needs_quicktime(clip) ? "mov" : "matroska",
          .codec = needs_quicktime(clip) ? "rawvideo" : "ffv1",
          .pixel_format = info(format).ffmpeg_name.data(),
          .width = clip.size.width,
          .height = clip.size.height,
          .frames_per_second = suite_frames_per_second,
          .matrix = ffmpeg_name_of(options.matrix),
          .range = options.range == Range::full ? "pc" : "tv",
          .siting = sitings.at(to_size(options.siting)),
          .primaries = options.primaries == Primaries::bt2020 ? "bt2020" : "bt709",
          .transfer = ffmpeg_transfer(options),
          .is_interlaced = options.field != Field::none,
          .is_top_field_first = options.field_order == FieldOrder::top,
          .clockwise_degrees = 90 * static_cast<int>(options.rotation),
          .frames = frames},
         file, problem);
  if (!problem.empty()) fail(ErrorCode::io, "cannot encode {}: {}", clip.name, problem);
  return file;
}

void make_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) refuse("cannot make the folder {}: {}", utf8_of(folder), error.message());
  if (!std::filesystem::exists(folder / manifest_name, error)) return;
  try {
    read_manifest(folder);
  } catch (const Error& other) {
    refuse("nothing is written, since {}", other.what());
  }
}

Exit run_vectors(const Arguments& arguments) {
  const std::filesystem::path folder = path_of(arguments.get("--output").value());
  if (folder == "-") refuse("a suite is a folder of files, and cannot go to standard output");
  make_folder(folder);
  std::string reason;
  auto* encode = reinterpret_cast<ffmpeg_module::Encode*>(
      io::load_from_module(io::Module::ffmpeg, ffmpeg_module::encode_symbol, "", reason));
  if (encode == nullptr)
    say(fmt::format("warning: there will be no video files, since the module for FFmpeg cannot be loaded ({})",
                    reason));

  std::vector<WrittenClip> written;
  for (const SuiteClip& clip : suite_clips()) {
    io::check_not_interrupted();
    auto& files = written.emplace_back(WrittenClip{clip, {}}).files;
    const auto write = [&](const char* kind, const char* extension, const FileBytes& bytes) {
      files[kind] = clip.name + extension;
      io::write_file(utf8_of(folder / files[kind]), bytes);
    };
    write("raw", ".yuv", frames_of(clip, clip.layout()));
    if (const auto y4m = as_y4m(clip)) write("y4m", ".y4m", *y4m);
    if (encode != nullptr && fits_video_file(clip))
      write("video", needs_quicktime(clip) ? ".mov" : ".mkv", as_video(clip, *encode));
  }
  io::write_file(utf8_of(folder / manifest_name), io::as_bytes(manifest_text(written)));
  if (!arguments.has("--quiet"))
    say(fmt::format("{} clips of {} frames; {} lists them", written.size(), suite_frames,
                    utf8_of(folder / manifest_name)));
  return Exit::done;
}

}  // namespace

Subcommand vectors_command() {
  return {{"vectors",
           "Write a suite of test clips, for `check` to qualify a converter or a player with",
           {},
           Flags{output_flag("The folder, which is made if need be"), flag_of(option::quiet)},
           {"yuvgpu vectors -o suite/", "yuvgpu check suite/ --against captures/"}},
          run_vectors};
}

}  // namespace yuvgpu::cli
