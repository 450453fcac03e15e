#pragma once

#include <yuvgpu/vulkan/stream.hpp>

#include "picture/holder.hpp"
#include "vulkan/texture.hpp"

namespace yuvgpu::vulkan {

/// A tile that has been prepared. It is used for another once no frame in flight holds it.
struct PreparedTile : TileCommands {
  using TileCommands::TileCommands;

  std::uint64_t id = 0;
  std::uint64_t frame = 0;
};

/// An import that has been taken from its producer for drawing, and not given back yet.
struct DrawnImport {
  std::shared_ptr<picture::Planes> planes;
  std::uint64_t picture = 0;
  std::uint64_t last_frame = 0;
};

/// The tiles that were prepared together with a frame, for the draw() that takes no tile.
struct UnnamedTiles {
  VkCommandBuffer commands = VK_NULL_HANDLE;
  DrawPass pass{};
  std::vector<Tile> tiles{};
  std::size_t draws = 0;  ///< Since the last of them was prepared.
};

/// An image that record() converts into.
struct OwnImage {
  Image image;
  TargetState target;
};

struct StreamState : picture::Device {
  StreamState(std::shared_ptr<RendererState> shared, const ImportOptions& import)
      : renderer(std::move(shared)), holder(import) {}
  ~StreamState() override;

  std::shared_ptr<picture::Planes> make_planes(const FrameLayout& layout, const PlanesOptions& options) override;
  std::shared_ptr<picture::Planes> import_planes(const DmabufFrame& frame, ImportMode mode,
                                                 const ImportOptions& options) override;

  /// Records the frame's upload, or waits until its import is written, and makes it the picture.
  void take_frame(VkCommandBuffer commands, picture::Arrival& arrival, InFlight& in_flight);

  std::shared_ptr<RendererState> renderer;
  picture::Holder holder;

  // For the thread that updates: the planes that have been made in one frame of the host's.
  std::uint64_t frame_of_new_planes = 0;
  int new_planes = 0;

  // For the thread that draws.
  picture::WorkPools<WorkImages> kept_work;
  std::vector<std::shared_ptr<PreparedTile>> tiles;
  UnnamedTiles unnamed;
  std::vector<DrawnImport> drawn_imports;
  std::vector<std::shared_ptr<OwnImage>> own_images;
  std::vector<std::shared_ptr<SceneTexture>> textures;
};

struct Stream::State : StreamState {
  using StreamState::StreamState;
};

/// What Stream::prepare_draw() does, once it has begun its call and checked the pass.
Tile prepare_tile(StreamState& stream, VkCommandBuffer commands, const picture::Picture& picture, const DrawPass& pass,
                  const plan::Viewport& viewport, const Display& display);

/// Gives back the imports of earlier pictures that no tile can still draw, and takes this one's from its producer.
/// `in_flight` counts the call that these commands belong to.
void hand_over_imports(StreamState& stream, VkCommandBuffer commands, const picture::Picture& picture,
                       InFlight& in_flight);

/// Views of the host's images, with their descriptors.
PlanesState wrap_images(const SharedBindings& bindings, Format format, Size size, std::span<const FrameImage> images);

}  // namespace yuvgpu::vulkan
