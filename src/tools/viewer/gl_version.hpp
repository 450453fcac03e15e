#pragma once

#include <epoxy/gl.h>

#include <string>

namespace yuvgpu::view {

/// The start of a shader for the current context.
inline std::string version_line() {
  if (!epoxy_is_desktop_gl()) return "#version 300 es\nprecision highp float;\nprecision highp int;";
  if (epoxy_gl_version() >= 32) return "#version 150";
  return epoxy_gl_version() == 31 ? "#version 140" : "#version 130";
}

}  // namespace yuvgpu::view
