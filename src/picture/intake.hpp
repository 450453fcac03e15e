#pragma once

#include <vector>

#include "picture/cpu_pixels.hpp"
#include "picture/history.hpp"
#include "picture/imports.hpp"

namespace yuvgpu::picture {

/// What a frame is wanted for.
struct Request {
  Options options{};              ///< Only those about fields and deinterlacing matter.
  bool to_be_filtered = false;    ///< An upload should go into planes that the texture unit can filter.
  bool bob_may_stand_in = false;  ///< For the adaptive deinterlacer, where a frame cannot be copied.
  bool may_be_repaint = false;    ///< The frame may be the last one again, even if it has no timestamp to say so.
  int fence = -1;                 ///< A borrowed sync_file for a frame in DMA-BUFs, in place of their implicit fences.
  /// The planes of the picture that this frame replaces, if they may be overwritten unless something else holds them.
  const Planes* replaced = nullptr;
  bool is_drawn = false;           ///< As a last resort, such a frame may be imported whole.
  ResultReader* reader = nullptr;  ///< If there is one, an import is checked.
};

/// The planes that such a frame is uploaded into.
PlanesOptions planes_options_for(const FrameLayout& layout, const Request& request);

/// All that a stream of frames keeps from one to the next: imports, planes to upload into, and history.
class Intake {
 public:
  explicit Intake(const ImportOptions& options) : imports(options) {}

  /// For a frame that is on the device already.
  Picture take(const std::shared_ptr<Planes>& planes, const Description& description, Deinterlace deinterlace);

  Imports imports;
  History history;

 private:
  friend class Arrival;

  struct Pooled {
    std::shared_ptr<Planes> planes;
    PlanesOptions made_with;
    std::uint64_t last_picture = 0;
  };

  /// Planes that nothing else holds. Those that have long been spare, as after a burst of frames, are dropped.
  std::shared_ptr<Planes> free_planes(Device& device, const FrameLayout& layout, const Request& request);

  std::uint64_t next_number() { return ++pictures_; }

  std::vector<Pooled> pool_;
  std::uint64_t pictures_ = 0;
};

/// One frame on its way to the device. Making this chooses its planes, and records nothing. The backend then does all
/// else that may fail, uploads pixels() or acquires the import, and calls accept().
class Arrival {
 public:
  Arrival(Intake& intake, Device& device, const AnyFrame& frame, const Request& request);

  /// This one uploads even if the import options forbid copying.
  Arrival(Intake& intake, Device& device, const Frame& frame, const Request& request);

  Arrival(const Arrival&) = delete;
  Arrival& operator=(const Arrival&) = delete;

  /// Unless the frame was accepted, the next one does not follow it, and the planes that it was given are dropped.
  ~Arrival();

  [[nodiscard]] const Picture& picture() const { return picture_; }

  /// The frame's planes, as the type that the device makes.
  template <class Derived>
  [[nodiscard]] Derived& planes() const {
    return static_cast<Derived&>(*picture_.frames[0]);
  }

  /// What is to be uploaded. Null for a frame that is imported.
  [[nodiscard]] const Frame* pixels() const { return pixels_ ? &pixels_->frame() : nullptr; }

  /// For a frame that is imported, a sync_file that the GPU is to wait for, or -1. If it cannot, the CPU waits here.
  [[nodiscard]] int fence_for_gpu(bool gpu_can_wait) const;

  void accept() { is_accepted_ = true; }

 private:
  /// `origin` stands for where the pixels lie.
  void choose_planes_for(const Frame& pixels, Device& device, const Request& request, std::size_t origin);

  Intake& intake_;
  std::shared_ptr<Import> import_;
  UniqueFd implicit_fence_;
  int fence_ = -1;
  std::optional<CpuPixels> pixels_;
  Picture picture_;
  bool is_accepted_ = false;
};

}  // namespace yuvgpu::picture
