#include "support/test.hpp"

#include <cmath>
#include <cstdlib>
#include <map>
#include <yuvgpu/simd/headless.hpp>

#include "base/text.hpp"
#include "format/samples.hpp"
#include "support/rig.hpp"

namespace yuvgpu::test {

namespace {
constexpr std::array simd_ways{Way::own_settings, Way::second_instruction_set, Way::third_instruction_set};
}

std::vector<Way> ways_of(Backend backend) {
  if (backend == Backend::simd) return {simd_ways.begin(), simd_ways.begin() + simd::list_devices().size()};
  if (backend == Backend::vulkan) return {Way::own_settings, Way::gpu_settings};
  // GL and GLES differ in little but a line of GLSL, so they share the ways between them.
  if (backend == Backend::gl && !os::has_egl()) return {Way::gpu_settings, Way::fragment};
  if (backend == Backend::gl) return {Way::own_settings};
  return {Way::gpu_settings, Way::fragment};
}

Headless open_way(Backend backend, Way way, const ImportOptions& import) {
  HeadlessOptions options = checked(backend, import);
  if (backend == Backend::simd) {
    options.device = std::to_string(std::ranges::find(simd_ways, way) - simd_ways.begin());
    return open_headless(options);
  }
  if (way == Way::fragment) options.stage = Stage::fragment;
  return open_with_settings(options, way == Way::gpu_settings ? std::optional(plan::gpu_settings) : std::nullopt);
}

Headless& shared_way(Backend backend, Way way) {
  // These are never destroyed, since the drivers may have shut down before static objects do.
  static auto& opened = *new std::map<std::pair<Backend, Way>, Headless>;
  const auto found = opened.find({backend, way});
  if (found != opened.end()) return found->second;
  Headless device = backend == Backend::cpu ? open_reference() : open_way(backend, way);
  return opened.emplace(std::pair(backend, way), std::move(device)).first->second;
}

check::DmabufCopy shared(const Frame& frame, std::size_t spare) {
  return check::DmabufCopy(frame, spare, shareable_memory);
}

std::vector<Backend> chosen(const std::vector<Backend>& backends) {
  const char* names = std::getenv("YUVGPU_TEST_BACKENDS");
  std::vector<Backend> result;
  for (const std::string_view word : split(names != nullptr ? names : "", ",")) {
    std::copy_if(backends.begin(), backends.end(), std::back_inserter(result),
                 [&](Backend b) { return name(b) == word; });
  }
  if (result.empty()) result = backends;
  if (os::has_egl()) return result;
  // Where there is no GLES, GL takes its tests.
  if (std::ranges::count(result, Backend::gl) != 0) std::erase(result, Backend::gles);
  std::ranges::replace(result, Backend::gles, Backend::gl);
  return result;
}

check::Pattern noise(const FrameLayout& layout, int seed, std::uint8_t padding) {
  return check::Pattern(layout, {check::PatternKind::noise, seed, padding});
}

Buffer runs(std::initializer_list<std::pair<std::size_t, int>> parts) {
  Buffer bytes;
  for (const auto& [count, value] : parts) bytes.resize(bytes.size() + count, static_cast<std::uint8_t>(value));
  return bytes;
}

YuvImage painted(const FrameLayout& layout, const std::function<int(int, int, int)>& code_at) {
  YuvImage image(layout);
  const Storage& storage = storage_of(layout.format());
  for (const Channel channel : all_channels) {
    if (!storage.has(channel)) continue;
    Codes codes(storage.samples(channel, layout.size()));
    for (int y = 0; y < codes.size.height; ++y) {
      for (int x = 0; x < codes.size.width; ++x)
        codes.at(x, y) = static_cast<std::uint16_t>(code_at(static_cast<int>(channel), x, y));
    }
    write_codes(layout, channel, codes, image.mutable_frame().buffer(layout.plane(storage[channel].plane).buffer));
  }
  return image;
}

double largest_error(const Reference& reference, const RgbView& rgb) {
  REQUIRE(rgb.size() == reference.size());
  double largest = 0;
  for (int y = 0; y < rgb.size().height; ++y) {
    for (int x = 0; x < rgb.size().width; ++x) {
      const Rgba expected = reference.at(x, y);
      const Rgba actual = rgb.at(x, y);
      for (std::size_t c = 0; c < 4; ++c)
        largest = std::max(largest, std::isnan(actual[c]) ? HUGE_VAL : 255 * std::abs(expected[c] - actual[c]));
    }
  }
  return largest;
}

void expect_promise(const Frame& frame, const RgbView& rgb, const Options& options) {
  const auto broken = check::compare(frame, rgb, options).broken_promise;
  INFO(info(frame.layout().format()).name << ": " << (broken ? check::describe(*broken) : ""));
  CHECK(!broken);
}

Rgb8 pixel(const RgbView& rgb, int x, int y) {
  const Rgba colour = rgb.at(x, y);
  const auto code = [&](std::size_t c) { return static_cast<int>(std::lround(255 * colour[c])); };
  return {code(0), code(1), code(2)};
}

void expect_all(const RgbView& rgb, Rgb8 colour) {
  Rgb8 found = colour;
  for (int y = 0; y < rgb.size().height; ++y) {
    for (int x = 0; x < rgb.size().width && found == colour; ++x) found = pixel(rgb, x, y);
  }
  CHECK(found == colour);
}

std::vector<int> reds(const RgbView& rgb) {
  std::vector<int> row(static_cast<std::size_t>(rgb.size().width));
  for (std::size_t x = 0; x < row.size(); ++x) row[x] = pixel(rgb, static_cast<int>(x), 0)[0];
  return row;
}

void expect_error(ErrorCode code, std::initializer_list<std::string_view> words, const std::function<void()>& call) {
  try {
    call();
    FAIL_CHECK("no error was thrown; one with '" << *words.begin() << "' was expected");
  } catch (const Error& error) {
    INFO(error.what());
    CHECK(error.code() == code);
    for (const std::string_view word : words) CHECK(contains_any_case(error.what(), word));
  }
}

}  // namespace yuvgpu::test
