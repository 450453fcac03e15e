// Only Linux has V4L2. Elsewhere a program that can capture still builds, finds no camera, and is told why.
#include <yuvgpu/v4l2/camera.hpp>

#include "base/fail.hpp"

namespace yuvgpu::v4l2 {
namespace {

[[noreturn]] void lack_capture() {
  fail(ErrorCode::unsupported, "capture is unsupported on this system; it needs Linux's V4L2");
}

}  // namespace

std::vector<CameraInfo> list_cameras() { return {}; }

struct Camera::State {};

Camera::Camera(const std::string& /*path*/, const CameraOptions& /*options*/) { lack_capture(); }

// As no camera can be opened, the rest is never called.
Camera::Camera(Camera&&) noexcept = default;
Camera& Camera::operator=(Camera&&) noexcept = default;
Camera::~Camera() = default;
const CameraInfo& Camera::info() const { lack_capture(); }
const CameraMode& Camera::mode() const { lack_capture(); }
const FrameLayout& Camera::layout() const { lack_capture(); }
int Camera::fd() const { lack_capture(); }
std::optional<CapturedFrame> Camera::next(std::chrono::milliseconds /*timeout*/) { lack_capture(); }
CameraCounts Camera::counts() const { lack_capture(); }

CapturedFrame::CapturedFrame(CapturedFrame&&) noexcept = default;
CapturedFrame& CapturedFrame::operator=(CapturedFrame&&) noexcept = default;
CapturedFrame::~CapturedFrame() = default;
CapturedFrame CapturedFrame::second_owner() const { lack_capture(); }
const Description& CapturedFrame::description() const { lack_capture(); }
const Options& CapturedFrame::options() const { lack_capture(); }
std::optional<DmabufFrame> CapturedFrame::dmabuf() const { lack_capture(); }
Frame CapturedFrame::frame() const { lack_capture(); }
std::uint64_t CapturedFrame::generation() const { lack_capture(); }
std::optional<std::chrono::microseconds> CapturedFrame::age() const { lack_capture(); }
void CapturedFrame::hold_until(UniqueFd /*fence*/) { lack_capture(); }

}  // namespace yuvgpu::v4l2
