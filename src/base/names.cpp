#include <array>
#include <yuvgpu/device.hpp>
#include <yuvgpu/display.hpp>
#include <yuvgpu/dmabuf.hpp>
#include <yuvgpu/names.hpp>
#include <yuvgpu/options.hpp>
#include <yuvgpu/rgb.hpp>

#include "base/numbers.hpp"
#include "base/text.hpp"

namespace yuvgpu {
namespace {

template <std::size_t N>
struct Words {
  const char* kind;
  std::array<std::string_view, N> names;  ///< In the order of the enum.
};

template <class... Names>
constexpr auto list(const char* kind, Names... names) {
  return Words<sizeof...(Names)>{kind, {names...}};
}

constexpr auto words_of(Matrix) {
  return list("matrix", "auto", "bt601", "bt709", "bt2020", "bt2020-cl", "smpte240m", "xv601", "xv709",
              "chroma-derived");
}
constexpr auto words_of(Range) { return list("range", "limited", "full"); }
constexpr auto words_of(Siting) { return list("siting", "center", "left", "top-left", "top", "bottom-left", "bottom"); }
constexpr auto words_of(Filter) { return list("filter", "bilinear", "nearest", "bicubic"); }
constexpr auto words_of(Field) { return list("field storage", "none", "woven", "seq-tb", "seq-bt"); }
constexpr auto words_of(FieldOrder) { return list("field order", "top", "bottom"); }
constexpr auto words_of(Primaries) {
  return list("set of primaries", "bt709", "bt601-625", "bt601-525", "bt2020", "display-p3", "dci-p3");
}
constexpr auto words_of(Transfer) { return list("transfer curve", "bt709", "srgb", "pq", "hlg", "linear"); }
constexpr auto words_of(ToneMap) { return list("tone mapping", "bt2390", "clip"); }
constexpr auto words_of(Deinterlace) { return list("deinterlacer", "off", "bob", "adaptive"); }
constexpr auto words_of(Rotation) { return list("rotation", "0", "90", "180", "270"); }
constexpr auto words_of(Flip) { return list("flip", "none", "h", "v"); }
constexpr auto words_of(Quality) { return list("quality", "exact", "display"); }
constexpr auto words_of(Fit) { return list("fit", "contain", "cover", "stretch"); }
constexpr auto words_of(RgbFormat) { return list("RGB format", "rgba8", "bgra8", "rgb8", "rgba16", "rgba16f"); }
constexpr auto words_of(Backend) { return list("backend", "auto", "vulkan", "gl", "gles", "cpu"); }
constexpr auto words_of(Stage) { return list("stage", "auto", "compute", "fragment"); }
constexpr auto words_of(ImportMode) { return list("import mode", "dmabuf-image", "dmabuf-buffer", "copy"); }

template <class Enum>
constexpr auto words = words_of(Enum{});

}  // namespace

template <class Enum>
std::span<const Enum> all() {
  static constexpr auto values = [] {
    std::array<Enum, words<Enum>.names.size()> result{};
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = static_cast<Enum>(i);
    return result;
  }();
  return values;
}

template <class Enum>
std::string_view name(Enum value) {
  if (to_size(value) >= words<Enum>.names.size()) refuse("{} is no {}", static_cast<int>(value), words<Enum>.kind);
  return words<Enum>.names[to_size(value)];
}

template <class Enum>
Enum parse(std::string_view text) {
  std::string choices;
  for (const Enum value : all<Enum>()) {
    if (equal_any_case(text, name(value))) return value;
    append_item(choices, name(value));
  }
  refuse("unknown {} '{}'; the choices are {}", words<Enum>.kind, printable(text), choices);
}

// An instance is only as visible as its enum, and enums here are hidden unless it is said otherwise.
#define YUVGPU_NAMES(Enum)                               \
  template YUVGPU_API std::span<const Enum> all<Enum>(); \
  template YUVGPU_API std::string_view name<Enum>(Enum); \
  template YUVGPU_API Enum parse<Enum>(std::string_view)

YUVGPU_NAMES(Matrix);
YUVGPU_NAMES(Range);
YUVGPU_NAMES(Siting);
YUVGPU_NAMES(Filter);
YUVGPU_NAMES(Field);
YUVGPU_NAMES(FieldOrder);
YUVGPU_NAMES(Primaries);
YUVGPU_NAMES(Transfer);
YUVGPU_NAMES(ToneMap);
YUVGPU_NAMES(Deinterlace);
YUVGPU_NAMES(Rotation);
YUVGPU_NAMES(Flip);
YUVGPU_NAMES(Quality);
YUVGPU_NAMES(Fit);
YUVGPU_NAMES(RgbFormat);
YUVGPU_NAMES(Backend);
YUVGPU_NAMES(Stage);
YUVGPU_NAMES(ImportMode);

}  // namespace yuvgpu
