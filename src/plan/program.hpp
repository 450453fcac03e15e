#pragma once

#include <optional>
#include <string>

#include "base/fixed_list.hpp"
#include "plan/kernels.hpp"

// What a backend needs to build and run one shader.
namespace yuvgpu::plan {

/// See shaders/fetch.glsl, and shaders/whole.glsl for the last two. `work` reads the RGB that an earlier pass left.
/// `external` and `whole_rgb` are for GL only.
enum class Fetch { packed, plain, external, buffer, work, whole_yuv, whole_rgb };

constexpr bool is_whole(Fetch fetch) { return fetch == Fetch::whole_yuv || fetch == Fetch::whole_rgb; }

/// How Vulkan samples a whole frame. Its sampler is a part of the pipeline.
struct YcbcrSampler {
  std::uint32_t format = 0;  ///< A VkFormat.
  bool swaps_chroma = false;
  bool is_cosited_across = false;
  bool is_cosited_down = false;
  bool is_linear = false;
  bool operator==(const YcbcrSampler&) const = default;
};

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

/// The most sets of planes that a shader reads.
inline constexpr std::size_t max_inputs = 3;

/// Everything that a pipeline depends on.
struct Program {
  Kernel kernel{};
  Fetch fetch{};
  Store store{};
  Size group{1, 1};  ///< The invocations in a workgroup.
  int input_count = 1;
  Constants constants{};
  YcbcrSampler ycbcr{};
  bool operator==(const Program&) const = default;

  [[nodiscard]] const KernelInfo& about() const { return kernel_table[to_size(kernel)]; }
  [[nodiscard]] bool is_drawn() const { return about().is_drawn(); }

  /// Whether it reads the pass's `block`. The vertex shader always does.
  [[nodiscard]] bool uses_block() const {
    const bool has_coordinates = (about().constants & (groups::display | groups::resampling)) != 0;
    return is_drawn() || has_coordinates || is_whole(fetch) || constants.converts_colour;
  }

  /// Whether its second input is the table of regions.
  [[nodiscard]] bool reads_regions() const { return kernel == Kernel::tensor || kernel == Kernel::tensor_rows; }

  /// Resets the constants that the kernel does not read, so that they build no further pipeline.
  void drop_unread_constants() { constants = only_groups(constants, about().constants); }

  /// For debuggers.
  [[nodiscard]] std::string label() const { return about().label; }
};

/// Something that a pass reads or writes.
struct Resource {
  enum class Kind {
    frame,   ///< The planes of a frame, or the RGB picture that is converted to YUV.
    work,    ///< A group of images that one pass fills for a later one, which reads them as its planes.
    buffer,  ///< A buffer that belongs to the target, and from which the target's images are filled.
    target,
    regions,  ///< The table of a tensor's regions.
  };
  Kind kind = Kind::frame;
  int index = 0;  ///< For a frame, how many frames ago it came. For work images, which of the plan's groups.
  int image = 0;  ///< Which image of a group, or of the target, is written.
  bool operator==(const Resource&) const = default;
};

/// Where the rows that Kernel::copy takes lie in its buffer.
struct BufferRows {
  std::size_t offset = 0;
  int pitch = 0;  ///< In texels.
};

struct Pass {
  Program program;
  FixedList<Resource, max_inputs> inputs{};
  Resource output{Resource::Kind::target};
  Rect area{};                    ///< The part of the output that is written.
  std::optional<Rect> scissor{};  ///< For a pass that is drawn, the part of its area that is written, if not all.

  // For a kernel with a shader.
  Parameters parameters{};
  Block block{};
  PlaneGeometry geometry{};
  Size groups{};   ///< For a compute kernel, how many workgroups to dispatch...
  int layers = 1;  ///< ...in each of this many layers.

  BufferRows copied{};  ///< For Kernel::copy.

  [[nodiscard]] bool is_dispatched() const { return program.about().has_shader() && !program.is_drawn(); }
};

}  // namespace yuvgpu::plan
