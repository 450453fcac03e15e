#include "tools/common/program.hpp"

#include <cstdio>
#include <yuvgpu/error.hpp>

#include "os/program.hpp"
#include "os/signals.hpp"
#include "tools/common/output_file.hpp"

namespace yuvgpu::cli {
namespace {

Exit exit_for(ErrorCode code) {
  switch (code) {
    case ErrorCode::invalid_argument:
    case ErrorCode::bad_input: return Exit::bad_input;
    case ErrorCode::unsupported:
    case ErrorCode::unavailable:
    case ErrorCode::busy:
    case ErrorCode::permission_denied: return Exit::no_device;
    default: return Exit::failed;
  }
}

Exit dispatch(const Syntax& syntax, int argc, const char* const* argv,
              const std::function<Exit(const Arguments&)>& run) {
  const std::string_view only = argc == 2 ? argv[1] : "";
  if (only == "--manual-page" || only == "--bash-completion") {
    print(only == "--manual-page" ? manual_page(syntax) : bash_completion(syntax));
    return Exit::done;
  }
  const auto arguments = parse_arguments(syntax, argc, argv);
  return arguments ? run(*arguments) : Exit::done;
}

}  // namespace

void print(std::string_view text) { io::OutputFile("-").write({io::as_bytes(text)}); }

void say(std::string_view line) { std::fprintf(stderr, "%.*s\n", static_cast<int>(line.size()), line.data()); }

int run_program(const Syntax& syntax, int argc, const char* const* argv,
                const std::function<Exit(const Arguments&)>& run) {
  os::prepare_streams_and_text();
  os::catch_stop_requests();
  const auto report = [&](const char* message, Exit status) {
    std::fprintf(stderr, "%s: %s\n", syntax.program.name.c_str(), message);
    return static_cast<int>(status);
  };
  try {
    return static_cast<int>(dispatch(syntax, argc, argv, run));
  } catch (const Error& error) {
    return report(error.what(), exit_for(error.code()));
  } catch (const std::bad_alloc&) {
    return report("out of memory", Exit::failed);
  } catch (const std::exception& error) {
    return report(error.what(), Exit::failed);
  }
}

}  // namespace yuvgpu::cli
