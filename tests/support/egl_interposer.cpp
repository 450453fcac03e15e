#include "support/egl_interposer.hpp"

#include <epoxy/egl.h>
#include <epoxy/gl.h>

#include <functional>
#include <map>

#include "dmabuf/mapping.hpp"
#include "format/fourcc.hpp"
#include "format/modifiers.hpp"
#include "support/test.hpp"

namespace yuvgpu::test {
namespace {

EglInterposer* egl = nullptr;
std::vector<std::function<void()>> restorers;

/// For each image that is backed by a copy of its buffer, what renews that copy.
std::map<void*, std::function<void()>> renewers;

#define REAL(function) reinterpret_cast<decltype(epoxy_##function)>(eglGetProcAddress(#function))

using Attributes = std::map<EGLint, EGLint>;

bool is_listed(EGLint format) {
  return std::ranges::count(egl->formats, fourcc_text(static_cast<std::uint32_t>(format))) != 0;
}

/// Turns one plane of SAND into rows of whole bytes or words.
void untile(Attributes given, std::uint64_t modifier, Bytes from, std::uint8_t* to) {
  const std::string format = fourcc_text(static_cast<std::uint32_t>(given[EGL_LINUX_DRM_FOURCC_EXT]));
  const std::size_t samples = to_size(given[EGL_WIDTH] * (format.starts_with("GR") ? 2 : 1));
  const std::size_t column_stride = 128 * sand_column_rows(modifier);
  for (std::size_t y = 0; y < to_size(given[EGL_HEIGHT]); ++y) {
    const Bytes row = from.subspan(to_size(given[EGL_DMA_BUF_PLANE0_OFFSET_EXT]) + 128 * y);
    std::uint8_t* out = to + y * to_size(given[EGL_DMA_BUF_PLANE0_PITCH_EXT]);
    for (std::size_t x = 0; x < samples; ++x) {
      if (format == "R8" || format == "GR88") {
        out[x] = row[x / 128 * column_stride + x % 128];
        continue;
      }
      std::uint32_t word = 0;
      std::memcpy(&word, &row[x / 96 * column_stride + x % 96 / 3 * 4], sizeof word);
      const auto sample = static_cast<std::uint16_t>((word >> (x % 3 * 10)) << 6U);
      std::memcpy(out + 2 * x, &sample, sizeof sample);
    }
  }
}

/// Gives the image a buffer of its own, and returns what fills that from the one that it was to have.
std::function<void()> back_with_copy(Attributes& attributes, std::uint64_t modifier) {
  const int original = attributes[EGL_DMA_BUF_PLANE0_FD_EXT];
  const std::size_t length = length_of_dmabuf(original);
  const auto copy = std::make_shared<UniqueFd>(shareable_memory(2 * length));
  const auto from = std::make_shared<Mapping>(map_file(original, length));
  const auto to = std::make_shared<Mapping>(map_file(copy->get(), 2 * length, 0, CpuUse::write));
  const auto renew = [given = attributes, modifier, copy, from, to] {
    auto* out = static_cast<std::uint8_t*>(to->get());
    if (is_sand128(modifier)) return untile(given, modifier, bytes_of(*from), out);
    if (!egl->returns_zeros) std::ranges::copy(bytes_of(*from), out);
  };
  attributes[EGL_DMA_BUF_PLANE0_FD_EXT] = copy->get();
  if (is_sand128(modifier)) attributes[EGL_DMA_BUF_PLANE0_OFFSET_EXT] = 0;
  renew();
  return renew;
}

EGLImageKHR create_egl_image(EGLDisplay display, EGLContext context, EGLenum target, EGLClientBuffer buffer,
                             const EGLint* list) {
  Attributes attributes;
  for (; list[0] != EGL_NONE; list += 2) attributes[list[0]] = list[1];
  const EGLint format = attributes[EGL_LINUX_DRM_FOURCC_EXT];
  if (!egl->formats.empty() && !is_listed(format)) return EGL_NO_IMAGE_KHR;
  const auto taken = [&](EGLint name) -> std::uint64_t {
    const auto value = static_cast<std::uint32_t>(attributes[name]);
    attributes.erase(name);
    return value;
  };
  const std::uint64_t modifier =
      taken(EGL_DMA_BUF_PLANE0_MODIFIER_HI_EXT) << 32U | taken(EGL_DMA_BUF_PLANE0_MODIFIER_LO_EXT);
  if (modifier != linear_modifier && as_listed(modifier) != egl->modifier) return EGL_NO_IMAGE_KHR;
  if (egl->ignores_offsets) attributes[EGL_DMA_BUF_PLANE0_OFFSET_EXT] = 0;
  if (egl->ignores_colour_hints) {
    attributes[EGL_YUV_COLOR_SPACE_HINT_EXT] = EGL_ITU_REC601_EXT;
    attributes[EGL_SAMPLE_RANGE_HINT_EXT] = EGL_YUV_NARROW_RANGE_EXT;
  }

  std::function<void()> renew;
  if (egl->returns_zeros || egl->renewal != Renewal::always || is_sand128(modifier))
    renew = back_with_copy(attributes, modifier);
  std::vector<EGLint> changed;
  for (const auto& [name, value] : attributes) changed.insert(changed.end(), {name, value});
  changed.push_back(EGL_NONE);
  EGLImageKHR image = REAL(eglCreateImageKHR)(display, context, target, buffer, changed.data());
  if (image != EGL_NO_IMAGE_KHR) egl->imported.push_back(fourcc_text(static_cast<std::uint32_t>(format)));
  renewers[image] = renew;
  return image;
}

void bind_egl_image(GLenum target, GLeglImageOES image) {
  if (renewers[image] && egl->renewal != Renewal::never) renewers[image]();
  REAL(glEGLImageTargetTexture2DOES)(target, image);
}

EGLBoolean list_formats(EGLDisplay /*display*/, EGLint most, EGLint* formats, EGLint* count) {
  *count = static_cast<EGLint>(egl->formats.size());
  for (std::size_t i = 0; i < to_size(std::min(most, *count)); ++i)
    formats[i] = static_cast<EGLint>(fourcc(fmt::format("{:<4}", egl->formats[i])));
  return EGL_TRUE;
}

EGLBoolean list_modifiers(EGLDisplay /*display*/, EGLint format, EGLint most, EGLuint64KHR* modifiers,
                          EGLBoolean* external, EGLint* count) {
  if (!is_listed(format)) return EGL_FALSE;
  *count = egl->modifier ? 2 : 1;
  for (EGLint i = 0; i < std::min(most, *count); ++i) {
    modifiers[i] = i == 0 ? linear_modifier : egl->modifier.value();
    external[i] = i == 0 ? EGL_FALSE : EGL_TRUE;
  }
  return EGL_TRUE;
}

const char* egl_string(EGLDisplay display, EGLint name) {
  const char* text = REAL(eglQueryString)(display, name);
  if (name == EGL_VENDOR && !egl->vendor.empty()) return egl->vendor.c_str();
  if (name != EGL_EXTENSIONS || display == EGL_NO_DISPLAY || text == nullptr || egl->formats.empty()) return text;
  static std::string extensions;
  extensions = std::string(text) + " EGL_EXT_image_dma_buf_import_modifiers";
  return extensions.c_str();
}

const GLubyte* gl_string(GLenum name) {
  if (name == GL_VENDOR && !egl->vendor.empty()) return reinterpret_cast<const GLubyte*>(egl->vendor.c_str());
  if (name == GL_RENDERER && !egl->renderer.empty()) return reinterpret_cast<const GLubyte*>(egl->renderer.c_str());
  return REAL(glGetString)(name);
}

EGLBoolean destroy_egl_context(EGLDisplay display, EGLContext context) {
  ++egl->destroyed_contexts;
  return REAL(eglDestroyContext)(display, context);
}

#undef REAL

template <class Function>
void put_in_place(Function& entry, Function replacement) {
  restorers.emplace_back([&entry, before = entry] { entry = before; });
  entry = replacement;
}

}  // namespace

EglInterposer::EglInterposer() {
  egl = this;
  put_in_place(epoxy_eglCreateImageKHR, create_egl_image);
  put_in_place(epoxy_glEGLImageTargetTexture2DOES, bind_egl_image);
  put_in_place(epoxy_eglQueryDmaBufFormatsEXT, list_formats);
  put_in_place(epoxy_eglQueryDmaBufModifiersEXT, list_modifiers);
  put_in_place(epoxy_eglQueryString, egl_string);
  put_in_place(epoxy_glGetString, gl_string);
  put_in_place(epoxy_eglDestroyContext, destroy_egl_context);
}

EglInterposer::~EglInterposer() {
  for (const auto& restore : std::exchange(restorers, {})) restore();
  renewers.clear();
  egl = nullptr;
}

}  // namespace yuvgpu::test
