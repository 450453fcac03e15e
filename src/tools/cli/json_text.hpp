#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <yuvgpu/geometry.hpp>

namespace yuvgpu::cli {

using Json = nlohmann::ordered_json;

/// The names of drivers and files need not be UTF-8. Infinity is written as null.
inline std::string text_of(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"; }

inline Json json_of(const std::optional<Region>& region) {
  if (!region) return nullptr;
  return Json::array({region->x, region->y, region->width, region->height});
}

}  // namespace yuvgpu::cli
