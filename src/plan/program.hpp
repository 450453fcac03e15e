#pragma once

#include <deque>
#include <string>

#include "plan/interface.hpp"

// What a backend needs to build and run one shader.
namespace yuvgpu::plan {

/// The main files in shaders/. `draw` is the fragment stage, which only GL has.
enum class Kernel { blocks, pixels, stretch, draw, to_yuv };

/// See shaders/fetch.glsl. `first_pass` reads what the first pass of scaling left, and `external` is for GL only.
enum class Fetch { packed, plain, external, buffer, first_pass };

/// See shaders/store.glsl and shaders/draw.frag. `words` is for GL only, and `planes` is shaders/pack.glsl.
enum class Store { buffer, words, codes16, image_rgba8, image_rgba16, image_rgba16f, image_unformatted, planes };

/// Everything that a pipeline depends on.
struct Program {
  Kernel kernel{};
  Fetch fetch{};
  Store store{};
  Size group{1, 1};  ///< The invocations in a workgroup.
  Constants constants{};
  bool operator==(const Program&) const = default;

  /// For debuggers.
  [[nodiscard]] std::string label() const {
    constexpr std::array names{"blocks", "pixels", "stretch", "draw", "to_yuv"};
    return std::string("yuvgpu ") + names[to_size(kernel)];
  }
};

struct Pass {
  Program program;
  Parameters parameters{};
  Size groups;  ///< For a compute kernel, how many workgroups to dispatch.
  Rect area;    ///< The part of the destination that is written.
};

/// Builds each program when it is first needed, and keeps it at one address.
template <class Pipeline>
class ProgramCache {
 public:
  template <class Build>
  const Pipeline& get(const Program& program, Build build) {
    for (const auto& [key, pipeline] : built_) {
      if (key == program) return pipeline;
    }
    return built_.emplace_back(program, build()).second;
  }

 private:
  std::deque<std::pair<Program, Pipeline>> built_;
};

}  // namespace yuvgpu::plan
