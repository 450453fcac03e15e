// Targets with 10 or 11 bits for each channel, in 32 bits.
#include <cstring>

#include "support/drawn.hpp"
#include "support/gl_rig.hpp"
#include "support/vulkan_rig.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

enum class PackedAs { unorm10, floats };

/// A channel's value, and how far the next that it can hold is from that.
struct PackedValue {
  double value;
  double step;
};

PackedValue small_float(std::uint32_t bits, int fraction_bits) {
  const auto exponent = static_cast<int>(bits >> fraction_bits & 31U);
  const std::uint32_t one = 1U << fraction_bits;
  const double step = std::ldexp(1.0, std::max(exponent, 1) - 15 - fraction_bits);
  return {step * (bits % one + (exponent == 0 ? 0 : one)), step};
}

PackedValue unpacked(PackedAs packing, std::uint32_t word, std::size_t channel) {
  if (packing == PackedAs::floats) return small_float(word >> 11 * channel, channel == 2 ? 5 : 6);
  return {(word >> 10 * channel & 1023U) / 1023.0, 1 / 1023.0};
}

/// Linear light for floats, in which the highlights go above 1.
Options options_for(PackedAs packing) {
  if (packing == PackedAs::unorm10) return {};
  return {.matrix = Matrix::bt2020, .transfer = Transfer::hlg, .to_transfer = Transfer::linear};
}

/// The largest error, in steps of the packed format.
double error_in_steps(PackedAs packing, std::span<const std::uint8_t> bytes, const Frame& frame) {
  const Reference reference(frame, options_for(packing), RgbFormat::rgba16f);
  const Size size = reference.size();
  double largest = 0;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      std::uint32_t word = 0;
      std::memcpy(&word, &bytes[index_in(size, x, y) * sizeof word], sizeof word);
      if (packing == PackedAs::unorm10) REQUIRE(word >> 30U == 3);
      for (std::size_t channel = 0; channel < 3; ++channel) {
        const auto [value, step] = unpacked(packing, word, channel);
        // Near black, the colour stage's own error is more than a float's step.
        constexpr double least_step = 1e-3;
        const double expected = std::max(reference.at(x, y)[channel], 0.0);
        largest = std::max(largest, std::abs(value - expected) / std::max(step, least_step));
      }
    }
  }
  return largest;
}

constexpr double rounded_to_nearest = 0.6;

}  // namespace

TEST_CASE("Vulkan converts into A2B10G10R10 and B10G11R11, directly and by a copy", "[scene]") {
  const PackedAs packing = GENERATE(PackedAs::unorm10, PackedAs::floats);
  const bool is_direct = GENERATE(false, true);
  const Size size = GENERATE(Size{37, 21}, Size{32, 6});
  const VkFormat format =
      packing == PackedAs::floats ? VK_FORMAT_B10G11R11_UFLOAT_PACK32 : VK_FORMAT_A2B10G10R10_UNORM_PACK32;
  VulkanRig rig(checked(Backend::vulkan), {}, {.shaderStorageImageWriteWithoutFormat = VK_TRUE});
  if (is_direct && !rig.context.supports(format, VK_IMAGE_TILING_OPTIMAL, VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT)) {
    WARN("SKIPPED: the direct way, as this device cannot store to " << vulkan::to_string(format));
    return;
  }
  const HostImage image =
      rig.make_image(format, size, is_direct ? VK_IMAGE_USAGE_STORAGE_BIT : VK_IMAGE_USAGE_TRANSFER_DST_BIT);
  vulkan::Target target = rig.converter.make_target(image.declared);
  CHECK(target.is_direct() == is_direct);

  const check::Pattern pattern = noise({Format::p010, size});
  vulkan::Planes planes = rig.converter.make_planes(pattern.frame().layout());
  rig.run([&](VkCommandBuffer commands) {
    planes.upload(commands, pattern.frame());
    rig.converter.record(commands, planes, target, options_for(packing), for_reading);
  });
  RgbImage words = rig.read(image, RgbFormat::rgba8);
  CHECK(error_in_steps(packing, words.bytes(), pattern.frame()) <= rounded_to_nearest);
}

TEST_CASE("GL converts into GL_RGB10_A2 and GL_R11F_G11F_B10F in both stages", "[scene]") {
  FOR_BACKENDS(Backend::gl, Backend::gles);
  const PackedAs packing = GENERATE(PackedAs::unorm10, PackedAs::floats);
  HeadlessOptions device = checked(backend);
  device.stage = GENERATE(Stage::compute, Stage::fragment);
  GlRig rig(device);
  const auto current = rig.use();
  const bool has_floats = packing == PackedAs::floats;
  const GLuint texture = GlRig::make_texture(has_floats ? GL_R11F_G11F_B10F : GL_RGB10_A2, odd_size);
  const check::Pattern pattern = noise({Format::p010, odd_size});
  gl::Planes planes = rig.converter->make_planes(pattern.frame().layout());
  gl::Target target = rig.converter->make_target({.texture = texture, .size = odd_size});
  planes.upload(pattern.frame());
  rig.converter->convert(planes, target, options_for(packing));

  Buffer words(area(odd_size) * 4);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, GlRig::make_framebuffer(texture));
  glReadPixels(0, 0, odd_size.width, odd_size.height, has_floats ? GL_RGB : GL_RGBA,
               has_floats ? GL_UNSIGNED_INT_10F_11F_11F_REV : GL_UNSIGNED_INT_2_10_10_10_REV, words.data());
  // An attachment may round either way.
  const double allowed = device.stage == Stage::compute ? rounded_to_nearest : rounded_to_nearest + 0.5;
  CHECK(error_in_steps(packing, words, pattern.frame()) <= allowed);
}
