#pragma once

#include <epoxy/gl.h>

#include <memory>
#include <string>
#include <yuvgpu/device.hpp>

#include "base/fail.hpp"
#include "gl/identity.hpp"
#include "os/gl_dmabuf.hpp"
#include "plan/plan.hpp"

namespace yuvgpu::gl {

/// Every GL has at least 16 units.
inline constexpr GLuint most_texture_units = plan::max_inputs * max_planes;

GLint get_integer(GLenum name);
std::string get_string(GLenum name);

/// "GL_OUT_OF_MEMORY", "GL_R8". A number for what we have no name for.
std::string enum_text(std::int64_t value);

/// Whether a GL_RENDERER names a driver that runs on the CPU.
bool is_software(std::string_view renderer);

/// The context that was current when this was made, checked, and what it can do.
struct Context {
  explicit Context(Stage asked = Stage::automatic);
  void check_current() const;

  /// Versions are as epoxy gives them: 43 for 4.3.
  [[nodiscard]] bool at_least(int desktop_version, int es_version) const {
    return version >= (es ? es_version : desktop_version);
  }
  [[nodiscard]] bool desktop_from(int desktop_version) const { return !es && version >= desktop_version; }

  [[nodiscard]] Owned make(Kind kind, GLenum shader_stage = 0) const { return {identity, kind, shader_stage}; }

  /// For debuggers. A texture or buffer must have been bound.
  void label(const Owned& object, const std::string& text) const;

  /// Takes these settings, except for what this context and stage cannot do.
  void use_settings(const plan::KernelSettings& wanted);

  [[nodiscard]] plan::Device planned() const { return {settings, max_texture_side, computes, has_samplers}; }

  Stage stage;
  std::shared_ptr<const Identity> identity;
  os::GlImports imports;
  bool es = false;
  int version = 0;
  bool compatibility = false;  ///< Whether it has the fixed-function state of old GL.
  bool has_compute = false;
  bool computes = false;  ///< Whether it has that, and the stage allows it.
  bool has_labels = false;
  bool has_norm16 = false;
  bool has_samplers = false;
  bool has_texture_storage = false;
  bool has_level_queries = false;
  bool has_srgb_switch = false;
  bool has_sync = false;
  bool has_clip_control = false;
  bool rebinds_images = false;  ///< Whether an imported image can be bound to its texture a second time.
  bool has_external_textures = false;
  bool has_yuv_samplers = false;  ///< Whether a shader can take a whole frame's Y, U and V as they are.
  bool ignores_colour_hints = false;
  bool reports_bad_pitches = false;
  bool takes_any_offset = false;
  bool imports_only_external = false;  ///< For tests: as if the driver listed every modifier as external-only.
  int max_texture_side = 0;
  std::size_t max_buffer_bytes = 0;
  bool software = false;
  plan::KernelSettings settings{};
};

using SharedContext = std::shared_ptr<const Context>;

}  // namespace yuvgpu::gl
