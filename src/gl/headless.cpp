#include <yuvgpu/gl/headless.hpp>

#include "core/access.hpp"
#include "core/engine.hpp"
#include "core/mapping.hpp"
#include "gl/converter.hpp"
#include "gl/device.hpp"
#include "gl/target.hpp"

namespace yuvgpu::gl {
namespace {

using detail::Access;

/// The context is ours, so its errors are too.
void check_errors(const char* action) {
  const GLenum error = glGetError();
  if (error == GL_OUT_OF_MEMORY) fail(ErrorCode::out_of_memory, "cannot {}: GL is out of memory", action);
  if (error == GL_CONTEXT_LOST) fail(ErrorCode::device_lost, "cannot {}: the GL context was lost", action);
  if (error != GL_NO_ERROR) fail(ErrorCode::device_failure, "cannot {}: GL reports error {:#x}", action, error);
}

class GlEngine final : public detail::Engine {
 public:
  GlEngine(const HeadlessOptions& options, const Tuning& tuning) : device_(open_device(options)) {
    const Device::Current current(*device_);
    current.check();
    auto& state = Access::state(converter_.emplace());
    state.context->shape = tuning.shape.value_or(state.context->shape);
    state.edit_source = tuning.edit_source;
    context_ = state.context;
    // llvmpipe's timers leave out compute work.
    timed_ = !context_->software && (!context_->es || epoxy_has_gl_extension("GL_EXT_disjoint_timer_query"));
  }

  ~GlEngine() override {
    const Device::Current current(*device_);
    slots_ = {};
    converter_.reset();
  }

  [[nodiscard]] const DeviceInfo& device() const noexcept override { return device_->info(); }

  std::shared_ptr<Import> import(const DmabufFrame& frame, const ImportOptions& options) override {
    const Device::Current current(*device_);
    current.check();
    const auto destroy = [device = device_.get()](Import* imported) {
      const Device::Current to_delete_textures(*device);
      delete imported;
    };
    std::shared_ptr<Import> imported(new detail::ImportedPlanes<Planes>(converter_->import_planes(frame, options)),
                                     destroy);
    glGetError();  // A refused mode may have left one.
    return imported;
  }

  std::size_t start(const Job& job, const Frame& frame) override {
    const Device::Current current(*device_);
    current.check();
    std::optional<Planes>& planes = slots_[to_size(job.slot)].planes;
    if (!planes || !planes->accepts(frame.layout())) {
      planes.reset();
      planes = converter_->make_planes(frame.layout());
    }
    const std::uint64_t before = planes->bytes_copied();
    planes->upload(frame);
    convert(job, *planes);
    return planes->bytes_copied() - before;
  }

  std::size_t start(const Job& job, Import& import, int fence) override {
    const Device::Current current(*device_);
    current.check();
    Planes& planes = static_cast<detail::ImportedPlanes<Planes>&>(import).planes;
    if (!planes.takes_fences()) fence_signalled(fence, -1);
    const std::uint64_t before = planes.bytes_copied();
    planes.acquire(fence);
    convert(job, planes);
    planes.release();
    return planes.bytes_copied() - before;
  }

  Result finish(int index) override {
    const Device::Current current(*device_);
    current.check();
    Slot& slot = slots_[to_size(index)];
    const Buffer& buffer = Access::state(*slot.target).result;
    glBindBuffer(GL_COPY_READ_BUFFER, buffer.handle.get());
    const void* pixels =
        glMapBufferRange(GL_COPY_READ_BUFFER, 0, static_cast<GLsizeiptr>(buffer.size), GL_MAP_READ_BIT);
    check_errors("read the result");
    slot.mapped = true;
    Result result{{static_cast<const std::uint8_t*>(pixels), buffer.size}, std::nullopt};
    if (timed_) {
      GLuint nanoseconds = 0;
      glGetQueryObjectuiv(slot.timer.get(), GL_QUERY_RESULT, &nanoseconds);
      result.gpu_time = std::chrono::nanoseconds(nanoseconds);
    }
    return result;
  }

 private:
  struct Slot {
    std::optional<Planes> planes;
    std::optional<Target> target;
    Owned timer;
    bool mapped = false;
  };

  void convert(const Job& job, const Planes& planes) {
    Slot& slot = slots_[to_size(job.slot)];
    if (std::exchange(slot.mapped, false)) {
      glBindBuffer(GL_COPY_READ_BUFFER, Access::state(*slot.target).result.handle.get());
      glUnmapBuffer(GL_COPY_READ_BUFFER);
    }
    if (!slot.target || slot.target->size() != job.size || Access::state(*slot.target).format != job.to) {
      slot.target.reset();
      slot.target = Access::make<Target>(make_buffer_target(context_, job.to, job.size));
    }
    if (timed_) {
      converter_->prepare(planes, *slot.target, job.options);  // So that nothing throws inside the query.
      if (slot.timer.get() == 0) slot.timer = Owned(*context_, Kind::query);
      glBeginQuery(GL_TIME_ELAPSED, slot.timer.get());
    }
    converter_->convert(planes, *slot.target, job.options, {.barriers = GL_BUFFER_UPDATE_BARRIER_BIT});
    if (timed_) glEndQuery(GL_TIME_ELAPSED);
    glFlush();
    check_errors("convert a frame");
  }

  std::unique_ptr<Device> device_;
  std::optional<Converter> converter_;
  SharedContext context_;
  bool timed_ = false;
  std::array<Slot, slot_count> slots_;
};

}  // namespace

Headless open_headless(const HeadlessOptions& options, const Tuning& tuning) {
  return detail::make_headless(std::make_unique<GlEngine>(options, tuning), options.import);
}

Headless open_headless(const HeadlessOptions& options) {
  if (options.backend != Backend::automatic) return open_headless(options, {});
  HeadlessOptions named = options;
  try {
    named.backend = Backend::gl;
    return open_headless(named, {});
  } catch (const Error&) {
    named.backend = Backend::gles;
    return open_headless(named, {});
  }
}

}  // namespace yuvgpu::gl
