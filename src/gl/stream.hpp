#pragma once

#include <yuvgpu/gl/stream.hpp>

#include "base/access.hpp"
#include "dmabuf/import_chain.hpp"
#include "dmabuf/stream_imports.hpp"
#include "gl/converter.hpp"
#include "gl/target.hpp"
#include "headless/engine.hpp"
#include "plan/uploads.hpp"

namespace yuvgpu::gl {

struct Stream::State {
  State(const ConverterOptions& options, const ImportOptions& import)
      : converter_options(options), import_options(import), converter(options), imports(import) {}

  /// Imports or uploads the frame, and calls use(planes, earlier planes) while the planes hold it.
  template <class Use>
  void with_planes(const AnyFrame& frame, const Options& options, bool drawn, Use use) {
    if (const auto imported = imports.get(converter, frame, options)) {
      uploads.forget_history();
      const UniqueFd written = pending_writes(frame.dmabuf.value());
      imported->acquire(detail::fence_for_gpu(*imported, written.get()));
      use(*imported, std::span<const Planes* const>());
      return imported->release();
    }
    const CpuPixels readable(frame);
    const Frame& pixels = readable.frame();
    const auto planes =
        uploads.take(pixels.layout(), plan::wants_filtering(options, drawn),
                     [&](const PlanesOptions& kind) { return converter.make_planes(pixels.layout(), kind); });
    uploads.with_history(planes, pixels, options, [&](const plan::Earlier<Planes>& earlier) {
      planes->upload(pixels);
      use(*planes, earlier.planes());
    });
  }

  void make_own_target(Size size);

  ConverterOptions converter_options;
  ImportOptions import_options;
  Converter converter;
  StreamImports<Planes> imports;
  plan::Uploads<Planes> uploads;
  Owned texture;
  std::optional<Target> target;  ///< Over that texture.
  TargetState viewport;          ///< Where draw() drew last, with any working memory that it needed.
};

}  // namespace yuvgpu::gl
