// The two calls with which a Stream draws inside the host's render pass.
#include <atomic>
#include <cstring>

#include "vulkan/stream.hpp"

#include <utility>

namespace yuvgpu::vulkan {
namespace {

using detail::Access;

/// A stream that has more tiles than this in flight belongs to a host that has forgotten to tell its frames.
constexpr std::size_t most_tiles = 4096;

/// All that a tile needs, built, so that recording it cannot fail.
struct Drawable {
  Rect picture;
  Prepared work;
  std::shared_ptr<PassPipelines> pipelines;
  std::shared_ptr<PreparedTile> tile;
};

std::shared_ptr<PreparedTile> free_tile(StreamState& stream) {
  for (const std::shared_ptr<PreparedTile>& tile : stream.tiles) {
    if (tile.use_count() == 1) return tile;
  }
  if (stream.tiles.size() == most_tiles)
    refuse("the stream has {} tiles in flight; call Renderer::next_frame() once for each frame", most_tiles);
  return stream.tiles.emplace_back(std::make_shared<PreparedTile>(*stream.renderer->bindings));
}

/// Null unless it is this stream's, and its frame has not been submitted.
const PreparedTile* find_tile(const StreamState& stream, const Tile& tile) {
  const std::uint64_t first_unsubmitted = stream.renderer->draws->count().first_unsubmitted;
  for (const std::shared_ptr<PreparedTile>& known : stream.tiles) {
    if (known->id == tile.id && known->frame >= first_unsubmitted) return known.get();
  }
  return nullptr;
}

plan::Viewport checked_viewport(const StreamState& stream, const DrawPass& pass, const Rect& viewport,
                                const Display& display) {
  const Context& context = *stream.renderer->bindings;
  plan::Destination attachment;
  if (!is_empty(viewport)) {
    attachment = attachment_of(context, pass);
    check_viewport(context, pass, viewport, display.clip);
  }
  return plan::viewport_for(viewport, attachment, display);
}

Drawable make_drawable(StreamState& stream, const picture::Picture& picture, const DrawPass& pass,
                       const plan::Viewport& viewport, const Display& display) {
  RendererState& renderer = *stream.renderer;
  const Bindings& bindings = *renderer.bindings;
  const plan::Drawing drawing = picture::plan_drawing(picture, viewport, display, bindings.planned());
  Drawable drawable{drawing.picture, {drawing.plan}, renderer.passes.get(pass), free_tile(stream)};
  Prepared& work = drawable.work;
  work.work =
      take_work(bindings, work.plan, {renderer.work, &stream.kept_work, picture.number, renderer.draws->count()});
  build_pipelines(renderer.compute(), work);
  for (const plan::Program& spare : work.plan.spares) drawable.pipelines->get(bindings, spare);

  PreparedTile& tile = *drawable.tile;
  tile.passes = {};
  tile.pipelines = {};
  tile.render_area = pass.render_area;
  for (const plan::Pass& planned : work.plan.passes) {
    if (planned.output.kind != plan::Resource::Kind::target) continue;
    tile.passes.push_back(planned);
    tile.pipelines.push_back(planned.program.is_drawn() ? drawable.pipelines->get(bindings, planned.program)
                                                        : VK_NULL_HANDLE);
    if (planned.inputs.empty()) continue;
    tile.inputs = inputs_of(planned, work, Frames(picture).inputs());
    // The memory is coherent, so the submission makes it visible.
    std::memcpy(tile.block.block.memory.mapped, &planned.block, sizeof planned.block);
  }
  return drawable;
}

/// Records what has to come before the render pass.
Tile record_preparation(StreamState& stream, VkCommandBuffer commands, const picture::Picture& picture,
                        const Drawable& drawable) {
  static std::atomic<std::uint64_t> tiles_made = 0;
  InFlight& in_flight = *stream.renderer->draws;
  for (const auto& planes : picture.frames) in_flight.keep(planes);
  for (const auto& group : drawable.work.work.groups()) in_flight.keep(group);
  in_flight.keep(drawable.pipelines);
  in_flight.keep(drawable.tile);

  hand_over_imports(stream, commands, picture, in_flight);
  fill_work_images(*stream.renderer->bindings, commands, drawable.work, Frames(picture).inputs(),
                   VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT | VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT);
  drawable.tile->id = ++tiles_made;
  drawable.tile->frame = in_flight.count().now;
  in_flight.end_call();
  return {drawable.picture, drawable.tile->id};
}

Tile update_and_prepare(StreamState& stream, VkCommandBuffer commands, const AnyFrame& frame, const DrawPass& pass,
                        const Rect& viewport, const Display& display) {
  const Options options = draw_options(frame, {viewport.width, viewport.height}, display);
  const std::lock_guard lock(stream.holder.intake_mutex);
  stream.renderer->draws->begin_call();
  picture::Arrival arrival(stream.holder.intake, stream, frame,
                           stream.holder.in_place_of_picture(picture::request_for_draw(options)));
  const plan::Viewport place = checked_viewport(stream, pass, viewport, display);
  const Drawable drawable = make_drawable(stream, arrival.picture(), pass, place, display);
  stream.take_frame(commands, arrival, *stream.renderer->draws);
  return record_preparation(stream, commands, arrival.picture(), drawable);
}

}  // namespace

void hand_over_imports(StreamState& stream, VkCommandBuffer commands, const picture::Picture& picture,
                       InFlight& in_flight) {
  const std::uint64_t now = stream.renderer->draws->count().now;
  // A call that is counted apart from the draws has no tile, so it needs the import no longer than its own commands do.
  const std::uint64_t needed_until = &in_flight == stream.renderer->draws.get() ? now : 0;
  const std::shared_ptr<picture::Planes> planes = picture::is_imported(picture) ? picture.frames[0] : nullptr;
  const auto is_finished = [&](const DrawnImport& drawn) {
    return drawn.picture != picture.number && (drawn.last_frame < now || drawn.planes == planes);
  };
  for (const DrawnImport& drawn : stream.drawn_imports) {
    if (!is_finished(drawn)) continue;
    in_flight.keep(drawn.planes);
    static_cast<PlanesState&>(*drawn.planes).release(commands);
  }
  std::erase_if(stream.drawn_imports, is_finished);
  if (!planes) return;

  const auto held = std::ranges::find(stream.drawn_imports, picture.number, &DrawnImport::picture);
  if (held != stream.drawn_imports.end()) {
    held->last_frame = std::max(held->last_frame, needed_until);
    return;
  }
  stream.drawn_imports.push_back({planes, picture.number, needed_until});
  static_cast<PlanesState&>(*planes).acquire(commands, -1);
}

Tile prepare_tile(StreamState& stream, VkCommandBuffer commands, const picture::Picture& picture, const DrawPass& pass,
                  const plan::Viewport& viewport, const Display& display) {
  return record_preparation(stream, commands, picture, make_drawable(stream, picture, pass, viewport, display));
}

Tile Stream::prepare_draw(VkCommandBuffer commands, const DrawPass& pass, const Rect& viewport,
                          const Display& display) {
  State& state = Access::state(*this);
  check_commands(commands);
  state.renderer->draws->begin_call();
  const plan::Viewport place = checked_viewport(state, pass, viewport, display);
  return prepare_tile(state, commands, state.holder.current(), pass, place, display);
}

void Stream::draw(VkCommandBuffer commands, const Tile& tile) {
  const State& state = Access::state(*this);
  check_commands(commands);
  const PreparedTile* prepared = find_tile(state, tile);
  if (prepared == nullptr) refuse("the tile was not prepared by this stream, or was prepared for an earlier frame");
  prepared->record(*state.renderer->bindings, commands);
}

Rect Stream::prepare_draw(VkCommandBuffer commands, const AnyFrame& frame, const DrawPass& pass, const Rect& viewport,
                          const Display& display) {
  State& state = Access::state(*this);
  check_commands(commands);
  // If this call throws, there is nothing to draw.
  UnnamedTiles unnamed = std::exchange(state.unnamed, {});
  const Tile tile = is_empty(viewport) ? prepare_draw(commands, pass, viewport, display)
                                       : update_and_prepare(state, commands, frame, pass, viewport, display);

  const bool joins_earlier = unnamed.draws == 0 && unnamed.commands == commands && unnamed.pass == pass;
  std::erase_if(unnamed.tiles,
                [&](const Tile& earlier) { return !joins_earlier || find_tile(state, earlier) == nullptr; });
  unnamed.tiles.push_back(tile);
  state.unnamed = {commands, pass, std::move(unnamed.tiles)};
  return tile.picture;
}

// An earlier tile may have been prepared in commands that the host has discarded. So the first call draws the last
// tile alone, and only further calls show that the others are wanted. They are drawn in order, as they may overlap.
void Stream::draw(VkCommandBuffer commands) {
  UnnamedTiles& unnamed = Access::state(*this).unnamed;
  check_commands(commands);
  if (unnamed.tiles.empty())
    refuse("there is nothing to draw: call prepare_draw() first, before the render pass begins");
  const std::size_t wanted = std::min(++unnamed.draws, unnamed.tiles.size());
  for (const Tile& tile : std::span(unnamed.tiles).last(wanted)) draw(commands, tile);
}

}  // namespace yuvgpu::vulkan
