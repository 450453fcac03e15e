// Raw bytes, read with options that may be wrong. search.cpp covers the slow search that doubts them.
#include <fuzzer/FuzzedDataProvider.h>

#include "fuzz/input.hpp"
#include "io/frame_reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace yuvgpu;
  FuzzedDataProvider input(data, size);
  const auto up_to = [&](int most) { return input.ConsumeIntegralInRange(0, most); };
  io::InputOptions options{.format = static_cast<Format>(up_to(static_cast<int>(formats().size()) - 1)),
                           .size = Size{1 + up_to(63), 1 + up_to(63)},
                           .frame_header = static_cast<std::size_t>(up_to(3)),
                           .on_note = [](const std::string&) {}};
  if (input.ConsumeBool()) options.frames = 1;
  if (input.ConsumeBool()) options.frame_bytes = up_to(5000);

  return read_as_file(data, size, [&](const std::string& path) {
    options.paths = {path};
    io::FrameReader reader(options);
    while (reader.next()) continue;
    reader.finish();
  });
}
