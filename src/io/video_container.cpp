// MP4, Matroska and the other files that a library decodes for us, through a module that is loaded on first use.
#include <utility>
#include <yuvgpu/video_frame.hpp>

#include "base/fail.hpp"
#include "io/video_file.hpp"

namespace yuvgpu::io {
namespace {

using decoder_module::Decoder;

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

  bool read(std::size_t number, Use use) override {
    bool has_frame = true;
    if (read_ahead_ == 0) {
      has_frame = advance(use);
    } else {
      is_damaged = --read_ahead_ != 0;
    }
    const bool is_sound = !is_damaged && !is_suspect;
    if (!has_frame || is_sound) {
      name_suspect_frames();
    } else if (!is_damaged && use == Use::keep) {
      add_suspect_frame(number);
    }
    return has_frame;
  }

  std::size_t pass_over(std::size_t most) override {
    if (read_ahead_ != 0) return 0;
    const std::size_t passed = decoder_.skip(most);
    decoded_ += passed;
    return passed;
  }

  void look_ahead(std::size_t /*next_number*/) override { name_suspect_frames(); }

  [[nodiscard]] Frame frame() const override { return video_.value().frame(); }
  [[nodiscard]] std::optional<std::size_t> frame_position() const override { return std::nullopt; }

  [[nodiscard]] std::optional<std::size_t> total_frames() const override {
    const std::int64_t count = decoder_->frame_count();
    return count > 0 ? std::optional(static_cast<std::size_t>(count)) : std::nullopt;
  }

  [[nodiscard]] bool estimates_total() const override { return true; }

 private:
  bool advance(Use use) {
    const Decoder::Result result = decoder_.advance();
    report(decoder_->take_complaint());
    is_damaged = result == Decoder::Result::damaged;
    is_suspect = result == Decoder::Result::suspect_frame;
    if (result == Decoder::Result::frame || is_suspect) take_frame(use);
    for (std::string text = decoder_->take_warning(); !text.empty(); text = decoder_->take_warning())
      warn(fmt::format("{}: {}", file_.name(), text));
    ++decoded_;
    return result != Decoder::Result::end;
  }

  void warn(const std::string& text) const {
    if (options_.on_doubt) options_.on_doubt(text);
  }

  void report(const std::string& complaint) {
    constexpr int most_warnings = 5;
    if (complaint.empty() || warnings_++ >= most_warnings) return;
    warn(fmt::format("{} is damaged or cut short near frame {}: {}", file_.name(), decoded_, complaint));
  }

  /// The first of a run is named at once, as the job may end with it.
  void add_suspect_frame(std::size_t number) {
    if (!suspect_frames_) {
      warn(fmt::format("frame {} of {} may be garbled by damage, and so may those after it, up to a key frame", number,
                       file_.name()));
    }
    suspect_frames_ = {suspect_frames_ ? suspect_frames_->first : number, number};
  }

  void name_suspect_frames() {
    const auto run = std::exchange(suspect_frames_, std::nullopt);
    if (run && run->second > run->first)
      warn(fmt::format("frames {} to {} of {} may be garbled", run->first, run->second, file_.name()));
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
  std::optional<std::pair<std::size_t, std::size_t>> suspect_frames_;  ///< The first and the last so far.
};

}  // namespace

std::unique_ptr<Container> open_video(InputFile& file, const InputOptions& options, std::string_view kind) {
  return std::make_unique<VideoContainer>(file, options, kind);
}

}  // namespace yuvgpu::io
