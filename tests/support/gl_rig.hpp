#pragma once

#include <yuvgpu/gl/converter.hpp>

#include "gl/device.hpp"
#include "support/rig.hpp"

namespace yuvgpu::test {

class GlRig final : public Rig {
 public:
  explicit GlRig(const HeadlessOptions& options, std::optional<plan::KernelSettings> settings = {});

  [[nodiscard]] const DeviceInfo& device() const override { return own->info(); }
  [[nodiscard]] plan::Device planned() const override;
  std::unique_ptr<Stream> stream(const FrameLayout& layout, const StreamOptions& options = {}) override;

  /// The context is current while the result lives. The functions below need that.
  [[nodiscard]] gl::Device::Current use() const { return gl::Device::Current(*own); }

  static GLuint make_texture(GLenum format, Size size);

  /// A program that covers the viewport with this fragment shader, which has no #version.
  static GLuint make_program(Backend backend, const std::string& fragment);

  /// A framebuffer over the texture, which is left bound for drawing.
  static GLuint make_framebuffer(GLuint texture);
  [[nodiscard]] RgbImage read(GLuint texture, RgbFormat format, Size size, int level = 0) const;

  std::unique_ptr<gl::Device> own;
  std::optional<gl::Converter> converter;
};

}  // namespace yuvgpu::test
