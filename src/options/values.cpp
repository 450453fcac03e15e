#include "options/values.hpp"

#include <cmath>
#include <numeric>
#include <vector>

#include "base/text.hpp"
#include "format/extent.hpp"

namespace yuvgpu::options {
namespace {

template <class Number>
std::vector<Number> numbers(std::string_view text, std::string_view separators, std::size_t least, std::size_t most,
                            std::string_view option, std::string_view wanted) {
  std::vector<Number> result;
  for (const std::string_view part : split(text, separators)) {
    const auto number = whole_number<Number>(part);
    if (!number) refuse_value(text, option, wanted);
    result.push_back(*number);
  }
  if (result.size() < least || result.size() > most) refuse_value(text, option, wanted);
  return result;
}

std::optional<double> real_number(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

constexpr std::array<std::pair<std::string_view, Size>, 34> named_sizes{
    {{"sqcif", {128, 96}},    {"qcif", {176, 144}},    {"cif", {352, 288}},      {"4cif", {704, 576}},
     {"16cif", {1408, 1152}}, {"sif", {352, 240}},     {"qqvga", {160, 120}},    {"qvga", {320, 240}},
     {"vga", {640, 480}},     {"wvga", {800, 480}},    {"svga", {800, 600}},     {"xga", {1024, 768}},
     {"sxga", {1280, 1024}},  {"uxga", {1600, 1200}},  {"qxga", {2048, 1536}},   {"wuxga", {1920, 1200}},
     {"pal", {720, 576}},     {"ntsc", {720, 480}},    {"360p", {640, 360}},     {"480p", {720, 480}},
     {"540p", {960, 540}},    {"576p", {720, 576}},    {"720p", {1280, 720}},    {"hd720", {1280, 720}},
     {"1080p", {1920, 1080}}, {"1080i", {1920, 1080}}, {"hd1080", {1920, 1080}}, {"fhd", {1920, 1080}},
     {"1440p", {2560, 1440}}, {"2160p", {3840, 2160}}, {"4k", {3840, 2160}},     {"uhd", {3840, 2160}},
     {"4320p", {7680, 4320}}, {"8k", {7680, 4320}}}};

}  // namespace

void refuse_value(std::string_view text, std::string_view option, std::string_view wanted) {
  refuse("{} takes {}, not '{}'", option, wanted, printable(text));
}

bool is_named_size(Size size) {
  return std::ranges::any_of(named_sizes, [&](const auto& named) { return named.second == size; });
}

std::optional<Size> named_size(std::string_view name) {
  for (const auto& [known, size] : named_sizes) {
    if (equal_any_case(known, name)) return size;
  }
  return std::nullopt;
}

Size parse_size(std::string_view text, std::string_view option) {
  if (const auto size = named_size(text)) return *size;
  const auto sides =
      numbers<int>(text, "xX*", 2, 2, option,
                   fmt::format("WIDTHxHEIGHT, with sides from 1 to {}, or a name such as cif or 1080p", max_side));
  check_size({sides[0], sides[1]}, std::string(option).c_str());
  return {sides[0], sides[1]};
}

Rect parse_rect(std::string_view text, std::string_view option) {
  const auto parts = numbers<int>(text, ",", 4, 4, option, "X,Y,WIDTH,HEIGHT");
  return {parts[0], parts[1], parts[2], parts[3]};
}

std::vector<double> parse_numbers(std::string_view text, std::string_view option, std::size_t count,
                                  std::string_view wanted) {
  std::vector<double> result;
  for (const std::string_view part : split(text, ",")) {
    const auto number = real_number(part);
    if (!number) refuse_value(text, option, wanted);
    result.push_back(*number);
  }
  if (result.size() != count) refuse_value(text, option, wanted);
  return result;
}

std::array<std::size_t, max_planes> parse_strides(std::string_view text, std::string_view option) {
  constexpr std::string_view wanted = "a number of bytes above 0 for each plane, as 2048 or 2048,1024,1024";
  const auto parts = numbers<std::size_t>(text, ",", 1, max_planes, option, wanted);
  if (std::count(parts.begin(), parts.end(), 0) != 0) refuse_value(text, option, wanted);
  std::array<std::size_t, max_planes> strides{};
  std::copy(parts.begin(), parts.end(), strides.begin());
  return strides;
}

std::size_t parse_count(std::string_view text, std::string_view option, std::size_t least, std::size_t most) {
  const auto count = whole_number<std::size_t>(text);
  if (!count || *count < least || *count > most)
    refuse_value(text, option, fmt::format("a whole number from {} to {}", least, most));
  return *count;
}

Size parse_rate(std::string_view text, std::string_view option) {
  constexpr std::size_t most = 1000000000;
  if (const std::size_t mark = text.find_first_of("/:"); mark != std::string_view::npos) {
    return {static_cast<int>(parse_count(text.substr(0, mark), option, 1, most)),
            static_cast<int>(parse_count(text.substr(mark + 1), option, 1, most))};
  }
  const double rate = parse_amount(text, option);
  if (rate < 0.001 || rate > 100000) refuse("{} is {}, and must be from 0.001 to 100000", option, rate);
  // 29.97 and its like stand for the rates of NTSC, which are a whole number times 1000/1001.
  const double whole = std::round(rate * 1.001);
  if (rate != std::round(rate) && whole >= 24 && std::abs(rate - whole / 1.001) < 0.005)
    return {1000 * static_cast<int>(whole), 1001};
  const auto thousandths = static_cast<int>(std::lround(1000 * rate));
  const int common = std::gcd(thousandths, 1000);
  return {thousandths / common, 1000 / common};
}

double parse_amount(std::string_view text, std::string_view option) {
  const std::optional<double> value = real_number(text);
  if (!value || !std::isfinite(*value) || *value < 0) refuse_value(text, option, "a number that is 0 or more, as 0.51");
  return *value;
}

}  // namespace yuvgpu::options
