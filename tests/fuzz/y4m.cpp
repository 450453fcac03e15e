// A whole stream, through the reader that the tool uses and on to the reference.
#include <sys/mman.h>
#include <unistd.h>

#include <yuvgpu/reference.hpp>

#include "base/fail.hpp"
#include "tools/common/frame_reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace yuvgpu;
  const UniqueFd file(::memfd_create("input", 0));
  if (::write(file.get(), data, size) != static_cast<ssize_t>(size)) std::abort();
  try {
    io::FrameReader reader({{fmt::format("/proc/self/fd/{}", file.get())}});
    while (const auto frame = reader.next()) {
      std::ignore = Reference(*frame, {.field = reader.stated().field.value_or(Field::none)}).at(0, 0);
    }
  } catch (const Error& error) {
    if (error.code() != ErrorCode::bad_input) throw;
  }
  return 0;
}
