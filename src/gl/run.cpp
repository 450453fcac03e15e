#include "gl/run.hpp"

#include "base/access.hpp"
#include "gl/plain_raster.hpp"
#include "plan/viewport.hpp"

namespace yuvgpu::gl {
namespace {

using Holder = plan::Resource::Kind;

TexelFormat work_format(plan::Store store) {
  if (store == plan::Store::words) return {GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT};
  return store == plan::Store::codes32 ? TexelFormat{GL_RGBA32UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT} : four_words;
}

void reserve_image(const Context& context, Canvas& canvas, const plan::WorkImage& image) {
  const TexelFormat format = work_format(image.store);
  const Size had = canvas.format == format.internal ? canvas.size : Size{};
  const Size needed{std::max(had.width, image.size.width), std::max(had.height, image.size.height)};
  if (needed != had) canvas = make_canvas(context, format, needed, "an image between two passes");
}

/// Puts plane n on texture unit n while it lives. The planes of earlier frames take the units that follow.
class BoundPlanes : Saved {
 public:
  BoundPlanes(const Frames& frames, GLuint units, GLuint sampler)
      : frames_(frames),
        units_(units),
        saved_(*frames.current().context, frames.current().texture_target(), units),
        has_sampler_(sampler != 0) {
    for (GLuint unit = 0; unit < units_; ++unit) {
      bind(unit);
      if (has_sampler_) glBindSampler(unit, sampler);
      if (!borrows_filter(unit)) continue;
      // With no sampler of ours, a host's texture without mipmaps would be incomplete under the default filter.
      filters_[unit] = texture_parameter(GL_TEXTURE_MIN_FILTER);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    }
  }

  // Backwards, since a texture that is bound twice had its own filter only the first time.
  ~BoundPlanes() {
    for (GLuint unit = units_; unit-- > 0;) {
      if (!borrows_filter(unit)) continue;
      bind(unit);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filters_[unit]);
    }
  }

 private:
  [[nodiscard]] const PlanesState& planes_on(GLuint unit) const { return frames_.of_age(unit / max_planes); }
  [[nodiscard]] bool borrows_filter(GLuint unit) const {
    return !has_sampler_ && planes_on(unit).origin == plan::Origin::wrapped;
  }

  void bind(GLuint unit) const {
    const PlanesState& planes = planes_on(unit);
    const GLuint texture = planes.textures[unit % max_planes];
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(planes.texture_target(), texture != 0 ? texture : planes.textures[0]);
  }

  const Frames& frames_;
  GLuint units_;
  SavedProgram saved_;
  bool has_sampler_;
  std::array<GLint, most_texture_units> filters_{};
};

/// Issues one pass after another. It saves each part of the host's state when it first needs to change that.
class Runner {
 public:
  /// The first program of a plan reads the frame, and any other that does so reads it in the same way.
  Runner(const ConverterState& converter, const Frames& frames, const TargetState& target, const plan::Program& first)
      : converter_(converter),
        planes_(frames.current()),
        target_(target),
        bound_(frames, first.binds_earlier_frames() ? most_texture_units : max_planes,
               (first.about().filter == plan::SamplerFilter::linear ? converter.linear_sampler : converter.sampler)
                   .get()) {}

  void clear(const Bars& bars) {
    for (const Rect& bar : bars.areas) {
      if (plan::is_empty(bar)) continue;
      raster().clear(bar, bars.colour);
    }
  }

  void run(const plan::Pass& pass, const Pipeline* pipeline) {
    if (pipeline == nullptr) return copy_buffer(pass.area);
    bind_source(pass.reads);
    pipeline->use(pass, pass.reads.kind == Holder::frame ? planes_.source.geometry() : plan::PlaneGeometry{});
    pass.program.is_drawn() ? draw(pass) : dispatch(pass);
  }

 private:
  [[nodiscard]] const Canvas& work_image(const plan::Resource& resource) const {
    return target_.work[to_size(resource.group)][to_size(resource.image)];
  }

  // The frame's planes are bound from the start, and no pass reads them after one has read work images.
  void bind_source(const plan::Resource& source) {
    YUVGPU_ASSERT(source.kind == Holder::work || !reads_work_);
    if (source.kind != Holder::work) return;
    reads_work_ = true;
    if (dispatch_state_) glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT);
    const auto& images = target_.work[to_size(source.group)];
    for (GLuint unit = 0; unit < max_planes; ++unit) {
      glActiveTexture(GL_TEXTURE0 + unit);
      glBindTexture(GL_TEXTURE_2D, images[images[unit].texture.get() != 0 ? unit : 0].texture.get());
    }
  }

  void dispatch(const plan::Pass& pass) {
    if (!dispatch_state_) {
      dispatch_state_.emplace();
      // This orders our stores after earlier shaders' use of the same memory.
      glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | GL_SHADER_IMAGE_ACCESS_BARRIER_BIT);
    }
    const auto bind_image = [](GLuint texture, int level, GLenum format) {
      glBindImageTexture(destination_binding, texture, level, GL_FALSE, 0, GL_WRITE_ONLY, format);
    };
    if (pass.program.store == plan::Store::buffer) {
      glBindBufferBase(GL_SHADER_STORAGE_BUFFER, destination_binding, target_.result.handle.get());
    } else if (pass.writes.kind == Holder::work) {
      bind_image(work_image(pass.writes).texture.get(), 0, work_image(pass.writes).format);
    } else {
      bind_image(target_.image.texture, target_.image.mip_level,
                 pass.program.store == plan::Store::words ? GL_R32UI : target_.texel.internal);
    }
    glDispatchCompute(static_cast<GLuint>(pass.groups.width), static_cast<GLuint>(pass.groups.height), 1);
  }

  PlainRaster& raster() {
    return raster_ ? *raster_ : raster_.emplace(*target_.context, converter_.vertex_array.get());
  }

  void draw(const plan::Pass& pass) {
    raster().set_viewport(pass.area);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, pass.writes.kind == Holder::work ? work_image(pass.writes).framebuffer.get()
                                                                            : target_.framebuffer);

    glDrawArrays(GL_TRIANGLES, 0, 3);
  }

  void copy_buffer(const Rect& area) const {
    const SavedTransfer saved(*target_.context);
    glMemoryBarrier(GL_PIXEL_BUFFER_BARRIER_BIT);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, target_.result.handle.get());
    glBindTexture(GL_TEXTURE_2D, target_.image.texture);
    glTexSubImage2D(GL_TEXTURE_2D, target_.image.mip_level, area.x, area.y, area.width, area.height,
                    target_.texel.format, target_.texel.type, nullptr);
  }

  const ConverterState& converter_;
  const PlanesState& planes_;
  const TargetState& target_;
  BoundPlanes bound_;
  std::optional<SavedDispatch> dispatch_state_;
  std::optional<PlainRaster> raster_;
  bool reads_work_ = false;
};

}  // namespace

Prepared prepare(ConverterState& converter, const plan::Plan& plan, TargetState& target) {
  const Context& context = *target.context;
  if (target.result.size < plan.buffer_bytes)
    target.result =
        make_buffer(context, plan.buffer_bytes, BufferUse::working, "the buffer that is copied to the target");
  for (std::size_t group = 0; group < plan.work.size(); ++group) {
    for (std::size_t image = 0; image < plan.work[group].size(); ++image)
      reserve_image(context, target.work[group][image], plan.work[group][image]);
  }
  Prepared work{plan};
  for (const plan::Pass& pass : plan.passes)
    work.pipelines.push_back(pass.program.kernel == plan::Kernel::copy ? nullptr
                                                                       : &converter.pipeline_for(pass.program));
  if (plan.spare) converter.pipeline_for(*plan.spare);
  return work;
}

Frames frames_of(const ConverterState& converter, const Planes& planes, std::span<const Planes* const> earlier,
                 const Options& options) {
  return {planes, earlier, options, [&](const Planes& some) -> const PlanesState& {
            const PlanesState& state = detail::Access::state(some);
            if (state.context != converter.context) refuse("the planes belong to another converter");
            return state;
          }};
}

void run(const ConverterState& converter, const Prepared& work, const Frames& frames, const TargetState& target,
         const Bars& bars) {
  Runner runner(converter, frames, target, work.plan.passes[0].program);
  runner.clear(bars);
  for (std::size_t i = 0; i < work.plan.passes.size(); ++i) runner.run(work.plan.passes[i], work.pipelines[i]);
}

}  // namespace yuvgpu::gl
