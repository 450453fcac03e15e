#include "base/numbers.hpp"
#include "v4l2/queue.hpp"

namespace yuvgpu::v4l2 {
namespace {

Slot& slot_of(const std::shared_ptr<Slot>& slot) {
  if (!slot) refuse("the frame is empty: it was moved from");
  return *slot;
}

}  // namespace

CapturedFrame::CapturedFrame(std::shared_ptr<Slot> slot, const FrameLayout& layout)
    : state_(std::move(slot)), layout_(layout) {
  if (state_->layout != layout) state_->id = unique_number();
  state_->layout = layout;
  buffer_id_ = state_->id;
}

CapturedFrame::CapturedFrame(CapturedFrame&&) noexcept = default;

CapturedFrame& CapturedFrame::operator=(CapturedFrame&& other) noexcept {
  CapturedFrame old(std::move(other));
  std::swap(state_, old.state_);
  layout_ = old.layout_;
  buffer_id_ = old.buffer_id_;
  sequence_ = old.sequence_;
  timestamp_ = old.timestamp_;
  return *this;
}

CapturedFrame::~CapturedFrame() {
  if (state_) state_->queue->release(*state_);
}

CapturedFrame CapturedFrame::second_owner() const {
  Slot& slot = slot_of(state_);
  slot.queue->add_owner(slot);
  return *this;
}

const Description& CapturedFrame::description() const { return slot_of(state_).description; }
const Options& CapturedFrame::options() const { return slot_of(state_).options; }

std::optional<std::chrono::microseconds> CapturedFrame::age() const {
  // Some drivers use the monotonic clock without saying so. No other clock would come this close to it.
  constexpr std::chrono::minutes plausible{1};
  const auto now =
      std::chrono::duration_cast<std::chrono::microseconds>(std::chrono::steady_clock::now().time_since_epoch());
  const bool same_clock = timestamp_.count() > 0 && timestamp_ <= now && now - timestamp_ < plausible;
  return same_clock ? std::optional(now - timestamp_) : std::nullopt;
}

std::uint64_t CapturedFrame::generation() const { return slot_of(state_).queue->generation; }
void CapturedFrame::hold_until(UniqueFd fence) { slot_of(state_).fence = std::move(fence); }

std::optional<DmabufFrame> CapturedFrame::dmabuf() const {
  if (!slot_of(state_).queue->copy_reason().empty()) return std::nullopt;
  std::array<int, max_planes> fds{};
  const std::size_t count = to_size(layout_.buffer_count());
  for (std::size_t i = 0; i < count; ++i) {
    fds[i] = slot_of(state_).exported[i].get();
    if (fds[i] < 0) return std::nullopt;
  }
  return DmabufFrame(layout_, std::span(fds).first(count)).described(description());
}

Frame CapturedFrame::frame() const {
  Slot& slot = slot_of(state_);
  if (slot.own) return slot.own->frame().described(slot.description);
  const std::size_t count = to_size(layout_.buffer_count());
  if (!slot.cpu_access) {
    auto& access = slot.cpu_access.emplace();
    for (std::size_t i = 0; i < count; ++i) access[i].begin(slot.exported[i].get());
  }
  std::array<Bytes, max_planes> buffers;
  for (std::size_t i = 0; i < count; ++i) buffers[i] = bytes_of(slot.mappings[i]);
  return Frame(layout_, std::span(buffers).first(count)).described(slot.description);
}

}  // namespace yuvgpu::v4l2
