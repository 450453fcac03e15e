#pragma once

#include <memory>
#include <yuvgpu/dmabuf.hpp>
#include <yuvgpu/planes_options.hpp>
#include <yuvgpu/rgb.hpp>

#include "base/fixed_list.hpp"
#include "colour/fields.hpp"

// How a frame gets onto a device, for every backend, and for streams and Headless alike.
namespace yuvgpu::picture {

/// The planes of one frame on a device. Each backend derives its own.
struct Planes {
  Planes() = default;
  Planes(Planes&&) = default;
  Planes& operator=(Planes&&) = default;
  virtual ~Planes() = default;

  /// Whether a frame of this layout can be uploaded into them.
  [[nodiscard]] virtual bool accepts(const FrameLayout& layout) const = 0;
};

/// Where planes come from.
class Device {
 public:
  virtual ~Device() = default;

  /// To upload into.
  virtual std::shared_ptr<Planes> make_planes(const FrameLayout& layout, const PlanesOptions& options) = 0;

  /// Over the frame's own memory, so the mode is never `copy`. Throws if this mode does not work.
  virtual std::shared_ptr<Planes> import_planes(const DmabufFrame& frame, ImportMode mode,
                                                const ImportOptions& options) = 0;
};

/// Lets an import be checked.
class ResultReader {
 public:
  virtual ~ResultReader() = default;

  /// Converts imported planes, whose frame has been written, to rgba16f, and waits. The options have a `scale`.
  virtual RgbImage read_result(const std::shared_ptr<Planes>& planes, const Options& options) = 0;
};

/// The planes of a frame, and after them those of the frames before it that the deinterlacer may read.
using FrameList = FixedList<std::shared_ptr<Planes>, most_earlier_frames + 1>;

/// A frame on a device. No planes are used for another frame while a copy of this holds them.
struct Picture {
  FrameList frames{};  ///< Empty if there is no picture.
  Description description{};
  std::uint64_t number = 0;  ///< It differs between the pictures of one stream, and is 0 for none.
  bool has_history = false;  ///< Whether it came by way of the adaptive deinterlacer, though it may be the first.

  /// The options, with bob in place of the adaptive deinterlacer if no history is kept.
  [[nodiscard]] Options possible(Options options) const {
    if (options.deinterlace == Deinterlace::adaptive && !has_history) options.deinterlace = Deinterlace::bob;
    return options;
  }
};

}  // namespace yuvgpu::picture
