#pragma once

#include <span>

#include "reference/picture.hpp"

namespace yuvgpu::reference {

/// The frame's samples with the rows of one field filled in, or unchanged if the options ask for no deinterlacing.
/// `earlier` are the frames before it, the newest first. The options are resolved.
Samples deinterlace(const Samples& frame, std::span<const Samples* const> earlier, const Options& options);

/// The same from frames, with options that need not be resolved. Throws if an earlier frame is of another kind.
Samples read_samples(const Frame& frame, const Options& options, std::span<const Frame> earlier = {});

}  // namespace yuvgpu::reference
