#include "headless/rgb_targets.hpp"

#include <cmath>
#include <yuvgpu/names.hpp>

#include "base/text.hpp"
#include "dmabuf/allocate.hpp"
#include "dmabuf/rgb.hpp"
#include "format/extent.hpp"
#include "format/rgb_channels.hpp"

namespace yuvgpu::detail {
namespace {

/// Four greys that a buffer is unlikely to hold already, one for each quarter of a picture.
constexpr std::array<std::uint8_t, 4> test_greys{53, 201, 149, 97};

/// Describes the first corner that does not have its grey. Empty if all have.
std::string find_wrong_corner(const RgbView& written) {
  const Size size = written.size();
  for (std::size_t corner = 0; corner < test_greys.size(); ++corner) {
    const Point pixel{corner % 2 == 0 ? 0 : size.width - 1, corner < 2 ? 0 : size.height - 1};
    const double seen = 255 * written.at(pixel.x, pixel.y)[1];
    if (std::abs(seen - test_greys[corner]) <= 1) continue;
    return fmt::format("the GPU wrote {} at {},{}, and the buffer holds {:.0f}", test_greys[corner], pixel.x, pixel.y,
                       seen);
  }
  return "";
}

}  // namespace

std::shared_ptr<ImportedTarget> RgbTargets::get(const RgbDmabuf& picture) {
  struct Importer {
    RgbTargets& targets;
    const RgbDmabuf& wanted;
    ImportedTarget import_planes(const DmabufFrame& /*frame*/, const ImportOptions& /*options*/) {
      return targets.import_afresh(wanted);
    }
  } importer{*this, picture};
  return cache_.get(importer, as_frame(picture));
}

// A buffer comes first, since a shader writes that at any pitch and with no copy on the device.
ImportedTarget RgbTargets::import_afresh(const RgbDmabuf& picture) {
  std::string reasons;
  for (const ImportMode mode : {ImportMode::dmabuf_buffer, ImportMode::dmabuf_image}) {
    try {
      const std::shared_ptr<void> target = engine_.import_rgb_target(picture, mode);
      const ImportProof proof = prove(picture, mode, target.get());
      return {{mode, reasons, proof}, target};
    } catch (const Error& error) {
      if (error.code() == ErrorCode::device_lost) throw;
      append_item(reasons, fmt::format("{}: {}", name(mode), error.what()), "; ");
    }
  }
  if (!options_.allow_copy || picture.modifier != linear_modifier) {
    fail(ErrorCode::unsupported, "cannot write the {} DMA-BUF ({}; copy: {})", name(picture.format), reasons,
         options_.allow_copy ? "only a GPU's driver knows the modifier " + modifier_text(picture.modifier)
                             : "not allowed by the options");
  }
  // If this threw from inside the braces below, GCC 12 would destroy the status twice.
  MappedDmabuf mapped(as_frame(picture), CpuUse::write);
  return {{ImportMode::copy, reasons}, nullptr, std::move(mapped)};
}

ImportProof RgbTargets::prove(const RgbDmabuf& picture, ImportMode mode, void* target) {
  const DmabufFrame stand_in = as_frame(picture);
  if (picture.modifier != linear_modifier) return ImportProof::unproven_unreadable;
  if (std::min(picture.size.width, picture.size.height) < 2) return ImportProof::unproven_flat;
  if (proven_ == std::pair(stand_in.layout(), mode)) return ImportProof::proven;
  std::optional<MappedDmabuf> mapped;
  try {
    mapped.emplace(stand_in);
  } catch (const Error&) {
    return ImportProof::unproven_unreadable;
  }

  const Options options{.range = Range::full, .scale = picture.size, .scaler = Scaler::nearest};
  picture::Intake intake({});
  picture::Arrival arrival(intake, engine_, Frame::tight(Format::grey, {2, 2}, test_greys), {options});
  engine_.convert_into(target, options, arrival);
  const std::string fault = mapped->read([&](const Frame& frame) {
    return find_wrong_corner({picture.format, picture.size, frame.buffer(0).subspan(picture.offset), picture.stride});
  });
  if (!fault.empty()) fail(ErrorCode::unsupported, "it failed its check: {}", fault);
  proven_ = {stand_in.layout(), mode};
  return ImportProof::proven;
}

ExportedRgb RgbTargets::allocate(RgbFormat format, Size size) const {
  // Any driver takes this pitch. Some round an image's rows up, and then ask for a little more.
  constexpr std::size_t pitch_multiple = 256;
  constexpr int row_multiple = 16;
  const std::size_t row_bytes = to_size(size.width) * bytes_per_pixel(format);
  // No GPU writes pixels without alpha, and whatever takes them mostly wants tight rows.
  const std::size_t stride = stores_alpha(format) ? round_up(row_bytes, pitch_multiple) : row_bytes;
  const std::size_t length =
      round_up(stride * to_size(round_up(size.height, row_multiple)), page_bytes()) + page_bytes();
  ExportedRgb result{{}, {.format = format, .size = size, .stride = stride}};
  try {
    result.fd = engine_.allocate_dmabuf(length);
  } catch (const Error& error) {
    if (error.code() != ErrorCode::unsupported) throw;
    result.fd = allocate_dmabuf(length);
  }
  result.picture.fd = result.fd.get();
  return result;
}

}  // namespace yuvgpu::detail
