#pragma once

#include <memory>

#include "base/build_cache.hpp"
#include "plan/source.hpp"
#include "vulkan/memory.hpp"

namespace yuvgpu::vulkan {

/// One descriptor set in a pool of its own, written once. Nothing is updated while frames are in flight.
struct Descriptors {
  Owned<VkDescriptorPool> pool;
  VkDescriptorSet set = VK_NULL_HANDLE;
  Buffer geometry{};  ///< The uniform buffer of a set of planes, which never changes.
  Buffer block{};     ///< The uniform buffer of a destination, which commands fill before a pass that reads it.
};

/// The descriptor sets of some inputs.
using Inputs = FixedList<VkDescriptorSet, plan::max_inputs>;

/// The context, and the layouts that a converter shares with its planes and targets.
/// Set 0 is a pass's first input and set 1 its output. Any further inputs follow.
class Bindings : public Context {
 public:
  explicit Bindings(const Host& declared);

  [[nodiscard]] VkPipelineLayout pipeline_layout(const plan::Program& program) const;

  /// The stages that a program's push constants are for.
  static VkShaderStageFlags stages_of(const plan::Program& program) {
    return program.is_drawn() ? VK_SHADER_STAGE_FRAGMENT_BIT : VK_SHADER_STAGE_COMPUTE_BIT;
  }

  // Bindings beyond those given repeat the first, as every one must be valid. Fetches and gathers ignore the filter.
  [[nodiscard]] Descriptors source(std::span<const VkDescriptorImageInfo> planes, const plan::PlaneGeometry& geometry,
                                   VkFilter filter = VK_FILTER_NEAREST) const;
  [[nodiscard]] Descriptors source(std::span<const VkBuffer> planes, const plan::PlaneGeometry& geometry) const;
  /// For a whole frame, whose view must have been made with conversion_of() the same sampler.
  [[nodiscard]] Descriptors source(const plan::YcbcrSampler& sampler, const VkDescriptorImageInfo& frame) const;
  /// For the table of a tensor's regions.
  [[nodiscard]] Descriptors source(VkBufferView regions) const;
  [[nodiscard]] Descriptors destination(VkImageView image) const;
  [[nodiscard]] Descriptors destination(VkBuffer buffer, VkDeviceSize offset = 0,
                                        VkDeviceSize size = VK_WHOLE_SIZE) const;
  [[nodiscard]] Descriptors destination(std::span<const VkDescriptorBufferInfo> planes,
                                        const plan::PlaneGeometry& geometry) const;
  /// For a pass that is drawn, which has only the uniform block. That one is mapped, for the CPU to fill.
  [[nodiscard]] Descriptors attachment() const;

  [[nodiscard]] VkSamplerYcbcrConversion conversion_of(const plan::YcbcrSampler& sampler) const {
    return whole_frame_set(sampler).conversion.get();
  }

 private:
  enum class Set {
    source_images,
    source_buffers,
    destination_image,
    destination_buffer,
    destination_planes,
    attachment,
    regions,
    source_whole  ///< It has a layout for each sampler.
  };

  struct WholeFrameSet {
    Owned<VkSamplerYcbcrConversion> conversion;
    Owned<VkSampler> sampler;
    Owned<VkDescriptorSetLayout> layout;
  };

  /// The sets of a pipeline layout.
  struct Sets {
    Set source;
    Set destination;
    int input_count = 1;
    bool has_regions = false;  ///< Those are then a further input.
    plan::YcbcrSampler ycbcr{};
    bool operator==(const Sets&) const = default;
  };

  [[nodiscard]] Owned<VkSampler> make_sampler(VkFilter filter, const void* next = nullptr) const;
  /// With a sampler, that is a part of the layout.
  [[nodiscard]] Owned<VkDescriptorSetLayout> make_set_layout(Set kind, const VkSampler* sampler = nullptr) const;
  [[nodiscard]] const WholeFrameSet& whole_frame_set(const plan::YcbcrSampler& sampler) const;
  [[nodiscard]] VkDescriptorSetLayout layout_of(Set kind, const plan::YcbcrSampler& sampler) const;
  [[nodiscard]] Descriptors allocate_set(Set kind, const plan::YcbcrSampler& sampler = {}) const;
  void write_images(const Descriptors& into, Set kind, std::span<const VkDescriptorImageInfo> images,
                    VkSampler sampler) const;
  void write_buffers(const Descriptors& into, Set kind, std::span<const VkDescriptorBufferInfo> buffers) const;
  static void write_geometry(const Descriptors& into, const plan::PlaneGeometry& geometry);
  void write(const Descriptors& into, std::uint32_t binding, VkDescriptorType type, const VkDescriptorImageInfo* image,
             const VkDescriptorBufferInfo* buffer, const VkBufferView* texels = nullptr) const;

  std::array<Owned<VkSampler>, 2> samplers_;  ///< In the order of VkFilter.
  std::array<Owned<VkDescriptorSetLayout>, 7> sets_;
  mutable BuildCache<plan::YcbcrSampler, WholeFrameSet> whole_frame_sets_;
  /// Each is made when a pipeline first needs it.
  mutable BuildCache<Sets, Owned<VkPipelineLayout>> pipeline_layouts_;
};

using SharedBindings = std::shared_ptr<const Bindings>;

}  // namespace yuvgpu::vulkan
