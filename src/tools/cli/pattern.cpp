#include <yuvgpu/check/pattern.hpp>

#include "base/text.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/progress.hpp"
#include "tools/common/interrupt.hpp"
#include "tools/common/output_file.hpp"

namespace yuvgpu::cli {
namespace {

/// In the order of check::PatternKind.
Flag kind_flag() { return choice_flag("--kind", "The card", {"bars", "ramp", "noise", "siting"}); }

Exit run(const Arguments& arguments) {
  const io::InputOptions wanted = input_options(arguments);
  const FrameLayout layout(*wanted.format, *wanted.size, wanted.padding);
  const Options options = resolve(Settings(arguments).options({}), layout.size());
  const auto kind = static_cast<check::PatternKind>(get_choice(arguments, kind_flag()));
  const std::string path = *arguments.get("--output");
  io::check_extension(path, ".y4m");
  const bool y4m = ends_with_any_case(path, ".y4m");
  if (y4m && layout != FrameLayout(layout.format(), layout.size()))
    refuse("Y4M cannot hold padding; write a raw file instead");
  std::string header = y4m ? io::y4m_header(layout.format(), layout.size(), options.siting, options.range) : "";

  io::OutputFile file(path);
  const std::size_t frames = wanted.frames.value_or(1);
  Progress progress(!arguments.has("--quiet"), frames);
  for (std::size_t frame = 0; frame < frames; ++frame) {
    io::check_not_interrupted();
    const check::Pattern card(
        layout, {kind, static_cast<int>(frame & 0x7fffffffU), 0, options.matrix, options.range, options.siting});
    file.write({io::as_bytes(header), io::as_bytes(y4m ? "FRAME\n" : ""), card.frame().buffer(0)});
    header.clear();
    progress.add_frame();
  }
  file.close();
  return Exit::done;
}

}  // namespace

Subcommand pattern_command() {
  return {{"pattern",
           "Write a test card in any format",
           {},
           Flags{output_flag("A raw file, x.y4m, or - for standard output")} + format_flags(true) +
               Flags{kind_flag(), {"--frames", "N", "How many frames; bars and ramps move, and noise changes"}} +
               padding_flags() + encoding_flags() + Flags{quiet_flag()},
           {"yuvgpu pattern -o bars.yuv --format M420 --size 640x480",
            "yuvgpu pattern -o card.y4m --format YUV420 --size 64x64 --kind siting"}},
          run};
}

}  // namespace yuvgpu::cli
