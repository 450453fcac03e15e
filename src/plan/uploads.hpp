#pragma once

#include <memory>
#include <vector>
#include <yuvgpu/frame.hpp>

#include "plan/history.hpp"
#include "plan/plan.hpp"

namespace yuvgpu::plan {

/// The planes that the frames of a stream are uploaded into. Planes are reused once nothing else holds them, so
/// whoever has a frame in flight keeps its pointer.
template <class Planes>
class Uploads {
 public:
  /// Free planes for a frame of this layout. If there are none, make(PlanesOptions) gives new ones.
  template <class Make>
  std::shared_ptr<Planes> take(const FrameLayout& layout, bool to_be_filtered, Make make) {
    const PlanesOptions wanted{.host_sampled = to_be_filtered && is_filterable(layout.format())};
    // The old planes go first, so that both sets never take memory at once.
    if (!pool_.empty() && (wanted.host_sampled != made_with_.host_sampled || !pool_.front()->accepts(layout))) clear();
    made_with_ = wanted;
    for (const std::shared_ptr<Planes>& planes : pool_) {
      if (planes.use_count() == 1) return planes;
    }
    return pool_.emplace_back(std::make_shared<Planes>(make(wanted)));
  }

  /// Calls upload_and_convert(Earlier<Planes>) for a frame that goes into these planes, and keeps them if the
  /// deinterlacer will need them for a later frame.
  template <class Convert>
  void with_history(const std::shared_ptr<Planes>& planes, const Frame& frame, const Options& options,
                    Convert upload_and_convert) {
    try {
      upload_and_convert(history_.add(planes, frame.layout(), frame.description(), options));
    } catch (...) {
      history_.clear();  // The planes may not hold the frame.
      throw;
    }
  }

  void forget_history() { history_.clear(); }

  void clear() {
    history_.clear();
    pool_.clear();
  }

 private:
  std::vector<std::shared_ptr<Planes>> pool_;
  PlanesOptions made_with_;
  History<Planes> history_;
};

}  // namespace yuvgpu::plan
