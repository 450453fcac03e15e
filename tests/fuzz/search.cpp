// The search for the layout of raw bytes, with and without a hint, and the doubts about a layout that was given.
#include <fuzzer/FuzzedDataProvider.h>

#include "fuzz/input.hpp"
#include "identify/identify.hpp"
#include "io/frame_reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace yuvgpu;
  FuzzedDataProvider input(data, size);
  const auto up_to = [&](int most) { return input.ConsumeIntegralInRange(0, most); };
  const identify::Hint hint{static_cast<Format>(up_to(static_cast<int>(formats().size()) - 1)),
                            Size{1 + up_to(63), 1 + up_to(63)}};
  if (input.ConsumeBool()) {
    return read_as_file(data, size, [&](const std::string& path) {
      io::FrameReader reader({.paths = {path},
                              .format = hint.format,
                              .size = hint.size,
                              .on_doubt = [](const std::string&) {},
                              .on_note = [](const std::string&) {}});
      while (reader.next()) continue;
      reader.finish();
    });
  }
  const identify::Evidence evidence{
      .head = {data, size}, .length = size, .likely = input.ConsumeBool() ? hint : identify::Hint{}};
  for (const identify::Reading& reading : identify::identify(evidence).readings) {
    if (reading.layout.required_bytes() > size || reading.arguments().empty()) std::abort();
  }
  return 0;
}
