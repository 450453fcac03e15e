#include <yuvgpu/names.hpp>
#include <yuvgpu/vulkan/headless.hpp>

#include "base/access.hpp"
#include "headless/engine.hpp"
#include "vulkan/device.hpp"
#include "vulkan/external_memory.hpp"
#include "vulkan/headless_tensor.hpp"
#include "vulkan/headless_to_yuv.hpp"
#include "vulkan/offscreen.hpp"
#include "vulkan/readback.hpp"
#include "vulkan/submission.hpp"

namespace yuvgpu::vulkan {
namespace {

using detail::Access;

bool shares_memory(const Context& context) {
  return context.properties.deviceType != VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
}

/// Where a result is written and then read. With shared memory the shader writes the mapped buffer itself.
/// Otherwise, or if that is too large to bind, it writes an image that is copied there.
struct Output {
  Size size;
  RgbFormat format;
  Buffer buffer;
  Image image;
  TargetState target;

  Output(const SharedBindings& bindings, Size result, RgbFormat to) : size(result), format(to) {
    const std::size_t bytes = area(size) * bytes_per_pixel(to);
    const bool direct =
        (shares_memory(*bindings) && bytes <= bindings->properties.limits.maxStorageBufferRange) ||
        !bindings->supports(image_format(to), VK_IMAGE_TILING_OPTIMAL, VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT);
    if (direct) {
      buffer = make_buffer(*bindings, bytes, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, Memory::download, "the result");
      target = make_buffer_target(bindings, buffer, to, size);
      return;
    }
    const VkImageCreateInfo info =
        image_info(image_format(to), size, VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT);
    image = make_image(*bindings, info, Memory::device, "the result");
    buffer = make_buffer(*bindings, bytes, VK_BUFFER_USAGE_TRANSFER_DST_BIT, Memory::download, "the result");
    target = make_target(bindings, {image.handle.get(), info.format, info.usage, size});
    target.destination.format = to;  // Only the bytes matter, so BGRA is a swap in the shader.
  }

  [[nodiscard]] bool is_copied() const { return image.handle.get() != VK_NULL_HANDLE; }

  /// The frame that used it last has been received, so there is nothing to wait for.
  [[nodiscard]] Placement placement() const {
    return {.before = {.stages = VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, .access = 0},
            .after = is_copied() ? transfer_read : host_read};
  }

  void download(const Context& context, VkCommandBuffer commands) const {
    if (is_copied()) copy_for_host(context, commands, image, size, buffer);
  }
};

class VulkanEngine final : public detail::Engine {
 public:
  VulkanEngine(const HeadlessOptions& options, PFN_vkGetInstanceProcAddr loader,
               std::optional<plan::KernelSettings> settings)
      : device_(options, loader), converter_(device_.host()) {
    const auto& bindings = Access::state(converter_).bindings;
    bindings->settings = settings.value_or(bindings->settings);
    bindings_ = bindings;
  }

  [[nodiscard]] const DeviceInfo& device() const noexcept override { return device_.info(); }

  [[nodiscard]] bool wants_filtering(const Options& options) const override {
    return plan::wants_filtering(options, false);
  }

  std::shared_ptr<picture::Planes> make_planes(const FrameLayout& layout, const PlanesOptions& options) override {
    const Upload upload = device().software ? Upload::mapped : Upload::staged;
    return std::make_shared<PlanesState>(vulkan::make_planes(bindings_, layout, options, upload));
  }

  std::shared_ptr<picture::Planes> import_planes(const DmabufFrame& frame, ImportMode mode,
                                                 const ImportOptions& options) override {
    return std::make_shared<PlanesState>(import_in_place(bindings_, frame, mode, options));
  }

  RgbImage read_result(const std::shared_ptr<picture::Planes>& planes, const Options& options) override {
    return vulkan::read_result(Access::state(converter_), device_.queue(), planes, options);
  }

  std::size_t start(const Job& job, const picture::Arrival& arrival) override {
    Slot& slot = slot_at(job.slot);
    if (!slot.output || slot.output->size != job.size || slot.output->format != job.to)
      slot.output.emplace(bindings_, job.size, job.to);
    slot.output->target.destination.is_grey = job.is_grey;
    return submit(slot, slot.output->target, &*slot.output, job.options, arrival);
  }

  Result finish(int index) override {
    Slot& slot = slots_[to_size(index)];
    slot.planes = nullptr;
    slot.submission->wait();
    return {read_mapped(*bindings_, slot.output->buffer), slot.submission->elapsed()};
  }

  std::size_t make_tensor(const tensors::Job& job, const picture::Arrival& arrival, MutableBytes out) override {
    const std::size_t had = tensor_ ? tensor_->mapped().size : 0;
    if (had < out.size()) {
      check_storage_range(*bindings_, out.size(), "the tensor");
      const std::size_t limit = bindings_->properties.limits.maxStorageBufferRange;
      tensor_.emplace(bindings_, grown_to(had, out.size(), limit), shares_memory(*bindings_));
    }
    const Frames frames(arrival.picture());
    const Prepared work = tensor_->target().prepare(Access::state(converter_), frames, job);
    Slot& slot = slot_at(0);
    const std::size_t copied = submit(slot, arrival, [&](VkCommandBuffer commands) {
      tensor_->record(*bindings_, commands, work, frames, out.size());
    });
    slot.planes = nullptr;
    slot.submission->wait();
    std::ranges::copy(read_mapped(*bindings_, tensor_->mapped()).first(out.size()), out.begin());
    return copied;
  }

  std::shared_ptr<void> import_rgb_target(const RgbDmabuf& picture, ImportMode mode) override {
    return std::make_shared<TargetState>(vulkan::import_target(bindings_, picture, mode));
  }

  std::size_t convert_into(void* target, const Options& options, const picture::Arrival& arrival) override {
    Slot& slot = slot_at(0);
    const std::size_t copied = submit(slot, *static_cast<TargetState*>(target), nullptr, options, arrival);
    slot.planes = nullptr;
    slot.submission->wait();
    return copied;
  }

  UniqueFd allocate_dmabuf(std::size_t length) override { return export_memory(*bindings_, length); }

  RgbImage draw(const detail::Drawing& drawing, const ImportOptions& imports) override {
    if (!bindings_->can_draw) fail(ErrorCode::unavailable, "the device's compute queue does no graphics");
    if (!offscreen_) offscreen_.emplace(device_.host(), *bindings_, device_.queue());
    return offscreen_->draw(drawing, imports);
  }

  std::shared_ptr<void> import_target(const DmabufFrame& frame, ImportMode mode) override {
    if (mode != ImportMode::dmabuf_buffer) fail(ErrorCode::unsupported, "Vulkan writes a DMA-BUF as a buffer");
    return std::make_shared<YuvTarget>(converter_.import_yuv_target(frame));
  }

  std::size_t to_yuv(const RgbView& rgb, const MutableFrame& frame, const Options& options) override {
    return reverse().convert(rgb, frame, options);
  }

  void to_yuv(const RgbView& rgb, void* target, const Options& options) override {
    reverse().convert(rgb, *static_cast<YuvTarget*>(target), options);
  }

 private:
  HeadlessToYuv& reverse() { return reverse_ ? *reverse_ : reverse_.emplace(converter_, device_.queue()); }

  struct Slot {
    std::optional<Output> output;
    std::optional<Submission> submission;
    const PlanesState* planes = nullptr;  ///< While in flight.
  };

  Slot& slot_at(int index) {
    Slot& slot = slots_[to_size(index)];
    if (!slot.submission) slot.submission.emplace(*bindings_, device_.queue());
    return slot;
  }

  /// `output` is null for a target that the CPU does not read. Returns the number of bytes that the CPU copied.
  std::size_t submit(Slot& slot, TargetState& target, const Output* output, const Options& options,
                     const picture::Arrival& arrival) {
    const Frames frames(arrival.picture());
    const Prepared work = prepare(Access::state(converter_), frames, target, options, {});
    const Placement placement = output != nullptr ? output->placement() : Placement{};
    return submit(slot, arrival, [&](VkCommandBuffer commands) {
      slot.submission->timed([&] { run(commands, work, frames.inputs(), target, placement); });
      if (output != nullptr) output->download(*bindings_, commands);
    });
  }

  /// Uploads or acquires the frame, and submits that with what record(commands) adds.
  template <class Record>
  std::size_t submit(Slot& slot, const picture::Arrival& arrival, Record record) {
    auto& planes = arrival.planes<PlanesState>();
    // The other slot may be using the same import, which has only one semaphore.
    for (Slot& other : slots_) {
      if (other.planes == &planes) other.submission->wait();
    }

    const std::uint64_t copied_before = planes.bytes_copied;
    VkCommandBuffer commands = slot.submission->begin();
    VkSemaphore written = VK_NULL_HANDLE;
    if (const Frame* pixels = arrival.pixels()) {
      planes.upload(commands, *pixels);
    } else {
      written = planes.acquire(commands, arrival.fence_for_gpu(planes.takes_fences()));
    }
    record(commands);
    if (planes.origin == picture::Origin::imported) planes.release(commands);
    slot.submission->submit(written);
    slot.planes = &planes;
    return planes.bytes_copied - copied_before;
  }

  vulkan::Device device_;
  Converter converter_;
  SharedBindings bindings_;
  std::array<Slot, slot_count> slots_;
  std::optional<TensorReadback> tensor_;
  std::optional<HeadlessToYuv> reverse_;
  std::optional<Offscreen> offscreen_;
};

}  // namespace

Headless open_headless(const HeadlessOptions& options, PFN_vkGetInstanceProcAddr loader,
                       std::optional<plan::KernelSettings> settings) {
  if (options.stage == Stage::fragment) fail(ErrorCode::unsupported, "only the GL backends have a fragment stage");
  if (options.backend != Backend::automatic && options.backend != Backend::vulkan) {
    refuse("vulkan::open_headless() cannot open the {} backend", name(options.backend));
  }
  return detail::make_headless(std::make_unique<VulkanEngine>(options, loader, settings), options.import);
}

Headless open_headless(const HeadlessOptions& options) { return open_headless(options, system_loader()); }

std::vector<DeviceInfo> list_devices() { return infos_of(Instance(system_loader(), nullptr).candidates()); }

}  // namespace yuvgpu::vulkan
