#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <yuvgpu/unique_fd.hpp>

#include "base/fail.hpp"

/// Calls read(path) on a file of these bytes. It may refuse them, and do nothing worse.
template <class Read>
int read_as_file(const std::uint8_t* data, std::size_t size, Read read) {
  using namespace yuvgpu;
  const UniqueFd file(::memfd_create("input", 0));
  if (::write(file.get(), data, size) != static_cast<ssize_t>(size)) std::abort();
  try {
    read(fmt::format("/proc/self/fd/{}", file.get()));
  } catch (const Error& error) {
    const ErrorCode code = error.code();
    if (code != ErrorCode::bad_input && code != ErrorCode::invalid_argument && code != ErrorCode::unsupported) throw;
  }
  return 0;
}
