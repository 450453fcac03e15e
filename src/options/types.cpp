#include "options/types.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <yuvgpu/headless.hpp>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "options/values.hpp"

namespace yuvgpu::options {
namespace {

/// Up to here, a double holds every whole number.
constexpr double largest_exact = 0x1p53;

bool is_whole(double number, double least, double most) {
  return number >= least && number <= std::min(most, largest_exact) && number == std::floor(number);
}

bool are_whole(const Numbers& numbers, double least, double most) {
  return std::ranges::all_of(numbers, [&](double number) { return is_whole(number, least, most); });
}

/// Exactly `count` numbers, whether they were given as such or as text.
Numbers numbers_in(const Value& value, std::string_view name, std::size_t count, std::string_view wanted) {
  const auto* numbers = std::get_if<Numbers>(&value);
  if (numbers == nullptr) return parse_numbers(text_of(value), name, count, wanted);
  if (numbers->size() != count) refuse_value(text_of(value), name, wanted);
  return *numbers;
}

}  // namespace

std::string text_of(const Value& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  if (const auto* is_on = std::get_if<bool>(&value)) return *is_on ? "True" : "False";
  Numbers numbers = std::get<Numbers>(value);
  for (double& number : numbers) number += 0.0;  // This turns -0 into 0.
  return fmt::format("{}", fmt::join(numbers, ","));
}

bool Switch::read(const Value& value, std::string_view name) {
  const auto* is_on = std::get_if<bool>(&value);
  if (is_on == nullptr) refuse_value(text_of(value), name, "True or False");
  return *is_on;
}

std::size_t Word::read(const Value& value, std::string_view name) const {
  const std::string text = text_of(value);
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (equal_any_case(text, words[i])) return i;
  }
  refuse("unknown {} '{}'; the choices are {}", name, printable(text), fmt::join(words, ", "));
}

WordList::Result WordList::read(const Value& value, std::string_view name) const {
  const std::string text = text_of(value);
  Result indices;
  if (text.empty()) return indices;
  for (const std::string_view word : split(text, ",")) indices.push_back(Word{words}.read(std::string(word), name));
  return indices;
}

TypeInfo FormatName::info() {
  TypeInfo about{"format", "NAME"};
  for (const FormatInfo& format : formats()) about.choices.emplace_back(format.name);
  return about;
}

std::size_t Count::read(const Value& value, std::string_view name) const {
  const auto* numbers = std::get_if<Numbers>(&value);
  if (numbers == nullptr) return parse_count(text_of(value), name, least, most);
  if (numbers->size() != 1 || !are_whole(*numbers, static_cast<double>(least), static_cast<double>(most)))
    refuse_value(text_of(value), name, fmt::format("a whole number from {} to {}", least, most));
  return static_cast<std::size_t>(numbers->front());
}

int ThreadCount::read(const Value& value, std::string_view name) const {
  if (text_of(value) == "all") return all_cores;
  return static_cast<int>(Count{"", 1, static_cast<std::size_t>(most)}.read(value, name));
}

int Integer::read(const Value& value, std::string_view name) const {
  const std::string wanted = fmt::format("a whole number from {} to {}", least, most);
  const double number = numbers_in(value, name, 1, wanted).front();
  if (!is_whole(number, least, most)) refuse_value(text_of(value), name, wanted);
  return static_cast<int>(number);
}

ForChannels::Result ForChannels::read(const Value& value, std::string_view name) {
  const auto* given = std::get_if<Numbers>(&value);
  const bool is_one = given != nullptr ? given->size() == 1 : text_of(value).find(',') == std::string::npos;
  const Numbers numbers = numbers_in(value, name, is_one ? 1 : 3, "one number, or one for each of three channels");
  if (is_one) return {numbers[0], numbers[0], numbers[0]};
  return {numbers[0], numbers[1], numbers[2]};
}

double Number::read(const Value& value, std::string_view name) {
  return numbers_in(value, name, 1, "a number, as 0.5").front();
}

double Amount::read(const Value& value, std::string_view name) {
  constexpr std::string_view wanted = "a number that is 0 or more, as 0.51";
  const double amount = numbers_in(value, name, 1, wanted).front();
  if (!std::isfinite(amount) || amount < 0) refuse_value(text_of(value), name, wanted);
  return amount;
}

Size Sides::read(const Value& value, std::string_view name) {
  const auto* sides = std::get_if<Numbers>(&value);
  if (sides == nullptr) return parse_size(text_of(value), name);
  if (sides->size() != 2 || !are_whole(*sides, 1, max_side))
    refuse_value(text_of(value), name, fmt::format("a width and a height, each a whole number from 1 to {}", max_side));
  return {static_cast<int>(sides->front()), static_cast<int>(sides->back())};
}

Strides::Result Strides::read(const Value& value, std::string_view name) {
  const auto* numbers = std::get_if<Numbers>(&value);
  if (numbers == nullptr) return parse_strides(text_of(value), name);
  Result strides{};
  if (numbers->empty() || numbers->size() > strides.size() || !are_whole(*numbers, 1, largest_exact))
    refuse_value(text_of(value), name, "a whole number of bytes above 0 for each plane");
  std::ranges::transform(*numbers, strides.begin(), [](double stride) { return static_cast<std::size_t>(stride); });
  return strides;
}

Rect WholeRectangle::read(const Value& value, std::string_view name) {
  const auto* parts = std::get_if<Numbers>(&value);
  if (parts == nullptr) return parse_rect(text_of(value), name);
  if (parts->size() != 4 || !are_whole(*parts, 0, std::numeric_limits<int>::max()))
    refuse_value(text_of(value), name, "X,Y,WIDTH,HEIGHT, in whole numbers that are 0 or more");
  const auto part = [&](std::size_t index) { return static_cast<int>((*parts)[index]); };
  return {part(0), part(1), part(2), part(3)};
}

Region Rectangle::read(const Value& value, std::string_view name) {
  const Numbers parts = numbers_in(value, name, 4, "X,Y,WIDTH,HEIGHT, as 10.5,-8,64,64");
  return {parts[0], parts[1], parts[2], parts[3]};
}

Rgba Colour::read(const Value& value, std::string_view name) {
  const Numbers parts = numbers_in(value, name, 4, "red, green, blue and alpha, each from 0 to 1");
  for (const double part : parts) {
    if (part < 0 || part > 1) refuse("{} takes values from 0 to 1, not {}", name, part);
  }
  return {parts[0], parts[1], parts[2], parts[3]};
}

}  // namespace yuvgpu::options
