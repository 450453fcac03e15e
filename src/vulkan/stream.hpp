#pragma once

#include <yuvgpu/vulkan/stream.hpp>

#include "dmabuf/stream_imports.hpp"
#include "plan/uploads.hpp"
#include "vulkan/run.hpp"

namespace yuvgpu::vulkan {

/// What prepare_draw() leaves for draw().
struct PendingDraw {
  FixedList<plan::Pass, 5> passes{};  ///< Those that write the attachment. There are none for an empty viewport.
  VkPipeline pipeline = VK_NULL_HANDLE;
  Inputs inputs{};
};

struct Stream::State {
  /// What one frame in flight uses.
  struct Slot {
    std::shared_ptr<Planes> planes;
    plan::Earlier<Planes> earlier;
    std::shared_ptr<Planes> handed_back;  ///< An earlier frame's import, which these commands give back.
    Image image;
    std::optional<Target> target;  ///< Over that image.
  };

  State(const Host& host, int frames_in_flight, const ImportOptions& import)
      : converter(host), imports(import), slots(to_size(frames_in_flight)) {}

  /// Gives the next slot planes for the frame, and calls use(slot, pixels). That builds what it needs before it records
  /// anything, and uploads `pixels` into the planes unless they are imported, in which case it is null.
  template <class Use>
  void with_slot(const AnyFrame& frame, const Options& options, bool drawn, Use use) {
    Slot& slot = slots[next];
    pending.reset();
    slot.handed_back.reset();
    slot.earlier = {};
    slot.planes.reset();
    slot.planes = imports.get(converter, frame, options);
    if (slot.planes) {
      uploads.forget_history();
      fence_signalled(pending_writes(frame.dmabuf.value()).get(), -1);
      return use(slot, nullptr);
    }
    const CpuPixels readable(frame);
    const FrameLayout& layout = readable.frame().layout();
    slot.planes = uploads.take(layout, plan::wants_filtering(options, drawn),
                               [&](const PlanesOptions& kind) { return converter.make_planes(layout, kind); });
    uploads.with_history(slot.planes, readable.frame(), options, [&](const plan::Earlier<Planes>& earlier) {
      slot.earlier = earlier;
      use(slot, &readable.frame());
    });
  }

  /// Records what comes first in a slot's commands, and moves on to the slot after it.
  void start_commands(VkCommandBuffer commands, Slot& slot);

  void make_own_target(Slot& slot, Size size);

  Converter converter;
  StreamImports<Planes> imports;
  plan::Uploads<Planes> uploads;
  std::vector<Slot> slots;
  std::size_t next = 0;

  // For drawing.
  std::optional<TargetState> attachment;
  plan::ProgramCache<Owned<VkPipeline>, std::pair<plan::Program, DrawPass>> pipelines;
  std::optional<PendingDraw> pending;
  /// The import that was drawn last. Nothing can be recorded after the host's render pass, so the next call hands it
  /// back. It stays in its producer's layout throughout, so that late barrier changes no memory.
  std::shared_ptr<Planes> drawn_import;
};

/// How a drawn frame's imported planes are read.
inline constexpr ImageUse read_in_place{foreign_use.layout, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                                        VK_ACCESS_SHADER_READ_BIT};

}  // namespace yuvgpu::vulkan
