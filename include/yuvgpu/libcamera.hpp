#pragma once

// This header compiles against your own libcamera.

#include <libcamera/camera.h>
#include <libcamera/color_space.h>
#include <libcamera/formats.h>
#include <libcamera/framebuffer.h>
#include <libcamera/stream.h>

#include <vector>
#include <yuvgpu/video_frame.hpp>

namespace yuvgpu::libcamera {

/// It keeps the buffer's memory alive. Do not queue its request again until the GPU has finished with it.
class VideoFrame : public yuvgpu::VideoFrame {
 public:
  VideoFrame(const ::libcamera::FrameBuffer& buffer, const ::libcamera::StreamConfiguration& stream)
      : yuvgpu::VideoFrame(describe(buffer, stream, unstated)) {}
  VideoFrame(const ::libcamera::FrameBuffer* buffer, const ::libcamera::StreamConfiguration& stream)
      : VideoFrame(*buffer, stream) {}

  /// These two also pass on which way up the camera's pictures are. Give the configuration as validate() left it.
  VideoFrame(const ::libcamera::FrameBuffer& buffer, const ::libcamera::CameraConfiguration& camera,
             unsigned stream_index = 0)
      : yuvgpu::VideoFrame(describe(buffer, stream_of(camera, stream_index), orientation_of(camera))) {}
  VideoFrame(const ::libcamera::FrameBuffer* buffer, const ::libcamera::CameraConfiguration& camera,
             unsigned stream_index = 0)
      : VideoFrame(*buffer, camera, stream_index) {}

 private:
  static constexpr std::int32_t unstated = 0;

  using Space = ::libcamera::ColorSpace;
  using Planes = std::vector<::libcamera::FrameBuffer::Plane>;

  static const ::libcamera::StreamConfiguration& stream_of(const ::libcamera::CameraConfiguration& camera,
                                                           unsigned index) {
    if (index >= camera.size())
      throw Error(ErrorCode::invalid_argument, "the camera's configuration has no stream " + std::to_string(index));
    return camera.at(index);
  }

  /// EXIF's number. Before libcamera 0.2, a configuration has the transform from the upright picture instead.
  template <class Configuration>
  static std::int32_t orientation_of(const Configuration& camera) {
    if constexpr (requires { camera.orientation; }) {
      return static_cast<std::int32_t>(camera.orientation);
    } else {
      // A transform has one bit each for a horizontal flip, a vertical flip and then a transposition.
      constexpr std::array<std::int32_t, 8> of_transform{1, 2, 4, 3, 5, 6, 8, 7};
      return of_transform.at(static_cast<std::size_t>(camera.transform));
    }
  }

  static void describe_colour(const Space& space, yuvgpu_video_description& out) {
    // These are H.273's codes.
    using Encoding = Space::YcbcrEncoding;
    out.matrix = space.ycbcrEncoding == Encoding::Rec709 ? 1 : space.ycbcrEncoding == Encoding::Rec2020 ? 9 : 6;
    out.full_range = space.range == Space::Range::Full ? 1 : 0;
    if (space.primaries == Space::Primaries::Rec709) out.primaries = 1;
    if (space.primaries == Space::Primaries::Smpte170m) out.primaries = 6;
    if (space.primaries == Space::Primaries::Rec2020) out.primaries = 9;
    using Transfer = Space::TransferFunction;
    out.transfer = space.transferFunction == Transfer::Rec709 ? 1 : space.transferFunction == Transfer::Srgb ? 13 : 8;
  }

  /// libcamera names CSI-2's packed grey by the fourcc of the unpacked format, with a modifier of its own.
  static std::optional<Format> format_of(const ::libcamera::PixelFormat& format) {
    if (format.modifier() != ::libcamera::formats::SBGGR10_CSI2P.modifier())
      return format_from_drm(format.fourcc(), format.modifier());
    const std::optional<Format> unpacked = format_from_drm(format.fourcc());
    if (unpacked == Format::y10) return Format::y10p;
    return unpacked == Format::y12 ? std::optional(Format::y12p) : std::nullopt;
  }

  /// A configuration has no stride until it is validated. Then only a buffer with no room for padding can be read.
  static void check_rows_are_tight(const ::libcamera::FrameBuffer& buffer, const FrameLayout& tight) {
    std::size_t length = 0;
    for (const auto& plane : buffer.planes()) length += plane.length;
    const auto rows = static_cast<std::size_t>(tight.size().height);
    const bool has_room_for_padding = length >= tight.stored_bytes() + rows;
    if (has_room_for_padding)
      throw Error(ErrorCode::unsupported, "the stream's stride is 0; pass its configuration as validate() left it");
  }

  static yuvgpu_video_description describe(const ::libcamera::FrameBuffer& buffer,
                                           const ::libcamera::StreamConfiguration& stream, std::int32_t orientation) {
    const std::optional<Format> format = format_of(stream.pixelFormat);
    if (!format)
      throw Error(ErrorCode::unsupported, "the stream's format is " + stream.pixelFormat.toString() +
                                              ", which is no YUV format that yuvgpu reads");
    yuvgpu_video_description out{};
    out.struct_size = sizeof out;
    out.size = {static_cast<std::int32_t>(stream.size.width), static_cast<std::int32_t>(stream.size.height)};
    info(*format).name.copy(out.format, sizeof out.format - 1);
    out.has_timestamp = out.has_sequence = buffer.metadata().timestamp != 0 ? 1 : 0;
    out.timestamp = static_cast<std::int64_t>(buffer.metadata().timestamp);
    out.sequence = buffer.metadata().sequence;
    out.orientation = orientation;
    out.chroma_location = 1;  // Centred, as in V4L2.
    out.matrix = 6;
    out.primaries = out.transfer = h273_unspecified;
    if (stream.colorSpace) describe_colour(*stream.colorSpace, out);
    if (!stream.colorSpace) out.assumed = YUVGPU_PROPERTY_MATRIX | YUVGPU_PROPERTY_RANGE;

    // libcamera gives only the first plane's stride, and the others follow from it.
    const FrameLayout strides(*format, {out.size.width, out.size.height}, {{stream.stride}});
    if (stream.stride == 0) check_rows_are_tight(buffer, strides);
    auto planes = std::make_unique<Planes>(buffer.planes().begin(), buffer.planes().end());
    for (const auto& plane : *planes) {
      const int index = out.dmabuf_plane_count++;
      const std::size_t stride = strides.plane(index).stride;
      out.dmabuf_planes[index] = {plane.fd.get(), plane.offset, stride};
    }
    out.release = [](void* source) { delete static_cast<Planes*>(source); };
    out.source = planes.release();
    return out;
  }
};

}  // namespace yuvgpu::libcamera
