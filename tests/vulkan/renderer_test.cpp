// What is particular to renderers and streams on Vulkan.
#include "support/drawn.hpp"
#include "support/vulkan_wall.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

constexpr Rect left_tile{0, 0, 48, 32};
constexpr Rect right_tile{48, 32, 48, 32};
const FrameLayout tile_layout(Format::nv12, {48, 32}, {{256}});

/// A host's allocator that gives each request an offset inside memory of its own.
struct HostAllocator {
  const vulkan::Context& context;
  std::map<VkDeviceMemory, vulkan::Allocation> given{};
  int requests = 0;
  VkResult answer = VK_SUCCESS;

  yuvgpu_vulkan_memory_callbacks callbacks() { return {this, allocate, release}; }

  static VkResult allocate(void* user, const yuvgpu_vulkan_memory_request* request, yuvgpu_vulkan_memory* memory) {
    HostAllocator& self = *static_cast<HostAllocator*>(user);
    if (self.answer != VK_SUCCESS) return self.answer;
    ++self.requests;
    VkMemoryRequirements needs = request->requirements;
    needs.size += needs.alignment;
    const bool is_mapped = (request->required_flags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT) != 0;
    const vulkan::Allocation whole =
        vulkan::allocate_alone(self.context, needs, is_mapped ? vulkan::Memory::upload : vulkan::Memory::device);
    *memory = {whole.handle, needs.alignment, is_mapped ? whole.mapped + needs.alignment : nullptr};
    self.given[whole.handle] = whole;
    return VK_SUCCESS;
  }

  static void release(void* user, const yuvgpu_vulkan_memory* memory) {
    static_cast<HostAllocator*>(user)->given.erase(memory->memory);
  }
};

void play_16_cameras(VulkanWall& wall, const Frame& frame, int frames) {
  std::vector<WallTile> tiles(16);
  for (int number = 0; number < frames; ++number) {
    for (int camera = 0; camera < 16; ++camera) {
      wall.update(camera, frame);
      tiles[to_size(camera)] = {camera, {camera % 4 * 24, camera / 4 * 16, 24, 16}};
    }
    wall.paint(tiles);
  }
}

}  // namespace

TEST_CASE("16 cameras of 1080p take at most 16 allocations, and once warm create nothing", "[wall]") {
  VulkanWall wall(checked(Backend::vulkan));
  const check::Pattern pattern = noise({Format::nv12, {1920, 1080}});
  const int allocations_before = wall.driver.allocations;
  play_16_cameras(wall, pattern.frame(), VulkanWall::frames_in_flight);
  CHECK(wall.driver.allocations - allocations_before <= 16);
  const int creations = wall.driver.creations;
  play_16_cameras(wall, pattern.frame(), 2);
  CHECK(wall.driver.creations == creations);
}

TEST_CASE("with the host's allocator, all memory comes from it and goes back to it", "[wall]") {
  VulkanWall wall(checked(Backend::vulkan));
  HostAllocator allocator{wall.rig.context};
  vulkan::Host host = wall.rig.own.host();
  host.memory = allocator.callbacks();
  wall.renderer.emplace(host, VulkanWall::frames_in_flight);
  const int allocations_before = wall.driver.allocations;
  const check::Pattern pattern = noise(tile_layout);
  const Frame interlaced = pattern.frame().described({.field = Field::woven});

  allocator.answer = VK_ERROR_OUT_OF_DEVICE_MEMORY;
  expect_error(ErrorCode::out_of_memory, {"host's allocator"}, [&] { wall.update(0, interlaced); });
  allocator.answer = VK_SUCCESS;
  wall.update(0, interlaced);
  wall.paint({{0, left_tile}});
  expect_shown(wall.finish().at(0), left_tile, interlaced, left_tile);
  CHECK(allocator.requests == wall.driver.allocations - allocations_before);

  wall.remove(0);
  wall.renderer.reset();
  CHECK(allocator.given.empty());
  host.memory.release = nullptr;
  expect_error(refused, {"both allocate and release"}, [&] { vulkan::Renderer(host, 1); });
}

TEST_CASE("a pass may have MSAA, depth, two colour attachments and an earlier subpass", "[wall]") {
  const bool is_dynamic = GENERATE(false, true);
  const PassOptions options{.dynamic_rendering = is_dynamic,
                            .samples = GENERATE(VK_SAMPLE_COUNT_1_BIT, VK_SAMPLE_COUNT_4_BIT),
                            .depth_format = VK_FORMAT_D32_SFLOAT,
                            .has_second_colour = true,
                            .in_second_subpass = !is_dynamic};
  VulkanWall wall(checked(Backend::vulkan), options);
  const Rect with_bars{0, 0, 48, 40};
  const Rect picture{0, 4, 48, 32};
  for (int frame = 0; frame < 5; ++frame) {
    wall.update(0, noise(tile_layout, frame).frame());
    wall.paint({{0, with_bars}, {0, right_tile, {.quality = Quality::exact}}});
  }
  int frame = 0;
  for (const RgbImage& shown : wall.finish()) {
    const check::Pattern pattern = noise(tile_layout, frame++);
    expect_shown(shown, picture, pattern.frame(), with_bars);
    expect_shown(shown, right_tile, pattern.frame(), right_tile, {.quality = Quality::exact});
  }
  expect_all(wall.rig.read(wall.pass->result(1), RgbFormat::rgba16f), cleared);
}

TEST_CASE("pipelines stay bounded when the host remakes its pass, and forget() drops them at once", "[wall]") {
  VulkanWall wall(checked(Backend::vulkan));
  const bool forgets = GENERATE(false, true);
  const check::Pattern pattern = noise(tile_layout);
  wall.update(0, pattern.frame());
  for (int resize = 0; resize < 24; ++resize) {
    wall.paint({{0, left_tile}});
    expect_shown(wall.finish().at(0), left_tile, pattern.frame(), left_tile);
    if (forgets) wall.renderer->forget(wall.pass->described().render_pass);
    wall.pass.emplace(wall.rig, PassOptions{});
  }
  CHECK(wall.driver.pipelines == 24);
  CHECK(wall.driver.pipelines - wall.driver.destroyed_pipelines == (forgets ? VulkanWall::frames_in_flight : 16));
}

// The validation layer would make each handle unique, so the same pass stands in for a new one with the old handle.
TEST_CASE("a pass that is described differently, or was forgotten, gets another pipeline", "[wall]") {
  VulkanWall wall(checked(Backend::vulkan));
  wall.update(0, noise(tile_layout).frame());
  vulkan::DrawPass pass = wall.pass->described();
  const auto pipelines_after_preparing = [&] {
    std::ignore = wall.stream(0).prepare_draw(wall.commands(), pass, left_tile);
    return wall.driver.pipelines;
  };
  CHECK(pipelines_after_preparing() == 1);
  pass.render_area = left_tile;
  CHECK(pipelines_after_preparing() == 1);
  pass.depth_format = VK_FORMAT_D16_UNORM;
  CHECK(pipelines_after_preparing() == 2);
  wall.stream(0).forget(pass.render_pass);
  CHECK(pipelines_after_preparing() == 3);
}

TEST_CASE("after discarded commands, forget_picture() leaves no history that was never uploaded", "[wall]") {
  VulkanWall wall(checked(Backend::vulkan));
  const std::array patterns{noise(tile_layout, 1), noise(tile_layout, 2)};
  const auto frame = [&](std::size_t number) { return patterns.at(number).frame().described({.field = Field::woven}); };
  wall.update(0, frame(0));
  std::ignore = wall.stream(0).prepare_draw(wall.commands(), wall.pass->described(), left_tile);
  wall.discard();
  wall.forget_picture(0);
  wall.update(0, frame(1));
  wall.paint({{0, left_tile}});
  expect_shown(wall.finish().at(0), left_tile, frame(1), left_tile);
}

TEST_CASE("an upload that is submitted after its frame is kept until the next frame has finished", "[wall]") {
  VulkanWall wall(checked(Backend::vulkan));
  vulkan::Submission late(wall.rig.context, wall.rig.own.queue());
  wall.paint({});
  wall.stream(0).update(late.begin(), noise(tile_layout).frame());
  late.submit();
  wall.remove(0);
  // The validation layer reports an image that is destroyed before the fence of a later submission has signalled.
  for (int frame = 0; frame < VulkanWall::frames_in_flight + 1; ++frame) wall.paint({});
  CHECK(wall.finish().size() == VulkanWall::frames_in_flight + 2);
  late.wait();
}

TEST_CASE("the planes that a burst of frames took are given back", "[wall]") {
  VulkanWall wall(checked(Backend::vulkan));
  HostAllocator allocator{wall.rig.context};
  vulkan::Host host = wall.rig.own.host();
  host.memory = allocator.callbacks();
  wall.renderer.emplace(host, VulkanWall::frames_in_flight);
  const check::Pattern tiny = noise({Format::grey, {2, 2}});
  const auto play = [&](int frames) {
    for (int frame = 0; frame < frames; ++frame) {
      wall.update(0, tiny.frame());
      wall.paint({{0, left_tile}});
    }
    wall.finish();
    return allocator.given.size();
  };
  const std::size_t steady = play(8);
  for (int frame = 0; frame < 20; ++frame) wall.update(0, tiny.frame());
  CHECK(play(1) > steady);
  CHECK(play(270) == steady);
  wall.remove(0);
  wall.renderer.reset();
}

TEST_CASE("a stream with no renderer may record and draw in each of its frames in flight", "[wall][dmabuf]") {
  VulkanWall wall(checked(Backend::vulkan));
  vulkan::Stream stream(wall.rig.own.host(), VulkanWall::frames_in_flight);
  const bool is_shared = GENERATE(false, true);
  const bool records_first = GENERATE(false, true);
  const check::Pattern pattern = noise(tile_layout);
  const check::DmabufCopy buffers = shared(pattern.frame());
  const AnyFrame frame = is_shared ? AnyFrame(buffers.frame()) : AnyFrame(pattern.frame());
  vulkan::StreamImage image;
  int warm_creations = 0;
  for (int number = 0; number < 8; ++number) {
    if (number == VulkanWall::frames_in_flight + 1) warm_creations = wall.driver.creations;
    if (records_first) image = stream.record(wall.commands(), frame, {}, vulkan::transfer_read);
    stream.prepare_draw(wall.commands(), frame, wall.pass->described(), left_tile);
    if (!records_first) image = stream.record(wall.commands(), frame, {}, vulkan::transfer_read);
    wall.submit([&](VkCommandBuffer commands) { stream.draw(commands); });
  }
  CHECK(wall.driver.creations == warm_creations);
  for (const RgbImage& shown : wall.finish()) expect_shown(shown, left_tile, pattern.frame(), left_tile);
  expect_promise(pattern.frame(), wall.rig.read({{}, {.image = image.image, .size = image.size}}, RgbFormat::rgba8));
}

TEST_CASE("the draw() that takes no tile draws as many as it is called for", "[wall]") {
  VulkanWall wall(checked(Backend::vulkan));
  vulkan::Stream stream(wall.rig.own.host(), 2);
  const check::Pattern pattern = noise(tile_layout);
  const int draws = GENERATE(1, 2);
  for (const Rect& tile : {left_tile, right_tile})
    stream.prepare_draw(wall.commands(), pattern.frame(), wall.pass->described(), tile);
  wall.submit([&](VkCommandBuffer commands) {
    for (int i = 0; i < draws; ++i) stream.draw(commands);
  });
  const RgbImage shown = wall.finish().at(0);
  expect_shown(shown, right_tile, pattern.frame(), right_tile);
  if (draws == 1) expect_all(part_of(shown, left_tile), cleared);
  if (draws == 2) expect_shown(shown, left_tile, pattern.frame(), left_tile);
}

TEST_CASE("a call that throws records nothing, and each import that is replaced is given back", "[wall][dmabuf]") {
  VulkanWall wall(checked(Backend::vulkan));
  vulkan::Stream& stream = wall.stream(0);
  const check::Pattern pattern = noise(tile_layout);
  const std::array buffers{shared(pattern.frame()), shared(pattern.frame())};
  const HostImage image = wall.rig.make_image(VK_FORMAT_R8G8B8A8_UNORM, {48, 32}, VK_IMAGE_USAGE_STORAGE_BIT);
  vulkan::Target target = stream.converter().make_target(image.declared);
  const DmabufFrame& frame = buffers[0].frame();
  expect_error(refused, {"too small"}, [&] {
    stream.record(wall.commands(), frame, target, {}, {{1, 0}, {}, vulkan::transfer_read});
  });
  expect_error(refused, {"usage"}, [&] { stream.record(wall.commands(), frame, target, {}); });
  expect_error(refused, {"format"},
               [&] { stream.prepare_draw(wall.commands(), frame, {wall.pass->described().render_pass}, left_tile); });
  CHECK(wall.driver.foreign_resources == 0);
  CHECK(wall.driver.uploads == 0);

  for (const std::size_t index : {0U, 1U, 1U, 0U}) {
    wall.update(0, buffers.at(index).frame());
    wall.paint({{0, left_tile}, {0, right_tile}});
    CHECK((wall.driver.foreign_resources > 0) == imports());
    CHECK(wall.driver.foreign_resources <= tile_layout.plane_count());
  }
  wall.update(0, pattern.frame());
  wall.paint({{0, left_tile}});
  CHECK(wall.driver.foreign_resources == 0);
  wall.finish();
}

TEST_CASE("a renderer's mistakes are refused with their cause", "[wall]") {
  VulkanWall wall(checked(Backend::vulkan));
  vulkan::Stream& stream = wall.stream(0);
  vulkan::DrawPass pass = wall.pass->described();
  const vulkan::Tile old = stream.prepare_draw(wall.commands(), pass, left_tile);
  expect_error(refused, {"not prepared by this stream"}, [&] { wall.stream(1).draw(wall.commands(), old); });
  wall.paint({});
  expect_error(refused, {"earlier frame"}, [&] { stream.draw(wall.commands(), old); });
  expect_error(refused, {"render_area"}, [&] {
    std::ignore = stream.prepare_draw(wall.commands(), pass, {-1, 0, 8, 8});
  });
  expect_error(ErrorCode::unsupported, {"viewport", "allows"}, [&] {
    std::ignore = stream.prepare_draw(wall.commands(), pass, {0x7ffffff0, 0, 64, 64});
  });
  pass.colour_attachments = 2;
  expect_error(ErrorCode::unsupported, {"independentBlend"},
               [&] { std::ignore = stream.prepare_draw(wall.commands(), pass, left_tile); });
  const check::Pattern tiny = noise({Format::grey, {2, 2}});
  expect_error(refused, {"next_frame()"}, [&] {
    for (int frame = 0; frame < 1000; ++frame) wall.update(0, tiny.frame());
  });
  expect_error(refused, {"0 frames in flight"}, [&] { vulkan::Renderer(wall.rig.own.host(), 0); });
}

TEST_CASE("each upload and pass has a label for debuggers", "[wall][not-on-wine]") {
  VulkanWall wall(checked(Backend::vulkan));
  wall.update(0, noise({Format::grey, {48, 30}}).frame().described({.field = Field::woven}));
  wall.paint({{0, left_tile}});
  CHECK(wall.driver.labels ==
        std::vector<std::string>{"yuvgpu upload", "yuvgpu deinterlace", "yuvgpu draw", "yuvgpu clear", "yuvgpu clear"});
}

TEST_CASE("once warm, a wall's own calls allocate nothing", "[counting]") {
  VulkanWall wall({Backend::vulkan});
  const check::Pattern pattern = noise(tile_layout);
  const AnyFrame frame = pattern.frame().described({.field = Field::woven});
  std::size_t allocations = 0;
  for (int number = 0; number < 12; ++number) {
    VkCommandBuffer commands = wall.commands();
    vulkan::Stream& stream = wall.stream(0);
    vulkan::Tile tile;
    const std::function<void()> before_pass = [&] {
      stream.update(commands, frame);
      tile = stream.prepare_draw(commands, wall.pass->described(), {0, 0, 30, 30}, {.quality = Quality::exact});
      const Display animated{.region = Region{0.7 * number, -2, 3.0 + 4 * number, 9},
                             .scaler = Scaler::lanczos,
                             .blend = Blend::over,
                             .opacity = 0.05 * number};
      std::ignore = stream.prepare_draw(commands, wall.pass->described(), {0, 0, 30, 30}, animated);
      std::ignore = stream.texture(commands, animated, {.size = Size{16, 16}, .mipmaps = true});
    };
    const std::function<void()> inside_pass = [&] { stream.draw(commands, tile); };
    allocations = count_allocations(before_pass);
    wall.submit([&](VkCommandBuffer) { allocations += count_allocations(inside_pass); });
  }
  CHECK(allocations == 0);
}
