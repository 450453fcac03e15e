#include <deque>
#include <filesystem>
#include <yuvgpu/v4l2/camera.hpp>
#include <yuvgpu/yuvgpu.hpp>

#include "base/numbers.hpp"
#include "base/paths.hpp"
#include "io/field_order_check.hpp"
#include "io/interrupt.hpp"
#include "options/values.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/converter.hpp"
#include "tools/cli/json.hpp"
#include "tools/cli/progress.hpp"
#include "tools/common/camera_flags.hpp"
#include "tools/common/rgb_writer.hpp"

namespace yuvgpu::cli {
namespace {

#if YUVGPU_HAS_V4L2

constexpr std::chrono::seconds patience{20};
constexpr std::chrono::seconds warm_up_time{1};

class Capture {
 public:
  explicit Capture(const Arguments& arguments)
      : settings_(given_in(arguments), purpose_of_file(*arguments.get("--output"), Purpose::photo)),
        asked_(camera_options(arguments)),
        device_(headless_options(arguments)),
        quiet_(arguments.has("--quiet")),
        writer_(*arguments.get("--output"), rgb_format(arguments), {}),
        limit_(writer_.takes_one_frame() ? 1 : input_options(arguments).frames),
        yuv_file_(open_yuv_file(arguments)),
        converter_(open_converter(device_, quiet_)),
        camera_(arguments.operands.front(), asked_),
        progress_(!quiet_, limit_),
        warms_up_(writer_.takes_one_frame() && !arguments.has("--skip")) {}

  /// However it ends, the frames that were taken are written.
  void run() {
    if (warms_up_) warm_up();
    try {
      while (!io::interrupted() && limit_ != taken_) step();
    } catch (const Error&) {
      if (!writing_) write_until(0);
      throw;
    }
    write_until(0);
    writer_.close();
    if (yuv_file_) yuv_file_->close();
    if (limit_ > written_) fail(ErrorCode::io, "interrupted after {} of {} frames", written_, *limit_);
  }

  [[nodiscard]] CaptureReport report() const {
    const v4l2::CameraCounts counts = camera_.counts();
    const std::uint64_t damaged = counts.damaged - before_.damaged;
    return {written_,
            counts.dropped - before_.dropped + damaged,
            damaged,
            import_status(),
            converter_.bytes_copied(),
            camera_.mode(),
            delays_};
  }

 private:
  /// A camera's first frames are dark, or green, until it has found its exposure.
  void warm_up() {
    const auto end = std::chrono::steady_clock::now() + patience;
    std::optional<std::chrono::steady_clock::time_point> first;
    while (!io::interrupted() && std::chrono::steady_clock::now() < (first ? *first + warm_up_time : end)) {
      const auto frame = camera_.next(std::chrono::milliseconds(50));
      if (!frame) continue;
      if (!first) first = std::chrono::steady_clock::now();
      // The adaptive deinterlacer needs the frames before the photo.
      const Options options = settings_.options(frame->description());
      if (options.deinterlace == Deinterlace::adaptive) converter_.convert(*frame, options);
    }
    before_ = camera_.counts();
  }

  [[nodiscard]] ImportStatus import_status() const {
    const std::string& reason = camera_.mode().copy_reason;
    return reason.empty() ? converter_.import_status() : ImportStatus{ImportMode::copy, reason};
  }

  static std::optional<io::FrameOutput> open_yuv_file(const Arguments& arguments) {
    const auto path = arguments.get("--save-yuv");
    if (!path) return std::nullopt;
    const std::string output = *arguments.get("--output");
    io::check_extension(*path, ".yuv");
    io::check_not_input(*path, {output});
    std::error_code ignored;
    const auto real = [&](const std::string& name) {
      return std::filesystem::weakly_canonical(std::filesystem::absolute(path_of(name)), ignored);
    };
    if (real(*path) == real(output) && !os::is_null_device(output))
      refuse("--save-yuv and --output both name {}", output);
    return io::FrameOutput(*path, {});
  }

  /// At worst, skipped frames come one a second.
  [[nodiscard]] std::chrono::seconds skipping_time() const { return std::chrono::seconds(size_ ? 0 : asked_.skip); }

  void step() {
    // While the camera has nothing new, finish what is in flight instead of waiting.
    auto frame = camera_.next(std::chrono::milliseconds(held_.empty() ? 200 : 0));
    if (frame) {
      submit(std::move(*frame));
      write_until(static_cast<std::size_t>(converter_.max_in_flight() - 1));
    } else if (!held_.empty()) {
      write_until(0);
    } else if (std::chrono::steady_clock::now() - last_active_ > patience + skipping_time()) {
      fail(ErrorCode::device_failure, "{} has sent no whole frame for {} seconds", camera_.info().path,
           patience.count());
    } else {
      return;
    }
    last_active_ = std::chrono::steady_clock::now();
  }

  void submit(v4l2::CapturedFrame frame) {
    const Size size = frame.layout().size();
    const bool resized = size_ && size != *size_;
    if (resized && (writer_.is_one_raw_file() || (yuv_file_ && !yuv_file_->numbered()))) {
      fail(ErrorCode::io, "the source changed from {}x{} to {}x{}, which raw output cannot follow", size_->width,
           size_->height, size.width, size.height);
    }
    if (std::exchange(generation_, frame.generation()) != frame.generation()) converter_.forget_imports();
    const io::SourceInfo source{frame.description()};
    if (!frame.dmabuf() && !device_.import.allow_copy)
      fail(ErrorCode::unsupported, "{} gives no DMA-BUFs: {}", camera_.info().path, camera_.mode().copy_reason);
    Options options = settings_.options(source);
    if (options.deinterlace != Deinterlace::off) {
      if (const auto warning = field_order_.add(frame.frame(), options)) say("warning: " + *warning);
    }

    // At frame rate, every other single field is converted only for the deinterlacer to remember.
    const bool is_dropped = options.single_field && options.deinterlace != Deinterlace::off &&
                            !settings_.is_at_field_rate() && options.field_order == FieldOrder::top;
    const int pictures = writer_.takes_one_frame() ? 1 : settings_.pictures_in_frame(options);
    const io::ImageTags tags =
        io::tags_of(options, settings_.overridden(source), size, settings_.pixel_aspect(size, source));
    const auto kept = std::make_shared<v4l2::CapturedFrame>(std::move(frame));
    for (int picture = 0; picture < pictures; ++picture) {
      write_until(to_size(converter_.max_in_flight() - 1));
      options.second_field = picture == 1;
      converter_.submit(*kept, options, writer_.format());
      held_.push_back({kept, tags, is_dropped, picture + 1 == pictures});
    }
    if (!is_dropped) ++taken_;
    if (!quiet_ && (!size_ || resized)) announce(kept->layout(), source);
    if (!size_) warn_about(settings_, source, quiet_);
    size_ = size;
  }

  void announce(const FrameLayout& layout, const io::SourceInfo& source) const {
    const ImportStatus import = import_status();
    const bool as_asked = asked_.size.value_or(layout.size()) == layout.size() &&
                          asked_.format.value_or(layout.format()) == layout.format();
    const std::string advice = settings::advice_on(camera_.info(), camera_.mode(), asked_.fps);
    if (!advice.empty()) say("note: " + advice);
    say(fmt::format("{}{}: {}, to {} on {}, by {}{}", as_asked ? "" : "the driver chose ",
                    settings::describe(camera_.mode()), settings_.describe(layout, source), name(writer_.format()),
                    describe(converter_.device()), name(import.mode),
                    import.reason.empty() ? "" : " (" + import.reason + ")"));
  }

  /// A frame goes back to the camera only here, after the GPU has finished with it.
  void write_until(std::size_t left_in_flight) {
    writing_ = true;
    while (held_.size() > left_in_flight) {
      const RgbView picture = converter_.receive();
      const Held held = std::move(held_.front());
      held_.pop_front();
      if (held.is_dropped) continue;
      if (const auto age = held.frame->age()) delays_.add(*age);
      writer_.write(picture, pictures_written_++, held.tags);
      if (!held.ends_frame) continue;
      if (yuv_file_) {
        copy_tight(held.frame->frame(), tight_);
        yuv_file_->write(written_, {tight_});
      }
      ++written_;
      progress_.add_frame();
    }
    writing_ = false;
  }

  /// One picture in flight.
  struct Held {
    std::shared_ptr<v4l2::CapturedFrame> frame;
    io::ImageTags tags;
    bool is_dropped;
    bool ends_frame;
  };

  Settings settings_;
  v4l2::CameraOptions asked_;
  HeadlessOptions device_;
  bool quiet_;
  io::RgbWriter writer_;
  std::optional<std::size_t> limit_;
  std::optional<io::FrameOutput> yuv_file_;
  std::deque<Held> held_;  ///< Before the converter, which waits for the GPU when it goes.
  Headless converter_;
  v4l2::Camera camera_;
  Progress progress_;
  bool warms_up_;
  v4l2::CameraCounts before_;  ///< What happened while it warmed up, which is not reported.
  Delays delays_;
  std::vector<std::uint8_t> tight_;
  std::optional<Size> size_;
  std::uint64_t generation_ = 0;
  io::FieldOrderCheck field_order_;
  std::size_t taken_ = 0;  ///< This and the next count frames.
  std::size_t written_ = 0;
  std::size_t pictures_written_ = 0;
  bool writing_ = false;  ///< Left set if writing fails, when no more should be tried.
  std::chrono::steady_clock::time_point last_active_ = std::chrono::steady_clock::now();
};

Exit run_capture(const Arguments& arguments) {
  const bool json = arguments.has("--json");
  if (json && (arguments.get("--output") == "-" || arguments.get("--save-yuv") == "-")) {
    refuse("--json and frames cannot both go to standard output");
  }
  Capture capture(arguments);
  const auto summarise = [&] {
    const CaptureReport report = capture.report();
    if (json) print(to_json(report));
    if (!arguments.has("--quiet") && report.dropped > 0)
      say(fmt::format("{} frames written, {} dropped", report.frames, report.dropped));
  };
  try {
    capture.run();
  } catch (const Error& error) {
    const std::size_t frames = capture.report().frames;
    if (frames == 0) throw;
    summarise();
    fail(ErrorCode::io, "{}; the {} frames before that were saved", error.what(), frames);
  }
  summarise();
  return Exit::done;
}

#else

Exit run_capture(const Arguments& /*arguments*/) { fail(ErrorCode::unavailable, "V4L2 was left out of this build"); }

#endif

}  // namespace

Subcommand capture_command() {
  return {
      {"capture",
       "Convert frames from a V4L2 camera",
       {"DEVICE", "The camera, as /dev/video0"},
       Flags{rgb_output_flag(), flag_of(option::to),
             flag_of(option::frames, "Stop after this many frames, instead of at Ctrl-C")} +
           flags_in({Group::format}) +
           Flags{flag_of(option::fps),
                 flag_of(option::skip, "Frames to discard first; unless it is given, a single photo waits a second"),
                 flag_of(option::import),
                 {"--save-yuv", "FILE", "Also write the same frames as tight, raw YUV"}} +
           flags_in({Group::encoding, Group::colour, Group::source_light, Group::light, Group::fields}) +
           Flags{flag_of(option::field_rate)} + flags_in({Group::geometry, Group::device}) +
           Flags{flag_of(option::threads), json_flag(), flag_of(option::quiet)},
       {"yuvgpu capture /dev/video0 -o photo.png --flip h",
        "yuvgpu capture /dev/video0 --format MJPG --size 1080p --fps 30 -o frame-%04d.jpg",
        "yuvgpu capture /dev/video0 --format NV12 --size 1280x720 --frames 300 -o clip.rgba --json"}},
      run_capture};
}

}  // namespace yuvgpu::cli
