#pragma once

#include <array>
#include <memory>
#include <yuvgpu/format.hpp>

#include "plan/program.hpp"
#include "vulkan/memory.hpp"

namespace yuvgpu::vulkan {

/// One descriptor set in a pool of its own, written once. Nothing is updated while frames are in flight.
struct Descriptors {
  Owned<VkDescriptorPool> pool;
  VkDescriptorSet set = VK_NULL_HANDLE;
  Buffer geometry{};  ///< The uniform buffer of a set of planes.
};

/// The context, and the layouts that a converter shares with its planes and targets.
/// Set 0 is the source and set 1 the destination.
class Bindings : public Context {
 public:
  explicit Bindings(const Host& declared);

  [[nodiscard]] VkPipelineLayout pipeline_layout(const plan::Program& program) const;

  // Bindings beyond those given repeat the first, as every one must be valid.
  [[nodiscard]] Descriptors source(std::span<const VkDescriptorImageInfo> planes,
                                   const plan::PlaneGeometry& geometry) const;
  [[nodiscard]] Descriptors source(std::span<const VkBuffer> planes, const plan::PlaneGeometry& geometry) const;
  [[nodiscard]] Descriptors destination(VkImageView image) const;
  [[nodiscard]] Descriptors destination(VkBuffer buffer) const;
  [[nodiscard]] Descriptors destination(std::span<const VkDescriptorBufferInfo> planes,
                                        const plan::PlaneGeometry& geometry) const;

 private:
  enum class Set { source_images, source_buffers, destination_image, destination_buffer, destination_planes };

  /// The sets of each pipeline layout.
  static constexpr std::array<std::pair<Set, Set>, 5> pairs{{{Set::source_images, Set::destination_image},
                                                             {Set::source_images, Set::destination_buffer},
                                                             {Set::source_buffers, Set::destination_image},
                                                             {Set::source_buffers, Set::destination_buffer},
                                                             {Set::source_images, Set::destination_planes}}};

  [[nodiscard]] Descriptors write(Set kind, std::span<const VkDescriptorImageInfo> images,
                                  std::span<const VkDescriptorBufferInfo> buffers) const;

  [[nodiscard]] Descriptors with_geometry(Descriptors source, const plan::PlaneGeometry& geometry) const;

  Owned<VkSampler> sampler_;
  std::array<Owned<VkDescriptorSetLayout>, 5> sets_;
  std::array<Owned<VkPipelineLayout>, 5> pipeline_layouts_;
};

using SharedBindings = std::shared_ptr<const Bindings>;

}  // namespace yuvgpu::vulkan
