#pragma once

#include "plan/plan.hpp"

// The steps that set up one pass, in the order in which they are taken.
namespace yuvgpu::plan {

/// Any rotation and flip is a transposition followed by mirrors.
struct Turn {
  bool transpose = false;
  bool mirror_x = false;
  bool mirror_y = false;

  [[nodiscard]] Size turned(Size size) const { return transpose ? Size{size.height, size.width} : size; }
};

/// A pass that makes `scaled` pixels of the part `crop` of its source.
Pass start_pass(const Rect& crop, Size scaled, const Traits& traits);

/// The options are resolved.
void read_frame(Pass& pass, const Source& source, const Options& options);

/// A pass that has been started and told to read the frame, and that blends in no chroma from its padding.
Pass frame_pass(const Source& source, const Options& options, const Rect& crop, Size scaled, const Traits& traits);

/// A pass that has been started and told to read the RGB that an earlier one has written.
Pass pass_after(const Pass& earlier, Size scaled, const Traits& traits);

void write_to(Pass& pass, const Destination& destination, Point position, Turn turn);

/// Makes the pass write the first pixels of this image, which is added to the plan as one of its groups.
void write_to_work(Pass& pass, Plan& plan, int group, const WorkImage& image);

/// Where some pixels of a pass's result, counted before it is turned, lie in its output.
Rect place_of(const Pass& pass, const Rect& pixels);

/// Whether each four pixels of a row of this width are one aligned run of the destination's buffer.
bool can_store_fours(const Pass& pass, int width);

/// Whether the block kernel can run this pass, once it has been told what it reads.
bool suits_blocks(const Pass& pass, const Source& source);

// One of these comes last.
/// The fastest kernel that is exact, for a pass that scales by the triangle filter or not at all.
void use_exact_kernel(Pass& pass, const Source& source, bool drawn, const KernelSettings& settings);
/// The general kernel, or with `share` one whose invocations each make that many pixels.
void use_pixels(Pass& pass, Size share = {1, 1});
void use_deinterlace(Pass& pass, bool drawn);

/// Gives a compute pass enough workgroups of this size for these invocations.
void cover(Pass& pass, Size invocations, Size group);

/// Fills part of one of the target's images from the plan's buffer.
Pass copy_pass(const BufferRows& rows, int image, const Rect& area);

Encoding encoding_of(RgbFormat format);

}  // namespace yuvgpu::plan
