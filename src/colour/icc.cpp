#include "colour/icc.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <mutex>

#include "base/stored_numbers.hpp"
#include "colour/h273.hpp"
#include "colour/standards.hpp"

namespace yuvgpu {
namespace {

constexpr std::uint32_t icc_code(std::string_view letters) {
  std::uint32_t value = 0;
  for (const char letter : letters) value = value << 8U | static_cast<std::uint8_t>(letter);
  return value;
}

using ProfileName = std::array<char, 64>;

/// A profile is a header, a table of tags, and their data. The data of each starts with its type and four zeros.
class IccProfile {
 public:
  explicit IccProfile(Bytes bytes) : numbers_{bytes} {}

  [[nodiscard]] std::uint32_t colour_space() const { return numbers_.at(16, 4); }

  /// Empty if the profile lacks this tag, or is cut off before it.
  [[nodiscard]] StoredNumbers tag(std::string_view name) const {
    constexpr std::uint64_t tag_table = 128;
    constexpr std::uint64_t entry_bytes = 12;
    const Bytes bytes = numbers_.bytes;
    const std::uint64_t end =
        std::min<std::uint64_t>(tag_table + 4 + entry_bytes * numbers_.at(tag_table, 4), bytes.size());
    for (std::uint64_t entry = tag_table + 4; entry < end; entry += entry_bytes) {
      const std::size_t start = numbers_.at(entry + 4, 4);
      const std::size_t length = numbers_.at(entry + 8, 4);
      const bool is_whole = start <= bytes.size() && length <= bytes.size() - start;
      if (numbers_.at(entry, 4) == icc_code(name) && is_whole) return {bytes.subspan(start, length)};
    }
    return {};
  }

  /// In printable ASCII. Version 2 stores bytes, and version 4 UTF-16 in several languages, of which we take the first.
  [[nodiscard]] ProfileName name() const {
    const StoredNumbers text = tag("desc");
    const bool is_utf16 = text.at(0, 4) == icc_code("mluc");
    const std::uint64_t start = is_utf16 ? text.at(24, 4) : 12;
    const std::size_t length = is_utf16 ? text.at(20, 4) / 2 : text.at(8, 4);
    const std::size_t letter_bytes = is_utf16 ? 2 : 1;
    ProfileName result{};
    for (std::size_t i = 0; i < std::min(length, result.size() - 1); ++i) {
      const std::uint32_t letter = text.at(start + i * letter_bytes, letter_bytes);
      if (letter == 0) break;
      result[i] = letter >= ' ' && letter <= '~' ? static_cast<char>(letter) : '?';
    }
    return result;
  }

 private:
  StoredNumbers numbers_;
};

double fixed_point(const StoredNumbers& data, std::uint64_t offset) {
  return static_cast<std::int32_t>(data.at(offset, 4)) / 65536.0;
}

/// Profiles go by many names, so they are told apart by the X of their red and green, which are adapted to D50.
std::optional<Primaries> primaries_in(const IccProfile& profile) {
  const double red = fixed_point(profile.tag("rXYZ"), 8);
  const double green = fixed_point(profile.tag("gXYZ"), 8);
  const auto has = [&](double red_x, double green_x) {
    return std::abs(red - red_x) < 0.004 && std::abs(green - green_x) < 0.004;
  };
  if (has(0.4361, 0.3851)) return Primaries::bt709;
  if (has(0.5151, 0.2920)) return Primaries::display_p3;
  if (has(0.6734, 0.1656)) return Primaries::bt2020;
  return std::nullopt;
}

/// The light that a curve gives for a signal of one half.
double light_at_half(const StoredNumbers& curve) {
  if (curve.at(0, 4) == icc_code("para")) {
    // Each of the five kinds of function is (a * signal + b) ^ gamma there, and two of them add an offset.
    const auto parameter = [&](std::uint64_t index) { return fixed_point(curve, 12 + 4 * index); };
    if (curve.at(8, 2) == 0) return std::pow(0.5, parameter(0));
    return std::pow(std::max(0.5 * parameter(1) + parameter(2), 0.0), parameter(0));
  }
  const std::uint64_t entries = curve.at(8, 4);
  const auto entry = [&](std::uint64_t index) { return static_cast<double>(curve.at(12 + 2 * index, 2)); };
  if (entries == 0) return 0.5;
  if (entries == 1) return std::pow(0.5, entry(0) / 256);
  return (entry((entries - 1) / 2) + entry(entries / 2)) / (2 * 65535);
}

std::optional<Transfer> transfer_in(const StoredNumbers& curve) {
  if (curve.bytes.empty()) return Transfer::srgb;  // It may be in a later piece of a JPEG's profile.
  const double light = light_at_half(curve);
  const auto is = [&](double wanted) { return std::abs(light - wanted) < 0.008; };
  if (is(0.214)) return Transfer::srgb;  // So is a power of 2.2.
  if (is(0.189)) return Transfer::bt709;
  if (is(0.5)) return Transfer::linear;
  if (is(0.260)) return Transfer::bt709_scene;
  return std::nullopt;
}

/// A description's texts last as long as the program, so those of the first few profiles are kept for good.
std::string_view lasting_text_for(const ProfileName& name) {
  using Text = std::array<char, 160>;
  static std::array<Text, 64> kept{};
  static std::mutex mutex;
  if (name[0] == 0) return "an ICC profile with no name that is not sRGB, Display P3 or BT.2020";
  Text text{};
  std::snprintf(text.data(), text.size(), "the ICC profile \"%s\"", name.data());
  const std::lock_guard lock(mutex);
  for (Text& place : kept) {
    if (place[0] == 0) place = text;
    if (place == text) return place.data();
  }
  return "an ICC profile that is not sRGB, Display P3 or BT.2020";
}

}  // namespace

void describe_icc_profile(Description& description, Bytes bytes) {
  const IccProfile profile(bytes);
  if (profile.colour_space() == 0 || is_hdr(description.transfer.value)) return;
  description.unsupported_colour = {};
  if (const StoredNumbers codes = profile.tag("cicp"); !codes.bytes.empty()) {
    describe_primaries(description, static_cast<int>(codes.at(8, 1)));
    describe_transfer(description, static_cast<int>(codes.at(9, 1)));
    return;
  }
  const bool is_grey = profile.colour_space() == icc_code("GRAY");
  // Some sRGB profiles are made of tables alone.
  const bool is_srgb_table =
      profile.tag("rXYZ").bytes.empty() && std::string_view(profile.name().data()).starts_with("sRGB");
  const std::optional<Primaries> primaries = is_grey || is_srgb_table ? Primaries::bt709 : primaries_in(profile);
  const std::optional<Transfer> transfer = transfer_in(profile.tag(is_grey ? "kTRC" : "rTRC"));
  if (primaries && transfer) {
    description.primaries = *primaries;
    description.transfer = *transfer;
  } else {
    description.unsupported_colour = lasting_text_for(profile.name());
  }
}

}  // namespace yuvgpu
