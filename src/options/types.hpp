#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <variant>
#include <vector>
#include <yuvgpu/format.hpp>
#include <yuvgpu/names.hpp>
#include <yuvgpu/rgb.hpp>

// The types that an option can have. Each has read(), which throws ErrorCode::invalid_argument with the option's name,
// and info(), which describes it for help, completion and Python's type hints.
namespace yuvgpu::options {

using Numbers = std::vector<double>;

/// An option's value as a caller gave it. A command line has only text and switches. Python has numbers too.
using Value = std::variant<bool, std::string, Numbers>;

/// As it would be typed.
std::string text_of(const Value& value);

struct TypeInfo {
  std::string_view kind;         ///< scripts/python-keywords has a Python type for each.
  std::string_view placeholder;  ///< "WxH". Empty for a switch.
  std::vector<std::string> choices{};
};

struct Switch {
  using Result = bool;
  static bool read(const Value& value, std::string_view name);
  static TypeInfo info() { return {"switch", ""}; }
};

/// One of an enum's names.
template <class Enum>
struct Choice {
  using Result = Enum;
  static Enum read(const Value& value, std::string_view /*name*/) { return parse<Enum>(text_of(value)); }
  static TypeInfo info() {
    TypeInfo about{std::is_same_v<Enum, Rotation> ? "angle" : "choice", "NAME"};
    for (const Enum value : all<Enum>()) about.choices.emplace_back(yuvgpu::name(value));
    return about;
  }
};

/// One of these words, as its index.
struct Word {
  using Result = std::size_t;
  std::span<const std::string_view> words;
  [[nodiscard]] std::size_t read(const Value& value, std::string_view name) const;
  [[nodiscard]] TypeInfo info() const { return {"choice", "NAME", {words.begin(), words.end()}}; }
};

/// Any of these words with commas between them, as their indices.
struct WordList {
  using Result = std::vector<std::size_t>;
  std::span<const std::string_view> words;
  [[nodiscard]] Result read(const Value& value, std::string_view name) const;
  [[nodiscard]] TypeInfo info() const { return {"words", "LIST"}; }
};

/// It stays as it was given, since a name can imply a range, or stand for JPEG.
struct FormatName {
  using Result = std::string;
  static std::string read(const Value& value, std::string_view /*name*/) { return text_of(value); }
  static TypeInfo info();
};

struct DeviceName {
  using Result = std::string;
  static std::string read(const Value& value, std::string_view /*name*/) { return text_of(value); }
  static TypeInfo info() { return {"device", "INDEX|NAME"}; }
};

struct Count {
  using Result = std::size_t;
  std::string_view placeholder;
  std::size_t least;
  std::size_t most;
  [[nodiscard]] std::size_t read(const Value& value, std::string_view name) const;
  [[nodiscard]] TypeInfo info() const { return {"whole", placeholder}; }
};

/// A count, or "all" for all_cores.
struct ThreadCount {
  using Result = int;
  int most;
  [[nodiscard]] int read(const Value& value, std::string_view name) const;
  static TypeInfo info() { return {"threads", "N|all"}; }
};

/// A whole number that may be negative.
struct Integer {
  using Result = int;
  int least;
  int most;
  [[nodiscard]] int read(const Value& value, std::string_view name) const;
  static TypeInfo info() { return {"whole", "N"}; }
};

/// One number for all three channels, or one for each.
struct ForChannels {
  using Result = std::array<double, 3>;
  static Result read(const Value& value, std::string_view name);
  static TypeInfo info() { return {"channels", "N[,N,N]"}; }
};

/// Whether it is finite is for its user to check.
struct Number {
  using Result = double;
  static double read(const Value& value, std::string_view name);
  static TypeInfo info() { return {"number", "N"}; }
};

/// Finite, and not negative.
struct Amount {
  using Result = double;
  std::string_view placeholder;
  static double read(const Value& value, std::string_view name);
  [[nodiscard]] TypeInfo info() const { return {"number", placeholder}; }
};

struct Sides {
  using Result = Size;
  static Size read(const Value& value, std::string_view name);
  static TypeInfo info() { return {"size", "WxH"}; }
};

struct Strides {
  using Result = std::array<std::size_t, max_planes>;
  static Result read(const Value& value, std::string_view name);
  static TypeInfo info() { return {"strides", "S[,S,S]"}; }
};

struct WholeRectangle {
  using Result = Rect;
  static Rect read(const Value& value, std::string_view name);
  static TypeInfo info() { return {"wholes", "X,Y,W,H"}; }
};

struct Rectangle {
  using Result = Region;
  static Region read(const Value& value, std::string_view name);
  static TypeInfo info() { return {"numbers", "X,Y,W,H"}; }
};

struct Colour {
  using Result = Rgba;
  static Rgba read(const Value& value, std::string_view name);
  static TypeInfo info() { return {"numbers", "R,G,B,A"}; }
};

}  // namespace yuvgpu::options
