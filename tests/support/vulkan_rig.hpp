#pragma once

#include <yuvgpu/vulkan/converter.hpp>

#include "support/rig.hpp"
#include "vulkan/barrier.hpp"
#include "vulkan/device.hpp"
#include "vulkan/submission.hpp"

namespace yuvgpu::test {

/// An image of the host's.
struct HostImage {
  vulkan::Image image;
  vulkan::TargetImage declared;
};

enum class Extensions { none, for_import };

/// What a host does on any device.
class VulkanHost {
 public:
  VulkanHost(const vulkan::Host& host, VkQueue queue) : context(host), submission(context, queue) {}

  /// It can always be read back.
  [[nodiscard]] HostImage make_image(VkFormat format, Size size, VkImageUsageFlags usage,
                                     VkImageCreateFlags flags = 0) const;

  [[nodiscard]] HostImage make_image(VkImageCreateInfo info) const;

  /// An entry point that the library does not load.
  template <class Function>
  Function load(const char* name) const {
    return reinterpret_cast<Function>(context.host.get_instance_proc_addr(context.host.instance, name));
  }

  /// From TRANSFER_SRC_OPTIMAL.
  RgbImage read(const HostImage& image, RgbFormat format);

  /// Records, submits and waits.
  template <class Record>
  void run(Record record) {
    record(submission.begin());
    submission.submit();
    submission.wait();
  }

  vulkan::Context context;
  vulkan::Submission submission;
};

/// A base, so that the device is made before what uses it.
struct OwnDevice {
  vulkan::Device own;
};

/// A host that enables no extension or feature unless told.
class VulkanRig final : public Rig, public OwnDevice, public VulkanHost {
 public:
  explicit VulkanRig(const HeadlessOptions& options, std::optional<plan::KernelSettings> settings = {},
                     const VkPhysicalDeviceFeatures& features = {}, Extensions extensions = Extensions::none,
                     const vulkan::MoreExtensions& more = {},
                     PFN_vkGetInstanceProcAddr loader = vulkan::system_loader());

  [[nodiscard]] const DeviceInfo& device() const override { return own.info(); }
  [[nodiscard]] plan::Device planned() const override { return context.planned(); }
  std::unique_ptr<Stream> stream(const FrameLayout& layout, const StreamOptions& options = {}) override;

  vulkan::Converter converter;
};

inline constexpr vulkan::Placement for_reading{.after = vulkan::transfer_read};

}  // namespace yuvgpu::test
