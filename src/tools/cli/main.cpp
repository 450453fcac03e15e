#include <algorithm>

#include "tools/cli/commands.hpp"

int main(int argc, char** argv) {
  using namespace yuvgpu::cli;
  const std::array commands{convert_command(), tensor_command(),   pattern_command(),  formats_command(),
                            devices_command(), capture_command(),  selftest_command(), vectors_command(),
                            check_command(),   identify_command(), to_yuv_command(),   report_command()};
  Syntax syntax{{.name = "yuvgpu",
                 .summary = "Exact conversion between YUV and RGB with Vulkan, OpenGL or the CPU",
                 .examples = {"yuvgpu convert clip.y4m -o first.png", "yuvgpu capture /dev/video0 -o photo.png",
                              "yuvgpu selftest --quick", "yuvgpu convert --help"},
                 .notes = "Exit status: 0 done; 1 a check failed or the job broke off; 2 bad arguments or input;\n"
                          "3 no usable backend or device."}};
  for (const Subcommand& command : commands) syntax.commands.push_back(command.syntax);
  return run_program(syntax, argc, argv, [&](const Arguments& arguments) {
    const auto named = [&](const Subcommand& command) { return command.syntax.name == arguments.command; };
    return std::find_if(commands.begin(), commands.end(), named)->run(arguments);
  });
}
