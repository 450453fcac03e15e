#include "dmabuf/import_chain.hpp"

#include <yuvgpu/names.hpp>

#include "base/numbers.hpp"
#include "base/text.hpp"
#include "dmabuf/mapping.hpp"
#include "dmabuf/whole_frame.hpp"
#include "format/modifiers.hpp"

namespace yuvgpu {
namespace {

bool is_allowed(ImportMode mode, const ImportOptions& options) {
  switch (mode) {
    case ImportMode::dmabuf_image: return options.allow_image;
    case ImportMode::dmabuf_buffer: return options.allow_buffer && !options.host_sampled;
    case ImportMode::dmabuf_frame: return options.allow_frame && !options.host_sampled;
    case ImportMode::copy: return options.allow_copy;
    case ImportMode::on_device: break;
  }
  return false;
}

void check_possible(ImportMode mode, const DmabufFrame& frame, const ImportOptions& options) {
  if (!is_allowed(mode, options)) fail(ErrorCode::unsupported, "not allowed by the options");
  // Drivers compress a plane of a YUV frame differently from a texture with one or two channels, under the same
  // modifier.
  if (mode == ImportMode::dmabuf_image && is_compressed(driver_modifier(frame)))
    fail(ErrorCode::unsupported, "the frame is compressed, so its planes cannot be read as separate textures");
  const bool is_read_by_driver = mode == ImportMode::dmabuf_image || mode == ImportMode::dmabuf_frame;
  if (!is_read_by_driver && driver_modifier(frame) != linear_modifier) {
    fail(ErrorCode::unsupported, "it needs to know the layout, and only the GPU's driver does");
  }
}

/// "YU08 with modifier 0x0800000000000041 (Arm)"
std::string kind_of(const DmabufFrame& frame) {
  std::string text(info(frame.layout().format()).name);
  if (has_compressed_planes(frame)) text = fourcc_text(drm_planes_of(frame).fourcc);
  return frame.modifier() == linear_modifier ? text : text + " with modifier " + modifier_text(frame.modifier());
}

}  // namespace

std::uint64_t driver_modifier(const DmabufFrame& frame) {
  return info(frame.layout().format()).tiled ? linear_modifier : frame.modifier();
}

void check_cpu_can_read(const DmabufFrame& frame) {
  if (driver_modifier(frame) != linear_modifier)
    fail(ErrorCode::unsupported, "only a GPU's driver can read the modifier {}", modifier_text(frame.modifier()));
}

void check_safe_pitch(const DmabufFrame& frame, int plane, std::size_t pitch) {
  constexpr std::size_t safe_multiple = 64;
  if (driver_modifier(frame) != linear_modifier || pitch % safe_multiple == 0) return;
  fail(ErrorCode::unsupported,
       "plane {} has pitch {}, and drivers address a linear image reliably only at a multiple of {}", plane, pitch,
       safe_multiple);
}

void check_software_driver_takes(int fd) {
  if (is_read_only(fd))
    fail(ErrorCode::unsupported, "fd {} is read-only, and a software driver needs one that was made with O_RDWR", fd);
}

std::string modifier_text(std::uint64_t modifier) {
  if (modifier == linear_modifier) return "linear";
  constexpr std::array vendors{"no vendor", "Intel",    "AMD", "NVIDIA",    "Samsung", "Qualcomm",
                               "Vivante",   "Broadcom", "Arm", "Allwinner", "Amlogic", "MediaTek"};
  const auto vendor = to_size(modifier >> 56U);
  const char* whose = vendor < vendors.size() ? vendors[vendor] : "an unknown vendor";
  return fmt::format("{:#018x} ({})", modifier, modifier == implicit_modifier ? "implicit" : whose);
}

ImportStatus import_by_best_mode(const DmabufFrame& frame, const ImportOptions& options,
                                 const std::function<void(ImportMode)>& attempt) {
  for (int buffer = 0; buffer < frame.layout().buffer_count(); ++buffer) checked_length(frame, buffer);
  std::string reasons;
  for (const ImportMode mode : import_order) {
    if (mode == ImportMode::dmabuf_frame && !options.allow_frame) continue;
    try {
      check_possible(mode, frame, options);
      attempt(mode);
      if (mode == ImportMode::dmabuf_frame)
        append_item(reasons, "with dmabuf-frame the driver reconstructs chroma, so the error bounds do not hold", "; ");
      return {mode, reasons};
    } catch (const Error& error) {
      const bool last_resort_starved = mode == import_order.back() && error.code() == ErrorCode::out_of_memory;
      if (error.code() == ErrorCode::device_lost || last_resort_starved) throw;
      append_item(reasons, fmt::format("{}: {}", name(mode), error.what()), "; ");
    }
  }
  if (!options.allow_frame && driver_modifier(frame) != linear_modifier)
    reasons += "; dmabuf-frame: it is tried only for drawing, unless allow_frame is set";
  if (is_compressed(driver_modifier(frame))) reasons += "; its producer may have a setting that turns compression off";
  fail(ErrorCode::unsupported, "cannot import the DMA-BUF of {} ({})", kind_of(frame), reasons);
}

}  // namespace yuvgpu
