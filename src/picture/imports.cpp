#include "picture/imports.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "picture/cpu_pixels.hpp"

namespace yuvgpu::picture {
namespace {

std::string obstacle_to_reading(const AnyFrame& frame) {
  try {
    const CpuPixels readable(frame);
    return "";
  } catch (const Error& error) {
    if (error.code() != ErrorCode::unsupported) throw;
    return error.what();
  }
}

/// For a list that must not grow for ever.
template <class Item>
Item& add_and_drop_oldest(std::vector<Item>& list, Item item) {
  constexpr std::size_t most_items = 64;
  if (list.size() == most_items) list.erase(list.begin());
  return list.emplace_back(std::move(item));
}

}  // namespace

/// What the ImportCache calls for a buffer that it does not know.
struct Imports::Importer {
  Imports& imports;
  Device& device;
  const AnyFrame& video;
  bool is_drawn;

  Import import_planes(const DmabufFrame& frame, ImportOptions options) {
    try {
      return by_best_mode(frame, options);
    } catch (const Error& error) {
      if (error.code() != ErrorCode::unsupported || !needs_last_resort(frame, options)) throw;
    }
    options.allow_frame = true;
    Import whole = by_best_mode(frame, options);
    whole.is_only_for_drawing = true;
    return whole;
  }

  /// A frame that the options alone keep from being read exactly is still refused.
  [[nodiscard]] bool needs_last_resort(const DmabufFrame& frame, const ImportOptions& options) const {
    const bool forbids_exact_copy = !options.allow_copy && driver_modifier(frame) == linear_modifier;
    return is_drawn && !options.allow_frame && options.allow_image && !forbids_exact_copy &&
           !imports.can_download(video);
  }

  [[nodiscard]] Import by_best_mode(const DmabufFrame& frame, const ImportOptions& options) const {
    Import result;
    result.status = import_by_best_mode(frame, options, [&](ImportMode mode) {
      for (const Fault& fault : imports.faults_) {
        if (fault.kind == kind_of(frame) && fault.mode == mode) fail(ErrorCode::unsupported, "{}", fault.text);
      }
      if (mode == ImportMode::copy) {
        result.mapped.emplace(frame);
      } else {
        result.planes = device.import_planes(frame, mode, options);
      }
    });
    if (result.status.mode == ImportMode::dmabuf_frame) result.hints = colour_hints_for(frame);
    return result;
  }
};

std::shared_ptr<Import> Imports::get(Device& device, const AnyFrame& frame, const Use& use) {
  if (!frame.dmabuf) {
    if (!options_.allow_copy) fail(ErrorCode::unsupported, "the frame is not in a DMA-BUF, and copying is not allowed");
    cache_.clear();
    note_ordinary_memory();
    return nullptr;
  }
  // Each turn gives up one mode.
  while (true) {
    std::shared_ptr<Import> found = get_unchecked(device, frame, use.is_drawn);
    if (!found || !found->planes) return found;
    ImportCheck& check = check_for(*frame.dmabuf, found->status.mode);
    const std::string fault =
        use.reader != nullptr ? check.look_at(*frame.dmabuf, found->planes, *use.reader, use.fence) : "";
    if (fault.empty()) {
      status_.proof = check.proof();
      return found;
    }
    check = {};
    add_and_drop_oldest(faults_, {kind_of(*frame.dmabuf), found->status.mode, "it failed its check: " + fault});
    cache_.clear();
  }
}

std::shared_ptr<Import> Imports::get_unchecked(Device& device, const AnyFrame& frame, bool is_drawn) {
  const DmabufFrame& shared = frame.dmabuf.value();
  const std::pair kind(shared.layout(), shared.modifier());
  if (frame.frame && refused_ == kind) return nullptr;
  try {
    Importer importer{*this, device, frame, is_drawn};
    std::shared_ptr<Import> found = cache_.get(importer, shared, options_);
    const bool has_other_colours = found->hints && found->hints != colour_hints_for(shared);
    if (has_other_colours || (found->is_only_for_drawing && !is_drawn)) {
      cache_.clear();
      found = cache_.get(importer, shared, options_);
    }
    note(found->status.mode, found->status.reason);
    return found;
  } catch (const Error& error) {
    // The decoder can still download a tiling that this driver does not know.
    if (error.code() != ErrorCode::unsupported || !can_download(frame)) throw;
    note(ImportMode::copy, error.what());
    refused_ = kind;
    return nullptr;
  }
}

ImportCheck& Imports::check_for(const DmabufFrame& frame, ImportMode mode) {
  for (Check& known : checks_) {
    if (known.layout == frame.layout() && known.modifier == frame.modifier() && known.mode == mode) return known.check;
  }
  return add_and_drop_oldest(checks_, {frame.layout(), frame.modifier(), mode}).check;
}

// Finding out means mapping the frame, so that is done once for each kind of frame.
const std::string& Imports::obstacle_to_copying(const AnyFrame& frame) {
  Kind kind = kind_of(frame.dmabuf.value());
  kind.offers_pixels = frame.frame != nullptr;
  if (examined_ != kind) {
    obstacle_to_copying_ = options_.allow_copy ? obstacle_to_reading(frame) : "copying is not allowed";
    examined_ = kind;
  }
  return obstacle_to_copying_;
}

void Imports::note(ImportMode mode, std::string_view reason) {
  status_.mode = mode;
  status_.reason = reason;
  status_.proof = ImportProof::not_checked;
  refused_.reset();
}

void Imports::note_bob_stands_in(std::string_view obstacle) {
  append_item(status_.reason, "bob is used, since the adaptive deinterlacer copies each frame, and ", "; ");
  status_.reason += obstacle;
}

}  // namespace yuvgpu::picture
