// The pictures that `check` and `to-yuv` read.
#include <tuple>

#include "fuzz/input.hpp"
#include "tools/common/rgb_reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace yuvgpu;
  return read_as_file(data, size, [](const std::string& path) {
    io::RgbReader reader(path, RgbFormat::rgb8, "--from", std::nullopt);
    while (const auto rgb = reader.next()) std::ignore = rgb->at(rgb->size().width - 1, rgb->size().height - 1);
  });
}
