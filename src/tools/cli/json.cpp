#include "tools/cli/json.hpp"

#include <fmt/format.h>

#include <yuvgpu/names.hpp>

#include "tools/cli/json_text.hpp"
#include "tools/cli/selftest_report.hpp"

namespace yuvgpu::cli {
namespace {

Json json_of(const DeviceInfo& device) {
  return {{"backend", name(device.backend)},
          {"index", device.index},
          {"name", device.name},
          {"driver", device.driver},
          {"software", device.software},
          {"max_texture_side", device.max_texture_side},
          {"compute", device.has_compute},
          {"dmabuf_image", device.imports_images},
          {"dmabuf_buffer", device.imports_buffers},
          {"usable", device.problem.empty()},
          {"problem", device.problem}};
}

Json json_of(const ListedCamera& listed) {
  const v4l2::CameraInfo& camera = listed.info;
  Json formats = Json::array();
  for (const v4l2::CameraFormat& offer : camera.formats) {
    Json sizes = Json::array();
    for (std::size_t i = 0; i < offer.sizes.size(); ++i)
      sizes.push_back({{"width", offer.sizes[i].width}, {"height", offer.sizes[i].height}, {"fps", offer.rates[i]}});
    formats.push_back({{"name", offer.format ? info(*offer.format).name : offer.description},
                       {"fourcc", fourcc_text(offer.fourcc)},
                       {"convertible", offer.format || offer.jpeg},
                       {"sizes", sizes},
                       {"size_range", offer.size_range},
                       {"fps_range", offer.rate_range}});
  }
  return {{"path", camera.path},
          {"name", camera.name},
          {"driver", camera.driver},
          {"multiplanar", camera.multiplanar},
          {"usable", camera.problem.empty()},
          {"problem", camera.problem},
          {"metadata_node", listed.metadata_node},
          {"formats", formats}};
}

}  // namespace

std::string formats_json() {
  Json list = Json::array();
  for (const FormatInfo& format : formats()) {
    list.push_back({{"name", format.name},
                    {"fourcc", fourcc_text(format.v4l2_fourcc)},
                    {"depth", format.depth},
                    {"chroma_block", Json::array({format.chroma_block.width, format.chroma_block.height})},
                    {"planes", format.planes},
                    {"buffers", format.buffers},
                    {"alpha", format.has_alpha},
                    {"tiled", format.tiled},
                    {"ffmpeg", format.ffmpeg_name},
                    {"gstreamer", format.gstreamer_name},
                    {"drm", format.drm_name},
                    {"drm_modifier", format.drm_modifier}});
  }
  return text_of(list);
}

std::string devices_json(std::span<const DeviceInfo> devices, std::span<const ListedCamera> cameras) {
  Json all{{"gpus", Json::array()}, {"cameras", Json::array()}};
  for (const DeviceInfo& device : devices) all["gpus"].push_back(json_of(device));
  for (const ListedCamera& camera : cameras) all["cameras"].push_back(json_of(camera));
  return text_of(all);
}

std::string to_json(const CaptureReport& report) {
  const Delays& delays = report.delays;
  return text_of({{"frames", report.frames},
                  {"dropped", report.dropped},
                  {"import", name(report.import.mode)},
                  {"bytes_copied", report.bytes_copied},
                  {"damaged", report.damaged},
                  {"import_reason", report.import.reason},
                  {"import_proof", name(report.import.proof)},
                  {"format", fourcc_text(report.mode.fourcc)},
                  {"width", report.mode.size.width},
                  {"height", report.mode.size.height},
                  {"fps", report.mode.fps ? Json(std::round(*report.mode.fps * 1000) / 1000) : Json()},
                  {"latency_ms", delays.count > 0 ? Json(delays.sum.count() / delays.count) : Json()},
                  {"max_latency_ms", delays.count > 0 ? Json(delays.longest.count()) : Json()}});
}

std::string to_json(const std::vector<identify::Reading>& readings) {
  Json list = Json::array();
  for (const identify::Reading& reading : readings) {
    const FrameLayout& layout = reading.layout;
    Json strides = Json::array();
    for (int plane = 0; plane < layout.plane_count(); ++plane) strides.push_back(layout.plane(plane).stride);
    list.push_back({{"format", info(layout.format()).name},
                    {"width", layout.size().width},
                    {"height", layout.size().height},
                    {"strides", strides},
                    {"stored_height", layout.stored_height()},
                    {"frames", reading.frames},
                    {"confidence", std::round(reading.confidence * 1000) / 1000},
                    {"arguments", reading.arguments()},
                    {"uv_order_is_a_guess", reading.order_is_a_guess}});
  }
  return text_of(list);
}

std::string to_json(const TensorReport& report) {
  Json spans = Json::array();
  for (const TensorReport::Span& span : report.spans) {
    Json items = Json::array();
    for (const auto& [region, place] : span.mappings)
      items.push_back(
          {{"region", json_of(region)}, {"place", Json::array({place.x, place.y, place.width, place.height})}});
    spans.push_back({{"first_frame", span.first_frame},
                     {"frames", span.frames},
                     {"picture", Json::array({span.picture.width, span.picture.height})},
                     {"items", items}});
  }
  return text_of(
      {{"shape", report.shape}, {"dtype", name(report.dtype)}, {"layout", name(report.layout)}, {"mappings", spans}});
}

std::string to_json(const DeviceInfo& device, std::span<const check::CaseResult> results) {
  const Tally tally(results);
  Json cases = Json::array();
  for (const check::CaseResult& result : results) {
    cases.push_back({{"name", result.name},
                     {"outcome", word_for(result.outcome)},
                     {"conversions", result.conversions},
                     {"max_error", result.max_error},
                     {"seconds", result.seconds},
                     {"detail", result.detail},
                     {"reproduce", result.reproduce}});
  }
  return text_of({{"pass", tally.passes()},
                  {"passed", tally.passed},
                  {"failed", tally.failed},
                  {"skipped", tally.skipped},
                  {"device", json_of(device)},
                  {"cases", cases}});
}

}  // namespace yuvgpu::cli
