#pragma once

#include <yuvgpu/export.h>

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <yuvgpu/any_frame.hpp>
#include <yuvgpu/device.hpp>
#include <yuvgpu/display.hpp>
#include <yuvgpu/dmabuf.hpp>
#include <yuvgpu/frame.hpp>
#include <yuvgpu/options.hpp>
#include <yuvgpu/rgb.hpp>
#include <yuvgpu/rgb_dmabuf.hpp>
#include <yuvgpu/tensor.hpp>
#include <yuvgpu/yuv.hpp>

namespace yuvgpu {

namespace detail {
struct Access;
}

/// For HeadlessOptions::threads: one on each core that the process may use.
inline constexpr int all_cores = -1;

struct HeadlessOptions {
  /// `automatic` looks for a real GPU on Vulkan, GL and GLES in turn, and then takes `simd`, a software driver or the
  /// reference. A software driver comes before `simd` if a device, a stage, debug messages or imports with no copy are
  /// asked for. Any other value never falls back.
  Backend backend = Backend::automatic;
  /// An index, or part of a name in any case. Empty prefers a real GPU.
  std::string device{};
  /// How DMA-BUF frames may reach the device.
  ImportOptions import{};
  /// If set, Vulkan's validation layer, with synchronization validation, or GL's debug output is turned on, and
  /// this hears their warnings and errors. Opening fails if the layer is not installed. It must not throw.
  std::function<void(std::string_view)> on_debug_message{};
  /// A named stage never falls back.
  Stage stage = Stage::automatic;
  /// How many threads the `simd` backend may convert on, with the caller's: up to 256. The result is the same with any
  /// number.
  int threads = 1;
};

/// Converts frames to RGB in memory, on a device of its own and with no display. Get one from open_headless() in
/// <yuvgpu/yuvgpu.hpp>, or from a single backend. Use it from one thread at a time. Once it has seen a layout and
/// options, and any deinterlacer has its history, submit(), receive(), convert_into() and tensor_into() allocate
/// nothing, except on the reference. One that was moved from is empty: its const members answer with nothing, and the
/// others throw.
class YUVGPU_API Headless {
 public:
  Headless(Headless&&) noexcept;
  Headless& operator=(Headless&&) noexcept;
  /// Waits for frames in flight.
  ~Headless();

  [[nodiscard]] const DeviceInfo& device() const noexcept;

  /// The picture that a stream's draw() shows, with the pixels of the upright picture or of the region, and no bars. It
  /// waits for the result, and no other frame may be in flight. There is no scene, so alpha stays straight, and what
  /// lies outside a `clip` is transparent black.
  RgbImage render(const AnyFrame& frame, const Display& display = {}, RgbFormat to = RgbFormat::rgba8);

  /// The same for a viewport of this size, with its bars.
  RgbImage render(const AnyFrame& frame, const Display& display, Size size, RgbFormat to = RgbFormat::rgba8);

  /// A model's input, made of the upright picture in SDR. It waits, and no other frame may be in flight. A GL backend
  /// needs the compute stage for it.
  Tensor tensor(const AnyFrame& frame, const TensorOptions& options = {});

  /// The same into the first bytes of the caller's memory, which may have any alignment.
  TensorInfo tensor_into(const AnyFrame& frame, std::span<std::uint8_t> memory, const TensorOptions& options = {});

  /// Converts one frame's samples as they are coded, and waits for the result. No other frame may be in flight.
  RgbImage convert(const AnyFrame& frame) { return convert(frame, frame.description().options()); }
  RgbImage convert(const Frame& frame) { return convert(frame, frame.description().options()); }
  RgbImage convert(const DmabufFrame& frame) { return convert(frame, frame.description().options()); }

  /// The same with these options in place of the description, its matrix and range included. To change only some, start
  /// from its options(), or use render().
  RgbImage convert(const AnyFrame& frame, const Options& options, RgbFormat to = RgbFormat::rgba8);
  RgbImage convert(const Frame& frame, const Options& options, RgbFormat to = RgbFormat::rgba8);
  RgbImage convert(const DmabufFrame& frame, const Options& options, RgbFormat to = RgbFormat::rgba8);

  /// Converts into the caller's memory, which must have the result's size, and waits. No other frame may be in flight.
  /// The `simd` backend writes there directly, and the others copy their result.
  void convert_into(const AnyFrame& frame, const MutableRgbView& target, const Options& options);

  /// Converts into the caller's DMA-BUF, which must have the result's size, and waits. No other frame may be in flight.
  /// Each buffer is imported once and remembered. Where the GPU cannot write it, the CPU copies the result.
  void convert_into(const AnyFrame& frame, const RgbDmabuf& target, const Options& options);

  /// The same into a new DMA-BUF, from the GPU's driver or else from the kernel. For a stream, export a few, and then
  /// fill them in turn with convert_into(). Throws ErrorCode::unavailable if the machine can make none.
  ExportedRgb export_rgb(const AnyFrame& frame, const Options& options, RgbFormat to = RgbFormat::rgba8);

  /// How the last result that went into a DMA-BUF got there.
  [[nodiscard]] const ImportStatus& target_status() const noexcept;

  /// Starts converting a frame, for receive() to finish. in_flight() must be below max_in_flight().
  void submit(const AnyFrame& frame) { submit(frame, frame.description().options()); }
  void submit(const Frame& frame) { submit(frame, frame.description().options()); }
  void submit(const DmabufFrame& frame) { submit(frame, frame.description().options()); }

  /// The frame's memory may be reused as soon as this returns.
  void submit(const Frame& frame, const Options& options, RgbFormat to = RgbFormat::rgba8);

  /// The DMA-BUFs must stay unchanged until the frame is received. Each buffer is imported once and remembered. `fence`
  /// is a borrowed sync_file that signals when the frame has been written. With -1, the buffers' implicit fences are
  /// waited for.
  void submit(const DmabufFrame& frame, const Options& options, RgbFormat to = RgbFormat::rgba8, int fence = -1);

  /// Submits the frame's DMA-BUFs if it has any and they can be imported, and otherwise its pixels in memory.
  void submit(const AnyFrame& frame, const Options& options, RgbFormat to = RgbFormat::rgba8);

  /// Waits for the oldest frame in flight. Its rows are tight, and valid until the next call that is not const.
  RgbView receive();

  /// The other direction: fills a frame of the picture's size, and waits for it. No other may be in flight. See
  /// yuv.hpp.
  void to_yuv(const RgbView& rgb, const MutableFrame& frame, const Options& options = {});
  void to_yuv(const RgbView& rgb, const DmabufFrame& frame, const Options& options = {});

  [[nodiscard]] int in_flight() const noexcept;
  [[nodiscard]] int max_in_flight() const noexcept;

  /// How the frame submitted last reached the device. The first time that a mode is used with a layout, some samples
  /// are compared with the CPU's view of the buffer, and a mode that gets them wrong is given up.
  [[nodiscard]] const ImportStatus& import_status() const noexcept;

  /// YUV bytes that the CPU has copied, over all frames.
  [[nodiscard]] std::uint64_t bytes_copied() const noexcept;

  /// How long the device spent converting the frame received last, without transfers. Empty if it cannot tell.
  [[nodiscard]] std::optional<std::chrono::nanoseconds> gpu_time() const noexcept;

  /// Lets go of remembered DMA-BUFs; those of frames in flight go when they are received. This happens by itself
  /// when the format or size changes.
  void forget_imports() noexcept;

  /// Tells the adaptive deinterlacer that the next frame does not follow the last, as after a seek.
  void forget_history() noexcept;

 private:
  friend struct detail::Access;
  struct State;
  explicit Headless(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

/// The CPU reference behind the same interface.
YUVGPU_API Headless open_reference(const HeadlessOptions& options = {});

}  // namespace yuvgpu
