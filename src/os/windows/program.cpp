// The manifest beside this file makes a program's arguments UTF-8.
#include "os/program.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <io.h>

#include <array>
#include <cstdio>
#include <cstdlib>

#include "os/library.hpp"
#include "os/windows/win32.hpp"

namespace yuvgpu::os {

void prepare_streams_and_text() {
  for (std::FILE* stream : {stdin, stdout, stderr}) ::_setmode(::_fileno(stream), _O_BINARY);
  // The console keeps its code page after we have gone.
  static const UINT users_code_page = ::GetConsoleOutputCP();
  ::SetConsoleOutputCP(CP_UTF8);
  std::atexit([] {
    std::fflush(nullptr);
    ::SetConsoleOutputCP(users_code_page);
  });
}

std::filesystem::path program_path() {
  constexpr DWORD longest_path = 32768;
  std::wstring path(longest_path, L'\0');
  path.resize(::GetModuleFileNameW(nullptr, path.data(), longest_path));
  return path;
}

std::string system_name() {
  // GetVersionEx() gives no more than the version that a program says it was written for.
  OSVERSIONINFOW version{.dwOSVersionInfoSize = sizeof version};
  const auto get_version = reinterpret_cast<LONG(WINAPI*)(OSVERSIONINFOW*)>(
      load_function("ntdll.dll", "RtlGetVersion", Loading::only_if_loaded));
  if (get_version != nullptr) get_version(&version);
  const auto wine_version =
      reinterpret_cast<const char* (*)()>(load_function("ntdll.dll", "wine_get_version", Loading::only_if_loaded));
  SYSTEM_INFO system{};
  ::GetNativeSystemInfo(&system);
  return fmt::format("Windows {}.{}.{}{} on {}", version.dwMajorVersion, version.dwMinorVersion, version.dwBuildNumber,
                     wine_version != nullptr ? fmt::format(" (Wine {})", wine_version()) : "",
                     system.wProcessorArchitecture == PROCESSOR_ARCHITECTURE_ARM64 ? "arm64" : "x86_64");
}

std::vector<std::string> monospaced_fonts() {
  std::array<wchar_t, MAX_PATH + 1> windows{};
  ::GetWindowsDirectoryW(windows.data(), MAX_PATH);
  const std::string fonts = to_utf8(windows.data()) + "\\Fonts\\";
  return {fonts + "consola.ttf", fonts + "lucon.ttf"};
}

}  // namespace yuvgpu::os
