#include "picture/imports.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "picture/cpu_pixels.hpp"

namespace yuvgpu::picture {
namespace {

/// What an ImportCache calls for a buffer that it does not know.
struct Importer {
  Device& device;

  Import import_planes(const DmabufFrame& frame, const ImportOptions& options) {
    Import import;
    import.status = import_by_best_mode(frame, options, [&](ImportMode mode) {
      if (mode == ImportMode::copy) {
        import.mapped.emplace(frame);
  }
  else {
    import.planes = device.import_planes(frame, mode, options);
  }
    });
    return import;
    }   // namespace
    };  // namespace yuvgpu::picture

    std::string obstacle_to_reading(const AnyFrame& frame) {
      try {
        const CpuPixels readable(frame);
        return "";
      } catch (const Error& error) {
        if (error.code() != ErrorCode::unsupported) throw;
        return error.what();
      }
    }

    }  // namespace

    std::shared_ptr<Import> Imports::get(Device& device, const AnyFrame& frame) {
      if (!frame.dmabuf) {
        if (!options_.allow_copy)
          fail(ErrorCode::unsupported, "the frame is not in a DMA-BUF, and copying is not allowed");
        cache_.clear();
        note_ordinary_memory();
        return nullptr;
      }
      const std::pair kind(frame.dmabuf->layout(), frame.dmabuf->modifier());
      if (frame.frame && refused_ == kind) return nullptr;
      try {
        Importer importer{device};
        std::shared_ptr<Import> import = cache_.get(importer, *frame.dmabuf, options_);
        note(import->status.mode, import->status.reason);
        return import;
      } catch (const Error& error) {
        // The decoder can still download a tiling that this driver does not know.
        const bool can_download = frame.frame && options_.allow_copy;
        if (error.code() != ErrorCode::unsupported || !can_download) throw;
        note(ImportMode::copy, error.what());
        refused_ = kind;
        return nullptr;
      }
    }

    // Finding out means mapping the frame, so that is done once for each kind of frame.
    const std::string& Imports::obstacle_to_copying(const AnyFrame& frame) {
      const DmabufFrame& shared = frame.dmabuf.value();
      const Kind kind{shared.layout().format(), shared.layout().size(), shared.modifier(), frame.frame != nullptr};
      if (examined_ != kind) {
        obstacle_to_copying_ = options_.allow_copy ? obstacle_to_reading(frame) : "copying is not allowed";
        examined_ = kind;
      }
      return obstacle_to_copying_;
    }

    void Imports::note(ImportMode mode, std::string_view reason) {
      status_.mode = mode;
      status_.reason = reason;
      refused_.reset();
    }

    void Imports::note_bob_stands_in(std::string_view obstacle) {
      append_item(status_.reason, "bob is used, since the adaptive deinterlacer copies each frame, and ", "; ");
      status_.reason += obstacle;
    }

    }  // namespace yuvgpu::picture
