#include "tools/cli/captures.hpp"

#include <filesystem>
#include <map>
#include <utility>
#include <yuvgpu/reference.hpp>

#include "api/fast_converter.hpp"
#include "base/paths.hpp"
#include "identify/signature.hpp"
#include "io/container.hpp"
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
    const Options options = frame.description().options();
    const bool holds_rgb = options.matrix == Matrix::rgb;
    const RgbFormat format =
        holds_rgb && info(frame.layout().format()).depth == 8 ? RgbFormat::rgba8 : RgbFormat::rgba16;
    if (const auto on_note = std::exchange(on_note_, nullptr); on_note && !holds_rgb) {
      on_note(
          fmt::format("{} holds YUV, which is converted as its own tags say; what it has lost counts as error, so "
                      "--min-psnr suits it",
                      name_));
    }
    if (!fast_) return image_.emplace(Reference(frame, options, format).image());
    const Size size = output_size(options, frame.layout().size());
    if (!image_ || image_->size() != size || image_->format() != format) image_.emplace(format, size);
    fast_(frame, image_->mutable_view(), options);
    return *image_;
  }

 private:
  std::string name_;
  std::function<void(const std::string&)> on_note_;
  check::FastConverter fast_ = open_fast_converter();
  std::optional<RgbImage> image_;
};

using OpenContainer = std::function<std::unique_ptr<io::Container>(io::InputFile&, const io::InputOptions&)>;

/// JPEG, Y4M or a video file.
class Recording final : public Captures {
 public:
  Recording(io::InputFile file, const std::string& path, const OpenContainer& open, bool is_moving,
            const CaptureOptions& options)
      : file_(std::move(file)),
        is_moving_(is_moving),
        decoder_(file_.name(), options),
        container_(open(file_, {.paths = {path}, .on_doubt = options.on_doubt})) {}

  std::optional<RgbView> next() override {
    if (!container_->read(count_, io::Container::Use::keep)) return std::nullopt;
    if (container_->is_damaged) fail(ErrorCode::bad_input, "frame {} of {} is damaged", count_, file_.name());
    ++count_;
    return decoder_.decode(container_->frame().described(container_->source));
  }

  [[nodiscard]] bool is_moving() const override { return is_moving_; }

 private:
  io::InputFile file_;
  bool is_moving_;
  YuvDecoder decoder_;
  std::unique_ptr<io::Container> container_;
  std::size_t count_ = 0;
};

std::unique_ptr<Captures> open_capture(const std::string& path, const CaptureOptions& options) {
  io::InputFile file(path);
  // Pixels may start as another format does by chance, but then they fill whole frames.
  const bool fills_frames = file.length().value_or(1) % (area(options.size) * bytes_per_pixel(options.raw_format)) == 0;
  if (!fills_frames || !io::media_extension(path).empty()) {
    if (file.starts_with(io::y4m_magic))
      return std::make_unique<Recording>(std::move(file), path, io::open_y4m, true, options);
    const Bytes start = file.peek(identify::signature_bytes, io::InputFile::Patience::brief);
    if (identify::kind_of_file(start) == "a JPEG image")
      return std::make_unique<Recording>(std::move(file), path, io::open_jpeg, false, options);
    if (const std::string_view kind = identify::kind_of_video(start, path); !kind.empty()) {
      const auto open = [kind](io::InputFile& video, const io::InputOptions& input) {
        return io::open_video(video, input, kind);
      };
      return std::make_unique<Recording>(std::move(file), path, open, true, options);
    }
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
  if (std::filesystem::exists(path_of(name), error)) return {{name}};
  const std::filesystem::path folder = path_of(name).parent_path();
  const io::NamePattern pattern(utf8_of(path_of(name).filename()));
  if (!pattern.numbered()) return {{name}};

  std::map<std::size_t, std::string> found;
  for (const auto& entry : std::filesystem::directory_iterator(folder.empty() ? "." : folder, error)) {
    const std::filesystem::path file = entry.path().filename();
    if (const auto number = pattern.number_in(utf8_of(file))) found[*number] = utf8_of(folder / file);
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
