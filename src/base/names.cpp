#include <array>
#include <yuvgpu/device.hpp>
#include <yuvgpu/display.hpp>
#include <yuvgpu/dmabuf.hpp>
#include <yuvgpu/names.hpp>
#include <yuvgpu/options.hpp>
#include <yuvgpu/rgb.hpp>
#include <yuvgpu/tensor.hpp>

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
              "chroma-derived", "ycgco", "rgb");
}
constexpr auto words_of(Range) { return list("range", "limited", "full"); }
constexpr auto words_of(Siting) { return list("siting", "center", "left", "top-left", "top", "bottom-left", "bottom"); }
constexpr auto words_of(Filter) { return list("filter", "bilinear", "nearest", "bicubic"); }
constexpr auto words_of(Field) { return list("field storage", "none", "woven", "seq-tb", "seq-bt"); }
constexpr auto words_of(FieldOrder) { return list("field order", "top", "bottom"); }
constexpr auto words_of(Primaries) {
  return list("set of primaries", "bt709", "bt601-625", "bt601-525", "bt2020", "display-p3", "dci-p3");
}
constexpr auto words_of(Transfer) {
  return list("transfer curve", "bt709", "srgb", "pq", "hlg", "linear", "bt709-scene");
}
constexpr auto words_of(ToneMap) { return list("tone mapping", "bt2390", "clip"); }
constexpr auto words_of(Deinterlace) { return list("deinterlacer", "off", "bob", "adaptive"); }
constexpr auto words_of(Rotation) { return list("rotation", "0", "90", "180", "270"); }
constexpr auto words_of(Flip) { return list("flip", "none", "h", "v"); }
constexpr auto words_of(Quality) { return list("quality", "exact", "display"); }
constexpr auto words_of(Fit) { return list("fit", "contain", "cover", "stretch"); }
constexpr auto words_of(Scaler) { return list("scaler", "bilinear", "nearest", "bicubic", "lanczos"); }
constexpr auto words_of(Blend) { return list("way of blending", "replace", "over"); }
constexpr auto words_of(RgbFormat) {
  return list("RGB format", "rgba8", "bgra8", "rgb8", "rgba16", "rgba16f", "bgr8", "grey8");
}
constexpr auto words_of(TensorLayout) { return list("tensor layout", "nchw", "nhwc"); }
constexpr auto words_of(TensorChannels) { return list("set of channels", "rgb", "bgr", "grey"); }
constexpr auto words_of(TensorType) { return list("dtype", "float32", "float16", "uint8", "int8"); }
constexpr auto words_of(TensorPreset) { return list("preset", "yolo", "imagenet"); }
constexpr auto words_of(Backend) { return list("backend", "auto", "vulkan", "gl", "gles", "cpu", "simd"); }
constexpr auto words_of(Stage) { return list("stage", "auto", "compute", "fragment"); }
constexpr auto words_of(ImportMode) {
  return list("import mode", "dmabuf-image", "dmabuf-buffer", "copy", "on-device", "dmabuf-frame");
}
constexpr auto words_of(ImportProof) {
  return list("proof of an import", "not-checked", "proven", "unproven-flat", "unproven-unreadable");
}

template <class Enum>
constexpr auto words = words_of(Enum{});

/// Another name for a value, which is read and never printed. Most are those that ffprobe prints.
template <class Enum>
struct Alias {
  std::string_view text;
  Enum value;
};

template <class Enum>
using Aliases = std::vector<Alias<Enum>>;

template <class Enum>
Aliases<Enum> aliases_of(Enum) {
  return {};
}

Aliases<Matrix> aliases_of(Matrix) {
  return {{"bt470bg", Matrix::bt601},     {"smpte170m", Matrix::bt601},
          {"bt2020nc", Matrix::bt2020},   {"bt2020ncl", Matrix::bt2020},
          {"bt2020c", Matrix::bt2020_cl}, {"chroma-derived-nc", Matrix::chroma_derived},
          {"ycocg", Matrix::ycgco},       {"gbr", Matrix::rgb}};
}

Aliases<Range> aliases_of(Range) {
  return {{"tv", Range::limited}, {"mpeg", Range::limited}, {"pc", Range::full}, {"jpeg", Range::full}};
}

Aliases<Siting> aliases_of(Siting) { return {{"centre", Siting::center}}; }
Aliases<Field> aliases_of(Field) { return {{"progressive", Field::none}}; }

/// FFmpeg writes `tb` for woven fields whose top one is the earlier, and reads it so, whatever its header says.
Aliases<FieldOrder> aliases_of(FieldOrder) {
  return {{"tff", FieldOrder::top},    {"tt", FieldOrder::top},    {"tb", FieldOrder::top},
          {"bff", FieldOrder::bottom}, {"bb", FieldOrder::bottom}, {"bt", FieldOrder::bottom}};
}

Aliases<Primaries> aliases_of(Primaries) {
  return {{"bt470bg", Primaries::bt601_625},   {"ebu3213", Primaries::bt601_625},   {"jedec-p22", Primaries::bt601_625},
          {"smpte170m", Primaries::bt601_525}, {"smpte240m", Primaries::bt601_525}, {"smpte431", Primaries::dci_p3},
          {"smpte432", Primaries::display_p3}};
}

Aliases<Transfer> aliases_of(Transfer) {
  return {{"smpte2084", Transfer::pq},       {"arib-std-b67", Transfer::hlg}, {"iec61966-2-1", Transfer::srgb},
          {"smpte170m", Transfer::bt709},    {"smpte240m", Transfer::bt709},  {"bt470m", Transfer::bt709},
          {"bt470bg", Transfer::bt709},      {"bt2020-10", Transfer::bt709},  {"bt2020-12", Transfer::bt709},
          {"iec61966-2-4", Transfer::bt709}, {"bt1361e", Transfer::bt709}};
}

Aliases<Rotation> aliases_of(Rotation) {
  return {{"-90", Rotation::cw270}, {"-180", Rotation::cw180}, {"-270", Rotation::cw90}, {"360", Rotation::none}};
}

Aliases<Flip> aliases_of(Flip) { return {{"horizontal", Flip::horizontal}, {"vertical", Flip::vertical}}; }

Aliases<RgbFormat> aliases_of(RgbFormat) { return {{"gray8", RgbFormat::grey8}}; }
Aliases<TensorChannels> aliases_of(TensorChannels) { return {{"gray", TensorChannels::grey}}; }

/// Makes "BT.709" and "top_left" the same as "bt709" and "top-left". In a number, every character counts.
bool is_same_name(std::string_view typed, std::string_view known) {
  const bool is_number = known.find_first_not_of("-0123456789") == std::string_view::npos;
  if (is_number) return typed == known;
  const auto without_separators = [](std::string_view text) {
    std::string kept(text);
    std::erase_if(kept, [](char c) { return c == '.' || c == '-' || c == '_' || c == ' '; });
    return kept;
  };
  return equal_any_case(without_separators(typed), without_separators(known));
}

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
    if (is_same_name(text, name(value))) return value;
    append_item(choices, name(value));
  }
  for (const Alias<Enum>& alias : aliases_of(Enum{})) {
    if (is_same_name(text, alias.text)) return alias.value;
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
YUVGPU_NAMES(Scaler);
YUVGPU_NAMES(Blend);
YUVGPU_NAMES(RgbFormat);
YUVGPU_NAMES(TensorLayout);
YUVGPU_NAMES(TensorChannels);
YUVGPU_NAMES(TensorType);
YUVGPU_NAMES(TensorPreset);
YUVGPU_NAMES(Backend);
YUVGPU_NAMES(Stage);
YUVGPU_NAMES(ImportMode);
YUVGPU_NAMES(ImportProof);

}  // namespace yuvgpu
