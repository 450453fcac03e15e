#pragma once

#include <vector>
#include <yuvgpu/gl/planes.hpp>

#include "gl/fence.hpp"
#include "gl/imported_texture.hpp"
#include "picture/intake.hpp"
#include "picture/planes_state.hpp"

namespace yuvgpu::gl {

/// What a pass reads as one of its inputs.
struct Textures {
  std::array<GLuint, max_planes> names{};
  GLenum target = GL_TEXTURE_2D;
  bool belong_to_host = false;
};

struct PlanesState : picture::PlanesState {
  PlanesState(SharedContext shared, const plan::Source& planes, picture::Origin from)
      : picture::PlanesState(planes, from), context(std::move(shared)) {}

  SharedContext context;
  std::array<GLuint, max_planes> textures{};
  std::array<Owned, max_planes> owned;               ///< Those of the textures that are ours.
  std::array<ImportedTexture, max_planes> imported;  ///< Those that lie over DMA-BUFs.
  /// For a plane whose rows GL cannot step through, or whose last texel would be read past its end.
  std::vector<std::uint8_t> staging;
  /// For a stream that is used in several contexts: these follow its last upload and its last draw.
  Fence written;
  Fence read;

  [[nodiscard]] Textures as_input() const {
    const bool is_external = source.fetch == plan::Fetch::external || plan::is_whole(source.fetch);
    const GLenum target = is_external ? GL_TEXTURE_EXTERNAL_OES : GL_TEXTURE_2D;
    return {textures, target, origin == picture::Origin::wrapped};
  }
  void own(int plane, Owned texture);
  void own(int plane, ImportedTexture texture);
  void upload(const Frame& frame);

  /// For each new frame in the DMA-BUFs that were imported.
  void refresh() const;
};

struct Planes::State : PlanesState {
  explicit State(PlanesState&& state) : PlanesState(std::move(state)) {}
};

TexelFormat texel_format(const Context& context, plan::Fetch fetch, const plan::SourcePlane& plane);

PlanesState make_planes(const SharedContext& context, const FrameLayout& layout, const PlanesOptions& options);
PlanesState wrap_planes(const SharedContext& context, Format format, Size size, std::span<const HostPlane> planes);
PlanesState import_in_place(const SharedContext& context, const DmabufFrame& frame, ImportMode mode,
                            const ImportOptions& options);
PlanesState import_planes(const SharedContext& context, const DmabufFrame& frame, const ImportOptions& options);

/// The forms in which this context might import a frame of this layout.
std::vector<plan::Source> imported_sources(const Context& context, const FrameLayout& layout);

/// Uploads a frame that has arrived, or makes the GPU wait until its import is written.
void take_frame(const picture::Arrival& arrival);

}  // namespace yuvgpu::gl
