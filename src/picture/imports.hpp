#pragma once

#include <utility>
#include <yuvgpu/any_frame.hpp>
#include <yuvgpu/import_cache.hpp>

#include "dmabuf/mapping.hpp"
#include "dmabuf/whole_frame.hpp"
#include "picture/import_check.hpp"

namespace yuvgpu::picture {

/// One frame's DMA-BUFs: planes over their memory, or else a mapping to copy from.
struct Import {
  ImportStatus status;
  std::shared_ptr<Planes> planes{};
  std::optional<MappedDmabuf> mapped{};
  std::optional<ColourHints> hints{};  ///< What a whole frame was imported with.
  bool is_only_for_drawing = false;
};

/// What an import is wanted for.
struct Use {
  bool is_drawn = false;
  ResultReader* reader = nullptr;  ///< If there is one, the import is checked.
  int fence = -1;                  ///< As in Request.
};

/// Decides for each frame of a stream whether it is imported, and remembers the imports.
class Imports {
 public:
  explicit Imports(const ImportOptions& options) : options_(options) {}

  /// Null if the frame is to be uploaded from its CpuPixels.
  std::shared_ptr<Import> get(Device& device, const AnyFrame& frame, const Use& use);

  /// Why the CPU cannot or may not copy this frame in DMA-BUFs. Empty if it can.
  const std::string& obstacle_to_copying(const AnyFrame& frame);

  /// How the last frame reached the device.
  [[nodiscard]] const ImportStatus& status() const { return status_; }

  // These reuse the memory of the reason, so that a warm stream allocates nothing.
  void note(ImportMode mode, std::string_view reason);
  void note_ordinary_memory() { note(ImportMode::copy, "the frame is in ordinary memory"); }
  void note_bob_stands_in(std::string_view obstacle);

  /// What has been found out about each mode is kept.
  void clear() { cache_.clear(); }

 private:
  /// What decides whether the CPU can read a frame.
  struct Kind {
    Format format{};
    Size size;
    std::uint64_t modifier = 0;
    bool offers_pixels = false;
    bool operator==(const Kind&) const = default;
  };

  struct Importer;

  struct Check {
    FrameLayout layout;
    std::uint64_t modifier;
    ImportMode mode;
    ImportCheck check{};
  };

  /// A mode that has read one frame wrongly is not trusted with the others of its stream, whatever their offsets.
  struct Fault {
    Kind kind;
    ImportMode mode;
    std::string text;
  };

  static Kind kind_of(const DmabufFrame& frame) {
    return {frame.layout().format(), frame.layout().size(), frame.modifier()};
  }

  std::shared_ptr<Import> get_unchecked(Device& device, const AnyFrame& frame, bool is_drawn);
  ImportCheck& check_for(const DmabufFrame& frame, ImportMode mode);
  [[nodiscard]] bool can_download(const AnyFrame& frame) { return frame.frame && obstacle_to_copying(frame).empty(); }

  ImportOptions options_;
  std::vector<Check> checks_;
  std::vector<Fault> faults_;
  ImportCache<Import> cache_;
  ImportStatus status_;
  /// The layout and modifier that could not be imported last time, so that they are not tried for each frame.
  std::optional<std::pair<FrameLayout, std::uint64_t>> refused_;
  std::optional<Kind> examined_;
  std::string obstacle_to_copying_;  ///< For frames of that kind.
};

}  // namespace yuvgpu::picture
