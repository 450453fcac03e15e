#pragma once

#include <yuvgpu/check/compare.hpp>
#include <yuvgpu/check/pattern.hpp>
#include <yuvgpu/yuvgpu.hpp>

#include "base/numbers.hpp"
#include "check/dmabuf_maker.hpp"
#include "format/extent.hpp"
#include "headless/device_choice.hpp"
#include "os/gl_context.hpp"
#include "support/catch.hpp"

namespace yuvgpu::test {

using Buffer = std::vector<std::uint8_t>;
using Rgb8 = std::array<int, 3>;

inline constexpr Rgb8 red{254, 0, 0};
inline constexpr Rgb8 blue{0, 0, 255};
inline constexpr Rgb8 grey{128, 128, 128};

inline constexpr Size odd_size{37, 21};
inline constexpr ErrorCode refused = ErrorCode::invalid_argument;

/// Options under which any validation message or GL debug error fails the test. So does a missing driver.
HeadlessOptions checked(Backend backend, const ImportOptions& import = {});

/// GLES, or GL where the system has no GLES.
inline Backend gles_or_gl() { return os::has_egl() ? Backend::gles : Backend::gl; }

/// Runs the rest of a test once for each backend. YUVGPU_TEST_BACKENDS, as "vulkan,gles", picks some.
std::vector<Backend> chosen(const std::vector<Backend>& backends);
#define FOR_BACKENDS(...)                                                    \
  const Backend backend = GENERATE(from_range(test::chosen({__VA_ARGS__}))); \
  INFO("on " << name(backend))
#define FOR_EACH_GPU_BACKEND FOR_BACKENDS(Backend::vulkan, Backend::gl, Backend::gles)
#define FOR_EACH_BACKEND FOR_BACKENDS(Backend::vulkan, Backend::gl, Backend::gles, Backend::simd, Backend::cpu)
#define FOR_EACH_FAST_BACKEND FOR_BACKENDS(Backend::vulkan, Backend::gl, Backend::gles, Backend::simd)

/// Runs the rest of a test once for each way in which a backend can divide the work, with `gpu` open in that way: the
/// device's own shape of kernel, the one that GPUs get, and on GL the fragment stage. The ways of the simd backend are
/// the processor's instruction sets, of which its own is the fastest.
enum class Way { own_settings, gpu_settings, fragment, second_instruction_set, third_instruction_set };
std::vector<Way> ways_of(Backend backend);
Headless open_way(Backend backend, Way way, const ImportOptions& import = {});
#define IN_EACH_WAY                                                        \
  const test::Way way = GENERATE_COPY(from_range(test::ways_of(backend))); \
  INFO("in way " << static_cast<int>(way))
#define FOR_EACH_GPU_WAY \
  FOR_EACH_GPU_BACKEND;  \
  IN_EACH_WAY
#define FOR_EACH_WAY     \
  FOR_EACH_FAST_BACKEND; \
  IN_EACH_WAY

#define FOR_EACH_COMPUTE_WAY                                                                                           \
  FOR_EACH_GPU_BACKEND;                                                                                                \
  const test::Way way =                                                                                                \
      GENERATE_COPY(filter([](test::Way w) { return w != test::Way::fragment; }, from_range(test::ways_of(backend)))); \
  INFO("in way " << static_cast<int>(way))

/// As open_way(), but the device and its compiled shaders are shared by all the tests of a run.
Headless& shared_way(Backend backend, Way way = Way::own_settings);

check::Pattern noise(const FrameLayout& layout, int seed = 0, std::uint8_t padding = 0xff);

/// A picture whose codes are code_at(channel, x, y), in the channel's own samples. Channels count Y, U, V and alpha.
YuvImage painted(const FrameLayout& layout, const std::function<int(int, int, int)>& code_at);

/// The largest difference of any sample from the reference, in 8-bit codes.
double largest_error(const Reference& reference, const RgbView& rgb);

/// Runs of equal bytes: {{16, 81}, {4, 90}} is sixteen 81s and four 90s.
Buffer runs(std::initializer_list<std::pair<std::size_t, int>> parts);

void expect_promise(const Frame& frame, const RgbView& rgb, const Options& options = {});
Rgb8 pixel(const RgbView& rgb, int x, int y);
void expect_all(const RgbView& rgb, Rgb8 colour);
std::vector<int> reds(const RgbView& rgb);  ///< Of the first row.

/// The call must throw this code, with a message that holds each of the words.
void expect_error(ErrorCode code, std::initializer_list<std::string_view> words, const std::function<void()>& call);

/// Whether there are real DMA-BUFs, which the drivers import in every mode. The guest says so with YUVGPU_TEST_IMPORTS.
bool has_dmabufs();
/// Whether the drivers import the frames of shared() in some mode. Mesa 25's software drivers import memfds too.
bool imports();
/// Zeros, in a real DMA-BUF if there are any, and else in a memfd.
UniqueFd shareable_memory(std::size_t length);
/// A frame in real DMA-BUFs if there are any, and else in memfds.
check::DmabufCopy shared(const Frame& frame, std::size_t spare = 8192);

std::size_t open_fds();

/// How often this thread calls operator new.
std::size_t count_allocations(const std::function<void()>& work);

}  // namespace yuvgpu::test
