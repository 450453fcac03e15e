#pragma once

#include <yuvgpu/vulkan/renderer.hpp>

#include "base/access.hpp"
#include "vulkan/attachment.hpp"
#include "vulkan/in_flight.hpp"
#include "vulkan/run.hpp"

namespace yuvgpu::vulkan {

struct RendererState {
  RendererState(const Host& host, int frames_in_flight, InFlight::Counting counting);

  [[nodiscard]] ConverterState& compute() const { return detail::Access::state(converter); }

  Converter converter;
  SharedBindings bindings;
  BuildCache<VkFormat, Owned<VkRenderPass>> texture_passes;
  KnownPasses passes;
  picture::WorkPools<WorkImages> work;

  /// What each kind of call uses. Unless calls are counted, all four are the same.
  std::shared_ptr<InFlight> draws;
  std::shared_ptr<InFlight> updates;
  std::shared_ptr<InFlight> records;
  std::shared_ptr<InFlight> tensors;
};

struct Renderer::State : RendererState {
  using RendererState::RendererState;
};

}  // namespace yuvgpu::vulkan
