#include "tools/cli/check_clip.hpp"

#include <utility>

#include "api/fast_converter.hpp"
#include "base/text.hpp"
#include "io/interrupt.hpp"
#include "options/values.hpp"
#include "settings/gate.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/progress.hpp"
#include "tools/common/frame_output.hpp"
#include "tools/common/png.hpp"

namespace yuvgpu::cli {
namespace {

/// How many frames without a partner are counted. A pipe may never end.
std::size_t most_left_over(const std::string& path) {
  constexpr std::size_t most_from_a_pipe = 1000;
  return io::is_file(path) ? SIZE_MAX : most_from_a_pipe;
}

/// Adds to `count` for as long as read_next() gives true, up to `most` times. False if there may be more.
template <class ReadNext>
bool count_rest(const ReadNext& read_next, std::size_t most, std::size_t& count) {
  for (std::size_t extra = 0; extra < most; ++extra) {
    if (!read_next()) return true;
    ++count;
  }
  return false;
}

RgbImage as_grey(const RgbView& picture, const std::string& path) {
  RgbImage grey(RgbFormat::grey8, picture.size());
  for (int y = 0; y < picture.size().height; ++y) {
    for (int x = 0; x < picture.size().width; ++x) {
      const Rgba pixel = picture.at(x, y);
      if (pixel[0] != pixel[1] || pixel[0] != pixel[2])
        fail(ErrorCode::bad_input, "--to is grey8, and {} has colour at {},{}", path, x, y);
      grey.set(x, y, pixel);
    }
  }
  return grey;
}

std::vector<std::uint8_t> as_png(const RgbView& picture) {
  RgbImage plain(RgbFormat::rgba8, picture.size());
  for (int y = 0; y < picture.size().height; ++y) {
    for (int x = 0; x < picture.size().width; ++x) {
      Rgba colour = picture.at(x, y);
      std::ranges::replace_if(
          colour, [](double value) { return std::isnan(value); }, 0);
      plain.set(x, y, colour);
    }
  }
  return io::encode_png(plain);
}

class Check {
 public:
  Check(const Arguments& arguments, const CaptureFiles& captures, Purpose purpose, Layout layout)
      : arguments_(arguments),
        captures_(captures),
        settings_(given_in(arguments), purpose),
        input_(input_options(arguments)),
        to_yuv_(arguments.has("--source")),
        inputs_(arguments.operands),
        report_{.name = arguments.operands.front(), .gate = gate_of(arguments), .of_yuv = to_yuv_},
        check_(report_.gate, to_yuv_ ? check::Direction::to_yuv : check::Direction::to_rgb, open_fast_converter()) {
    if (layout == Layout::from_manifest) input_.on_doubt = nullptr;
    inputs_.insert(inputs_.end(), captures.paths.begin(), captures.paths.end());
    if (std::ranges::count(inputs_, "-") > 1) refuse("standard input can be only one of the files");
    if (const auto diff = arguments.get("--diff")) heat_map_.emplace(*diff, inputs_);
    if (arguments.has("--json")) report_.frames = std::make_shared<FrameLog>();
  }

  CheckReport run() {
    try {
      compare_all();
    } catch (const check::VideoNotFound& error) {
      report_.obstacle = {"not-found", error.what()};
      return report_;
    }
    const check::ClipResult& result = report_.result = check_.finish();
    if (result.fast_path_disagreed)
      say("warning: the simd backend disagreed with the reference, which took over; please report this");
    report_.best_max_error = result.diagnosis.best_comparison.worst.error;
    const bool best_differs =
        result.diagnosis.best_comparison.mean_squared_error != result.diagnosis.comparison.mean_squared_error;
    const bool can_try_on_all =
        !to_yuv_ && result.diagnosis.best.frame_offset == 0 && std::ranges::all_of(inputs_, io::is_file);
    if (best_differs && can_try_on_all && arguments_.has("--json") && result.frames > 1)
      report_.best_max_error = error_over_all(result.diagnosis.best);

    if (heat_map_) io::write_png(heat_map_->path_of(result.worst.number), check_.heat_map());
    if (arguments_.has("--html") && !to_yuv_ && !report_.passes())
      report_.pictures = {check_.actual().size(), as_png(check_.expected()), as_png(check_.actual()),
                          as_png(check_.heat_map())};
    return report_;
  }

 private:
  using VisitPair = std::function<void(const io::FrameReader&, const Frame&, const RgbView&)>;

  /// Whether the input is turned or mirrored, and is compared as coded although nobody asked for that.
  [[nodiscard]] bool ignores_orientation(const Description& source, const Options& options) const {
    const bool is_turned = Orientation{options.rotation, options.flip} != Orientation{};
    return !to_yuv_ && !is_turned && source.orientation.value != Orientation{} && !arguments_.has("--rotate") &&
           !arguments_.has("--as-coded");
  }

  [[nodiscard]] RgbFormat raw_format() const { return to_yuv_ ? source_format(arguments_) : rgb_format(arguments_); }

  [[nodiscard]] std::unique_ptr<Captures> open_pictures(const io::FrameReader& reader, const io::InputOptions& input) {
    const Options options = settings_.options(reader.source());
    // This comes first, as it is also the cause where an upright picture has the wrong size.
    if (input.on_note && ignores_orientation(reader.source(), options))
      input.on_note(
          "the input says which way is up, but only RGB in an image or video file that is named as one is compared "
          "upright; give --rotate or --as-coded to choose");
    return open_captures(captures_, {.raw_format = raw_format(),
                                     .format_flag = to_yuv_ ? "--from" : "--to",
                                     .size = output_size(options, reader.layout().size()),
                                     .images_have_that_size = to_yuv_,
                                     .on_doubt = std::exchange(on_doubt_about_captures_, nullptr),
                                     .on_note = input.on_note});
  }

  void check_size_of(const RgbView& picture, const Frame& frame, const Options& options) const {
    if (check_.takes_size(picture.size(), frame, options)) return;
    const Size wanted = output_size(options, frame.layout().size());
    const auto [width, height] = picture.size();
    const std::string& path = captures_.paths.front();
    if (report_.gate.allowed.scaler && !options.scale) {
      fail(ErrorCode::bad_input,
           "a picture of {0} is {1}x{2}, which is tiny, or not the size of the one before; if all are meant to be so, "
           "give --scale {1}x{2}",
           path, width, height);
    }
    fail(ErrorCode::bad_input,
         "a picture of {0} is {1}x{2}, and should be {3}x{4}. If the video was scaled, give --scale {1}x{2} or --allow "
         "scaler. If "
         "this is a screenshot, give --locate",
         path, width, height, wanted.width, wanted.height);
  }

  /// Visits each picture with the frame that goes with it. Where one input has more than the other, it counts the rest.
  FrameCounts visit_pairs(const io::InputOptions& input, const VisitPair& visit) {
    io::FrameReader reader(input);
    const std::unique_ptr<Captures> pictures = open_pictures(reader, input);
    const std::string& rgb_path = captures_.paths.front();
    Progress progress(!arguments_.has("--quiet"), reader.expected_frames());
    FrameCounts counts;
    while (counts.yuv != input.frames) {
      io::check_not_interrupted();
      const auto picture = pictures->next();
      if (!picture) break;
      ++counts.rgb;
      const auto frame = reader.next();
      if (!frame) {
        counts.are_complete =
            count_rest([&] { return pictures->next().has_value(); }, most_left_over(rgb_path), counts.rgb);
        return counts;
      }
      ++counts.yuv;
      // An image file is read as RGB, and only --to says that grey is what it should hold.
      if (!to_yuv_ && raw_format() == RgbFormat::grey8 && picture->format() != RgbFormat::grey8) {
        visit(reader, *frame, as_grey(*picture, rgb_path));
      } else {
        visit(reader, *frame, *picture);
      }
      progress.add_frame();
    }
    if (counts.rgb == 0) fail(ErrorCode::bad_input, "{} holds no picture", rgb_path);

    const auto read_unpaired = [&] {
      const std::optional<Frame> frame = reader.next();
      if (frame) check_.add_unpaired(*frame);
      return frame.has_value();
    };
    if (counts.rgb == 1 && !input.frames && !pictures->is_moving()) {
      // Only the length of an uncompressed file shows, without reading on, that no frame follows.
      const bool was_only_frame = reader.position() && reader.expected_frames() == 1U;
      counts.only_first_frame = !was_only_frame;
    } else {
      counts.are_complete = count_rest(read_unpaired, most_left_over(input.paths.front()), counts.yuv);
    }
    reader.finish();
    return counts;
  }

  void compare_all() {
    bool is_described = arguments_.has("--quiet");
    const auto compare = [&](const io::FrameReader& reader, const Frame& frame, const RgbView& picture) {
      if (!std::exchange(is_described, true))
        say(settings_.describe(frame.layout(), reader.source()) + ", against the CPU reference");
      const Options options = settings_.options(reader.source());
      report_.ignores_orientation = ignores_orientation(reader.source(), options);
      check_size_of(picture, frame, options);
      const check::FrameFigures figures = check_.add(reader.number(), frame, options, picture);
      if (report_.frames) report_.frames->add(figures);
    };
    report_.counts = visit_pairs(input_, compare);
  }

  /// A best match that was found on the worst frame has not met the others yet.
  double error_over_all(const check::Hypothesis& best) {
    io::InputOptions input = input_;
    input.on_doubt = input.on_note = nullptr;
    double largest = 0;
    visit_pairs(input, [&](const io::FrameReader& reader, const Frame& frame, const RgbView& picture) {
      largest = std::max(largest, check_.error_with(best, frame, settings_.options(reader.source()), picture));
    });
    return largest;
  }

  const Arguments& arguments_;
  const CaptureFiles& captures_;
  Settings settings_;
  io::InputOptions input_;
  /// Empty after the first pass over them, so that nothing is said twice.
  std::function<void(const std::string&)> on_doubt_about_captures_ = input_.on_doubt;
  bool to_yuv_;
  std::vector<std::string> inputs_;
  std::optional<io::FrameOutput> heat_map_;
  CheckReport report_;
  check::ClipCheck check_;
};

}  // namespace

check::Gate gate_of(const Arguments& arguments) {
  const double tolerance = options::parse_amount(arguments.get("--tolerance").value_or("1"), "--tolerance");
  return settings::gate_of(given_in(arguments), tolerance);
}

CheckReport check_clip(const Arguments& arguments, const CaptureFiles& captures, Purpose purpose, Layout layout) {
  return Check(arguments, captures, purpose, layout).run();
}

}  // namespace yuvgpu::cli
