#include "tools/cli/copy_report.hpp"

#include <yuvgpu/check/pattern.hpp>
#include <yuvgpu/names.hpp>

#include "base/fail.hpp"
#include "check/dmabuf_maker.hpp"
#include "colour/fields.hpp"
#include "headless/device_choice.hpp"
#include "io/interrupt.hpp"
#include "tools/common/camera_flags.hpp"

namespace yuvgpu::cli {
namespace {

std::string verdict_on(const ImportStatus& status) {
  if (status.mode == ImportMode::copy) return fmt::format("copied ({})", status.reason);
  const std::string reason = status.reason.empty() ? "" : " (" + status.reason + ")";
  return fmt::format("not copied: {}, {}{}", name(status.mode), name(status.proof), reason);
}

}  // namespace

std::string copying_of_usual_frames(Headless& converter) {
  const DeviceInfo& device = converter.device();
  if (!runs_shaders(device.backend)) return "  Yes, all are: there is no GPU.\n";
  if (!device.imports_images && !device.imports_buffers) return "  Yes, all are: this driver imports no DMA-BUFs.\n";

  struct Kind {
    const char* source;
    FrameLayout layout;
  };
  std::string text;
  for (const auto& [source, layout] :
       {Kind{"a USB webcam", {Format::yuyv, {640, 480}}}, Kind{"a capture card", {Format::nv12, {1280, 720}}},
        Kind{"standard definition", {Format::nv12, {720, 480}}},
        Kind{"libcamera on a Raspberry Pi", {Format::yuv420, {1296, 972}, {{1344}}}},
        Kind{"a software decoder", {Format::yuv420, {1920, 1080}}}}) {
    const check::Pattern card(layout, {.kind = check::PatternKind::noise});
    std::optional<check::DmabufCopy> buffers;
    try {
      buffers.emplace(card.frame());
    } catch (const Error& error) {
      return fmt::format(
          "  Perhaps not, as this driver imports DMA-BUFs. To be sure, run `yuvgpu report --camera DEVICE`.\n"
          "  No frames could be tried without one: {}\n",
          error.what());
    }
    converter.convert(buffers->frame());
    text += fmt::format("  {}x{} {}, as from {}: {}\n", layout.size().width, layout.size().height,
                        info(layout.format()).name, source, verdict_on(converter.import_status()));
    converter.forget_imports();
  }
  return text + "  MJPEG is always decoded by the CPU, and then copied.\n";
}

// A camera's first frames may be dark, and only a buffer that comes back can show a stale picture.
std::string copying_of_camera(Headless& converter, const std::string& path, const Arguments& arguments) {
  const v4l2::CameraOptions options = camera_options(arguments);
  v4l2::Camera camera(path, options);
  bool has_fields = false;
  for (int count = 0; count < 2 * options.buffers; ++count) {
    io::check_not_interrupted();
    const auto frame = camera.next(std::chrono::seconds(10));
    if (!frame) fail(ErrorCode::io, "the camera gave no frame for 10 seconds");
    converter.convert(*frame);
    has_fields = is_interlaced(frame->description());
  }
  const std::string& reason = camera.mode().copy_reason;
  const ImportStatus status = reason.empty() ? converter.import_status() : ImportStatus{ImportMode::copy, reason};
  converter.forget_imports();
  std::string text = fmt::format("  The camera, in {}: {}\n", settings::describe(camera.mode()), verdict_on(status));
  if (status.proof == ImportProof::unproven_flat) text += "  To prove that, point it at something with more detail.\n";
  if (has_fields && status.mode != ImportMode::copy)
    text +=
        "  But it is interlaced, and drawing copies each frame for the adaptive deinterlacer. With bob it does not.\n";
  return text;
}

}  // namespace yuvgpu::cli
