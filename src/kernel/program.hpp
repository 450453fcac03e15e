#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "core/numbers.hpp"

// What a backend needs to build and run one shader. shaders/interface.glsl is the other side of this file.
namespace yuvgpu::kernel {

enum class Kernel { blocks, pixels, scale_rows, scale_columns };
enum class Fetch { packed, plain, buffer };
enum class Store { buffer, image_rgba8, image_rgba16, image_rgba16f, image_unformatted };
enum class Encoding { unorm8, unorm16, half, between_passes };

/// Constant ids. `y` and `plane_0` are each the first of four.
enum class Constant {
  group_width,
  group_height,
  block_width,
  bands,
  packing,
  arrangement,
  tile,
  sub_x,
  sub_y,
  y,
  plane_0 = y + 4,
  filter = plane_0 + 4,
  field,
  encoding,
  flags,
  count,
};

enum class Flag {
  transpose,
  mirror_x,
  mirror_y,
  swap_red_blue,
  unclamped,
  constant_luminance,
  round_in_shader,
  unaligned_buffer,
  whole_blocks,
  wide_stores,
};

/// Everything that a pipeline depends on.
struct Program {
  Kernel kernel{};
  Fetch fetch{};
  Store store{};
  std::array<std::int32_t, to_size(Constant::count)> constants{};

  template <class Value>
  void set(Constant id, Value value, int nth = 0) {
    constants[to_size(id) + to_size(nth)] = static_cast<std::int32_t>(value);
  }
  [[nodiscard]] std::int32_t get(Constant id) const { return constants[to_size(id)]; }
  void set(Flag flag, bool on) { constants[to_size(Constant::flags)] |= on ? 1 << static_cast<int>(flag) : 0; }
  [[nodiscard]] bool has(Flag flag) const { return (get(Constant::flags) >> static_cast<int>(flag) & 1) != 0; }
  bool operator==(const Program&) const = default;

  /// For debuggers.
  [[nodiscard]] std::string label() const {
    constexpr std::array names{"blocks", "pixels", "scale rows", "scale columns"};
    return std::string("yuvgpu ") + names[to_size(kernel)];
  }
};

/// The 128 bytes of push constants that Vulkan guarantees.
using Parameters = std::array<std::int32_t, 32>;

struct Pass {
  Program program;
  Parameters parameters{};
  Size groups;
};

/// Builds each program when it is first needed, and keeps it.
template <class Pipeline>
class ProgramCache {
 public:
  template <class Build>
  auto get(const Program& program, Build build) {
    for (const auto& [key, pipeline] : built_) {
      if (key == program) return pipeline.get();
    }
    return built_.emplace_back(program, build()).second.get();
  }

 private:
  std::vector<std::pair<Program, Pipeline>> built_;
};

}  // namespace yuvgpu::kernel
