// Tensors from a stream's picture, into the host's buffers and into DMA-BUFs.
#include <yuvgpu/gl/stream.hpp>

#include "check/tensors.hpp"
#include "dmabuf/mapping.hpp"
#include "support/drawn.hpp"
#include "support/gl_calls.hpp"
#include "support/gl_rig.hpp"
#include "support/vulkan_wall.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

constexpr std::size_t host_buffer_bytes = 16384;
constexpr std::uint8_t spare_byte = 0xa7;
/// No device aligns its descriptors so.
constexpr std::size_t tensor_offset = 260;

/// A batch for each of a few frames. Their regions grow, shrink and leave the picture, and their number changes.
struct MovingBatches {
  static constexpr std::size_t frames = 3;

  [[nodiscard]] TensorOptions of_frame(std::size_t frame) const {
    return {.scale = Size{9, 7}, .regions = std::span(regions).subspan(frame, 4 - frame), .dtype = TensorType::uint8};
  }

  std::array<Region, 4> regions{{{0, 0, 64, 32}, {10.5, 3, 30, 20}, {60, 30, 5, 4}, {-2, 1, 6, 5}}};
  std::array<check::Pattern, frames> cards{noise({Format::nv12, {64, 32}}, 0), noise({Format::nv12, {64, 32}}, 1),
                                           noise({Format::nv12, {64, 32}}, 2)};
};

/// The tensor must be right, and the bytes around it as they were. The rest of its last word may hold anything.
void expect_tensor_in(Bytes buffer, std::size_t offset, const Frame& frame, const TensorOptions& options,
                      std::uint8_t around = spare_byte) {
  const std::string fault = check::find_wrong_element(frame, options, buffer.subspan(offset));
  INFO(fault);
  CHECK(fault.empty());
  const Bytes after = buffer.subspan(offset + round_up(TensorInfo(frame, options).bytes(), std::size_t{4}));
  CHECK(to_size(std::ranges::count(buffer.first(offset), around)) == offset);
  CHECK(std::ranges::count(after, around) == std::ssize(after));
}

vulkan::Buffer make_host_buffer(const VulkanRig& rig) {
  vulkan::Buffer buffer = vulkan::make_buffer(rig.context, host_buffer_bytes, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
                                              vulkan::Memory::upload, "a model's input");
  std::fill_n(buffer.memory.mapped, host_buffer_bytes, spare_byte);
  return buffer;
}

/// It is left bound as GL_COPY_READ_BUFFER.
GLuint make_gl_buffer() {
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  glBindBuffer(GL_COPY_READ_BUFFER, buffer);
  glBufferData(GL_COPY_READ_BUFFER, host_buffer_bytes, Buffer(host_buffer_bytes, spare_byte).data(), GL_STREAM_READ);
  return buffer;
}

Buffer read_gl_buffer(GLuint buffer) {
  glBindBuffer(GL_COPY_READ_BUFFER, buffer);
  const auto* mapped =
      static_cast<const std::uint8_t*>(glMapBufferRange(GL_COPY_READ_BUFFER, 0, host_buffer_bytes, GL_MAP_READ_BIT));
  Buffer bytes(mapped, mapped + host_buffer_bytes);
  glUnmapBuffer(GL_COPY_READ_BUFFER);
  return bytes;
}

}  // namespace

TEST_CASE_METHOD(MovingBatches, "on Vulkan, one picture feeds the screen and a batch, with frames in flight",
                 "[vulkan-tensors]") {
  constexpr Backend backend = Backend::vulkan;
  VulkanWall wall(checked(backend));
  std::vector<vulkan::Buffer> buffers;
  std::vector<vulkan::TensorTarget> targets;
  for (std::size_t frame = 0; frame < frames; ++frame) {
    VkBuffer buffer = buffers.emplace_back(make_host_buffer(wall.rig)).handle.get();
    targets.push_back(wall.stream(0).make_tensor_target({buffer, tensor_offset, host_buffer_bytes - tensor_offset}));
  }
  constexpr Rect viewport{0, 0, 64, 32};
  constexpr Display exact{.quality = Quality::exact};
  for (std::size_t frame = 0; frame < frames; ++frame) {
    wall.update(0, cards[frame].frame());
    const WallCounts before = wall.counts();
    const TensorInfo info = wall.stream(0).tensor(wall.commands(), targets[frame], of_frame(frame));
    CHECK(info.shape()[0] == 4 - frame);
    if (frame > 0) CHECK(wall.counts() == WallCounts{before.programs, before.uploads, before.dispatches + 2});
    wall.paint({{0, viewport, exact}});
  }
  const std::vector<RgbImage> shown = wall.finish();
  for (std::size_t frame = 0; frame < frames; ++frame) {
    expect_shown(shown.at(frame), viewport, cards[frame].frame(), viewport, exact);
    expect_tensor_in(vulkan::read_mapped(wall.rig.context, buffers[frame]), tensor_offset, cards[frame].frame(),
                     of_frame(frame));
  }
}

TEST_CASE_METHOD(MovingBatches, "a Vulkan target serves one tensor after another, and refuses what does not fit",
                 "[vulkan-tensors]") {
  constexpr Backend backend = Backend::vulkan;
  VulkanWall wall(checked(backend));
  const vulkan::Buffer buffer = make_host_buffer(wall.rig);
  VkBuffer handle = buffer.handle.get();
  vulkan::Stream& stream = wall.stream(0);
  vulkan::TensorTarget target = stream.make_tensor_target({handle, 0, 800});
  expect_error(refused, {"no picture"}, [&] { stream.tensor(wall.commands(), target); });
  expect_error(refused, {"offset is 2"}, [&] { std::ignore = stream.make_tensor_target({handle, 2, 800}); });
  expect_error(refused, {"VK_WHOLE_SIZE"}, [&] {
    std::ignore = stream.make_tensor_target({handle, 0, VK_WHOLE_SIZE});
  });
  expect_error(refused, {"null"}, [&] { std::ignore = stream.make_tensor_target({.size = 800}); });
  expect_error(refused, {"no fd"}, [&] { std::ignore = stream.import_tensor_target({}); });

  wall.update(0, cards[0].frame());
  expect_error(refused, {"800 bytes", "24576"}, [&] { stream.tensor(wall.commands(), target); });
  vulkan::Stream stranger(wall.rig.own.host(), 1);
  stranger.update(wall.commands(), cards[0].frame());
  expect_error(refused, {"another renderer"}, [&] { stranger.tensor(wall.commands(), target, of_frame(0)); });
  CHECK(stream.tensor(wall.commands(), target, {.scale = Size{4, 4}, .regions = std::span<const Region>()}).bytes() ==
        0);

  stream.tensor(wall.commands(), target, of_frame(2));
  stream.tensor(wall.commands(), target, of_frame(0));
  wall.paint({});
  wall.finish();
  expect_tensor_in(vulkan::read_mapped(wall.rig.context, buffer), 0, cards[0].frame(), of_frame(0));
}

TEST_CASE_METHOD(MovingBatches, "on a stream with no renderer, a tensor leaves the frame's tile alone",
                 "[vulkan-tensors]") {
  constexpr Backend backend = Backend::vulkan;
  VulkanWall wall(checked(backend));
  const vulkan::Buffer buffer = make_host_buffer(wall.rig);
  vulkan::Stream stream(wall.rig.own.host(), 1);
  vulkan::TensorTarget target = stream.make_tensor_target({buffer.handle.get(), 0, host_buffer_bytes});
  constexpr Rect viewport{0, 0, 64, 32};
  constexpr Display exact{.quality = Quality::exact};
  stream.update(wall.commands(), cards[0].frame());
  const vulkan::Tile tile = stream.prepare_draw(wall.commands(), wall.pass->described(), viewport, exact);
  stream.tensor(wall.commands(), target, of_frame(0));
  wall.submit([&](VkCommandBuffer commands) { stream.draw(commands, tile); });
  expect_shown(wall.finish().at(0), viewport, cards[0].frame(), viewport, exact);
  expect_tensor_in(vulkan::read_mapped(wall.rig.context, buffer), 0, cards[0].frame(), of_frame(0));
}

TEST_CASE("a discrete GPU writes a tensor in its own memory, which is then read", "[vulkan-tensors]") {
  constexpr Backend backend = Backend::vulkan;
  Interposer driver;
  driver.discrete = true;
  Headless gpu = vulkan::open_headless(checked(backend), Interposer::loader());
  const check::Pattern card = noise({Format::nv12, odd_size});
  for (const TensorOptions& options : {TensorOptions{.scale = Size{5, 3}, .dtype = TensorType::int8}, TensorOptions{}})
    CHECK(check::find_wrong_element(card.frame(), options, gpu.tensor(card.frame(), options).bytes).empty());
}

TEST_CASE_METHOD(MovingBatches, "on GL, a batch builds no further program, and leaves the host's bindings",
                 "[tensors]") {
  FOR_BACKENDS(Backend::gl, Backend::gles);
  const GlRig rig(checked(backend));
  const auto current = rig.use();
  gl::Stream stream;
  const std::array hosts{make_gl_buffer(), make_gl_buffer(), make_gl_buffer(), make_gl_buffer()};
  for (GLuint binding = 0; binding < hosts.size(); ++binding)
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, binding, hosts[binding]);
  glBindBuffer(GL_SHADER_STORAGE_BUFFER, hosts[0]);
  COUNTED_GL(glLinkProgram, links);
  COUNTED_GL(glDispatchCompute, dispatches);

  for (std::size_t frame = 0; frame < frames; ++frame) {
    const GLuint buffer = make_gl_buffer();
    gl::TensorTarget target = stream.make_tensor_target({buffer, tensor_offset});
    stream.update(cards[frame].frame());
    const int links_before = links.count();
    stream.tensor(target, of_frame(frame));
    if (frame > 0) CHECK(links.count() == links_before);
    CHECK(to_size(dispatches.count()) == 2 * (frame + 1));
    expect_tensor_in(read_gl_buffer(buffer), tensor_offset, cards[frame].frame(), of_frame(frame));
    expect_error(refused, {"16124 bytes", "24576"}, [&] { stream.tensor(target); });
  }
  CHECK(to_size(gl::get_integer(GL_SHADER_STORAGE_BUFFER_BINDING)) == hosts[0]);
  for (GLuint binding = 0; binding < hosts.size(); ++binding) {
    GLint bound = 0;
    glGetIntegeri_v(GL_SHADER_STORAGE_BUFFER_BINDING, binding, &bound);
    CHECK(to_size(bound) == hosts[binding]);
  }
  expect_error(refused, {"no buffer"}, [&] { std::ignore = stream.make_tensor_target({9999}); });
  expect_error(refused, {"no room", "16384"}, [&] {
    std::ignore = stream.make_tensor_target({hosts[0], host_buffer_bytes});
  });
}

TEST_CASE_METHOD(MovingBatches, "a warm stream allocates nothing for a tensor", "[counting]") {
  FOR_BACKENDS(Backend::gles);
  const GlRig rig({.backend = backend});
  const auto current = rig.use();
  gl::Stream stream;
  gl::TensorTarget target = stream.make_tensor_target({make_gl_buffer()});
  stream.update(cards[0].frame());
  const auto work = [&] {
    for (std::size_t frame = 0; frame < frames; ++frame) stream.tensor(target, of_frame(frame));
  };
  work();
  CHECK(count_allocations(work) == 0);
}

TEST_CASE("a renderer makes a tensor in one DMA-BUF of a frame in another", "[.proof]") {
  FOR_EACH_GPU_BACKEND;
  const check::Pattern card = noise({Format::nv12, {64, 32}, {{256}}});
  const check::DmabufCopy buffers = shared(card.frame());
  const UniqueFd memory = shareable_memory(32768);
  // On GL, this starts and ends inside a row of the texture, with whole rows between.
  const TensorDmabuf place{memory.get(), 4096 + tensor_offset};
  const TensorOptions options{.scale = Size{45, 29}, .fit = Fit::contain, .fill = 114};
  if (backend == Backend::vulkan) {
    VulkanRig rig(checked(backend), {}, {}, Extensions::for_import);
    vulkan::Stream stream(rig.own.host(), 1, {.allow_copy = false});
    vulkan::TensorTarget target = stream.import_tensor_target(place);
    rig.run([&](VkCommandBuffer commands) {
      stream.update(commands, buffers.frame());
      stream.tensor(commands, target, options);
    });
  } else {
    const GlRig rig(checked(backend));
    const auto current = rig.use();
    gl::Stream stream({}, {.allow_copy = false});
    gl::TensorTarget target = stream.import_tensor_target(place);
    stream.update(buffers.frame());
    stream.tensor(target, options);
    glFinish();
  }
  const Mapping mapping = map_file(memory.get(), 32768);
  CpuAccess access;
  access.begin(memory.get());
  expect_tensor_in(bytes_of(mapping), place.offset, card.frame(), options, 0);
}
