// MP4, Matroska and the other files that FFmpeg decodes for us, through a module that is loaded on first use.
#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <yuvgpu/video_frame.hpp>

#include "base/fail.hpp"
#include "base/numbers.hpp"
#include "identify/signature.hpp"
#include "io/container.hpp"
#include "io/ffmpeg/module.hpp"
#include "os/library.hpp"

namespace yuvgpu::io {
namespace {

using ffmpeg_module::Decoder;

/// The module lies in the same place relative to our programs wherever they are installed.
std::vector<std::filesystem::path> module_folders(const InputOptions& options) {
  if (!options.module_folder.empty()) return {options.module_folder};
  std::error_code ignored;
  const std::filesystem::path programs = std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
  return {programs / YUVGPU_INSTALLED_MODULES, programs / YUVGPU_BUILT_MODULES};
}

/// It stays loaded.
ffmpeg_module::Open& load_module(const InputFile& file, const InputOptions& options, std::string_view kind) {
  std::error_code ignored;
  std::string reason = "it was left out of this build, which needs libavformat's headers for it";
  for (const std::filesystem::path& folder : module_folders(options)) {
    const std::filesystem::path path = folder / YUVGPU_FFMPEG_MODULE;
    if (!std::filesystem::exists(path, ignored)) continue;
    if (void* open = os::load_function(path.c_str(), ffmpeg_module::open_symbol))
      return *reinterpret_cast<ffmpeg_module::Open*>(open);
    reason = os::loading_error();
  }
  std::string message =
      fmt::format("{} is {}, and the module that decodes video cannot be loaded ({})", file.name(), kind, reason);
  if (options.spelling.is_flags()) message += "; " + identify::advice_to_pipe(options.paths.front());
  throw MissingDecoder(message);
}

/// Whether this is an MP4 whose pictures come before their index, which cannot be decoded from start to end.
bool needs_seeking(InputFile& file) {
  constexpr std::size_t header_bytes = 8;
  constexpr std::size_t furthest = 65536;
  for (std::size_t start = 0; start < furthest;) {
    const Bytes bytes = file.peek(start + header_bytes);
    if (bytes.size() < start + header_bytes) break;
    const std::string_view box(reinterpret_cast<const char*>(&bytes[start + 4]), 4);
    if (box != "ftyp" && box != "free" && box != "wide" && box != "skip") return box == "mdat" || box == "meta";
    std::size_t length = 0;
    for (const std::uint8_t byte : bytes.subspan(start, 4)) length = length << 8U | byte;
    start += std::clamp(length, header_bytes, furthest);
  }
  return false;
}

class FileSource final : public ffmpeg_module::ByteSource {
 public:
  explicit FileSource(InputFile& file) : file_(file), start_(file.position()) {}

  int read(std::uint8_t* bytes, int count) noexcept override {
    try {
      const Bytes next = file_.peek_more(0, to_size(count));
      std::ranges::copy(next, bytes);
      return static_cast<int>(file_.skip(next.size()));
    } catch (...) {
      failure_ = std::current_exception();
      return -1;
    }
  }

  [[nodiscard]] std::int64_t length() const noexcept override {
    return file_.can_seek() ? static_cast<std::int64_t>(file_.length().value_or(start_) - start_) : -1;
  }

  bool seek(std::int64_t position) noexcept override {
    return position >= 0 && file_.seek(start_ + static_cast<std::size_t>(position));
  }

  /// Throws what reading threw, such as an interruption.
  void check() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  InputFile& file_;
  std::size_t start_;
  std::exception_ptr failure_;
};

class VideoContainer final : public Container {
 public:
  VideoContainer(InputFile& file, InputOptions options, ffmpeg_module::Open& open, const char* format)
      : file_(file), options_(std::move(options)), bytes_(file) {
    std::string problem;
    decoder_.reset(open(bytes_, format, problem));
    bytes_.check();
    if (!decoder_) fail(ErrorCode::bad_input, "cannot decode {}: {}", file.name(), problem);
    while (!video_) {
      if (!advance(Use::keep)) fail(ErrorCode::bad_input, "{} holds no whole frame", file.name());
      ++read_ahead_;
    }
    if (options_.on_note && (options_.format || options_.size))
      options_.on_note(fmt::format("{} states its own format and size", file.name()));
  }

  bool read(std::size_t /*number*/, Use use) override {
    if (read_ahead_ == 0) return advance(use);
    is_damaged = --read_ahead_ != 0;
    return true;
  }

  [[nodiscard]] Frame frame() const override { return video_.value().frame(); }
  [[nodiscard]] std::optional<std::size_t> frame_position() const override { return std::nullopt; }

  [[nodiscard]] std::optional<std::size_t> total_frames() const override {
    const std::int64_t count = decoder_->frame_count();
    return count > 0 ? std::optional(static_cast<std::size_t>(count)) : std::nullopt;
  }

 private:
  bool advance(Use use) {
    const Decoder::Result result = decoder_->advance();
    bytes_.check();
    report(decoder_->take_complaint());
    is_damaged = result == Decoder::Result::damaged;
    if (result == Decoder::Result::frame) take_frame(use);
    ++decoded_;
    return result != Decoder::Result::end;
  }

  void report(const std::string& complaint) {
    constexpr int most_warnings = 5;
    if (complaint.empty() || !options_.on_doubt || warnings_++ >= most_warnings) return;
    options_.on_doubt(fmt::format("{} is damaged or cut short near frame {}: {}", file_.name(), decoded_, complaint));
  }

  /// A frame that is skipped is described too, since it may state the peak for those after it.
  void take_frame(Use use) {
    try {
      video_.emplace(decoder_->describe());
    } catch (const Error& error) {
      if (error.code() != ErrorCode::unsupported) throw;
      if (use == Use::skip) return;
      fail(ErrorCode::bad_input, "cannot convert {}: {}", file_.name(), error.what());
    }
    layout = video_->layout();
    // Streams state their peak only now and then, and it holds until they state another.
    const Property<double> peak = source.peak;
    source = {video_->description()};
    if (!source.peak.stated) source.peak = peak;
    if (decoder_->frames_per_second() > 0) source.frames_per_second = decoder_->frames_per_second();
  }

  InputFile& file_;
  InputOptions options_;
  FileSource bytes_;
  std::unique_ptr<Decoder> decoder_;
  std::optional<VideoFrame> video_;
  std::size_t read_ahead_ = 0;  ///< Frames that were read to find the layout. All but the last of them are damaged.
  std::size_t decoded_ = 0;
  int warnings_ = 0;
};

}  // namespace

std::unique_ptr<Container> open_video(InputFile& file, const InputOptions& options, std::string_view kind) {
  ffmpeg_module::Open& open = load_module(file, options, kind);
  if (!file.can_seek() && needs_seeking(file)) file.move_to_temporary_file();
  // FFmpeg takes a transport stream of only a few packets for the bare stream inside it.
  return std::make_unique<VideoContainer>(file, options, open, kind == identify::transport_stream ? "mpegts" : nullptr);
}

}  // namespace yuvgpu::io
