#pragma once

#include "picture/picture.hpp"
#include "picture/spot_check.hpp"

namespace yuvgpu::picture {

/// Finds out whether one mode imports frames of one layout rightly. Some drivers report success and give wrong pixels.
class ImportCheck {
 public:
  /// Compares samples if this frame can tell anything new, and otherwise does nothing. `fence` is as in Request.
  /// Returns what is wrong with the import, or else nothing.
  std::string look_at(const DmabufFrame& frame, const std::shared_ptr<Planes>& planes, ResultReader& reader, int fence);

  [[nodiscard]] ImportProof proof() const { return proof_; }

 private:
  [[nodiscard]] bool wants(const std::shared_ptr<Planes>& planes) const;
  bool is_written(const DmabufFrame& frame, int fence);

  ImportProof proof_ = ImportProof::not_checked;
  bool has_waited_ = false;

  // A stale frame can show only when a buffer is used again. So the one that passed is compared once more, when it
  // comes back with other samples. A still picture gets a few chances.
  std::weak_ptr<Planes> passed_planes_;
  std::unique_ptr<SpotCheck> passed_samples_;
  int chances_left_ = 3;
};

}  // namespace yuvgpu::picture
