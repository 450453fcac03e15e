#include "bench/wall/shared_device.hpp"

#include "bench/wall/counting.hpp"

namespace yuvgpu::bench::wall {
namespace {

pl_vulkan open_with_placebo(const std::string& name) {
  pl_vulkan_params parameters = pl_vulkan_default_params;
  parameters.get_proc_addr = counting_loader();
  parameters.allow_software = true;
  parameters.device_name = name.c_str();
  parameters.async_transfer = false;
  parameters.async_compute = false;
  const pl_vulkan placebo = pl_vulkan_create(nullptr, &parameters);
  if (placebo == nullptr) fail(ErrorCode::unavailable, "libplacebo cannot open {}", name);
  return placebo;
}

vulkan::Host host_of(pl_vulkan placebo, PFN_vkGetInstanceProcAddr loader) {
  return {.instance = placebo->instance,
          .physical_device = placebo->phys_device,
          .device = placebo->device,
          .queue_family = static_cast<std::uint32_t>(placebo->queue_graphics.index),
          .get_instance_proc_addr = loader};
}

}  // namespace

SharedDevice::SharedDevice(const std::string& name)
    : placebo_(open_with_placebo(name)), context_(host_of(placebo_.get(), vulkan::system_loader())) {
  context_.vk.vkGetDeviceQueue(context_.host.device, context_.host.queue_family, 0, &queue_);
}

vulkan::Host SharedDevice::counted_host() const { return host_of(placebo_.get(), counting_loader()); }

FrameRing::FrameRing(const SharedDevice& device) {
  for (int i = 0; i < frames_in_flight; ++i) slots_.emplace_back(device.context(), device.queue());
}

void FrameRing::wait_for_turn() {
  if (submitted_ >= slots_.size()) slots_[slot()].wait();
}

void FrameRing::submit() {
  slots_[slot()].submit();
  ++submitted_;
}

void FrameRing::finish() {
  for (std::size_t i = 0; i < std::min(submitted_, slots_.size()); ++i) slots_[i].wait();
}

}  // namespace yuvgpu::bench::wall
