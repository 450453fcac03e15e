// Every option that describes a frame or says what to make of it. Each row gives a flag to the programs, and a keyword to
// Python. src/settings reads them. After a change, run scripts/python-keywords.
//
// OPTION(name, type, default, the group of flags that it is in, the Python functions that take it, help)
//
// An option has no default here if it follows from the source, or differs between its users.

OPTION(format, FormatName(), unset, format, in_bytes | to_yuv | camera | identify,
       "A name or fourcc of V4L2, FFmpeg, GStreamer or DRM, with v4l2:, ffmpeg:, gst: or drm: before it to say whose")
OPTION(size, Sides(), unset, format, in_bytes | to_yuv | camera | identify,
       "The visible picture, in pixels, or a name such as cif, vga or 1080p")
OPTION(stride, Strides(), unset, padding, in_bytes | to_yuv, "Bytes from one row to the next, for each plane in stored order")
OPTION(stored_height, count("N", 1, max_side), unset, padding, in_bytes | to_yuv,
       "Rows in the file, as when 1080 are stored as 1088")

OPTION(offset, count("BYTES", 0, most_bytes), 0, selection, selecting, "A header to skip at the start of each file")
OPTION(frame_header, count("BYTES", 0, most_bytes / 2), 0, selection, selecting, "A header to skip before every frame")
OPTION(frame_bytes, count("BYTES", 1, most_bytes), unset, selection, selecting,
       "From the start of one frame to the next, header and padding included")
OPTION(start, count("N", 0, most_bytes), 0, selection, selecting, "The first frame, counting from 0")
OPTION(frames, count("N", 1, most_bytes), unset, selection, selecting | camera, "At most this many frames")

OPTION(matrix, Choice<Matrix>(), unset, encoding, described | to_yuv,
       "The encoding; auto is bt709 above 576 rows and bt601 up to there")
OPTION(range, Choice<Range>(), unset, encoding, described | to_yuv, "The range of the codes")
OPTION(siting, Choice<Siting>(), unset, encoding, described | to_yuv, "Where chroma lies in its block")

OPTION(filter, Choice<Filter>(), Filter::bilinear, colour, coded | to_yuv, "How chroma is reconstructed")
OPTION(field, Choice<Field>(), unset, colour, described, "How the fields of an interlaced frame are stored")
OPTION(brightness, Number(), 0, colour, coded | shown, "Add this to luma, which runs from 0 to 1")
OPTION(contrast, Number(), 1, colour, coded | shown, "Multiply luma's distance from mid-grey by this")
OPTION(saturation, Number(), 1, colour, coded | shown, "Multiply chroma by this; 0 gives grey")
OPTION(opacity, Number(), 1, colour, coded | shown, "Multiply alpha by this, from 0 to 1")

OPTION(crop, WholeRectangle(), unset, geometry, coded, "First, keep this rectangle")
OPTION(rotate, Choice<Rotation>(), unset, geometry, described, "Then turn clockwise, in place of what the source says")
OPTION(flip, Choice<Flip>(), Flip::none, geometry, described | to_yuv, "Then mirror the turned picture")
OPTION(region, Rectangle(), unset, geometry, coded | shown,
       "Then take this part for scaling; it may have fractions, and reach outside the picture")
OPTION(scale, Sides(), unset, geometry, coded | shown | tensor, "Last, scale to this size")
OPTION(scaler, Choice<Scaler>(), Scaler::bilinear, geometry, coded | shown | tensor, "How the picture is scaled")
OPTION(antialias, Switch(), true, geometry, coded | tensor, "Widen the scaler's filter where the picture shrinks")
OPTION(weigh_by_alpha, Switch(), false, geometry, coded,
       "Weight colour by alpha while scaling, so that hidden colour leaves no fringe")
OPTION(quality, Choice<Quality>(), unset, geometry, coded | shown,
       "display lets the texture unit filter, which is faster and less exact")

OPTION(primaries, Choice<Primaries>(), unset, source_light, described, "The source's primaries")
OPTION(transfer, Choice<Transfer>(), unset, source_light, described, "The source's transfer curve")
OPTION(peak, Amount{"NITS"}, unset, source_light, described, "The brightest white of an HDR source, from 203 to 10000")

OPTION(to_primaries, Choice<Primaries>(), unset, light, coded | shown,
       "Convert to these primaries; alone, it implies sRGB's curve")
OPTION(to_transfer, Choice<Transfer>(), unset, light, coded | shown,
       "Convert to this curve, which cannot be hlg; alone, it implies bt709 primaries")
OPTION(tone_map, Choice<ToneMap>(), ToneMap::bt2390, light, coded, "How HDR highlights are fitted into SDR")
OPTION(dither, Switch(), false, light, coded | shown, "Hide banding in an 8-bit result")
OPTION(as_coded, Switch(), false, light, coded,
       "Do not turn an image file upright, or convert its colours, unless another option asks")

OPTION(deinterlace, Choice<Deinterlace>(), unset, fields, convert | camera | shown | tensor,
       "Fill in the rows that each field lacks")
OPTION(field_order, Choice<FieldOrder>(), unset, fields, described & ~assert_matches, "Which field is the earlier one")
OPTION(field_rate, Switch(), false, none, convert | camera, "Make a picture of each field, instead of each frame")

OPTION(fit, Choice<Fit>(), unset, none, shown | tensor, "How the picture is fitted to a size of another shape")
OPTION(background, Colour(), unset, none, shown, "The colour of the bars, with red, green, blue and alpha from 0 to 1")
OPTION(mirror, Switch(), false, none, shown, "Swap left and right of the upright picture")
OPTION(second_field, Switch(), false, none, render, "Show the later field of an interlaced frame")
OPTION(blend, Choice<Blend>(), Blend::replace, none, shown, "over weights colour by alpha while it is scaled")
OPTION(clip, WholeRectangle(), unset, none, shown, "Leave all outside this rectangle of the result transparent black")
OPTION(screen_rotation, Choice<Rotation>(), Rotation::none, none, shown, "Turn what is shown clockwise")

OPTION(preset, Choice<TensorPreset>(), unset, tensor, tensor, "A model's usual options, which the others override")
OPTION(layout, Choice<TensorLayout>(), TensorLayout::nchw, tensor, tensor, "The order of the axes")
OPTION(channels, Choice<TensorChannels>(), TensorChannels::rgb, tensor, tensor, "The channels, in their order")
OPTION(dtype, Choice<TensorType>(), TensorType::float32, tensor, tensor, "The type of the elements")
OPTION(mean, ForChannels(), unset, tensor, tensor, "Subtract this from each value, which runs from 0 to 1")
OPTION(std, ForChannels(), unset, tensor, tensor, "Then divide by this")
OPTION(fill, integer(0, 255), unset, tensor, tensor, "The 8-bit code of the bars, and of what lies outside the picture")
OPTION(quant_scale, Number(), unset, tensor, tensor, "The value of one step of an integer, which is 1/255 unless given")
OPTION(zero_point, integer(-128, 255), unset, tensor, tensor,
       "The integer that stands for 0, which is 0 for uint8 and -128 for int8 unless given")
OPTION(short_side, integer(0, max_side), unset, tensor, tensor,
       "In place of fitting, scale the short side to this many pixels, and cut the tensor from the middle")
OPTION(use_pixel_aspect, Switch(), false, tensor, tensor, "Go by the shape that a player shows, where pixels are not square")

OPTION(allow, WordList{allow_words}, unset, gate, assert_matches,
       "Any of filter, siting and scaler, with commas. The comparison is with the best such variant")
OPTION(min_psnr, Amount{"DB"}, unset, gate, assert_matches, "Pass by each frame's PSNR, in place of its largest error")
OPTION(percentile, Amount{"P"}, unset, gate, assert_matches,
       "Pass if this percentage of each frame's samples is within the tolerance, in place of all")
OPTION(locate, Switch(), false, gate, assert_matches, "Find the video inside a larger picture, scaled or not")

OPTION(to, Choice<RgbFormat>(), RgbFormat::rgba8, none, coded | shown, "The RGB format; 16-bit raw frames are little-endian")
OPTION(from, Choice<RgbFormat>(), unset, none, to_yuv, "The format of raw RGB input")

OPTION(fps, Amount{"RATE"}, unset, none, camera, "The camera's nearest rate is taken")
OPTION(skip, count("N", 0, 1000000), 0, none, camera, "Frames to discard first")
OPTION(import, options::Word{import_words}, 0, none, 0, "How a camera's frames reach the GPU; a named way never falls back")

OPTION(backend, Choice<Backend>(), Backend::automatic, device, converter,
       "auto takes a real GPU, or else simd, the fast CPU path; cpu is the slow reference. A named one never falls back")
OPTION(stage, Choice<Stage>(), Stage::automatic, device, converter, "The kind of shader; fragment is for gl and gles")
OPTION(device, DeviceName(), unset, device, converter, "A device of the backend, as `yuvgpu devices` lists them")
OPTION(threads, ThreadCount{most_threads}, unset, none, converter,
       "How many threads the simd backend uses, up to 256, or all for one on each core")

OPTION(quiet, Switch(), false, none, coded | to_yuv | identify | read | read_frames, "Print nothing but errors")
