#include <yuvgpu/gl/headless.hpp>

#include "base/access.hpp"
#include "gl/device.hpp"
#include "gl/headless_to_yuv.hpp"
#include "gl/offscreen.hpp"
#include "gl/readback.hpp"
#include "gl/run.hpp"
#include "gl/tensor_target.hpp"
#include "headless/device_choice.hpp"
#include "headless/engine.hpp"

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
    const gl::Device::Current current(*device_);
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
    const gl::Device::Current current(*device_);
    slots_ = {};
    tensor_.reset();
    renderer_.reset();
    reverse_.reset();
    converter_.reset();
  }

  [[nodiscard]] const DeviceInfo& device() const noexcept override { return device_->info(); }

  [[nodiscard]] bool wants_filtering(const Options& options) const override {
    return plan::wants_filtering(options, !context_->computes);
  }

  std::shared_ptr<picture::Planes> make_planes(const FrameLayout& layout, const PlanesOptions& options) override {
    return make_in_context([&] { return gl::make_planes(context_, layout, options); });
  }

  std::shared_ptr<picture::Planes> import_planes(const DmabufFrame& frame, ImportMode mode,
                                                 const ImportOptions& options) override {
    return make_in_context([&] { return import_in_place(context_, frame, mode, options); });
  }

  RgbImage read_result(const std::shared_ptr<picture::Planes>& planes, const Options& options) override {
    const gl::Device::Current current(*device_);
    current.check();
    RgbImage result = gl::read_result(Access::state(*converter_), planes, options);
    check_errors("check an import");
    return result;
  }

  std::size_t start(const Job& job, const picture::Arrival& arrival) override {
    const gl::Device::Current current(*device_);
    current.check();
    Slot& slot = slots_[to_size(job.slot)];
    const Frames frames(arrival.picture());
    const Readback::Kind kind{job.to, job.size, is_to_be_drawn(frames.current().source, job.options)};
    if (!slot.readback || slot.readback->kind() != kind) slot.readback.emplace(context_, kind);
    ConverterState& converter = Access::state(*converter_);
    TargetState& target = Access::state(slot.readback->target());
    target.destination.is_grey = job.is_grey;
    const Prepared work = prepare(converter, frames, target, job.options, {});
    if (timed_ && slot.timer.get() == 0) slot.timer = context_->make(Kind::query);

    const std::uint64_t copied_before = frames.current().bytes_copied;
    take_frame(arrival);
    if (timed_) glBeginQuery(GL_TIME_ELAPSED, slot.timer.get());
    run(converter, work, frames.inputs(), target.output);
    if (timed_) glEndQuery(GL_TIME_ELAPSED);
    slot.readback->start_reading();
    glFlush();
    check_errors("convert a frame");
    return frames.current().bytes_copied - copied_before;
  }

  Result finish(int index) override {
    const gl::Device::Current current(*device_);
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

  std::size_t make_tensor(const tensors::Job& job, const picture::Arrival& arrival, MutableBytes out) override {
    plan::check_makes_tensors(context_->planned());
    const gl::Device::Current current(*device_);
    current.check();
    const std::size_t had = tensor_ ? tensor_->buffer.size : 0;
    if (had < out.size()) {
      check_storage_size(*context_, out.size(), "the tensor");
      tensor_.emplace(context_, grown_to(had, out.size(), context_->max_buffer_bytes));
    }
    ConverterState& converter = Access::state(*converter_);
    const Frames frames(arrival.picture());
    const Prepared work = tensor_->target.prepare(converter, frames, job);
    const std::uint64_t copied_before = frames.current().bytes_copied;
    take_frame(arrival);
    tensor_->target.write(converter, work, frames);
    tensor_->read(out);
    check_errors("make a tensor");
    return frames.current().bytes_copied - copied_before;
  }

  std::shared_ptr<void> import_rgb_target(const RgbDmabuf& picture, ImportMode mode) override {
    if (mode != ImportMode::dmabuf_image) fail(ErrorCode::unsupported, "EGL imports no buffers");
    return make_in_context([&] { return gl::import_target(context_, picture); });
  }

  std::size_t convert_into(void* target, const Options& options, const picture::Arrival& arrival) override {
    const gl::Device::Current current(*device_);
    current.check();
    ConverterState& converter = Access::state(*converter_);
    auto& to = *static_cast<TargetState*>(target);
    const Frames frames(arrival.picture());
    const Prepared work = prepare(converter, frames, to, options, {});
    const std::uint64_t copied_before = frames.current().bytes_copied;
    take_frame(arrival);
    convert(converter, work, frames, to, GL_ALL_BARRIER_BITS);
    glFinish();
    check_errors("convert a frame");
    return frames.current().bytes_copied - copied_before;
  }

  UniqueFd allocate_dmabuf(std::size_t /*length*/) override {
    fail(ErrorCode::unsupported, "GL exports only textures in a tiling of its own choice");
  }

  RgbImage draw(const detail::Drawing& drawing, const ImportOptions& imports) override {
    if (context_->stage == Stage::compute) fail(ErrorCode::unavailable, "drawing needs the fragment stage");
    const gl::Device::Current current(*device_);
    current.check();
    if (!renderer_) renderer_.emplace(ConverterOptions{context_->stage});
    RgbImage drawn = draw_offscreen(*context_, *renderer_, drawing, imports);
    check_errors("draw a frame");
    return drawn;
  }

  std::shared_ptr<void> import_target(const DmabufFrame& frame, ImportMode mode) override {
    if (mode != ImportMode::dmabuf_image) fail(ErrorCode::unsupported, "EGL imports no buffers");
    return make_in_context([&] { return converter_->import_yuv_target(frame); });
  }

  std::size_t to_yuv(const RgbView& rgb, const MutableFrame& frame, const Options& options) override {
    const gl::Device::Current current(*device_);
    current.check();
    const std::size_t copied = reverse_->convert(rgb, frame, options);
    check_errors("convert a picture");
    return copied;
  }

  void to_yuv(const RgbView& rgb, void* target, const Options& options) override {
    const gl::Device::Current current(*device_);
    current.check();
    reverse_->convert(rgb, *static_cast<YuvTarget*>(target), options);
    check_errors("convert a picture");
  }

 private:
  /// What make() gives in our context. Its GL objects are deleted there too, whenever it goes.
  template <class Make, class Object = std::invoke_result_t<Make>>
  std::shared_ptr<Object> make_in_context(Make make) const {
    const auto destroy = [device = device_.get()](Object* owned) {
      const gl::Device::Current current(*device);
      delete owned;
    };
    const gl::Device::Current current(*device_);
    current.check();
    try {
      return {new Object(make()), destroy};
    } catch (const Error&) {
      glGetError();  // The refusal may have left one.
      throw;
    }
  }

  [[nodiscard]] bool is_to_be_drawn(const plan::Source& source, const Options& options) const {
    if (!context_->computes) return true;
    return context_->stage == Stage::automatic && plan::is_faster_drawn(source, options, context_->planned());
  }

  struct Slot {
    std::optional<Readback> readback;
    Owned timer;
  };

  std::unique_ptr<gl::Device> device_;
  std::optional<Converter> converter_;
  SharedContext context_;
  bool timed_ = false;
  std::optional<TensorReadback> tensor_;
  std::optional<HeadlessToYuv> reverse_;
  std::optional<Renderer> renderer_;  ///< Made when the self-test first draws.
  std::array<Slot, slot_count> slots_;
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
