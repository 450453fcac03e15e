#include "picture/texture.hpp"

#include <bit>

#include "colour/display.hpp"
#include "colour/standards.hpp"
#include "format/extent.hpp"

namespace yuvgpu::picture {

TextureDrawing plan_texture(const Picture& picture, const Display& display, const TextureOptions& options) {
  const bool has_picture = !picture.frames.empty();
  // SDR goes by way of sRGB into half floats too, and so samples to the same values from both kinds of texture.
  const bool keeps_highlights = options.half_floats && has_picture && is_hdr(picture.description.options().transfer);
  Display drawn = display;
  drawn.blend = Blend::over;
  drawn.transfer = keeps_highlights ? Transfer::linear : Transfer::srgb;
  if (keeps_highlights) drawn.background = plan::light_of_srgb(display.background);

  Size size = options.size.value_or(Size{1, 1});
  check_size(size, "the texture");
  if (!options.size && has_picture) {
    size = detail::natural_size(planes_of(picture).source.layout.size(), picture.description, drawn);
    drawn.fit = Fit::stretch;
  }
  const std::size_t longer_side = to_size(std::max(size.width, size.height));
  const int levels = options.mipmaps ? static_cast<int>(std::bit_width(longer_side)) : 1;
  return {{size, levels, options.half_floats}, drawn, !keeps_highlights};
}

}  // namespace yuvgpu::picture
