#pragma once

#include <yuvgpu/yuvgpu.h>
#include <yuvgpu/yuvgpu_video.h>

#include <algorithm>
#include <cstring>
#include <memory>
#include <yuvgpu/display.hpp>
#include <yuvgpu/dmabuf.hpp>
#include <yuvgpu/frame.hpp>
#include <yuvgpu/options.hpp>
#include <yuvgpu/planes_options.hpp>
#include <yuvgpu/rgb.hpp>
#include <yuvgpu/rgb_dmabuf.hpp>
#include <yuvgpu/sampling.hpp>
#include <yuvgpu/yuv.hpp>

#include "base/fixed_list.hpp"
#include "colour/fields.hpp"
#include "format/copy_rgb.hpp"
#include "format/extent.hpp"

// From C's types to ours, and from exceptions to statuses.
namespace yuvgpu::capi {

/// Notes the message of the exception that is being handled, and gives its status.
yuvgpu_status current_failure() noexcept;
const char* last_failure() noexcept;

template <class Work>
yuvgpu_status guarded(Work work) noexcept {
  try {
    work();
    return YUVGPU_OK;
  } catch (...) {
    return current_failure();
  }
}

template <class T>
T& need(T* pointer, const char* what) {
  if (pointer == nullptr) refuse("`{}` is null", what);
  return *pointer;
}

/// The object in a C handle.
template <class Handle>
auto& object(Handle* handle, const char* what) {
  return need(handle, what).object;
}

/// Puts a new object into a handle, which is null if that fails.
template <class Handle, class Make>
yuvgpu_status create(Handle** out, Make make) noexcept {
  return guarded([&] {
    need(out, "the place for the result") = nullptr;
    *out = std::make_unique<Handle>(Handle{make()}).release();
  });
}

/// The sizeof that a struct had when it was first released. A new member must start at or beyond that, as an old
/// caller's trailing padding holds anything.
template <class Struct>
constexpr std::size_t first_released_size = sizeof(Struct);
template <>
inline constexpr std::size_t first_released_size<yuvgpu_frame> = offsetof(yuvgpu_frame, bottom_up);
template <>
inline constexpr std::size_t first_released_size<yuvgpu_dmabuf_frame> = offsetof(yuvgpu_dmabuf_frame, modifier);
template <>
inline constexpr std::size_t first_released_size<yuvgpu_headless_options> = offsetof(yuvgpu_headless_options,
                                                                                     on_debug_message);

template <>
inline constexpr std::size_t first_released_size<yuvgpu_video_description> = offsetof(yuvgpu_video_description,
                                                                                      field_order);

template <>
inline constexpr std::size_t first_released_size<yuvgpu_options> = offsetof(yuvgpu_options, quality);

template <>
inline constexpr std::size_t first_released_size<yuvgpu_display> = offsetof(yuvgpu_display, region);

void check_struct_size(std::size_t given, std::size_t least, const char* what);

/// Throws unless the bytes of a caller's struct beyond the `known` ones are all zero.
void check_rest_is_zero(const void* given, std::size_t size, std::size_t known, const char* what);

/// A caller's struct, from this release or another. Members that it lacks are zero, as all are if it is null.
template <class Struct>
Struct read(const Struct* given, const char* what) {
  Struct copy{};
  if (given == nullptr) return copy;
  check_struct_size(given->struct_size, first_released_size<Struct>, what);
  // A struct ends in `reserved` where it would otherwise end in padding. A later release may give those bytes a
  // meaning, but keeps a member of that name at the end, as a program may set it.
  std::size_t known = sizeof copy;
  if constexpr (requires { copy.reserved; }) {
    const bool is_last = offsetof(Struct, reserved) + sizeof copy.reserved == sizeof copy;
    if (is_last) known = offsetof(Struct, reserved);
  }
  check_rest_is_zero(given, given->struct_size, known, what);
  std::memcpy(&copy, given, std::min(given->struct_size, sizeof copy));
  return copy;
}

/// Throws unless the caller's struct can take a result.
template <class Struct>
Struct& writable(Struct* out, const char* what) {
  check_struct_size(need(out, what).struct_size, first_released_size<Struct>, what);
  return *out;
}

/// Fills as much of the caller's struct as both know, and leaves its struct_size alone.
template <class Struct>
void write(Struct* out, const char* what, Struct value) {
  value.struct_size = writable(out, what).struct_size;
  std::memcpy(out, &value, std::min(value.struct_size, sizeof value));
}

/// Throws unless the caller's memory holds a picture of this size.
inline MutableRgbView memory_of(const yuvgpu_rgb* rgb, Size size) {
  const yuvgpu_rgb out = read(&need(rgb, "rgb"), "rgb");
  auto* bytes = &need(static_cast<std::uint8_t*>(out.bytes), "rgb.bytes");
  return {static_cast<RgbFormat>(out.format), size, {bytes, out.length}, out.stride};
}

/// Checks that first, and then fills the memory with what make(format) gives.
template <class Make>
void fill(const yuvgpu_rgb* rgb, Size size, Make make) {
  const MutableRgbView memory = memory_of(rgb, size);
  copy_rows(make(memory.format()), memory);
}

/// The same with what convert(options, format) makes of a frame of this size.
template <class Convert>
void fill(const yuvgpu_rgb* rgb, Size frame, const Options& options, Convert convert) {
  fill(rgb, output_size(options, frame), [&](RgbFormat format) { return convert(options, format); });
}

inline void copy_words(const Sampling& sampling, std::int32_t* words) {
  std::copy(sampling.words.begin(), sampling.words.end(), &need(words, "words"));
}

inline std::int32_t as_flag(bool value) { return value ? 1 : 0; }
inline yuvgpu_format id_of(std::optional<Format> format) {
  return format ? static_cast<yuvgpu_format>(*format) + 1 : 0;
}
RgbView view_of(const yuvgpu_rgb_view* rgb);

inline Size size_of(yuvgpu_size size) { return {size.width, size.height}; }
inline Rect rect_of(yuvgpu_rect rect) { return {rect.x, rect.y, rect.width, rect.height}; }
inline Region region_of(const yuvgpu_region& region) { return {region.x, region.y, region.width, region.height}; }

template <class Enum>
std::int32_t as_number(Enum value) {
  return static_cast<std::int32_t>(value);
}

/// For the C constants that start at 1, so that 0 can mean "not given".
template <class Enum>
std::optional<Enum> counted_from_one(std::int32_t number) {
  return number != 0 ? std::optional(static_cast<Enum>(static_cast<std::uint32_t>(number) - 1)) : std::nullopt;
}

Description description_of(const yuvgpu_description* description);
Format format_of(yuvgpu_format format);
FrameLayout layout_of(const yuvgpu_frame* frame);
Frame frame_of(const yuvgpu_frame* frame);
MutableFrame mutable_frame_of(const yuvgpu_frame* frame);
DmabufFrame frame_of(const yuvgpu_dmabuf_frame* frame);
RgbDmabuf rgb_dmabuf_of(const yuvgpu_rgb_dmabuf* picture);
Options options_of(const yuvgpu_options* options);
Display display_of(const yuvgpu_display* display);
TextureOptions texture_options_of(const yuvgpu_texture_options* options);

/// The objects in a caller's array of handles. Those that the deinterlacer would never read are left out.
template <class Handle>
auto earlier_objects(const Handle* const* handles, std::size_t count) {
  FixedList<const decltype(Handle::object)*, most_earlier_frames> objects;
  for (std::size_t i = 0; i < std::min(count, to_size(most_earlier_frames)); ++i)
    objects.push_back(&object((&need(handles, "earlier"))[i], "an earlier frame's planes"));
  return objects;
}
ImportOptions import_options_of(std::int32_t modes);
PlanesOptions planes_options_of(std::int32_t flags);

// The other way, for frames that we hand out.
inline yuvgpu_rect to_c(const Rect& rect) { return {rect.x, rect.y, rect.width, rect.height}; }
inline yuvgpu_region to_c(const Region& region) { return {region.x, region.y, region.width, region.height}; }
yuvgpu_description to_c(const Description& description);
yuvgpu_options to_c(const Options& options);
yuvgpu_frame to_c(const Frame& frame);
yuvgpu_dmabuf_frame to_c(const DmabufFrame& frame);

inline yuvgpu_import_status status_of(const ImportStatus& status, bool takes, bool gives, std::uint64_t copied) {
  return {1 << static_cast<int>(status.mode), status.reason.c_str(), takes ? 1 : 0, gives ? 1 : 0, copied};
}

template <class Handle>
yuvgpu_status import_status(const Handle* handle, yuvgpu_import_status* status) noexcept {
  return guarded([&] {
    const auto& planes = object(handle, "planes");
    need(status, "status") =
        status_of(planes.import_status(), planes.takes_fences(), planes.gives_fences(), planes.bytes_copied());
  });
}

template <class Handle>
yuvgpu_status stream_import_status(const Handle* stream, yuvgpu_import_status* status) noexcept {
  return guarded(
      [&] { need(status, "status") = status_of(object(stream, "stream").import_status(), false, false, 0); });
}

template <class Handle>
yuvgpu_status export_fence(Handle* planes, int* fence) noexcept {
  return guarded([&] {
    int& out = need(fence, "fence");
    out = object(planes, "planes").export_fence().release();
  });
}

}  // namespace yuvgpu::capi
