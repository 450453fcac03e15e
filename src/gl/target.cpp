#include "gl/target.hpp"

#include <algorithm>

#include "base/access.hpp"
#include "dmabuf/rgb.hpp"
#include "gl/saved_state.hpp"

namespace yuvgpu::gl {
namespace {

enum class Storable { never, on_desktop, always };

struct TargetFormat {
  TexelFormat texel;
  RgbFormat format;
  Storable storable;
  std::optional<plan::Encoding> packed{};
};

constexpr std::array<TargetFormat, 9> target_formats{{
    {{GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE}, RgbFormat::rgba8, Storable::always},
    {{GL_RGBA, GL_RGBA, GL_UNSIGNED_BYTE}, RgbFormat::rgba8, Storable::never},
    {{GL_SRGB8_ALPHA8, GL_RGBA, GL_UNSIGNED_BYTE}, RgbFormat::rgba8, Storable::never},
    {{GL_BGRA8_EXT, GL_BGRA, GL_UNSIGNED_BYTE}, RgbFormat::bgra8, Storable::never},
    {{GL_BGRA, GL_BGRA, GL_UNSIGNED_BYTE}, RgbFormat::bgra8, Storable::never},
    {{GL_RGBA16, GL_RGBA, GL_UNSIGNED_SHORT}, RgbFormat::rgba16, Storable::on_desktop},
    {{GL_RGBA16F, GL_RGBA, GL_HALF_FLOAT}, RgbFormat::rgba16f, Storable::always},
    {{GL_RGB10_A2, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV},
     RgbFormat::rgba16,
     Storable::never,
     plan::Encoding::packed_unorm10},
    {{GL_R11F_G11F_B10F, GL_RGB, GL_UNSIGNED_INT_10F_11F_11F_REV},
     RgbFormat::rgba16f,
     Storable::never,
     plan::Encoding::packed_floats},
}};

/// Leaves it bound for drawing.
Owned framebuffer_for(const Context& context, GLuint texture, int level) {
  Owned framebuffer = context.make(Kind::framebuffer);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer.get());
  glFramebufferTexture2D(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, level);
  return framebuffer;
}

GLenum framebuffer_status() { return glCheckFramebufferStatus(GL_DRAW_FRAMEBUFFER); }

/// The first draw buffer of the bound framebuffer, as its attachments are named.
GLenum drawn_attachment(const Context& context) {
  const auto buffer = static_cast<GLenum>(get_integer(GL_DRAW_BUFFER0));
  if (context.es) return buffer;
  if (buffer == GL_BACK) return GL_BACK_LEFT;
  return buffer == GL_FRONT || buffer == GL_FRONT_AND_BACK ? GL_FRONT_LEFT : buffer;
}

/// The bound framebuffer as a destination. Empty if it is incomplete, or holds no RGB of normalised values or floats.
std::optional<plan::Destination> drawn_destination(const Context& context, GLuint framebuffer, Size size) {
  const GLenum attachment = drawn_attachment(context);
  if (framebuffer_status() != GL_FRAMEBUFFER_COMPLETE || attachment == GL_NONE) return std::nullopt;
  const auto query = [&](GLenum name) {
    GLint value = 0;
    glGetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, attachment, name, &value);
    return value;
  };
  const GLint type = query(GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE);
  const GLint bits = query(GL_FRAMEBUFFER_ATTACHMENT_BLUE_SIZE);
  if (bits == 0 || (type != GL_UNSIGNED_NORMALIZED && type != GL_FLOAT)) return std::nullopt;
  RgbFormat format = bits == 8 ? RgbFormat::rgba8 : RgbFormat::rgba16;
  if (type == GL_FLOAT) format = RgbFormat::rgba16f;
  const bool is_srgb = query(GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) == GL_SRGB;
  // A window is often able to encode sRGB without its host having asked for that, so there the host's switch decides.
  const bool may_switch_srgb =
      context.has_srgb_switch && (framebuffer != 0 || glIsEnabled(GL_FRAMEBUFFER_SRGB) == GL_TRUE);
  const bool blending_needs_extension = context.es && bits == 32;
  return plan::Destination{.size = size,
                           .store = plan::image_store(format),
                           .format = format,
                           .drawn = true,
                           .encodes_srgb = is_srgb && !context.has_srgb_switch,
                           .can_blend = !blending_needs_extension || epoxy_has_gl_extension("GL_EXT_float_blend"),
                           .blends_in_light = is_srgb && may_switch_srgb};
}

/// The format of the bound texture, if a buffer can be copied into it.
const TargetFormat* copyable_format(int level) {
  const auto internal = static_cast<GLenum>(level_parameter(level, GL_TEXTURE_INTERNAL_FORMAT));
  const auto channel_bits = to_size(level_parameter(level, GL_TEXTURE_RED_SIZE));
  for (const TargetFormat& known : target_formats) {
    const bool has_its_depth = known.packed || channel_bits == 2 * bytes_per_pixel(known.format);
    if (known.texel.internal == internal && has_its_depth) return &known;
  }
  return nullptr;
}

/// Stores to an incomplete texture are dropped without a word, and only immutable ones are sure to be complete.
bool can_store(const Context& context, const TargetFormat& format, int level) {
  return (format.storable == Storable::always || (format.storable == Storable::on_desktop && !context.es)) &&
         texture_parameter(GL_TEXTURE_IMMUTABLE_FORMAT) != GL_FALSE &&
         level >= texture_parameter(GL_TEXTURE_BASE_LEVEL) && level <= texture_parameter(GL_TEXTURE_MAX_LEVEL);
}

TargetState computed_target(const SharedContext& context, const TargetImage& image, Size size,
                            const TargetFormat& format) {
  plan::Store store = plan::Store::buffer;
  if (can_store(*context, format, image.mip_level)) {
    const bool as_words = format.format == RgbFormat::rgba8 && context->settings.traits.prefers_word_stores;
    store = as_words ? plan::Store::words : plan::image_store(format.format);
  }
  return {
      .context = context,
      .destination = {.size = size, .store = store, .format = format.format, .can_copy = true, .packed = format.packed},
      .output = {.textures = {TargetTexture{image.texture, image.mip_level, format.texel}}}};
}

std::optional<TargetState> drawn_target(const SharedContext& context, const TargetImage& image, Size size) {
  const SavedDrawFramebuffer saved;
  Owned framebuffer = framebuffer_for(*context, image.texture, image.mip_level);
  const auto destination = drawn_destination(*context, framebuffer.get(), size);
  if (!destination) return std::nullopt;
  const GLuint name = framebuffer.get();
  return TargetState{.context = context,
                     .destination = *destination,
                     .output = {.framebuffer = name},
                     .own_framebuffer = std::move(framebuffer)};
}

}  // namespace

Canvas make_canvas(const Context& context, const TexelFormat& format, Size size, const char* what, int levels) {
  const SavedTransfer saved_transfer(context);
  const SavedDrawFramebuffer saved_framebuffer;
  Canvas canvas{.texture = make_texture(context, format, size, what, levels), .size = size, .format = format.internal};
  canvas.framebuffer = framebuffer_for(context, canvas.texture.get(), 0);
  if (framebuffer_status() != GL_FRAMEBUFFER_COMPLETE) {
    fail(ErrorCode::unsupported, "the driver cannot draw {} as {} ({})", what, enum_text(format.internal),
         enum_text(framebuffer_status()));
  }
  return canvas;
}

TargetState make_target(const SharedContext& context, const TargetImage& image) {
  const SavedTransfer saved(*context);
  const Size size = bind_host_texture(*context, image.texture, image.mip_level, "the target").value_or(image.size);
  if (size.width < 1 || size.height < 1)
    refuse("OpenGL ES 3.0 cannot tell a texture's size: give it as the target's `size`");

  const TargetFormat* copyable = context->computes ? copyable_format(image.mip_level) : nullptr;
  // Some GPU drivers, such as Panfrost, copy from a buffer to a texture on the CPU. So what cannot be stored to is
  // drawn.
  const bool prefers_compute = copyable != nullptr && (can_store(*context, *copyable, image.mip_level) ||
                                                       context->settings.traits.prefers_buffer_copy);
  std::optional<TargetState> drawn;
  if (context->stage != Stage::compute) drawn = drawn_target(context, image, size);
  if (drawn && !prefers_compute) return std::move(*drawn);
  if (copyable != nullptr) {
    TargetState target = computed_target(context, image, size, *copyable);
    if (drawn) {
      target.drawn_destination = drawn->destination;
      target.output.framebuffer = drawn->output.framebuffer;
      target.own_framebuffer = std::move(drawn->own_framebuffer);
    }
    return target;
  }
  const std::string format = context->has_level_queries
                                 ? enum_text(level_parameter(image.mip_level, GL_TEXTURE_INTERNAL_FORMAT))
                                 : "the texture's";
  fail(ErrorCode::unsupported, "{} is no target format for the {} stage of this context; GL_RGBA8 always is", format,
       context->stage == Stage::compute ? "compute" : "fragment");
}

ImportedTexture import_rgb_texture(const Context& context, const RgbDmabuf& picture) {
  const RgbDmabuf rgb = checked_rgb_image(picture, context.reports_bad_pitches);
  if (!context.imports.missing().empty()) fail(ErrorCode::unsupported, "{}", context.imports.missing());
  const os::DmabufImage image{rgb.size, drm_fourcc_of(rgb.format), rgb.modifier, {{rgb.fd, rgb.offset, rgb.stride}}};
  if (context.imports.is_external_only(image.format, image.modifier))
    fail(ErrorCode::unsupported, "the driver imports it only as an external texture, which cannot be written");
  return {context, image, GL_TEXTURE_2D, "the target"};
}

TargetState import_target(const SharedContext& context, const RgbDmabuf& picture) {
  ImportedTexture texture = import_rgb_texture(*context, picture);
  TargetState target = make_target(context, {.texture = texture.name(), .size = picture.size});
  target.imported = std::move(texture);
  return target;
}

plan::Destination bound_destination(const Context& context, GLuint framebuffer, Size size) {
  if (context.stage == Stage::compute)
    refuse("a framebuffer needs the fragment stage, and this converter is for compute only");
  if (framebuffer_status() == GL_FRAMEBUFFER_UNDEFINED)
    refuse(
        "framebuffer 0 is incomplete (GL_FRAMEBUFFER_UNDEFINED), as this context has no window; bind a framebuffer "
        "object");
  if (framebuffer_status() != GL_FRAMEBUFFER_COMPLETE)
    refuse("framebuffer {} is incomplete: {}", framebuffer, enum_text(framebuffer_status()));
  const auto destination = drawn_destination(context, framebuffer, size);
  if (!destination)
    fail(ErrorCode::unsupported, "framebuffer {} draws into no RGB buffer of normalised values or floats", framebuffer);
  return *destination;
}

TargetState wrap_framebuffer(const SharedContext& context, const TargetFramebuffer& framebuffer) {
  const GLuint name = framebuffer.framebuffer;
  if (name != 0 && glIsFramebuffer(name) == GL_FALSE) refuse("the target, {}, is no framebuffer in this context", name);
  if (framebuffer.size.width < 1 || framebuffer.size.height < 1)
    refuse("the framebuffer's size is {}x{}", framebuffer.size.width, framebuffer.size.height);
  const SavedDrawFramebuffer saved;
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, name);
  plan::Destination destination = bound_destination(*context, name, framebuffer.size);
  destination.bottom_up = framebuffer.bottom_up;
  return {.context = context, .destination = destination, .output = {.framebuffer = name}};
}

Target::Target(std::unique_ptr<State> state) : state_(std::move(state)) {}
Target::Target(Target&&) noexcept = default;
Target& Target::operator=(Target&&) noexcept = default;
Target::~Target() = default;

Size Target::size() const { return detail::Access::state(*this).destination.size; }
bool Target::is_direct() const { return detail::Access::state(*this).destination.store != plan::Store::buffer; }

}  // namespace yuvgpu::gl
