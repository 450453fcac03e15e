#pragma once

#include <deque>
#include <string>

#include "plan/kernels.hpp"

// What a backend needs to build and run one shader.
namespace yuvgpu::plan {

/// See shaders/fetch.glsl. `work` reads the RGB that an earlier pass left, and `external` is for GL only.
enum class Fetch { packed, plain, external, buffer, work };

/// See shaders/store.glsl and shaders/draw.frag. `planes` is shaders/pack.glsl.
enum class Store {
  buffer,
  words,
  codes16,
  codes32,
  image_rgba8,
  image_rgba16,
  image_rgba16f,
  image_unformatted,
  planes
};

/// Everything that a pipeline depends on.
struct Program {
  Kernel kernel{};
  Fetch fetch{};
  Store store{};
  Size group{1, 1};  ///< The invocations in a workgroup.
  Constants constants{};
  bool operator==(const Program&) const = default;

  [[nodiscard]] const KernelInfo& about() const { return kernel_table[to_size(kernel)]; }
  [[nodiscard]] bool is_drawn() const { return about().is_drawn(); }

  /// Whether it reads the pass's `block`. The vertex shader always does.
  [[nodiscard]] bool uses_block() const {
    return is_drawn() || (about().constants & groups::display) != 0 || constants.converts_colour;
  }

  /// Resets the constants that the kernel does not read, so that they build no further pipeline.
  void drop_unread_constants() { constants = only_groups(constants, about().constants); }

  /// Whether the planes of earlier frames must be bound. Where there are none, the frame's own stand in for them.
  [[nodiscard]] bool binds_earlier_frames() const {
    return (kernel == Kernel::deinterlace || kernel == Kernel::draw_deinterlace) && fetch != Fetch::buffer;
  }

  /// For debuggers.
  [[nodiscard]] std::string label() const { return std::string("yuvgpu ").append(about().name); }
};

/// Something that a pass reads or writes.
struct Resource {
  enum class Kind {
    frame,   ///< The planes of the frame that is converted.
    work,    ///< Images that belong to the target, which one pass fills for a later one.
    buffer,  ///< A buffer that belongs to the target, and holds the result alone in tight rows.
    target,
  };
  Kind kind = Kind::frame;
  int group = 0;  ///< Which of the plan's groups of work images. A pass reads a whole group as its planes.
  int image = 0;  ///< Which image of that group is written.
  bool operator==(const Resource&) const = default;
};

struct Pass {
  Program program;
  Resource reads{Resource::Kind::frame};
  Resource writes{Resource::Kind::target};
  Parameters parameters{};
  Block block{};
  Size groups;  ///< For a compute kernel, how many workgroups to dispatch.
  Rect area;    ///< The part of the destination that is written.
};

/// Builds each program when it is first needed, and keeps it at one address.
template <class Pipeline, class Key = Program>
class ProgramCache {
 public:
  template <class Build>
  const Pipeline& get(const Key& program, Build build) {
    for (const auto& [key, pipeline] : built_) {
      if (key == program) return pipeline;
    }
    return built_.emplace_back(program, build()).second;
  }

  [[nodiscard]] std::size_t size() const { return built_.size(); }

 private:
  std::deque<std::pair<Key, Pipeline>> built_;
};

}  // namespace yuvgpu::plan
