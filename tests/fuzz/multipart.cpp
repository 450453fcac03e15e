// What a network camera sends: JPEGs between boundaries and headers. Nothing is converted, so that runs are quick.
#include "fuzz/input.hpp"
#include "io/frame_reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  constexpr std::string_view first_part = "--frame\r\nContent-Type: image/jpeg\r\n\r\n";
  std::vector<std::uint8_t> stream(first_part.begin(), first_part.end());
  stream.insert(stream.end(), data, data + size);
  return read_as_file(stream.data(), stream.size(), [](const std::string& path) {
    yuvgpu::io::FrameReader reader({.paths = {path}, .on_doubt = [](const std::string&) {}});
    while (reader.next()) continue;
    reader.finish();
  });
}
