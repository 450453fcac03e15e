#include <yuvgpu/gl/headless.hpp>

#include "base/access.hpp"
#include "dmabuf/mapping.hpp"
#include "gl/converter.hpp"
#include "gl/device.hpp"
#include "gl/headless_to_yuv.hpp"
#include "gl/readback.hpp"
#include "headless/device_choice.hpp"
#include "headless/engine.hpp"
#include "plan/uploads.hpp"

namespace yuvgpu::gl {
namespace {

using detail::Access;

/// The context is ours, so its errors are too.
void check_errors(const char* action) {
  const GLenum error = glGetError();
  if (error == GL_OUT_OF_MEMORY) fail(ErrorCode::out_of_memory, "cannot {}: GL is out of memory", action);
  if (error == GL_CONTEXT_LOST) fail(ErrorCode::device_lost, "cannot {}: the GL context was lost", action);
  if (error != GL_NO_ERROR) fail(ErrorCode::device_failure, "cannot {}: GL reports {}", action, enum_text(error));
}

class GlEngine final : public detail::Engine {
 public:
  GlEngine(const HeadlessOptions& options, const Tuning& tuning) : device_(open_device(options)) {
    const Device::Current current(*device_);
    current.check();
    auto& state = Access::state(converter_.emplace(ConverterOptions{options.stage}));
    if (tuning.settings) state.context->use_settings(*tuning.settings);
    state.context->imports_only_external = tuning.imports_only_external;
    state.edit_source = tuning.edit_source;
    context_ = state.context;
    reverse_.emplace(*converter_);
    const bool has_timers = context_->desktop_from(33) || epoxy_has_gl_extension("GL_EXT_disjoint_timer_query");
    timed_ = has_timers && (!context_->software || tuning.timed);  // llvmpipe's timers leave out compute work.
  }

  ~GlEngine() override {
    const Device::Current current(*device_);
    slots_ = {};
    uploads_.clear();
    reverse_.reset();
    converter_.reset();
  }

  [[nodiscard]] const DeviceInfo& device() const noexcept override { return device_->info(); }

  Import import_planes(const DmabufFrame& frame, const ImportOptions& options) override {
    const Device::Current current(*device_);
    current.check();
    const auto planes = shared(converter_->import_planes(frame, options));
    glGetError();  // A refused mode may have left one.
    return {planes->import_status(), planes};
  }

  std::size_t start(const Job& job, const Frame& frame) override {
    const Device::Current current(*device_);
    current.check();
    Slot& slot = slots_[to_size(job.slot)];
    slot.planes.reset();
    slot.planes =
        uploads_.take(frame.layout(), plan::wants_filtering(job.options, !context_->computes),
                      [&](const PlanesOptions& kind) { return converter_->make_planes(frame.layout(), kind); });
    const std::uint64_t before = slot.planes->bytes_copied();
    uploads_.with_history(slot.planes, frame, job.options, [&](const plan::Earlier<Planes>& earlier) {
      slot.planes->upload(frame);
      convert(job, *slot.planes, earlier.planes());
    });
    return slot.planes->bytes_copied() - before;
  }

  std::size_t start(const Job& job, Import& import, int fence) override {
    const Device::Current current(*device_);
    current.check();
    Planes& planes = *static_cast<Planes*>(import.planes.get());
    const std::uint64_t before = planes.bytes_copied();
    planes.acquire(detail::fence_for_gpu(planes, fence));
    convert(job, planes, {});
    planes.release();
    return planes.bytes_copied() - before;
  }

  void forget_history() noexcept override { uploads_.forget_history(); }

  Result finish(int index) override {
    const Device::Current current(*device_);
    current.check();
    Slot& slot = slots_[to_size(index)];
    Result result{slot.readback->pixels(), std::nullopt};
    check_errors("read the result");
    if (timed_) {
      GLuint nanoseconds = 0;
      glGetQueryObjectuiv(slot.timer.get(), GL_QUERY_RESULT, &nanoseconds);
      result.gpu_time = std::chrono::nanoseconds(nanoseconds);
    }
    return result;
  }

  std::shared_ptr<void> import_target(const DmabufFrame& frame, ImportMode mode) override {
    if (mode != ImportMode::dmabuf_image) fail(ErrorCode::unsupported, "EGL imports no buffers");
    const Device::Current current(*device_);
    current.check();
    try {
      return shared(converter_->import_yuv_target(frame));
    } catch (const Error&) {
      glGetError();  // The refusal may have left one.
      throw;
    }
  }

  std::size_t to_yuv(const RgbView& rgb, const MutableFrame& frame, const Options& options) override {
    const Device::Current current(*device_);
    current.check();
    const std::size_t copied = reverse_->convert(rgb, frame, options);
    check_errors("convert a picture");
    return copied;
  }

  void to_yuv(const RgbView& rgb, Import& target, const Options& options) override {
    const Device::Current current(*device_);
    current.check();
    reverse_->convert(rgb, *static_cast<YuvTarget*>(target.planes.get()), options);
    check_errors("convert a picture");
  }

 private:
  /// Its GL objects are deleted in our context, whenever it goes.
  template <class Object>
  std::shared_ptr<Object> shared(Object object) const {
    const auto destroy = [device = device_.get()](Object* owned) {
      const Device::Current current(*device);
      delete owned;
    };
    return {new Object(std::move(object)), destroy};
  }

  struct Slot {
    std::shared_ptr<Planes> planes;
    std::optional<Readback> readback;
    Owned timer;
  };

  void convert(const Job& job, const Planes& planes, std::span<const Planes* const> earlier) {
    Slot& slot = slots_[to_size(job.slot)];
    if (!slot.readback || !slot.readback->holds(job.to, job.size)) slot.readback.emplace(context_, job.to, job.size);
    Target& target = slot.readback->target();
    if (timed_) {
      converter_->prepare(planes, earlier, target, job.options);  // So that nothing throws inside the query.
      if (slot.timer.get() == 0) slot.timer = context_->make(Kind::query);
      glBeginQuery(GL_TIME_ELAPSED, slot.timer.get());
    }
    converter_->convert(planes, earlier, target, job.options, {.barriers = 0});
    if (timed_) glEndQuery(GL_TIME_ELAPSED);
    slot.readback->start_reading();
    glFlush();
    check_errors("convert a frame");
  }

  std::unique_ptr<Device> device_;
  std::optional<Converter> converter_;
  SharedContext context_;
  bool timed_ = false;
  std::optional<HeadlessToYuv> reverse_;
  std::array<Slot, slot_count> slots_;
  plan::Uploads<Planes> uploads_;
};

}  // namespace

Headless open_headless(const HeadlessOptions& options, const Tuning& tuning) {
  return detail::make_headless(std::make_unique<GlEngine>(options, tuning), options.import);
}

Headless open_headless(const HeadlessOptions& options) {
  if (options.backend != Backend::automatic) return open_headless(options, {});
  const auto open = [](const HeadlessOptions& named) { return open_headless(named, {}); };
  return open_best(std::array{Backend::gl, Backend::gles}, options,
                   {open, [](Backend) { return os::gl_may_have_gpu(); }});
}

}  // namespace yuvgpu::gl
