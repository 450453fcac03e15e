#include <yuvgpu/yuvgpu_v4l2.h>

#include <yuvgpu/v4l2/camera.hpp>

#include "api/c_video.hpp"

using namespace yuvgpu;
using namespace yuvgpu::capi;

static_assert(YUVGPU_JPEG_NEVER == static_cast<int>(v4l2::JpegUse::never));

namespace {

std::vector<yuvgpu_camera_mode> modes_of(const v4l2::CameraInfo& camera) {
  std::vector<yuvgpu_camera_mode> modes;
  for (const v4l2::CameraFormat& offer : camera.formats) {
    if (offer.sizes.empty()) modes.push_back({offer.fourcc});
    for (std::size_t i = 0; i < offer.sizes.size(); ++i) {
      const yuvgpu_size size{offer.sizes[i].width, offer.sizes[i].height};
      if (offer.rates[i].empty()) modes.push_back({offer.fourcc, size});
      for (const double fps : offer.rates[i]) modes.push_back({offer.fourcc, size, fps});
    }
  }
  return modes;
}

v4l2::CameraOptions camera_options_of(const yuvgpu_camera_options& given) {
  if (given.jpeg < 0 || given.jpeg > YUVGPU_JPEG_NEVER) refuse("{} is no value for `jpeg`", given.jpeg);
  v4l2::CameraOptions options{.jpeg = static_cast<v4l2::JpegUse>(given.jpeg), .skip = given.skip};
  if (given.format != 0) options.format = format_of(given.format);
  if (size_of(given.size) != Size{}) options.size = size_of(given.size);
  if (given.buffers != 0) options.buffers = given.buffers;
  if (given.fps != 0) options.fps = given.fps;
  if (given.stride_multiple != 0) options.stride_multiple = given.stride_multiple;
  if (given.allocate != nullptr)
    options.allocate = [given](std::size_t bytes) { return UniqueFd(given.allocate(bytes, given.user)); };
  return options;
}

}  // namespace

struct yuvgpu_camera_list {
  struct Entry {
    v4l2::CameraInfo info;
    std::vector<yuvgpu_camera_mode> modes;
  };
  std::vector<Entry> object;
};
struct yuvgpu_camera {
  v4l2::Camera object;
};
struct yuvgpu_captured {
  v4l2::CapturedFrame object;
};

yuvgpu_status yuvgpu_list_cameras(yuvgpu_camera_list** list) {
  return create(list, [] {
    std::vector<yuvgpu_camera_list::Entry> cameras;
    for (const v4l2::CameraInfo& camera : v4l2::list_cameras()) cameras.push_back({camera, modes_of(camera)});
    return cameras;
  });
}

void yuvgpu_camera_list_destroy(yuvgpu_camera_list* list) { delete list; }
size_t yuvgpu_camera_list_count(const yuvgpu_camera_list* list) { return list != nullptr ? list->object.size() : 0; }

yuvgpu_status yuvgpu_camera_list_get(const yuvgpu_camera_list* list, size_t index, yuvgpu_camera_info* info) {
  return guarded([&] {
    if (index >= object(list, "list").size()) refuse("there is no camera {} in the list", index);
    const auto& [camera, modes] = list->object[index];
    write(info, "info",
          {0, camera.path.c_str(), camera.name.c_str(), camera.driver.c_str(), camera.problem.c_str(), modes.data(),
           modes.size()});
  });
}

yuvgpu_status yuvgpu_camera_open(const char* path, const yuvgpu_camera_options* options, yuvgpu_camera** camera) {
  return create(camera, [&] { return v4l2::Camera(&need(path, "path"), camera_options_of(read(options, "options"))); });
}

void yuvgpu_camera_destroy(yuvgpu_camera* camera) { delete camera; }
int yuvgpu_camera_fd(const yuvgpu_camera* camera) { return camera != nullptr ? camera->object.fd() : -1; }

yuvgpu_status yuvgpu_camera_get_status(const yuvgpu_camera* camera, yuvgpu_camera_status* status) {
  return guarded([&] {
    const v4l2::CameraMode& mode = object(camera, "camera").mode();
    const v4l2::CameraCounts counts = camera->object.counts();
    write(status, "status",
          {0,
           {mode.fourcc, {mode.size.width, mode.size.height}, mode.fps.value_or(0)},
           mode.copy_reason.c_str(),
           counts.delivered,
           counts.dropped,
           counts.damaged,
           counts.source_changes});
  });
}

yuvgpu_status yuvgpu_camera_next(yuvgpu_camera* camera, int32_t timeout_ms, yuvgpu_captured** captured) {
  return guarded([&] {
    need(captured, "captured") = nullptr;
    if (auto frame = object(camera, "camera").next(std::chrono::milliseconds(timeout_ms)))
      *captured = new yuvgpu_captured{std::move(*frame)};
  });
}

void yuvgpu_captured_destroy(yuvgpu_captured* captured) { delete captured; }

yuvgpu_status yuvgpu_captured_get_info(const yuvgpu_captured* captured, yuvgpu_captured_info* info) {
  return guarded([&] {
    const v4l2::CapturedFrame& frame = object(captured, "captured");
    write(info, "info",
          {0, frame.buffer_id(), frame.generation(), frame.timestamp().count(),
           frame.age().value_or(std::chrono::microseconds(-1)).count(), frame.sequence(),
           as_flag(frame.dmabuf().has_value())});
  });
}

yuvgpu_status yuvgpu_captured_options(const yuvgpu_captured* captured, yuvgpu_options* options) {
  return guarded([&] { write(options, "options", to_c(object(captured, "captured").options())); });
}

yuvgpu_status yuvgpu_captured_frame(const yuvgpu_captured* captured, yuvgpu_frame* frame) {
  return guarded([&] { write(frame, "frame", to_c(object(captured, "captured").frame())); });
}

yuvgpu_status yuvgpu_captured_dmabuf(const yuvgpu_captured* captured, yuvgpu_dmabuf_frame* frame) {
  return guarded([&] {
    const auto dmabuf = object(captured, "captured").dmabuf();
    if (!dmabuf) fail(ErrorCode::unsupported, "the frame is in no DMA-BUF; the camera's status says why");
    write(frame, "frame", to_c(*dmabuf));
  });
}

yuvgpu_status yuvgpu_captured_video(const yuvgpu_captured* captured, yuvgpu_video** video) {
  return create(video, [&] { return AnyFrame(object(captured, "captured")); });
}

yuvgpu_status yuvgpu_captured_hold_until(yuvgpu_captured* captured, int fence) {
  return guarded([&] { object(captured, "captured").hold_until(UniqueFd::duplicate(fence)); });
}
