#pragma once

#include <mutex>
#include <yuvgpu/device_frame.hpp>

#include "picture/intake.hpp"
#include "picture/planes_state.hpp"
#include "plan/drawing.hpp"
#include "tensor/job.hpp"

// What the streams of both APIs do with their picture, short of recording commands.
namespace yuvgpu::picture {

/// For a frame that will be drawn in ways that are not known yet.
Request request_for_update(const AnyFrame& frame, Deinterlace deinterlace);

/// For a frame that comes with each draw, and so may be the same as last time. The options are from draw_options().
Request request_for_draw(const Options& options);

/// Holds a stream's picture. One thread may replace it while another draws it.
class Holder {
 public:
  explicit Holder(const ImportOptions& options) : intake(options) {}

  /// An empty one if there is none.
  [[nodiscard]] Picture current() const;

  /// The same request, from a call during which no other thread draws. Its frame may take the picture's own planes.
  [[nodiscard]] Request in_place_of_picture(Request request) const;

  /// Accepts the frame, whose upload has been recorded, as the picture.
  void show(Arrival& arrival);

  /// For a frame on the device. Throws unless it was wrapped for this owner.
  void show(const DeviceFrame& frame, const void* owner, Deinterlace deinterlace);

  /// The picture stays as it is.
  const ImportStatus& check_import(Device& device, ResultReader& reader, const AnyFrame& frame);

  void forget_picture();
  void forget_history();

  /// The picture goes too, if it is an import.
  void forget_imports();

  std::mutex intake_mutex;  ///< To be held from the start of an Arrival to its end.
  Intake intake;

 private:
  void set(const Picture& picture);

  mutable std::mutex picture_mutex_;
  Picture picture_;
};

/// The planes of the picture's own frame. It must not be empty.
inline PlanesState& planes_of(const Picture& picture) { return static_cast<PlanesState&>(*picture.frames[0]); }

inline bool is_imported(const Picture& picture) {
  return !picture.frames.empty() && planes_of(picture).origin == Origin::imported;
}

/// The passes that show the picture in a viewport, or that fill it with the background if there is none.
plan::Drawing plan_drawing(const Picture& picture, const plan::Viewport& viewport, const Display& display,
                           const plan::Device& device);

/// Throws if there is no picture. The options must outlive the result.
tensors::Job tensor_job(const Picture& picture, const TensorOptions& options);

/// Each program that drawing such frames can need, whether they are uploaded or are in one of the `imported` forms.
std::vector<plan::Program> programs_for_stream(const FrameLayout& layout, std::span<const plan::Source> imported,
                                               const Description& description, const plan::Destination& attachment,
                                               const Display& display, const plan::Device& device);

/// The same for planes that are read where they lie, and so have no history.
std::vector<plan::Program> programs_in_place(const plan::Source& source, const Description& description,
                                             const plan::Destination& attachment, Display display,
                                             const plan::Device& device);

}  // namespace yuvgpu::picture
