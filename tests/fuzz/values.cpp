// The value of every option that has a parser of ours.
#include "options/values.hpp"

#include <yuvgpu/error.hpp>
#include <yuvgpu/names.hpp>
#include <yuvgpu/options.hpp>

#include "identify/file_name.hpp"
#include "options/types.hpp"
#include "tools/common/frame_output.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace yuvgpu;
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  const auto attempt = [](auto work) {
    try {
      work();
    } catch (const Error& error) {
      if (error.code() != ErrorCode::invalid_argument) throw;
    }
  };
  attempt([&] { FrameLayout(parse_format(text), {3, 3}); });
  attempt([&] { FrameLayout(Format::nv15, options::parse_size(text, "--size")); });
  attempt([&] {
    return FrameLayout(Format::yuv410, {9, 9}, {options::parse_strides(text, "--stride")}).stored_bytes();
  });
  attempt([&] { output_size({.crop = options::parse_rect(text, "--crop")}, {100, 100}); });
  attempt([&] {
    output_size({.scale = Size{8, 8}, .region = options::Rectangle::read(std::string(text), "--region")}, {100, 100});
  });
  attempt([&] { resolve({.opacity = options::Number::read(std::string(text), "--opacity")}, {100, 100}); });
  attempt([&] { options::parse_count(text, "--frames", 1, 1000); });
  attempt([&] { options::parse_amount(text, "--tolerance"); });
  attempt([&] { parse<Siting>(text); });
  identify::read_name(text);
  attempt([&] { return io::NamePattern(text).name(42); });
  return 0;
}
