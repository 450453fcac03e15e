#pragma once

#include <yuvgpu/vulkan/stream.hpp>

#include "base/access.hpp"
#include "picture/intake.hpp"
#include "vulkan/run.hpp"

namespace yuvgpu::vulkan {

/// What prepare_draw() leaves for draw().
struct PendingDraw {
  FixedList<plan::Pass, 5> passes{};  ///< Those that write the attachment. There are none for an empty viewport.
  VkPipeline pipeline = VK_NULL_HANDLE;
  Inputs inputs{};
};

struct Stream::State : picture::Device {
  /// What one frame in flight uses.
  struct Slot {
    picture::FrameList frames;
    std::shared_ptr<picture::Planes> handed_back;  ///< An earlier frame's import, which these commands give back.
    Image image;
    std::optional<Target> target;  ///< Over that image.
  };

  State(const Host& host, int frames_in_flight, const ImportOptions& import)
      : converter(host), intake(import), slots(to_size(frames_in_flight)) {}

  std::shared_ptr<picture::Planes> make_planes(const FrameLayout& layout, const PlanesOptions& options) override {
    const SharedBindings bindings = detail::Access::state(converter).bindings;
    return std::make_shared<PlanesState>(vulkan::make_planes(bindings, layout, options, Upload::staged));
  }

  std::shared_ptr<picture::Planes> import_planes(const DmabufFrame& frame, ImportMode mode,
                                                 const ImportOptions& options) override {
    return std::make_shared<PlanesState>(
        import_in_place(detail::Access::state(converter).bindings, frame, mode, options));
  }

  /// Lets go of what the next slot was last used for.
  Slot& free_slot() {
    pending.reset();
    slots[next].handed_back.reset();
    slots[next].frames = {};
    return slots[next];
  }

  /// Records what comes first in a slot's commands, and moves on to the slot after it.
  void start_commands(VkCommandBuffer commands, Slot& slot);

  void make_own_target(Slot& slot, Size size);

  Converter converter;
  picture::Intake intake;
  std::vector<Slot> slots;
  std::size_t next = 0;

  // For drawing.
  std::optional<TargetState> attachment;
  plan::ProgramCache<Owned<VkPipeline>, std::pair<plan::Program, DrawPass>> pipelines;
  std::optional<PendingDraw> pending;
  /// The import that was drawn last. Nothing can be recorded after the host's render pass, so the next call hands it
  /// back. It stays in its producer's layout throughout, so that late barrier changes no memory.
  std::shared_ptr<picture::Planes> drawn_import;
};

/// How a drawn frame's imported planes are read.
inline constexpr ImageUse read_in_place{foreign_use.layout, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                                        VK_ACCESS_SHADER_READ_BIT};

}  // namespace yuvgpu::vulkan
