#include "os/program.hpp"

#include <fmt/format.h>
#include <sys/utsname.h>

#include <fstream>

namespace yuvgpu::os {

// Linux needs nothing for that.
void prepare_streams_and_text() {}

std::filesystem::path program_path() {
  std::error_code ignored;
  return std::filesystem::read_symlink("/proc/self/exe", ignored);
}

std::string system_name() {
  std::ifstream release("/etc/os-release");
  constexpr std::string_view key = "PRETTY_NAME=\"";
  std::string distribution = "an unknown distribution";
  for (std::string line; std::getline(release, line);) {
    if (line.starts_with(key) && line.ends_with('"'))
      distribution = line.substr(key.size(), line.size() - key.size() - 1);
  }
  utsname kernel{};
  ::uname(&kernel);
  // Whoever builds a kernel can put any name after its numbers.
  const std::string_view version(kernel.release);
  return fmt::format("{}, {} {} on {}", distribution, kernel.sysname,
                     version.substr(0, version.find_first_not_of("0123456789.")), kernel.machine);
}

// Debian's, Fedora's and Arch's places.
std::vector<std::string> monospaced_fonts() {
  return {"/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf",
          "/usr/share/fonts/dejavu-sans-mono-fonts/DejaVuSansMono.ttf", "/usr/share/fonts/TTF/DejaVuSansMono.ttf"};
}

}  // namespace yuvgpu::os
