#pragma once

#include <yuvgpu/gl/stream.hpp>

#include "base/access.hpp"
#include "gl/run.hpp"

namespace yuvgpu::gl {

struct Stream::State : picture::Device {
  State(const ConverterOptions& options, const ImportOptions& import)
      : converter_options(options), import_options(import), converter(options), intake(import) {}

  std::shared_ptr<picture::Planes> make_planes(const FrameLayout& layout, const PlanesOptions& options) override {
    return std::make_shared<PlanesState>(gl::make_planes(detail::Access::state(converter).context, layout, options));
  }

  std::shared_ptr<picture::Planes> import_planes(const DmabufFrame& frame, ImportMode mode,
                                                 const ImportOptions& options) override {
    return std::make_shared<PlanesState>(
        import_in_place(detail::Access::state(converter).context, frame, mode, options));
  }

  void make_own_target(Size size);

  ConverterOptions converter_options;
  ImportOptions import_options;
  Converter converter;
  picture::Intake intake;
  Owned texture;
  std::optional<Target> target;  ///< Over that texture.
  TargetState viewport;          ///< Where draw() drew last, with any working memory that it needed.
};

}  // namespace yuvgpu::gl
