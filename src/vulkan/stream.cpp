#include "vulkan/stream.hpp"

#include "base/access.hpp"
#include "dmabuf/import_chain.hpp"

namespace yuvgpu::vulkan {

using detail::Access;

void Stream::State::start_commands(VkCommandBuffer commands, Slot& slot) {
  slot.handed_back = std::exchange(drawn_import, nullptr);
  if (slot.handed_back) {
    const auto& planes = static_cast<const PlanesState&>(*slot.handed_back);
    planes.transfer(commands,
                    {read_in_place, foreign_use, planes.bindings->host.queue_family, VK_QUEUE_FAMILY_FOREIGN_EXT});
  }
  next = (next + 1) % slots.size();
}

void Stream::State::make_own_target(Slot& slot, Size size) {
  constexpr VkImageUsageFlags usage = VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_SAMPLED_BIT |
                                      VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
  slot.target.reset();
  slot.image = make_image(*Access::state(converter).bindings, image_info(VK_FORMAT_R8G8B8A8_UNORM, size, usage),
                          Memory::device, "a stream's picture");
  slot.target = converter.make_target({slot.image.handle.get(), VK_FORMAT_R8G8B8A8_UNORM, usage, size});
}

Stream::Stream(const Host& host, int frames_in_flight, const ImportOptions& import) {
  constexpr int most_in_flight = 64;
  if (frames_in_flight < 1 || frames_in_flight > most_in_flight)
    refuse("{} frames in flight were asked for; 1 to {} are possible", frames_in_flight, most_in_flight);
  state_ = std::make_unique<State>(host, frames_in_flight, import);
}

Stream::Stream(Stream&&) noexcept = default;
Stream& Stream::operator=(Stream&&) noexcept = default;
Stream::~Stream() = default;

StreamImage Stream::record(VkCommandBuffer commands, const AnyFrame& frame, const Options& options,
                           const ImageUse& after) {
  State& state = Access::state(*this);
  State::Slot& slot = state.slots[state.next];
  const Size size = output_size(options, frame.layout().size());
  if (!slot.target || slot.target->size() != size) state.make_own_target(slot, size);
  record(commands, frame, slot.target.value(), options, {.after = after});
  return {slot.image.handle.get(), slot.image.view.get(), size};
}

void Stream::record(VkCommandBuffer commands, const AnyFrame& frame, Target& target, const Options& options,
                    const Placement& placement) {
  State& state = Access::state(*this);
  check_commands(commands);
  TargetState& to = Access::state(target);
  to.check_uses(placement);
  State::Slot& slot = state.free_slot();
  picture::Arrival arrival(state.intake, state, frame, {options, plan::wants_filtering(options, false)});
  const Frames frames(arrival.picture());
  const Prepared work = prepare(Access::state(state.converter), frames, to, options, placement.position);

  auto& planes = arrival.planes<PlanesState>();
  state.start_commands(commands, slot);
  if (const Frame* pixels = arrival.pixels()) {
    planes.upload(commands, *pixels);
  } else {
    planes.acquire(commands, arrival.fence_for_gpu(false));
  }
  run(commands, work, frames.inputs(), to, placement);
  if (planes.origin == picture::Origin::imported) planes.release(commands);
  arrival.accept();
  slot.frames = arrival.picture().frames;
}

Converter& Stream::converter() { return Access::state(*this).converter; }
const ImportStatus& Stream::import_status() const { return Access::state(*this).intake.imports.status(); }

void Stream::forget_history() { Access::state(*this).intake.history.clear(); }
void Stream::forget_imports() { Access::state(*this).intake.imports.clear(); }

}  // namespace yuvgpu::vulkan
