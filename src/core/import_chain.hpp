#pragma once

#include <yuvgpu/dmabuf.hpp>
#include <yuvgpu/names.hpp>

#include "core/mapping.hpp"
#include "core/numbers.hpp"
#include "core/text.hpp"

namespace yuvgpu {

/// Calls attempt(mode) for each allowed mode, best first, until one does not throw.
template <class Attempt>
ImportStatus import_by_best_mode(const DmabufFrame& frame, const ImportOptions& options, Attempt attempt) {
  for (int buffer = 0; buffer < frame.layout().buffer_count(); ++buffer) checked_length(frame, buffer);
  const std::array allowed{options.allow_image, options.allow_buffer, options.allow_copy};
  std::string reasons;
  for (const ImportMode mode : all<ImportMode>()) {
    try {
      if (!allowed[to_size(mode)]) fail(ErrorCode::unsupported, "not allowed by the options");
      attempt(mode);
      return {mode, reasons};
    } catch (const Error& error) {
      const bool last_resort_starved = mode == ImportMode::copy && error.code() == ErrorCode::out_of_memory;
      if (error.code() == ErrorCode::device_lost || last_resort_starved) throw;
      append_item(reasons, fmt::format("{}: {}", name(mode), error.what()), "; ");
    }
  }
  fail(ErrorCode::unsupported, "cannot import the DMA-BUF ({})", reasons);
}

}  // namespace yuvgpu
