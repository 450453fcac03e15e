#pragma once

#include <optional>
#include <yuvgpu/dmabuf.hpp>

#include "dmabuf/import_chain.hpp"
#include "dmabuf/mapping.hpp"
#include "picture/picture.hpp"
#include "plan/plan.hpp"

namespace yuvgpu::picture {

/// Which call of a converter made some planes.
enum class Origin { made, wrapped, imported };

/// The part of a backend's Planes that is the same in every API, with the rules for their use.
struct PlanesState : Planes {
  PlanesState(const plan::Source& planes, Origin from) : source(planes), origin(from) {}

  plan::Source source;
  Origin origin;
  /// Whether they hold a frame: uploaded, acquired, or the host's.
  bool ready = origin == Origin::wrapped;
  ImportStatus import{};
  std::optional<MappedDmabuf> mapped{};  ///< For ImportMode::copy.
  std::uint64_t bytes_copied = 0;

  [[nodiscard]] bool accepts(const FrameLayout& layout) const override {
    return origin == Origin::made && source.accepts(layout);
  }

  void require(Origin needed, const char* call) const {
    constexpr std::array makers{"make_planes", "wrap_planes", "import_planes"};
    if (origin != needed) {
      refuse("{}() is for planes from {}(), and these are from {}()", call, makers[to_size(needed)],
             makers[to_size(origin)]);
    }
  }

  void require_ready() const {
    if (!ready) refuse("the planes hold no frame: call {}() first", origin == Origin::made ? "upload" : "acquire");
  }

  void require_host_sampled(int plane, const char* call) const {
    if (origin == Origin::wrapped)
      refuse("{}() is not for planes from wrap_planes(), whose textures are the host's", call);
    if (!source.can_be_sampled()) {
      refuse("{}() needs ordinary textures: set host_sampled when the planes are {}", call,
             origin == Origin::made ? "made" : "imported");
    }
    check_index(plane, source.plane_count(), "plane");
  }

  [[nodiscard]] Sampling sampling(const Options& options) const {
    if (origin != Origin::wrapped) require_host_sampled(0, "sampling");
    return plan::sampling_of(source, options);
  }
};

/// A frame's planes, and after them those of the earlier frames that the deinterlacer reads.
template <class State>
class Frames {
 public:
  /// state_of(Public) gives the State of the backend's public class, once it has checked whose it is.
  template <class Public, class StateOf>
  Frames(const Public& planes, std::span<const Public* const> earlier, const Options& options, StateOf state_of) {
    states_.push_back(&state_of(planes));
    for (const Public* older : earlier.first(std::min(earlier.size(), to_size(earlier_frames_wanted(options))))) {
      if (older == nullptr) refuse("the planes of an earlier frame are null; leave them out");
      current().source.check_like(states_.push_back(&state_of(*older))->source);
    }
  }

  explicit Frames(const Picture& picture) {
    for (const std::shared_ptr<Planes>& planes : picture.frames)
      states_.push_back(static_cast<const State*>(planes.get()));
  }

  [[nodiscard]] const State& current() const { return *states_[0]; }
  [[nodiscard]] int earlier_count() const { return static_cast<int>(states_.size()) - 1; }

  /// What the backend binds for each frame, the newest first.
  [[nodiscard]] auto inputs() const {
    FixedList<decltype(current().as_input()), plan::max_inputs> inputs;
    for (const State* state : states_) inputs.push_back(state->as_input());
    return inputs;
  }

  void require_ready() const {
    for (const State* state : states_) state->require_ready();
  }

 private:
  FixedList<const State*, most_earlier_frames + 1> states_;
};

/// Throws unless planes over a frame's own memory are what the options ask for.
inline void check_import(const plan::Source& source, const ImportOptions& options) {
  if (options.host_sampled && !source.can_be_sampled())
    fail(ErrorCode::unsupported,
         "the textures would be tiled, bottom-up, external or of single channels, which sample.glsl cannot read");
}

/// Gives import_as(plan::TexelSize) for the largest texels that the driver takes. If it takes none, this throws what
/// it said of the largest.
template <class ImportAs>
auto with_largest_texels(std::uint64_t modifier, ImportAs import_as) {
  try {
    return import_as(plan::TexelSize::group);
  } catch (const Error& error) {
    // A driver's own tiling depends on the size of a texel.
    if (error.code() != ErrorCode::unsupported || modifier != linear_modifier) throw;
    for (const plan::TexelSize smaller : {plan::TexelSize::sample, plan::TexelSize::byte}) {
      try {
        return import_as(smaller);
      } catch (const Error& again) {
        if (again.code() != ErrorCode::unsupported) throw;
      }
    }
    throw;
  }
}

/// For a converter's import_planes(), whose planes hold their own copy where nothing better works. The backend
/// supplies in_place(mode) for the DMA-BUF modes, and make_planes(PlanesOptions) for a copy.
template <class State, class InPlace, class MakePlanes>
State import_planes(const DmabufFrame& frame, const ImportOptions& options, InPlace in_place, MakePlanes make_planes) {
  std::optional<State> state;
  const ImportStatus status = import_by_best_mode(frame, options, [&](ImportMode mode) {
    if (mode == ImportMode::copy) {
      state.emplace(make_planes(PlanesOptions{options.host_sampled})).mapped.emplace(frame);
    } else {
      state.emplace(in_place(mode));
    }
  });
  state->origin = Origin::imported;
  state->import = status;
  return std::move(*state);
}

/// For a fence that the GPU cannot be made to wait for. Converters never wait on the CPU.
inline void require_signalled(int fence, const char* why) {
  if (!fence_signalled(fence, 0))
    fail(ErrorCode::unsupported, "the fence has not signalled, and {}: poll it first", why);
}

}  // namespace yuvgpu::picture
