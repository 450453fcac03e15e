#include "gl/target.hpp"

#include <algorithm>

#include "core/access.hpp"
#include "gl/saved_state.hpp"

namespace yuvgpu::gl {
namespace {

enum class Storable { never, on_desktop, always };

struct TargetFormat {
  TexelFormat texel;
  RgbFormat format;
  Storable storable;
};

constexpr std::array<TargetFormat, 7> target_formats{{
    {{GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE}, RgbFormat::rgba8, Storable::always},
    {{GL_RGBA, GL_RGBA, GL_UNSIGNED_BYTE}, RgbFormat::rgba8, Storable::never},
    {{GL_SRGB8_ALPHA8, GL_RGBA, GL_UNSIGNED_BYTE}, RgbFormat::rgba8, Storable::never},
    {{GL_BGRA8_EXT, GL_BGRA, GL_UNSIGNED_BYTE}, RgbFormat::bgra8, Storable::never},
    {{GL_BGRA, GL_BGRA, GL_UNSIGNED_BYTE}, RgbFormat::bgra8, Storable::never},
    {{GL_RGBA16, GL_RGBA, GL_UNSIGNED_SHORT}, RgbFormat::rgba16, Storable::on_desktop},
    {{GL_RGBA16F, GL_RGBA, GL_HALF_FLOAT}, RgbFormat::rgba16f, Storable::always},
}};

}  // namespace

TargetState make_target(const SharedContext& context, const TargetImage& image) {
  const SavedTransfer saved(*context);
  const Size size = bind_host_texture(image.texture, image.mip_level, "the target");
  const auto internal = static_cast<GLenum>(level_parameter(image.mip_level, GL_TEXTURE_INTERNAL_FORMAT));
  const auto* found = std::find_if(target_formats.begin(), target_formats.end(),
                                   [&](const TargetFormat& known) { return known.texel.internal == internal; });
  if (found == target_formats.end() ||
      to_size(level_parameter(image.mip_level, GL_TEXTURE_RED_SIZE)) != 2 * bytes_per_pixel(found->format)) {
    fail(ErrorCode::unsupported,
         "{:#x} is no target format; use GL_RGBA8, GL_SRGB8_ALPHA8, GL_BGRA8_EXT, GL_RGBA16 or GL_RGBA16F", internal);
  }
  // Stores to an incomplete texture are dropped without a word, and only immutable ones are sure to be complete.
  const bool direct =
      (found->storable == Storable::always || (found->storable == Storable::on_desktop && !context->es)) &&
      texture_parameter(GL_TEXTURE_IMMUTABLE_FORMAT) != GL_FALSE &&
      image.mip_level >= texture_parameter(GL_TEXTURE_BASE_LEVEL) &&
      image.mip_level <= texture_parameter(GL_TEXTURE_MAX_LEVEL);
  return {context,       image,       size, direct ? kernel::image_store(found->format) : kernel::Store::buffer,
          found->format, found->texel};
}

TargetState make_buffer_target(const SharedContext& context, RgbFormat format, Size size) {
  return {.context = context,
          .size = size,
          .format = format,
          .result = make_buffer(*context, area(size) * bytes_per_pixel(format), GL_STREAM_READ, "the result")};
}

Target::Target(std::unique_ptr<State> state) : state_(std::move(state)) {}
Target::Target(Target&&) noexcept = default;
Target& Target::operator=(Target&&) noexcept = default;
Target::~Target() = default;

Size Target::size() const { return detail::Access::state(*this).size; }
bool Target::is_direct() const { return detail::Access::state(*this).store != kernel::Store::buffer; }

}  // namespace yuvgpu::gl
