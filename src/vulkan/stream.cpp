#include <yuvgpu/vulkan/stream.hpp>

#include "base/access.hpp"
#include "dmabuf/stream_imports.hpp"
#include "headless/engine.hpp"
#include "vulkan/barrier.hpp"
#include "vulkan/converter.hpp"

namespace yuvgpu::vulkan {

using detail::Access;

struct Stream::State {
  /// What one frame in flight uses.
  struct Slot {
    std::optional<Planes> uploaded;
    std::shared_ptr<Planes> imported;
    Image image;
    std::optional<Target> target;
  };

  Converter converter;
  StreamImports<Planes> imports;
  std::vector<Slot> slots;
  std::size_t next = 0;

  void make_own_target(Slot& slot, Size size) {
    constexpr VkImageUsageFlags usage = VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_SAMPLED_BIT |
                                        VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    slot.target.reset();
    slot.image = make_image(*Access::state(converter).bindings, image_info(VK_FORMAT_R8G8B8A8_UNORM, size, usage),
                            Memory::device, "a stream's picture");
    slot.target = converter.make_target({slot.image.handle.get(), VK_FORMAT_R8G8B8A8_UNORM, usage, size});
  }
};

Stream::Stream(const Host& host, int frames_in_flight, const ImportOptions& import) {
  constexpr int most_in_flight = 64;
  if (frames_in_flight < 1 || frames_in_flight > most_in_flight)
    refuse("{} frames in flight were asked for; 1 to {} are possible", frames_in_flight, most_in_flight);
  state_ = std::make_unique<State>(
      State{Converter(host), StreamImports<Planes>(import), std::vector<State::Slot>(to_size(frames_in_flight))});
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
  State::Slot& slot = state.slots[state.next];
  check_commands(commands);
  slot.imported = state.imports.get(state.converter, frame);
  if (slot.imported) {
    state.converter.prepare(*slot.imported, target, options);
    fence_signalled(pending_writes(frame.dmabuf.value()).get(), -1);
    std::ignore = slot.imported->acquire(commands);  // With no fence there is no semaphore.
    state.converter.record(commands, *slot.imported, target, options, placement);
    slot.imported->release(commands);
  } else {
    const Frame pixels = frame.frame();
    Planes& planes = detail::planes_for(slot.uploaded, pixels.layout(),
                                        [&] { return state.converter.make_planes(pixels.layout()); });
    state.converter.prepare(planes, target, options);
    planes.upload(commands, pixels);
    state.converter.record(commands, planes, target, options, placement);
  }
  state.next = (state.next + 1) % state.slots.size();
}

Converter& Stream::converter() { return Access::state(*this).converter; }
const ImportStatus& Stream::import_status() const { return Access::state(*this).imports.status(); }
void Stream::forget_imports() { Access::state(*this).imports.clear(); }

}  // namespace yuvgpu::vulkan
