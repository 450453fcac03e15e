#include "os/library.hpp"

#include <algorithm>

#include "os/windows/win32.hpp"

namespace yuvgpu::os {
namespace {

thread_local DWORD last_loading_error = 0;

HMODULE load(std::wstring name, Loading how) {
  if (how == Loading::only_if_loaded) return ::GetModuleHandleW(name.c_str());
  // Neither of these searches the current folder, which may hold anyone's files. A library that is given by its path
  // finds those that it needs beside itself, or on the PATH.
  std::ranges::replace(name, L'/', L'\\');
  const bool is_path = name.find(L'\\') != std::wstring::npos;
  if (is_path) ::SetDllDirectoryW(L"");
  return ::LoadLibraryExW(name.c_str(), nullptr,
                          is_path ? LOAD_WITH_ALTERED_SEARCH_PATH : LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
}

}  // namespace

void* load_function(const char* library, const char* function, Loading how) noexcept {
  const HMODULE loaded = load(to_utf16(library), how);
  const FARPROC found = loaded != nullptr ? ::GetProcAddress(loaded, function) : nullptr;
  if (found == nullptr) last_loading_error = ::GetLastError();
  return reinterpret_cast<void*>(found);
}

std::string loading_error() {
  if (last_loading_error == ERROR_MOD_NOT_FOUND) return "a DLL that it needs is neither beside it nor on the PATH";
  return std::system_category().message(static_cast<int>(last_loading_error));
}

}  // namespace yuvgpu::os
