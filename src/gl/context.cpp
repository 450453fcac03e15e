#include "gl/context.hpp"

#include "base/numbers.hpp"
#include "base/text.hpp"
#include "os/gl_context.hpp"

namespace yuvgpu::gl {
namespace {

constexpr int in_no_version = 1000;

bool has(const char* extension) { return epoxy_has_gl_extension(extension); }

void check_version(const Context& context) {
  const std::string found = fmt::format("{} on {}", get_string(GL_VERSION), get_string(GL_RENDERER));
  if (!context.at_least(30, 30)) {
    fail(ErrorCode::unsupported,
         "OpenGL 3.0 or OpenGL ES 3.0 is needed, and the context is {}. It lacks the integer "
         "arithmetic and the unfiltered texel fetches that an exact conversion takes",
         found);
  }
  if (context.stage == Stage::compute && !context.has_compute) {
    fail(ErrorCode::unsupported, "compute shaders need OpenGL 4.3 or OpenGL ES 3.1, and the context is {}", found);
  }
}

bool is_compatibility(const Context& context) {
  if (context.es) return false;
  if (context.version >= 32) return (get_integer(GL_CONTEXT_PROFILE_MASK) & GL_CONTEXT_COMPATIBILITY_PROFILE_BIT) != 0;
  if (context.version == 31) return has("GL_ARB_compatibility");
  return (get_integer(GL_CONTEXT_FLAGS) & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT) == 0;
}

}  // namespace

GLint get_integer(GLenum name) {
  GLint value = 0;
  glGetIntegerv(name, &value);
  return value;
}

std::string get_string(GLenum name) {
  const auto* text = reinterpret_cast<const char*>(glGetString(name));
  return text != nullptr ? text : "";
}

std::string enum_text(std::int64_t value) {
#define NAMED(name) \
  std::pair<std::int64_t, const char*> { name, #name }
  // clang-format off
  constexpr std::array names{
      NAMED(GL_INVALID_ENUM), NAMED(GL_INVALID_VALUE), NAMED(GL_INVALID_OPERATION), NAMED(GL_OUT_OF_MEMORY),
      NAMED(GL_INVALID_FRAMEBUFFER_OPERATION), NAMED(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT),
      NAMED(GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT), NAMED(GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE),
      NAMED(GL_FRAMEBUFFER_UNSUPPORTED), NAMED(GL_FRAMEBUFFER_UNDEFINED),
      NAMED(GL_RED), NAMED(GL_RG), NAMED(GL_RGB), NAMED(GL_RGBA), NAMED(GL_LUMINANCE), NAMED(GL_LUMINANCE_ALPHA),
      NAMED(GL_R8), NAMED(GL_RG8), NAMED(GL_RGB8), NAMED(GL_RGBA8), NAMED(GL_R16), NAMED(GL_RG16), NAMED(GL_RGB16),
      NAMED(GL_RGBA16), NAMED(GL_SRGB8), NAMED(GL_SRGB8_ALPHA8), NAMED(GL_RGB565), NAMED(GL_RGB10_A2),
      NAMED(GL_R16F), NAMED(GL_RGB16F), NAMED(GL_RGBA16F), NAMED(GL_R32F), NAMED(GL_RGBA32F), NAMED(GL_R8UI),
      NAMED(GL_RGBA8UI), NAMED(GL_RGBA16UI), NAMED(GL_R32UI)};
  // clang-format on
#undef NAMED
  for (const auto& [number, name] : names) {
    if (number == value) return name;
  }
  return fmt::format("{:#x}", value);
}

bool is_software(std::string_view renderer) {
  return contains_any_case(renderer, "llvmpipe") || contains_any_case(renderer, "softpipe") ||
         contains_any_case(renderer, "swiftshader");
}

Context::Context(Stage asked) : stage(asked) {
  if (os::current_gl_context() == nullptr) fail(ErrorCode::unavailable, "no GL context is current on this thread");
  es = !epoxy_is_desktop_gl();
  if (es && !os::has_egl())
    fail(ErrorCode::unsupported, "OpenGL ES is unsupported on this system; use an OpenGL context");
  version = epoxy_gl_version();
  has_compute = at_least(43, 31);
  check_version(*this);
  identity = std::make_shared<Identity>();
  computes = has_compute && stage != Stage::fragment;
  compatibility = is_compatibility(*this);
  has_labels = at_least(43, 32);
  has_norm16 = !es || has("GL_EXT_texture_norm16");
  has_samplers = at_least(33, 30) || has("GL_ARB_sampler_objects");
  has_texture_storage = at_least(42, 30) || has("GL_ARB_texture_storage");
  has_level_queries = at_least(30, 31);
  has_srgb_switch = at_least(30, in_no_version) || has("GL_EXT_sRGB_write_control");
  has_sync = at_least(32, 30) || has("GL_ARB_sync");
  has_clip_control = at_least(45, in_no_version) || has("GL_ARB_clip_control") || has("GL_EXT_clip_control");
  rebinds_images = has("GL_OES_EGL_image");
  has_external_textures = es && has("GL_OES_EGL_image_external_essl3");
  has_yuv_samplers = es && has("GL_EXT_YUV_target");
  imports = os::GlImports::of_current_context();
  max_texture_side = get_integer(GL_MAX_TEXTURE_SIZE);
  GLint64 block = 0;
  if (has_compute) glGetInteger64v(GL_MAX_SHADER_STORAGE_BLOCK_SIZE, &block);
  max_buffer_bytes = to_size(block);

  const std::string renderer = get_string(GL_RENDERER);
  software = is_software(renderer);
  reports_bad_pitches = plan::gl_reports_bad_pitches(get_string(GL_VENDOR), renderer);
  ignores_colour_hints = plan::gl_ignores_colour_hints(get_string(GL_VENDOR));
  takes_any_offset = plan::gl_takes_any_offset(renderer);
  use_settings(plan::settings_for_gl(get_string(GL_VENDOR), renderer));
}

void Context::use_settings(const plan::KernelSettings& wanted) {
  settings = wanted;
  if (!computes) settings.block_width = 0;
  if (!at_least(40, 31)) settings.traits.gathers = false;
}

void Context::check_current() const {
  if (os::current_gl_context() == nullptr) fail(ErrorCode::unavailable, "no GL context is current on this thread");
  if (!identity->is_current()) refuse("the current GL context is not the one in which the converter was made");
  identity->delete_leftovers();
}

void Context::label(const Owned& object, const std::string& text) const {
  constexpr std::array<GLenum, 8> namespaces{GL_TEXTURE,     GL_BUFFER,       GL_SAMPLER, GL_QUERY,
                                             GL_FRAMEBUFFER, GL_VERTEX_ARRAY, GL_PROGRAM, GL_SHADER};
  if (has_labels) glObjectLabel(namespaces[to_size(object.kind())], object.get(), -1, text.c_str());
}

}  // namespace yuvgpu::gl
