#include "tools/cli/captures.hpp"

#include <utility>

#include <filesystem>
#include <map>
#include <yuvgpu/reference.hpp>
#include <yuvgpu/video_frame.hpp>

#include "api/fast_converter.hpp"
#include "identify/signature.hpp"
#include "io/video_file.hpp"
#include "io/y4m.hpp"
#include "tools/common/frame_output.hpp"
#include "tools/common/rgb_reader.hpp"

namespace yuvgpu::cli {
namespace {

class RgbFile final : public Captures {
 public:
  RgbFile(io::InputFile file, const std::string& path, const CaptureOptions& options)
      : reader_(std::move(file), path, options.raw_format, options.format_flag, options.size,
                options.images_have_that_size) {}

  std::optional<RgbView> next() override { return reader_.next(); }
  [[nodiscard]] bool is_moving() const override { return false; }

 private:
  io::RgbReader reader_;
};

/// Turns a recording's frames into RGB, as their own description says.
class YuvDecoder {
 public:
  YuvDecoder(std::string name, const CaptureOptions& options) : name_(std::move(name)), on_note_(options.on_note) {}

  RgbView decode(const Frame& frame) {
    if (const auto on_note = std::exchange(on_note_, nullptr)) {
      on_note(
          fmt::format("{} holds YUV, which is converted as its own tags say; what it has lost counts as error, so "
                      "--min-psnr suits it",
                      name_));
    }
    const Options options = frame.description().options();
    if (!fast_) return image_.emplace(Reference(frame, options, RgbFormat::rgba16).image());
    const Size size = output_size(options, frame.layout().size());
    if (!image_ || image_->size() != size) image_.emplace(RgbFormat::rgba16, size);
    fast_(frame, image_->mutable_view(), options);
    return *image_;
  }

 private:
  std::string name_;
  std::function<void(const std::string&)> on_note_;
  check::FastConverter fast_ = open_fast_converter();
  std::optional<RgbImage> image_;
};

[[noreturn]] void refuse_damaged(const io::InputFile& file, std::size_t number) {
  fail(ErrorCode::bad_input, "frame {} of {} is damaged", number, file.name());
}

/// JPEG or Y4M.
class YuvFile final : public Captures {
 public:
  YuvFile(io::InputFile file, bool is_y4m, const CaptureOptions& options)
      : file_(std::move(file)), is_y4m_(is_y4m), decoder_(file_.name(), options) {
    const io::InputOptions input{.paths = {file_.name()}};
    container_ = is_y4m ? io::open_y4m(file_, input) : io::open_jpeg(file_, input);
  }

  std::optional<RgbView> next() override {
    if (!container_->read(count_, io::Container::Use::keep)) return std::nullopt;
    if (container_->is_damaged) refuse_damaged(file_, count_);
    ++count_;
    return decoder_.decode(container_->frame().described(container_->source));
  }

  [[nodiscard]] bool is_moving() const override { return is_y4m_; }

 private:
  io::InputFile file_;
  bool is_y4m_;
  YuvDecoder decoder_;
  std::unique_ptr<io::Container> container_;
  std::size_t count_ = 0;
};

class Recording final : public Captures {
 public:
  Recording(io::InputFile file, const std::string& path, std::string_view kind, const CaptureOptions& options)
      : file_(std::move(file)), video_(file_, {.paths = {path}}, kind), decoder_(file_.name(), options) {}

  std::optional<RgbView> next() override {
    using Result = ffmpeg_module::Decoder::Result;
    const Result result = video_.advance();
    if (result == Result::end) return std::nullopt;
    if (result == Result::damaged) refuse_damaged(file_, count_);
    ++count_;
    const ffmpeg_module::RgbShape shape = video_->rgb_shape();
    if (shape.width == 0) return decode_yuv();
    image_.emplace(shape.is_deep ? RgbFormat::rgba16 : RgbFormat::rgba8, Size{shape.width, shape.height});
    video_->copy_rgb(image_->bytes().data());
    return *image_;
  }

  [[nodiscard]] bool is_moving() const override { return true; }

 private:
  RgbView decode_yuv() {
    try {
      return decoder_.decode(VideoFrame(video_->describe()).frame());
    } catch (const Error& error) {
      if (error.code() != ErrorCode::unsupported) throw;
      fail(ErrorCode::bad_input, "cannot read {}: {}", file_.name(), error.what());
    }
  }

  io::InputFile file_;
  io::VideoFile video_;
  YuvDecoder decoder_;
  std::optional<RgbImage> image_;
  std::size_t count_ = 0;
};

std::unique_ptr<Captures> open_capture(const std::string& path, const CaptureOptions& options) {
  io::InputFile file(path);
  // Pixels may start as another format does by chance, but then they fill whole frames.
  const bool fills_frames = file.length().value_or(1) % (area(options.size) * bytes_per_pixel(options.raw_format)) == 0;
  if (!fills_frames || !io::media_extension(path).empty()) {
    if (file.starts_with(io::y4m_magic)) return std::make_unique<YuvFile>(std::move(file), true, options);
    const Bytes start = file.peek(identify::signature_bytes, io::InputFile::Patience::brief);
    if (identify::kind_of_file(start) == "a JPEG image")
      return std::make_unique<YuvFile>(std::move(file), false, options);
    if (const std::string_view kind = identify::kind_of_video(start, path); !kind.empty())
      return std::make_unique<Recording>(std::move(file), path, kind, options);
  }
  return std::make_unique<RgbFile>(std::move(file), path, options);
}

class Sequence final : public Captures {
 public:
  Sequence(std::vector<std::string> paths, CaptureOptions options)
      : paths_(std::move(paths)), options_(std::move(options)) {}

  std::optional<RgbView> next() override {
    while (true) {
      if (const auto picture = current_ ? current_->next() : std::nullopt) return picture;
      if (opened_ == paths_.size()) return std::nullopt;
      current_ = open_capture(paths_[opened_++], options_);
      options_.on_note = nullptr;
    }
  }

  [[nodiscard]] bool is_moving() const override { return true; }

 private:
  std::vector<std::string> paths_;
  CaptureOptions options_;
  std::size_t opened_ = 0;
  std::unique_ptr<Captures> current_;
};

}  // namespace

CaptureFiles CaptureFiles::named(const std::string& name, const std::function<void(const std::string&)>& on_doubt) {
  std::error_code error;
  if (std::filesystem::exists(name, error)) return {{name}};
  const std::filesystem::path folder = std::filesystem::path(name).parent_path();
  const io::NamePattern pattern(std::filesystem::path(name).filename().string());
  if (!pattern.numbered()) return {{name}};

  std::map<std::size_t, std::string> found;
  for (const auto& entry : std::filesystem::directory_iterator(folder.empty() ? "." : folder, error)) {
    const std::filesystem::path file = entry.path().filename();
    if (const auto number = pattern.number_in(file.string())) found[*number] = (folder / file).string();
  }
  if (found.empty()) fail(ErrorCode::bad_input, "no file has a name like {}", name);
  CaptureFiles files{.is_sequence = true};
  std::size_t expected = found.begin()->first;
  for (const auto& [number, path] : found) {
    if (number != expected && on_doubt)
      on_doubt(fmt::format("{} is missing from the sequence", pattern.name(expected)));
    expected = number + 1;
    files.paths.push_back(path);
  }
  return files;
}

std::unique_ptr<Captures> open_captures(const CaptureFiles& files, const CaptureOptions& options) {
  if (files.is_sequence) return std::make_unique<Sequence>(files.paths, options);
  return open_capture(files.paths.front(), options);
}

}  // namespace yuvgpu::cli
