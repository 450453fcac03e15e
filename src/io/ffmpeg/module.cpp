// The module that decodes video files with FFmpeg.
#include "base/compiler.hpp"
#include "io/ffmpeg/frame_sequence.hpp"

namespace yuvgpu::ffmpeg_module {
namespace {

class FileDecoder final : public decoder_module::Decoder {
 public:
  FileDecoder(decoder_module::ByteSource& source, const char* format)
      : source_(source), format_(format), can_skip_(source.length() >= 0) {
    frames_ = std::make_unique<FrameSequence>(source, format);
    if (const std::size_t dropped = frames_->dropped_at_start(); dropped > 0) {
      warning_ = "it does not start with a key frame, so the " + std::to_string(dropped) +
                 " frames before the first one are left out, and are not counted";
    }
  }

  Result advance() override {
    ++position_;
    return frames_->advance();
  }

  std::size_t skip(std::size_t most) override {
    const std::optional<std::size_t> passed = can_skip_ ? frames_->skip(most) : 0;
    if (!passed) decode_again_from_start();
    position_ += passed.value_or(0);
    return passed.value_or(0);
  }

  yuvgpu_video_description describe() override {
    const Demuxer& demuxer = frames_->demuxer();
    return yuvgpu_detail_av_describe_in_file(demuxer.stated(), frames_->frame(), &demuxer.stream());
  }

  std::string take_complaint() override { return frames_->take_complaint(); }

  std::string take_warning() override {
    if (!warning_.empty()) return std::exchange(warning_, {});
    if (frames_->demuxer().has_joined_video() && !std::exchange(has_named_other_video_, true))
      return "another video stream comes before, after or amid this one, as when recordings with different PIDs are "
             "joined, "
             "and it is not read";
    const char* text = yuvgpu_ffmpeg_file_take_warning(frames_->demuxer().stated());
    return text != nullptr ? text : "";
  }

  [[nodiscard]] double frames_per_second() const override { return frames_->demuxer().frames_per_second(); }
  [[nodiscard]] std::int64_t frame_count() const override { return frames_->demuxer().frame_count(); }

 private:
  void decode_again_from_start() {
    can_skip_ = false;
    if (!source_.seek(0)) throw std::runtime_error("it cannot be read again from its start");
    const int warnings_taken = frames_->demuxer().stated()->warnings_taken;
    frames_ = std::make_unique<FrameSequence>(source_, format_);
    frames_->demuxer().stated()->warnings_taken = warnings_taken;
    for (std::size_t frame = 0; frame < position_; ++frame) {
      if (frames_->advance() == Result::damaged) continue;
      // The adapter learns from the frames that it describes.
      const yuvgpu_video_description description = describe();
      description.release(description.source);
    }
    frames_->take_complaint();
  }

  decoder_module::ByteSource& source_;
  const char* format_;
  bool can_skip_;
  std::unique_ptr<FrameSequence> frames_;
  std::size_t position_ = 0;
  std::string warning_;
  bool has_named_other_video_ = false;
};

}  // namespace

YUVGPU_MODULE_ENTRY decoder_module::Decoder* yuvgpu_decoder_module_open(decoder_module::ByteSource& source,
                                                                        const char* format) {
  Log::listen();
  return new FileDecoder(source, format);
}

}  // namespace yuvgpu::ffmpeg_module
