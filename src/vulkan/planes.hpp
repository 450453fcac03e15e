#pragma once

#include <yuvgpu/vulkan/planes.hpp>
#include <yuvgpu/vulkan/target.hpp>

#include "picture/planes_state.hpp"
#include "vulkan/barrier.hpp"
#include "vulkan/descriptors.hpp"
#include "vulkan/memory.hpp"

namespace yuvgpu::vulkan {

/// How an upload reaches the textures.
enum class Upload {
  staged,
  /// Straight into linear, mapped images where the device has them. The first upload must be submitted.
  mapped,
};

/// Whose planes they are, which decides how they are left for shaders.
enum class Reader { converter, stream };

struct PlanesState : picture::PlanesState {
  PlanesState(SharedBindings shared, const plan::Source& planes, picture::Origin from, Reader reader);

  /// Where the CPU writes a plane.
  struct Staging {
    std::size_t offset = 0;
    std::size_t pitch = 0;
  };

  SharedBindings bindings;
  ImageUse sampled;  ///< How upload() and acquire() leave them.
  std::array<Image, max_planes> images;
  std::array<Buffer, max_planes> buffers;  ///< Imported ones.
  Buffer staging_buffer;                   ///< None if the images are mapped.
  std::array<Staging, max_planes> staging{};
  Descriptors descriptors;
  Owned<VkSemaphore> written;
  Owned<VkSemaphore> done;

  [[nodiscard]] VkDescriptorSet as_input() const { return descriptors.set; }

  [[nodiscard]] Descriptors describe_images(VkImageLayout layout) const;
  [[nodiscard]] VkFilter filter() const { return source.can_be_filtered ? VK_FILTER_LINEAR : VK_FILTER_NEAREST; }

  /// Records the same barrier for each imported image or buffer.
  void transfer(VkCommandBuffer commands, const Barrier& barrier) const;
  void upload(VkCommandBuffer commands, const Frame& frame);

  // For imported planes, as the public calls describe them.
  [[nodiscard]] bool takes_fences() const { return written.get() != VK_NULL_HANDLE; }
  VkSemaphore acquire(VkCommandBuffer commands, int fence);
  void release(VkCommandBuffer commands);

  /// Takes imported planes from their producer while record() runs. A tile that is yet to be drawn may hold the same
  /// buffer. It is then taken afresh, and left to that tile.
  template <class Record>
  void borrow(VkCommandBuffer commands, bool is_held, Record record) {
    if (is_held) release(commands);
    acquire(commands, -1);
    record();
    if (!is_held) release(commands);
  }
};

struct Planes::State : PlanesState {
  explicit State(PlanesState&& state) : PlanesState(std::move(state)) {}
};

VkFormat texel_format(plan::Fetch fetch, const plan::SourcePlane& plane);

/// Throws unless this is the format that a host's texture for that plane must have.
void check_plane_format(const plan::Source& source, int plane, VkFormat given);
void check_sampled_layout(int plane, VkImageLayout layout);

PlanesState make_planes(const SharedBindings& bindings, const FrameLayout& layout, const PlanesOptions& options,
                        Upload upload, Reader reader = Reader::converter);
PlanesState wrap_planes(const SharedBindings& bindings, Format format, Size size, std::span<const HostPlane> planes);

PlanesState import_whole(const SharedBindings& bindings, const DmabufFrame& frame, Reader reader);
PlanesState import_in_place(const SharedBindings& bindings, const DmabufFrame& frame, ImportMode mode,
                            const ImportOptions& options, Reader reader = Reader::converter);
PlanesState import_planes(const SharedBindings& bindings, const DmabufFrame& frame, const ImportOptions& options);

}  // namespace yuvgpu::vulkan
