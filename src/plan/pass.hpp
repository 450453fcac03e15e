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
/// Keeps the pass from blending in chroma from outside `visible`, once it has been told to read the frame.
void hide_padding(Pass& pass, const Rect& visible);

/// Makes the pass read the RGB that an earlier one has written.
void read_result_of(Pass& pass, const Pass& earlier);

void write_to(Pass& pass, const Destination& destination, Point position, Turn turn);

/// Whether the block kernel can run this pass, once it has been told what it reads.
bool suits_blocks(const Pass& pass, const Source& source);

bool suits_stretch(const Pass& pass);

// One of these comes last.
void use_stretch(Pass& pass, const KernelSettings& settings);
void use_blocks(Pass& pass, const Source& source, const KernelSettings& settings);
void use_pixels(Pass& pass);
void use_draw(Pass& pass);
void use_deinterlace(Pass& pass, bool drawn);

/// Fills part of one of the target's images from the plan's buffer.
Pass copy_pass(const BufferRows& rows, int image, const Rect& area);

Encoding encoding_of(RgbFormat format);

}  // namespace yuvgpu::plan
