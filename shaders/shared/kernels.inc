// What can run a pass. This list is the only definition, for C++ (plan::Kernel) and for the build. A row has:
//
// - the name, and the main file, whose ending tells the stage
// - the filter of its sampler
// - the fetch layers and the store layers that it is compiled with for Vulkan; `rgb` stands for all that hold a result
// - the groups of constants.inc that it reads
KERNEL(blocks, "blocks.comp", nearest, "packed plain buffer", "rgb codes32", components | memory | chroma | strips | stores | scaling | colour | rgb)
KERNEL(pixels, "pixels.comp", nearest, "packed plain buffer work", "rgb codes32", components | memory | chroma | stores | scaling | colour | rgb)
KERNEL(stretch, "stretch.comp", nearest, "work", "rgb", components | stores | scaling | colour | rgb)
KERNEL(resample, "resample.comp", nearest, "packed plain buffer work", "rgb codes32", components | memory | chroma | stores | scaling | resampling | colour | rgb)
KERNEL(filter, "filtered.comp", linear, "plain", "rgb", components | stores | display | colour | rgb)
KERNEL(deinterlace, "deinterlace.comp", nearest, "packed plain buffer", "words codes16 codes32", components | memory | chroma | fields)
KERNEL(to_yuv, "to_yuv.comp", nearest, "plain", "planes", components | memory | chroma | strips | stores | rgb)
KERNEL(tensor_rows, "tensor_rows.comp", nearest, "packed plain buffer", "codes32", components | memory | chroma | scaling | resampling | colour | rgb)
KERNEL(tensor, "tensor.comp", nearest, "packed plain buffer work", "buffer", components | memory | chroma | stores | scaling | resampling | colour | rgb | elements)
KERNEL(draw, "draw.frag", nearest, "packed plain buffer work", "image_unformatted", components | memory | chroma | scaling | colour | rgb)
KERNEL(draw_resampled, "resample.frag", nearest, "packed plain buffer work", "image_unformatted", components | memory | chroma | scaling | resampling | colour | rgb)
KERNEL(draw_filtered, "filtered.frag", linear, "plain", "image_unformatted", components | display | colour | rgb)
KERNEL(draw_interpolated, "interpolated.frag", nearest, "packed plain buffer", "image_unformatted", components | memory | display | colour | rgb)
KERNEL(draw_whole, "whole.frag", linear, "whole_yuv", "image_unformatted", components | display | colour | rgb)
KERNEL(copy_whole, "copy_whole.comp", linear, "whole_yuv", "codes16 image_rgba8", components | stores | rgb)
KERNEL(draw_copy_whole, "copy_whole.frag", linear, "", "", components | colour | rgb)
KERNEL(fill, "fill.frag", nearest, "plain", "image_unformatted", rgb)
KERNEL(draw_deinterlace, "deinterlace.frag", nearest, "", "", components | memory | chroma | fields)

// These have no shader. The API copies a buffer into an image, or fills an area with one colour.
KERNEL(copy, "", nearest, "", "", none)
KERNEL(clear, "", nearest, "", "", none)
