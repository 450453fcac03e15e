#include "io/video_file.hpp"

#include <algorithm>
#include <filesystem>

#include "base/numbers.hpp"
#include "base/paths.hpp"
#include "identify/signature.hpp"
#include "os/library.hpp"
#include "os/program.hpp"

namespace yuvgpu::io {
namespace {

/// The module lies in the same place relative to our programs wherever they are installed.
std::vector<std::filesystem::path> module_folders(const std::string& given) {
  if (!given.empty()) return {path_of(given)};
  const std::filesystem::path programs = os::program_path().parent_path();
  return {programs / YUVGPU_INSTALLED_MODULES, programs / YUVGPU_BUILT_MODULES};
}

struct ModuleNames {
  const char* file;
  const char* library;
};

ModuleNames names_of(Module module) {
  constexpr std::array<ModuleNames, 3> names{
      {{"yuvgpu-ffmpeg", "libavformat"}, {"yuvgpu-avif", "libavif"}, {"yuvgpu-heif", "libheif"}}};
  return names.at(to_size(module));
}

decoder_module::Open* load_opener(Module module, const InputOptions& options, std::string& reason) {
  return reinterpret_cast<decoder_module::Open*>(
      load_from_module(module, decoder_module::open_symbol, options.module_folder, reason));
}

decoder_module::Open& ffmpeg_opener(const InputFile& file, const InputOptions& options, std::string_view kind) {
  std::string reason;
  if (decoder_module::Open* open = load_opener(Module::ffmpeg, options, reason)) return *open;
  std::string message =
      fmt::format("{} is {}, and the module that decodes video cannot be loaded ({})", file.name(), kind, reason);
  if (options.spelling.is_flags()) message += "; " + identify::advice_to_pipe(options.paths.front());
  throw MissingDecoder(message);
}

decoder_module::Open& heif_opener(const InputFile& file, const InputOptions& options) {
  std::string reason;
  if (decoder_module::Open* open = load_opener(Module::heif, options, reason)) return *open;
  fail(ErrorCode::bad_input, "{} is {}, and the module that decodes it with libheif cannot be loaded ({})", file.name(),
       identify::heif_file, reason);
}

bool is_avif_animation(InputFile& file) {
  constexpr std::string_view brand = "ftypavis";
  const Bytes start = file.peek(4 + brand.size());
  return std::string_view(reinterpret_cast<const char*>(start.data()), start.size()).ends_with(brand);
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

}  // namespace

void* load_from_module(Module module, const char* symbol, const std::string& folder, std::string& reason) {
  std::error_code ignored;
  reason = fmt::format("it was left out of this build, which needs {}'s headers for it", names_of(module).library);
  for (const std::filesystem::path& place : module_folders(folder)) {
    const std::filesystem::path path = place / (std::string(names_of(module).file) + YUVGPU_MODULE_SUFFIX);
    if (!std::filesystem::exists(path, ignored)) continue;
    if (void* function = os::load_function(utf8_of(path).c_str(), symbol)) return function;
    reason = os::loading_error();
  }
  return nullptr;
}

class VideoFile::FileSource final : public decoder_module::ByteSource {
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

  /// Calls into the module. What reading threw, such as an interruption, comes before what the module makes of that.
  template <class Call>
  auto guard(const Call& call) const {
    try {
      auto result = call();
      if (!failure_) return result;
    } catch (const std::runtime_error& error) {
      if (!failure_) fail(ErrorCode::bad_input, "cannot decode {}: {}", file_.name(), error.what());
    }
    std::rethrow_exception(failure_);
  }

 private:
  InputFile& file_;
  std::size_t start_;
  std::exception_ptr failure_;
};

VideoFile::VideoFile(InputFile& file, const InputOptions& options, std::string_view kind) {
  if (!file.can_seek() && needs_seeking(file)) file.move_to_temporary_file();
  bytes_ = std::make_unique<FileSource>(file);
  if (kind == identify::avif_file && open_with_libavif(file, options)) return;
  open(kind == identify::heif_file ? heif_opener(file, options) : ffmpeg_opener(file, options, kind),
       identify::demuxer_for(kind));
}

void VideoFile::open(decoder_module::Open& opener, const char* format) {
  decoder_ = bytes_->guard([&] { return std::unique_ptr<decoder_module::Decoder>(opener(*bytes_, format)); });
}

bool VideoFile::open_with_libavif(InputFile& file, const InputOptions& options) {
  // Older releases refuse an animation that has sound, which to FFmpeg is a video like any other.
  const bool may_try_ffmpeg = file.can_seek() && is_avif_animation(file);
  std::string reason;
  try {
    if (decoder_module::Open* opener = load_opener(Module::avif, options, reason)) {
      open(*opener, nullptr);
      return true;
    }
    reason = fmt::format("the module that decodes AVIF with libavif cannot be loaded ({})", reason);
  } catch (const Error& error) {
    if (error.code() != ErrorCode::bad_input || !may_try_ffmpeg || !bytes_->seek(0)) throw;
    reason = error.what();
  }
  if (options.on_doubt)
    options.on_doubt(
        reason + ". FFmpeg stands in for libavif, and may miss a grid, rotation, mirror, crop, alpha or ICC profile");
  return false;
}

VideoFile::~VideoFile() = default;

decoder_module::Decoder::Result VideoFile::advance() {
  return bytes_->guard([&] { return decoder_->advance(); });
}

std::size_t VideoFile::skip(std::size_t most) {
  return bytes_->guard([&] { return decoder_->skip(most); });
}

}  // namespace yuvgpu::io
