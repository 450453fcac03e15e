// A stream of Y4M or of JPEGs, through the reader that the tool uses and on to the reference.
#include <yuvgpu/reference.hpp>

#include "format/extent.hpp"
#include "fuzz/input.hpp"
#include "io/frame_reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace yuvgpu;
  return read_as_file(data, size, [](const std::string& path) {
    io::FrameReader reader({.paths = {path}, .on_doubt = [](const std::string&) {}});
    while (const auto frame = reader.next()) {
      if (area(frame->layout().size()) < 100000) std::ignore = Reference(*frame).at(0, 0);
    }
    reader.finish();
  });
}
