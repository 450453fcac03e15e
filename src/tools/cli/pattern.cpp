#include <yuvgpu/check/pattern.hpp>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/interrupt.hpp"
#include "settings/pattern.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/progress.hpp"
#include "tools/cli/yuv_sink.hpp"

namespace yuvgpu::cli {
namespace {

Flag kind_flag() {
  return choice_flag("--kind", "The card", {settings::pattern_kinds.begin(), settings::pattern_kinds.end()});
}

Exit run_pattern(const Arguments& arguments) {
  const io::InputOptions wanted = input_options(arguments);
  if (!wanted.format) refuse("a pattern is YUV, not {}", wanted.format_name);
  const FrameLayout layout(*wanted.format, *wanted.size, wanted.padding);
  const Options options = settings::pattern_encoding(given_in(arguments), wanted);
  const auto kind = static_cast<check::PatternKind>(get_choice(arguments, kind_flag()));
  YuvFileOptions output{.name = *arguments.get("--output")};
  if (ends_with_any_case(output.name, ".y4m")) output.y4m_rate = Size{30, 1};
  const auto file = open_yuv_file(output, layout, options);
  const std::size_t frames = wanted.frames.value_or(1);
  Progress progress(!arguments.has("--quiet"), frames);
  for (std::size_t frame = 0; frame < frames; ++frame) {
    io::check_not_interrupted();
    const check::Pattern card(
        layout, {kind, static_cast<int>(frame & 0x7fffffffU), 0, options.matrix, options.range, options.siting});
    std::ranges::copy(card.frame().buffer(0), file->next().buffer(0).begin());
    file->commit();
    progress.add_frame();
  }
  file->close();
  return Exit::done;
}

}  // namespace

Subcommand pattern_command() {
  return {{"pattern",
           "Write a test card in any format",
           {},
           Flags{output_flag("A raw file, x.y4m, x-%04d.yuv for each frame, or - for standard output")} +
               required_format_flags() +
               Flags{kind_flag(), flag_of(option::frames, "How many frames; bars and ramps move, and noise changes")} +
               flags_in({Group::padding, Group::encoding}) + Flags{flag_of(option::quiet)},
           {"yuvgpu pattern -o bars.yuv --format M420 --size 640x480",
            "yuvgpu pattern -o card.y4m --format YUV420 --size 64x64 --kind siting"}},
          run_pattern};
}

}  // namespace yuvgpu::cli
