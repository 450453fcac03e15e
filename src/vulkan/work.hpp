#pragma once

#include "picture/work_pool.hpp"
#include "vulkan/descriptors.hpp"

// Working memory that one pass fills for the next.
namespace yuvgpu::vulkan {

/// One group of a plan's work images. They are written and sampled in the GENERAL layout.
struct WorkImages : picture::WorkState {
  WorkImages(const Bindings& bindings, const plan::WorkImages& wanted);

  std::array<Image, max_planes> images;
  std::array<Descriptors, max_planes> as_destinations;
  Descriptors as_source;
};

/// For a result that is then copied to the target.
struct WorkBuffer {
  Buffer buffer;
  Descriptors as_destination;
};

/// The working memory of a target. Frames in flight may still use a part that proves too small, so all are kept.
class TargetMemory {
 public:
  const WorkBuffer& buffer_of_at_least(const Bindings& bindings, std::size_t bytes);

  /// For a buffer that is written in another way than as RGB, and is large enough for good.
  void add(WorkBuffer buffer) { buffers_.push_back(std::move(buffer)); }

  picture::Work<WorkImages> images_for(const Bindings& bindings, plan::Plan& plan);

 private:
  std::deque<WorkBuffer> buffers_;
  picture::WorkPools<WorkImages> pools_;
  std::vector<std::shared_ptr<WorkImages>> ever_used_;
};

picture::Work<WorkImages> take_work(const Bindings& bindings, plan::Plan& plan,
                                    const picture::WorkSources<WorkImages>& from);

}  // namespace yuvgpu::vulkan
