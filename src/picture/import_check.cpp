#include "picture/import_check.hpp"

#include "picture/cpu_pixels.hpp"
#include "picture/planes_state.hpp"

namespace yuvgpu::picture {
namespace {

/// Empty if the CPU cannot read the frame.
std::optional<SpotCheck> spots_of(const DmabufFrame& frame, const Planes& planes) {
  try {
    const CpuPixels pixels{AnyFrame(frame)};
    return SpotCheck(pixels.frame(), static_cast<const PlanesState&>(planes).source);
  } catch (const Error& error) {
    if (error.code() != ErrorCode::unsupported) throw;
    return std::nullopt;
  }
}

}  // namespace

bool ImportCheck::wants(const std::shared_ptr<Planes>& planes) const {
  if (proof_ == ImportProof::proven) return chances_left_ > 0 && passed_planes_.lock() == planes;
  return proof_ != ImportProof::unproven_unreadable;
}

// A caller may signal its fence only after submitting the frame, so this waits briefly, and once.
bool ImportCheck::is_written(const DmabufFrame& frame, int fence) {
  constexpr int patience_ms = 200;
  const UniqueFd implicit = fence < 0 ? pending_writes(frame) : UniqueFd();
  if (fence_signalled(fence < 0 ? implicit.get() : fence, has_waited_ ? 0 : patience_ms)) return true;
  has_waited_ = true;
  return false;
}

std::string ImportCheck::look_at(const DmabufFrame& frame, const std::shared_ptr<Planes>& planes, ResultReader& reader,
                                 int fence) {
  if (driver_modifier(frame) != linear_modifier) proof_ = ImportProof::unproven_unreadable;
  if (!wants(planes) || !is_written(frame, fence)) return "";
  const std::optional<SpotCheck> spots = spots_of(frame, *planes);
  if (!spots) {
    proof_ = ImportProof::unproven_unreadable;
    return "";
  }
  const auto compare = [&] { return spots->find_fault(reader.read_result(planes, spots->options())); };

  if (proof_ == ImportProof::proven) {
    --chances_left_;
    if (!spots->differs_from(*passed_samples_)) return "";
    chances_left_ = 0;
    const std::string fault = compare();
    return fault.empty() ? fault : "once the buffer held a new frame, " + fault;
  }
  // Even a flat frame shows up a driver that gives zeros, but one such frame is enough for that.
  if (proof_ == ImportProof::unproven_flat && spots->is_flat()) return "";
  if (std::string fault = compare(); !fault.empty()) return fault;
  proof_ = spots->is_flat() ? ImportProof::unproven_flat : ImportProof::proven;
  passed_planes_ = planes;
  passed_samples_ = std::make_unique<SpotCheck>(*spots);
  return "";
}

}  // namespace yuvgpu::picture
