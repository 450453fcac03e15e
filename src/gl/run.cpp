#include "gl/run.hpp"

#include "gl/plain_raster.hpp"

namespace yuvgpu::gl {
namespace {

using Holder = plan::Resource::Kind;

TexelFormat work_format(plan::Store store) {
  if (store == plan::Store::image_rgba8) return texels_for(RgbFormat::rgba8);
  if (store == plan::Store::words) return {GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT};
  return store == plan::Store::codes32 ? TexelFormat{GL_RGBA32UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT} : four_words;
}

WorkImages make_work_images(const Context& context, const plan::WorkImages& wanted) {
  WorkImages group;
  for (std::size_t i = 0; i < wanted.size(); ++i)
    group.images[i] = make_canvas(context, work_format(wanted[i].store), wanted[i].size, "an image between two passes");
  return group;
}

/// With no sampler of ours, a host's texture without mipmaps would be incomplete under the default filter. So while
/// this lives, the textures that it is given have the nearest filter.
class BorrowedFilters : Saved {
 public:
  BorrowedFilters() = default;

  // Backwards, since a texture that is bound twice had its own filter only the first time.
  ~BorrowedFilters() {
    for (std::size_t i = borrowed_.size(); i-- > 0;) {
      glActiveTexture(GL_TEXTURE0 + borrowed_[i].unit);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, borrowed_[i].filter);
    }
  }

  /// The texture of the active unit, which must stay bound there.
  void borrow(GLuint unit) {
    borrowed_.push_back({unit, texture_parameter(GL_TEXTURE_MIN_FILTER)});
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  }

 private:
  struct Borrowed {
    GLuint unit;
    GLint filter;
  };

  FixedList<Borrowed, most_texture_units> borrowed_;
};

GLuint units_used_by(const plan::Plan& plan) {
  std::size_t inputs = 0;
  for (const plan::Pass& pass : plan.passes) inputs = std::max(inputs, pass.inputs.size());
  return static_cast<GLuint>(inputs * max_planes);
}

/// Issues one pass after another. It saves each part of the host's state when it first needs to change that.
class Runner {
 public:
  Runner(const ConverterState& converter, const Prepared& work, const Inputs& frames, const Output& target)
      : converter_(converter), context_(*converter.context), work_(work), frames_(frames), target_(target) {}

  void run(const plan::Pass& pass, const Pipeline* pipeline) {
    const DebugGroup group(context_, pass.program.about().label);
    if (pass.program.kernel == plan::Kernel::copy) return copy(pass);
    if (pass.program.kernel == plan::Kernel::clear)
      return raster_for(pass.output).clear(pass.area, pass.parameters.fill_colour);

    const GLenum texture_target = frames_.empty() ? GL_TEXTURE_2D : frames_[0].target;
    if (!program_state_) program_state_.emplace(context_, texture_target, units_used_by(work_.plan));
    BorrowedFilters filters;
    bind_inputs(pass, filters);
    pipeline->use(pass);
    if (pass.program.is_drawn()) {
      raster_for(pass.output).draw(pass);
    } else {
      bind_output(pass);
      if (pass.program.reads_regions()) bind_regions();
      glDispatchCompute(static_cast<GLuint>(pass.groups.width), static_cast<GLuint>(pass.groups.height),
                        static_cast<GLuint>(pass.layers));
    }
  }

 private:
  [[nodiscard]] const Canvas& work_image(const plan::Resource& resource) const {
    return work_.work.group_of(resource).images[to_size(resource.image)];
  }

  [[nodiscard]] Textures textures_of(const plan::Resource& input) const {
    if (input.kind == Holder::frame) return frames_[to_size(input.index)];
    Textures textures;
    for (int image = 0; image < max_planes; ++image)
      textures.names[to_size(image)] = work_image({input.kind, input.index, image}).texture.get();
    return textures;
  }

  /// Each input takes four texture units. A plane that it lacks repeats its first.
  void bind_inputs(const plan::Pass& pass, BorrowedFilters& filters) const {
    const bool is_linear = pass.program.about().filter == plan::SamplerFilter::linear;
    const Owned& sampler = is_linear ? converter_.linear_sampler : converter_.sampler;
    GLuint unit = 0;
    for (const plan::Resource& input : pass.inputs) {
      if (input.kind == Holder::regions) continue;
      if (input.kind == Holder::work && dispatch_state_) glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT);
      const Textures textures = textures_of(input);
      for (const GLuint name : textures.names) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(textures.target, name != 0 ? name : textures.names[0]);
        if (context_.has_samplers) {
          glBindSampler(unit, sampler.get());
        } else if (textures.belong_to_host) {
          filters.borrow(unit);
        }
        ++unit;
      }
    }
  }

  void bind_output(const plan::Pass& pass) {
    if (!dispatch_state_) {
      dispatch_state_.emplace();
      // This orders our stores after earlier shaders' use of the same memory.
      glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | GL_SHADER_IMAGE_ACCESS_BARRIER_BIT);
    }
    const auto bind_image = [](GLuint texture, int level, GLenum format) {
      glBindImageTexture(destination_binding, texture, level, GL_FALSE, 0, GL_WRITE_ONLY, format);
    };
    const plan::Store store = pass.program.store;
    if (store == plan::Store::planes) {
      bind_plane_buffers();
    } else if (const BufferRange& range = target_.host_buffer; store == plan::Store::buffer && range.name != 0) {
      glBindBufferRange(GL_SHADER_STORAGE_BUFFER, destination_binding, range.name, static_cast<GLintptr>(range.offset),
                        static_cast<GLsizeiptr>(range.size));
    } else if (store == plan::Store::buffer) {
      glBindBufferBase(GL_SHADER_STORAGE_BUFFER, destination_binding, target_.result.handle.get());
    } else if (pass.output.kind == Holder::work) {
      bind_image(work_image(pass.output).texture.get(), 0, work_image(pass.output).format);
    } else {
      const TargetTexture& texture = target_.textures[to_size(pass.output.image)];
      bind_image(texture.name, texture.level, store == plan::Store::words ? GL_R32UI : texture.format.internal);
    }
  }

  void bind_regions() {
    if (!regions_state_) regions_state_.emplace(regions_binding);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, regions_binding, target_.regions.handle.get());
  }

  void bind_plane_buffers() {
    if (!plane_buffers_state_) plane_buffers_state_.emplace();
    for (GLuint plane = 0; plane < max_planes; ++plane) {
      const BufferRange& range = target_.plane_buffers[plane < target_.plane_buffers.size() ? plane : 0];
      glBindBufferRange(GL_SHADER_STORAGE_BUFFER, plane, range.name, 0, static_cast<GLsizeiptr>(range.size));
    }
  }

  /// Binds the output's framebuffer.
  const PlainRaster& raster_for(const plan::Resource& output) {
    if (!raster_) raster_.emplace(context_, converter_.vertex_array.get());
    const bool is_work = output.kind == Holder::work;
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, is_work ? work_image(output).framebuffer.get() : target_.framebuffer);
    return *raster_;
  }

  void copy(const plan::Pass& pass) const {
    const SavedTransfer saved(context_);
    const TargetTexture& texture = target_.textures[to_size(pass.output.image)];
    const Rect& area = pass.area;
    glMemoryBarrier(GL_PIXEL_BUFFER_BARRIER_BIT);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, target_.result.handle.get());
    glBindTexture(GL_TEXTURE_2D, texture.name);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, pass.copied.pitch);
    glTexSubImage2D(GL_TEXTURE_2D, texture.level, area.x, area.y, area.width, area.height, texture.format.format,
                    texture.format.type,
                    reinterpret_cast<const void*>(pass.copied.offset));  // NOLINT(performance-no-int-to-ptr)
  }

  const ConverterState& converter_;
  const Context& context_;
  const Prepared& work_;
  const Inputs& frames_;
  const Output& target_;
  std::optional<SavedProgram> program_state_;
  std::optional<SavedDispatch> dispatch_state_;
  std::optional<SavedStorageBuffer> regions_state_;
  std::optional<SavedPlaneBuffers> plane_buffers_state_;
  std::optional<PlainRaster> raster_;
};

}  // namespace

Prepared prepare(ConverterState& converter, const plan::Plan& plan, const picture::WorkSources<WorkImages>& work) {
  const Context& context = *converter.context;
  Prepared prepared{plan};
  const auto make = [&](const plan::WorkImages& wanted) { return make_work_images(context, wanted); };
  prepared.work = {prepared.plan, work, context.max_texture_side, make};
  for (const plan::Pass& pass : prepared.plan.passes) {
    const bool has_shader = pass.program.about().has_shader();
    prepared.pipelines.push_back(has_shader ? &converter.pipeline_for(pass.program) : nullptr);
  }
  for (const plan::Program& spare : plan.spares) converter.pipeline_for(spare);
  return prepared;
}

Prepared prepare(ConverterState& converter, const plan::Plan& plan, TargetState& target) {
  Buffer& buffer = target.output.result;
  if (buffer.size < plan.buffer_bytes)
    buffer =
        make_buffer(*target.context, plan.buffer_bytes, BufferUse::working, "the buffer that is copied to the target");
  return prepare(converter, plan, {*target.work});
}

Prepared prepare(ConverterState& converter, const Frames& frames, TargetState& target, const Options& options,
                 Point position) {
  if (target.context != converter.context) refuse("the target belongs to another converter");
  const plan::Source& source = frames.current().source;
  const plan::Device device = converter.context->planned();
  const bool is_better_drawn = target.drawn_destination && plan::is_faster_drawn(source, options, device);
  const plan::Destination& destination = is_better_drawn ? *target.drawn_destination : target.destination;
  return prepare(converter, plan::make_plan(source, destination, position, options, device, frames.earlier_count()),
                 target);
}

void run(const ConverterState& converter, const Prepared& work, const Inputs& frames, const Output& output) {
  Runner runner(converter, work, frames, output);
  for (std::size_t i = 0; i < work.plan.passes.size(); ++i) runner.run(work.plan.passes[i], work.pipelines[i]);
  work.work.note_filled();
}

void convert(const ConverterState& converter, const Prepared& work, const Frames& frames, const TargetState& target,
             GLbitfield barriers) {
  run(converter, work, frames.inputs(), target.output);
  const bool was_drawn = work.plan.passes.back().program.is_drawn();
  if (!was_drawn && barriers != 0) glMemoryBarrier(barriers);
}

}  // namespace yuvgpu::gl
