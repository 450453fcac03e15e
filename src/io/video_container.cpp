// MP4, Matroska and the other files that FFmpeg decodes for us, through a module that is loaded on first use.
#include <yuvgpu/video_frame.hpp>

#include "base/fail.hpp"
#include "io/video_file.hpp"

namespace yuvgpu::io {
namespace {

using ffmpeg_module::Decoder;

class VideoContainer final : public Container {
 public:
  VideoContainer(InputFile& file, InputOptions options, std::string_view kind)
      : file_(file), options_(std::move(options)), decoder_(file, options_, kind) {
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
    const Decoder::Result result = decoder_.advance();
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
  VideoFile decoder_;
  std::optional<VideoFrame> video_;
  std::size_t read_ahead_ = 0;  ///< Frames that were read to find the layout. All but the last of them are damaged.
  std::size_t decoded_ = 0;
  int warnings_ = 0;
};

}  // namespace

std::unique_ptr<Container> open_video(InputFile& file, const InputOptions& options, std::string_view kind) {
  return std::make_unique<VideoContainer>(file, options, kind);
}

}  // namespace yuvgpu::io
