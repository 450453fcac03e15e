#include "video_wall/cell.hpp"

#include <iostream>
#include <utility>
#include <yuvgpu/names.hpp>

namespace wall {

std::optional<NewFrame> Cell::take() {
  if (has_failed_) return std::nullopt;
  return feed_.take();
}

void Cell::keep(const yuvgpu::AnyFrame& frame) {
  replaced_ = std::exchange(shown_, frame);
  ++frames_shown_;
}

void Cell::report(const yuvgpu::ImportStatus& status) {
  std::string text(yuvgpu::name(status.mode));
  if (!status.reason.empty()) text += " (" + status.reason + ")";
  if (text == last_report_) return;
  std::cout << path_ << ": shown by " << text << std::endl;
  last_report_ = text;
}

void Cell::fail(const std::exception& error) {
  std::cerr << path_ + ": " + error.what() + "\n";
  has_failed_ = true;
  feed_.stop();
  replaced_ = std::exchange(shown_, std::nullopt);
}

}  // namespace wall
