#include <yuvgpu/gl/stream.hpp>
#include <yuvgpu/vulkan/stream.hpp>

#include "support/gl_rig.hpp"
#include "support/test.hpp"
#include "support/vulkan_rig.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

/// Gives convert(frame, options) frames that change in format, size, stride and memory, and checks what it returns.
template <class Convert>
void expect_changes_followed(Convert convert) {
  const FrameLayout nv12(Format::nv12, {60, 20}, {{256}});
  int seed = 0;
  for (const FrameLayout& layout :
       {nv12, FrameLayout(Format::nv12, {60, 20}, {{512}, 32}), FrameLayout(Format::y16, {33, 9}, {{256}})}) {
    const check::Pattern card = noise(layout, ++seed);
    const Options options{.rotation = seed == 3 ? Rotation::cw90 : Rotation::none};
    expect_promise(card.frame(), convert(card.frame(), options), options);
    const check::Pattern other = noise(layout, 100 + seed);
    const check::DmabufCopy buffers = shared(other.frame());
    expect_promise(other.frame(), convert(buffers.frame(), options), options);
  }
}

}  // namespace

TEST_CASE("a GL stream follows frames that change", "[video][dmabuf][old]") {
  FOR_BACKENDS(Backend::gl, Backend::gles);
  const GlRig rig(checked(backend));
  const auto current = rig.use();
  gl::Stream stream;
  expect_changes_followed([&](const AnyFrame& frame, const Options& options) {
    const gl::TargetImage image = stream.convert(frame, options);
    const bool has_deep_textures = epoxy_is_desktop_gl() || epoxy_has_gl_extension("GL_EXT_texture_norm16");
    const bool can_import = frame.dmabuf && (has_deep_textures || frame.dmabuf->layout().format() != Format::y16);
    CHECK((stream.import_status().mode != ImportMode::copy) == (imports() && can_import));
    return rig.read(image.texture, RgbFormat::rgba8, image.size);
  });
}

TEST_CASE("a Vulkan stream follows frames that change, and keeps those in flight", "[video][dmabuf]") {
  VulkanRig rig(checked(Backend::vulkan), {}, {}, Extensions::for_import);
  vulkan::Stream stream(rig.own.host(), 2);
  const auto read = [&](const vulkan::StreamImage& image) {
    return rig.read({{}, {.image = image.image, .size = image.size}}, RgbFormat::rgba8);
  };
  const check::Pattern earlier = noise({Format::yuyv, {14, 6}});
  expect_changes_followed([&](const AnyFrame& frame, const Options& options) {
    vulkan::StreamImage first;
    vulkan::StreamImage second;
    rig.run([&](VkCommandBuffer commands) {
      first = stream.record(commands, earlier.frame(), {}, vulkan::transfer_read);
      second = stream.record(commands, frame, options, vulkan::transfer_read);
    });
    expect_promise(earlier.frame(), read(first));
    CHECK((stream.import_status().mode != ImportMode::copy) == (imports() && frame.dmabuf));
    return read(second);
  });
}

TEST_CASE("once warm, a stream allocates nothing", "[counting]") {
  const check::Pattern card = noise({Format::nv12, {60, 20}});
  const check::DmabufCopy buffers = shared(card.frame());
  VulkanRig vulkan_rig({Backend::vulkan});
  vulkan::Stream on_vulkan(vulkan_rig.own.host(), 2);
  const GlRig gl_rig({Backend::gles});
  const auto current = gl_rig.use();
  gl::Stream on_gl;
  gl::Stream importing;
  const std::function<void()> frames = [&] {
    for (int i = 0; i < 2; ++i)
      vulkan_rig.run([&](VkCommandBuffer commands) { on_vulkan.record(commands, card.frame()); });
    on_gl.convert(card.frame());
    importing.convert(buffers.frame());
  };
  frames();
  CHECK(count_allocations(frames) == 0);
}
