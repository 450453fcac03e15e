"""The keywords of each function, for type checkers and editors. scripts/python-keywords makes this from the table of options."""

from typing import Literal, TypedDict

from ._typing import ElementType, Number, Numbers, Whole, Wholes

MatrixName = Literal["auto", "bt601", "bt709", "bt2020", "bt2020-cl", "smpte240m", "xv601", "xv709", "chroma-derived", "ycgco", "rgb"] | str
RangeName = Literal["limited", "full"] | str
SitingName = Literal["center", "left", "top-left", "top", "bottom-left", "bottom"] | str
FilterName = Literal["bilinear", "nearest", "bicubic"] | str
FieldName = Literal["none", "woven", "seq-tb", "seq-bt"] | str
FlipName = Literal["none", "h", "v"] | str
ScalerName = Literal["bilinear", "nearest", "bicubic", "lanczos"] | str
QualityName = Literal["exact", "display"] | str
PrimariesName = Literal["bt709", "bt601-625", "bt601-525", "bt2020", "display-p3", "dci-p3"] | str
TransferName = Literal["bt709", "srgb", "pq", "hlg", "linear", "bt709-scene"] | str
ToPrimariesName = Literal["bt709", "bt601-625", "bt601-525", "bt2020", "display-p3", "dci-p3"] | str
ToTransferName = Literal["bt709", "srgb", "pq", "hlg", "linear", "bt709-scene"] | str
ToneMapName = Literal["bt2390", "clip"] | str
DeinterlaceName = Literal["off", "bob", "adaptive"] | str
FieldOrderName = Literal["top", "bottom"] | str
FitName = Literal["contain", "cover", "stretch"] | str
BlendName = Literal["replace", "over"] | str
PresetName = Literal["yolo", "imagenet"] | str
LayoutName = Literal["nchw", "nhwc"] | str
ChannelsName = Literal["rgb", "bgr", "grey"] | str
DtypeName = Literal["float32", "float16", "uint8", "int8"] | str
ToName = Literal["rgba8", "bgra8", "rgb8", "rgba16", "rgba16f", "bgr8", "grey8"] | str
FromName = Literal["rgba8", "bgra8", "rgb8", "rgba16", "rgba16f", "bgr8", "grey8"] | str
BackendName = Literal["auto", "vulkan", "gl", "gles", "cpu", "simd"] | str
StageName = Literal["auto", "compute", "fragment"] | str


class ConvertKeywords(TypedDict, total=False):
    format: str | None
    """A name or fourcc of V4L2, FFmpeg, GStreamer or DRM, with v4l2:, ffmpeg:, gst: or drm: before it to say whose."""
    size: Wholes | str | None
    """The visible picture, in pixels, or a name such as cif, vga or 1080p."""
    stride: Whole | Wholes | str | None
    """Bytes from one row to the next, for each plane in stored order."""
    stored_height: Whole | None
    """Rows in the file, as when 1080 are stored as 1088."""
    offset: Whole | None
    """A header to skip at the start of each file. The default is 0."""
    frame_header: Whole | None
    """A header to skip before every frame. The default is 0."""
    frame_bytes: Whole | None
    """From the start of one frame to the next, header and padding included."""
    start: Whole | None
    """The first frame, counting from 0. The default is 0."""
    frames: Whole | None
    """At most this many frames."""
    matrix: MatrixName | None
    """The encoding; auto is bt709 above 576 rows and bt601 up to there."""
    range: RangeName | None
    """The range of the codes."""
    siting: SitingName | None
    """Where chroma lies in its block."""
    filter: FilterName | None
    """How chroma is reconstructed. The default is bilinear."""
    field: FieldName | None
    """How the fields of an interlaced frame are stored."""
    brightness: Number | None
    """Add this to luma, which runs from 0 to 1. The default is 0."""
    contrast: Number | None
    """Multiply luma's distance from mid-grey by this. The default is 1."""
    saturation: Number | None
    """Multiply chroma by this; 0 gives grey. The default is 1."""
    opacity: Number | None
    """Multiply alpha by this, from 0 to 1. The default is 1."""
    crop: Wholes | str | None
    """First, keep this rectangle."""
    rotate: Whole | str | None
    """Then turn clockwise, in place of what the source says."""
    flip: FlipName | None
    """Then mirror the turned picture. The default is none."""
    region: Numbers | str | None
    """Then take this part for scaling; it may have fractions, and reach outside the picture."""
    scale: Wholes | str | None
    """Last, scale to this size."""
    scaler: ScalerName | None
    """How the picture is scaled. The default is bilinear."""
    antialias: bool | None
    """Widen the scaler's filter where the picture shrinks. The default is True."""
    weigh_by_alpha: bool | None
    """Weight colour by alpha while scaling, so that hidden colour leaves no fringe. The default is False."""
    quality: QualityName | None
    """display lets the texture unit filter, which is faster and less exact."""
    primaries: PrimariesName | None
    """The source's primaries."""
    transfer: TransferName | None
    """The source's transfer curve."""
    peak: Number | None
    """The brightest white of an HDR source, from 203 to 10000."""
    to_primaries: ToPrimariesName | None
    """Convert to these primaries; alone, it implies sRGB's curve."""
    to_transfer: ToTransferName | None
    """Convert to this curve, which cannot be hlg; alone, it implies bt709 primaries."""
    tone_map: ToneMapName | None
    """How HDR highlights are fitted into SDR. The default is bt2390."""
    dither: bool | None
    """Hide banding in an 8-bit result. The default is False."""
    as_coded: bool | None
    """Do not turn an image file upright, or convert its colours, unless another option asks. The default is False."""
    deinterlace: DeinterlaceName | None
    """Fill in the rows that each field lacks."""
    field_order: FieldOrderName | None
    """Which field is the earlier one."""
    field_rate: bool | None
    """Make a picture of each field, instead of each frame. The default is False."""
    to: ToName | None
    """The RGB format; 16-bit raw frames are little-endian. The default is rgba8."""
    quiet: bool | None
    """Print nothing but errors. The default is False."""


class RenderKeywords(TypedDict, total=False):
    format: str | None
    """A name or fourcc of V4L2, FFmpeg, GStreamer or DRM, with v4l2:, ffmpeg:, gst: or drm: before it to say whose."""
    size: Wholes | str | None
    """The visible picture, in pixels, or a name such as cif, vga or 1080p."""
    stride: Whole | Wholes | str | None
    """Bytes from one row to the next, for each plane in stored order."""
    stored_height: Whole | None
    """Rows in the file, as when 1080 are stored as 1088."""
    matrix: MatrixName | None
    """The encoding; auto is bt709 above 576 rows and bt601 up to there."""
    range: RangeName | None
    """The range of the codes."""
    siting: SitingName | None
    """Where chroma lies in its block."""
    field: FieldName | None
    """How the fields of an interlaced frame are stored."""
    brightness: Number | None
    """Add this to luma, which runs from 0 to 1. The default is 0."""
    contrast: Number | None
    """Multiply luma's distance from mid-grey by this. The default is 1."""
    saturation: Number | None
    """Multiply chroma by this; 0 gives grey. The default is 1."""
    opacity: Number | None
    """Multiply alpha by this, from 0 to 1. The default is 1."""
    rotate: Whole | str | None
    """Then turn clockwise, in place of what the source says."""
    flip: FlipName | None
    """Then mirror the turned picture. The default is none."""
    region: Numbers | str | None
    """Then take this part for scaling; it may have fractions, and reach outside the picture."""
    scale: Wholes | str | None
    """Last, scale to this size."""
    scaler: ScalerName | None
    """How the picture is scaled. The default is bilinear."""
    quality: QualityName | None
    """display lets the texture unit filter, which is faster and less exact."""
    primaries: PrimariesName | None
    """The source's primaries."""
    transfer: TransferName | None
    """The source's transfer curve."""
    peak: Number | None
    """The brightest white of an HDR source, from 203 to 10000."""
    to_primaries: ToPrimariesName | None
    """Convert to these primaries; alone, it implies sRGB's curve."""
    to_transfer: ToTransferName | None
    """Convert to this curve, which cannot be hlg; alone, it implies bt709 primaries."""
    dither: bool | None
    """Hide banding in an 8-bit result. The default is False."""
    deinterlace: DeinterlaceName | None
    """Fill in the rows that each field lacks."""
    field_order: FieldOrderName | None
    """Which field is the earlier one."""
    fit: FitName | None
    """How the picture is fitted to a size of another shape."""
    background: Numbers | str | None
    """The colour of the bars, with red, green, blue and alpha from 0 to 1."""
    mirror: bool | None
    """Swap left and right of the upright picture. The default is False."""
    second_field: bool | None
    """Show the later field of an interlaced frame. The default is False."""
    blend: BlendName | None
    """over weights colour by alpha while it is scaled. The default is replace."""
    clip: Wholes | str | None
    """Leave all outside this rectangle of the result transparent black."""
    screen_rotation: Whole | str | None
    """Turn what is shown clockwise. The default is 0."""
    to: ToName | None
    """The RGB format; 16-bit raw frames are little-endian. The default is rgba8."""


class TensorKeywords(TypedDict, total=False):
    format: str | None
    """A name or fourcc of V4L2, FFmpeg, GStreamer or DRM, with v4l2:, ffmpeg:, gst: or drm: before it to say whose."""
    size: Wholes | str | None
    """The visible picture, in pixels, or a name such as cif, vga or 1080p."""
    stride: Whole | Wholes | str | None
    """Bytes from one row to the next, for each plane in stored order."""
    stored_height: Whole | None
    """Rows in the file, as when 1080 are stored as 1088."""
    offset: Whole | None
    """A header to skip at the start of each file. The default is 0."""
    frame_header: Whole | None
    """A header to skip before every frame. The default is 0."""
    frame_bytes: Whole | None
    """From the start of one frame to the next, header and padding included."""
    start: Whole | None
    """The first frame, counting from 0. The default is 0."""
    frames: Whole | None
    """At most this many frames."""
    matrix: MatrixName | None
    """The encoding; auto is bt709 above 576 rows and bt601 up to there."""
    range: RangeName | None
    """The range of the codes."""
    siting: SitingName | None
    """Where chroma lies in its block."""
    field: FieldName | None
    """How the fields of an interlaced frame are stored."""
    rotate: Whole | str | None
    """Then turn clockwise, in place of what the source says."""
    flip: FlipName | None
    """Then mirror the turned picture. The default is none."""
    scale: Wholes | str | None
    """Last, scale to this size."""
    scaler: ScalerName | None
    """How the picture is scaled. The default is bilinear."""
    antialias: bool | None
    """Widen the scaler's filter where the picture shrinks. The default is True."""
    primaries: PrimariesName | None
    """The source's primaries."""
    transfer: TransferName | None
    """The source's transfer curve."""
    peak: Number | None
    """The brightest white of an HDR source, from 203 to 10000."""
    deinterlace: DeinterlaceName | None
    """Fill in the rows that each field lacks."""
    field_order: FieldOrderName | None
    """Which field is the earlier one."""
    fit: FitName | None
    """How the picture is fitted to a size of another shape."""
    preset: PresetName | None
    """A model's usual options, which the others override."""
    layout: LayoutName | None
    """The order of the axes. The default is nchw."""
    channels: ChannelsName | None
    """The channels, in their order. The default is rgb."""
    dtype: DtypeName | ElementType | None
    """The type of the elements. The default is float32."""
    mean: Number | Numbers | str | None
    """Subtract this from each value, which runs from 0 to 1."""
    std: Number | Numbers | str | None
    """Then divide by this."""
    fill: Whole | None
    """The 8-bit code of the bars, and of what lies outside the picture."""
    quant_scale: Number | None
    """The value of one step of an integer, which is 1/255 unless given."""
    zero_point: Whole | None
    """The integer that stands for 0, which is 0 for uint8 and -128 for int8 unless given."""
    short_side: Whole | None
    """In place of fitting, scale the short side to this many pixels, and cut the tensor from the middle."""
    use_pixel_aspect: bool | None
    """Go by the shape that a player shows, where pixels are not square. The default is False."""


class ToYuvKeywords(TypedDict, total=False):
    format: str | None
    """A name or fourcc of V4L2, FFmpeg, GStreamer or DRM, with v4l2:, ffmpeg:, gst: or drm: before it to say whose."""
    size: Wholes | str | None
    """The visible picture, in pixels, or a name such as cif, vga or 1080p."""
    stride: Whole | Wholes | str | None
    """Bytes from one row to the next, for each plane in stored order."""
    stored_height: Whole | None
    """Rows in the file, as when 1080 are stored as 1088."""
    matrix: MatrixName | None
    """The encoding; auto is bt709 above 576 rows and bt601 up to there."""
    range: RangeName | None
    """The range of the codes."""
    siting: SitingName | None
    """Where chroma lies in its block."""
    filter: FilterName | None
    """How chroma is reconstructed. The default is bilinear."""
    flip: FlipName | None
    """Then mirror the turned picture. The default is none."""
    from_: FromName | None
    """The format of raw RGB input."""
    quiet: bool | None
    """Print nothing but errors. The default is False."""


class AssertMatchesKeywords(TypedDict, total=False):
    format: str | None
    """A name or fourcc of V4L2, FFmpeg, GStreamer or DRM, with v4l2:, ffmpeg:, gst: or drm: before it to say whose."""
    size: Wholes | str | None
    """The visible picture, in pixels, or a name such as cif, vga or 1080p."""
    stride: Whole | Wholes | str | None
    """Bytes from one row to the next, for each plane in stored order."""
    stored_height: Whole | None
    """Rows in the file, as when 1080 are stored as 1088."""
    offset: Whole | None
    """A header to skip at the start of each file. The default is 0."""
    frame_header: Whole | None
    """A header to skip before every frame. The default is 0."""
    frame_bytes: Whole | None
    """From the start of one frame to the next, header and padding included."""
    start: Whole | None
    """The first frame, counting from 0. The default is 0."""
    frames: Whole | None
    """At most this many frames."""
    matrix: MatrixName | None
    """The encoding; auto is bt709 above 576 rows and bt601 up to there."""
    range: RangeName | None
    """The range of the codes."""
    siting: SitingName | None
    """Where chroma lies in its block."""
    filter: FilterName | None
    """How chroma is reconstructed. The default is bilinear."""
    field: FieldName | None
    """How the fields of an interlaced frame are stored."""
    brightness: Number | None
    """Add this to luma, which runs from 0 to 1. The default is 0."""
    contrast: Number | None
    """Multiply luma's distance from mid-grey by this. The default is 1."""
    saturation: Number | None
    """Multiply chroma by this; 0 gives grey. The default is 1."""
    opacity: Number | None
    """Multiply alpha by this, from 0 to 1. The default is 1."""
    crop: Wholes | str | None
    """First, keep this rectangle."""
    rotate: Whole | str | None
    """Then turn clockwise, in place of what the source says."""
    flip: FlipName | None
    """Then mirror the turned picture. The default is none."""
    region: Numbers | str | None
    """Then take this part for scaling; it may have fractions, and reach outside the picture."""
    scale: Wholes | str | None
    """Last, scale to this size."""
    scaler: ScalerName | None
    """How the picture is scaled. The default is bilinear."""
    antialias: bool | None
    """Widen the scaler's filter where the picture shrinks. The default is True."""
    weigh_by_alpha: bool | None
    """Weight colour by alpha while scaling, so that hidden colour leaves no fringe. The default is False."""
    quality: QualityName | None
    """display lets the texture unit filter, which is faster and less exact."""
    primaries: PrimariesName | None
    """The source's primaries."""
    transfer: TransferName | None
    """The source's transfer curve."""
    peak: Number | None
    """The brightest white of an HDR source, from 203 to 10000."""
    to_primaries: ToPrimariesName | None
    """Convert to these primaries; alone, it implies sRGB's curve."""
    to_transfer: ToTransferName | None
    """Convert to this curve, which cannot be hlg; alone, it implies bt709 primaries."""
    tone_map: ToneMapName | None
    """How HDR highlights are fitted into SDR. The default is bt2390."""
    dither: bool | None
    """Hide banding in an 8-bit result. The default is False."""
    as_coded: bool | None
    """Do not turn an image file upright, or convert its colours, unless another option asks. The default is False."""
    allow: list[str] | tuple[str, ...] | str | None
    """Any of filter, siting and scaler, with commas. The comparison is with the best such variant."""
    min_psnr: Number | None
    """Pass by each frame's PSNR, in place of its largest error."""
    percentile: Number | None
    """Pass if this percentage of each frame's samples is within the tolerance, in place of all."""
    locate: bool | None
    """Find the video inside a larger picture, scaled or not. The default is False."""
    to: ToName | None
    """The RGB format; 16-bit raw frames are little-endian. The default is rgba8."""
    quiet: bool | None
    """Print nothing but errors. The default is False."""


class IdentifyKeywords(TypedDict, total=False):
    format: str | None
    """A name or fourcc of V4L2, FFmpeg, GStreamer or DRM, with v4l2:, ffmpeg:, gst: or drm: before it to say whose."""
    size: Wholes | str | None
    """The visible picture, in pixels, or a name such as cif, vga or 1080p."""
    quiet: bool | None
    """Print nothing but errors. The default is False."""


class ReadKeywords(TypedDict, total=False):
    format: str | None
    """A name or fourcc of V4L2, FFmpeg, GStreamer or DRM, with v4l2:, ffmpeg:, gst: or drm: before it to say whose."""
    size: Wholes | str | None
    """The visible picture, in pixels, or a name such as cif, vga or 1080p."""
    stride: Whole | Wholes | str | None
    """Bytes from one row to the next, for each plane in stored order."""
    stored_height: Whole | None
    """Rows in the file, as when 1080 are stored as 1088."""
    offset: Whole | None
    """A header to skip at the start of each file. The default is 0."""
    frame_header: Whole | None
    """A header to skip before every frame. The default is 0."""
    frame_bytes: Whole | None
    """From the start of one frame to the next, header and padding included."""
    start: Whole | None
    """The first frame, counting from 0. The default is 0."""
    frames: Whole | None
    """At most this many frames."""
    matrix: MatrixName | None
    """The encoding; auto is bt709 above 576 rows and bt601 up to there."""
    range: RangeName | None
    """The range of the codes."""
    siting: SitingName | None
    """Where chroma lies in its block."""
    field: FieldName | None
    """How the fields of an interlaced frame are stored."""
    brightness: Number | None
    """Add this to luma, which runs from 0 to 1. The default is 0."""
    contrast: Number | None
    """Multiply luma's distance from mid-grey by this. The default is 1."""
    saturation: Number | None
    """Multiply chroma by this; 0 gives grey. The default is 1."""
    opacity: Number | None
    """Multiply alpha by this, from 0 to 1. The default is 1."""
    rotate: Whole | str | None
    """Then turn clockwise, in place of what the source says."""
    flip: FlipName | None
    """Then mirror the turned picture. The default is none."""
    region: Numbers | str | None
    """Then take this part for scaling; it may have fractions, and reach outside the picture."""
    scale: Wholes | str | None
    """Last, scale to this size."""
    scaler: ScalerName | None
    """How the picture is scaled. The default is bilinear."""
    quality: QualityName | None
    """display lets the texture unit filter, which is faster and less exact."""
    primaries: PrimariesName | None
    """The source's primaries."""
    transfer: TransferName | None
    """The source's transfer curve."""
    peak: Number | None
    """The brightest white of an HDR source, from 203 to 10000."""
    to_primaries: ToPrimariesName | None
    """Convert to these primaries; alone, it implies sRGB's curve."""
    to_transfer: ToTransferName | None
    """Convert to this curve, which cannot be hlg; alone, it implies bt709 primaries."""
    dither: bool | None
    """Hide banding in an 8-bit result. The default is False."""
    deinterlace: DeinterlaceName | None
    """Fill in the rows that each field lacks."""
    field_order: FieldOrderName | None
    """Which field is the earlier one."""
    fit: FitName | None
    """How the picture is fitted to a size of another shape."""
    background: Numbers | str | None
    """The colour of the bars, with red, green, blue and alpha from 0 to 1."""
    mirror: bool | None
    """Swap left and right of the upright picture. The default is False."""
    blend: BlendName | None
    """over weights colour by alpha while it is scaled. The default is replace."""
    clip: Wholes | str | None
    """Leave all outside this rectangle of the result transparent black."""
    screen_rotation: Whole | str | None
    """Turn what is shown clockwise. The default is 0."""
    to: ToName | None
    """The RGB format; 16-bit raw frames are little-endian. The default is rgba8."""
    quiet: bool | None
    """Print nothing but errors. The default is False."""


class ReadFramesKeywords(TypedDict, total=False):
    format: str | None
    """A name or fourcc of V4L2, FFmpeg, GStreamer or DRM, with v4l2:, ffmpeg:, gst: or drm: before it to say whose."""
    size: Wholes | str | None
    """The visible picture, in pixels, or a name such as cif, vga or 1080p."""
    stride: Whole | Wholes | str | None
    """Bytes from one row to the next, for each plane in stored order."""
    stored_height: Whole | None
    """Rows in the file, as when 1080 are stored as 1088."""
    offset: Whole | None
    """A header to skip at the start of each file. The default is 0."""
    frame_header: Whole | None
    """A header to skip before every frame. The default is 0."""
    frame_bytes: Whole | None
    """From the start of one frame to the next, header and padding included."""
    start: Whole | None
    """The first frame, counting from 0. The default is 0."""
    frames: Whole | None
    """At most this many frames."""
    matrix: MatrixName | None
    """The encoding; auto is bt709 above 576 rows and bt601 up to there."""
    range: RangeName | None
    """The range of the codes."""
    siting: SitingName | None
    """Where chroma lies in its block."""
    field: FieldName | None
    """How the fields of an interlaced frame are stored."""
    rotate: Whole | str | None
    """Then turn clockwise, in place of what the source says."""
    flip: FlipName | None
    """Then mirror the turned picture. The default is none."""
    primaries: PrimariesName | None
    """The source's primaries."""
    transfer: TransferName | None
    """The source's transfer curve."""
    peak: Number | None
    """The brightest white of an HDR source, from 203 to 10000."""
    field_order: FieldOrderName | None
    """Which field is the earlier one."""
    quiet: bool | None
    """Print nothing but errors. The default is False."""


class CameraKeywords(TypedDict, total=False):
    format: str | None
    """A name or fourcc of V4L2, FFmpeg, GStreamer or DRM, with v4l2:, ffmpeg:, gst: or drm: before it to say whose."""
    size: Wholes | str | None
    """The visible picture, in pixels, or a name such as cif, vga or 1080p."""
    frames: Whole | None
    """At most this many frames."""
    matrix: MatrixName | None
    """The encoding; auto is bt709 above 576 rows and bt601 up to there."""
    range: RangeName | None
    """The range of the codes."""
    siting: SitingName | None
    """Where chroma lies in its block."""
    filter: FilterName | None
    """How chroma is reconstructed. The default is bilinear."""
    field: FieldName | None
    """How the fields of an interlaced frame are stored."""
    brightness: Number | None
    """Add this to luma, which runs from 0 to 1. The default is 0."""
    contrast: Number | None
    """Multiply luma's distance from mid-grey by this. The default is 1."""
    saturation: Number | None
    """Multiply chroma by this; 0 gives grey. The default is 1."""
    opacity: Number | None
    """Multiply alpha by this, from 0 to 1. The default is 1."""
    crop: Wholes | str | None
    """First, keep this rectangle."""
    rotate: Whole | str | None
    """Then turn clockwise, in place of what the source says."""
    flip: FlipName | None
    """Then mirror the turned picture. The default is none."""
    region: Numbers | str | None
    """Then take this part for scaling; it may have fractions, and reach outside the picture."""
    scale: Wholes | str | None
    """Last, scale to this size."""
    scaler: ScalerName | None
    """How the picture is scaled. The default is bilinear."""
    antialias: bool | None
    """Widen the scaler's filter where the picture shrinks. The default is True."""
    weigh_by_alpha: bool | None
    """Weight colour by alpha while scaling, so that hidden colour leaves no fringe. The default is False."""
    quality: QualityName | None
    """display lets the texture unit filter, which is faster and less exact."""
    primaries: PrimariesName | None
    """The source's primaries."""
    transfer: TransferName | None
    """The source's transfer curve."""
    peak: Number | None
    """The brightest white of an HDR source, from 203 to 10000."""
    to_primaries: ToPrimariesName | None
    """Convert to these primaries; alone, it implies sRGB's curve."""
    to_transfer: ToTransferName | None
    """Convert to this curve, which cannot be hlg; alone, it implies bt709 primaries."""
    tone_map: ToneMapName | None
    """How HDR highlights are fitted into SDR. The default is bt2390."""
    dither: bool | None
    """Hide banding in an 8-bit result. The default is False."""
    as_coded: bool | None
    """Do not turn an image file upright, or convert its colours, unless another option asks. The default is False."""
    deinterlace: DeinterlaceName | None
    """Fill in the rows that each field lacks."""
    field_order: FieldOrderName | None
    """Which field is the earlier one."""
    field_rate: bool | None
    """Make a picture of each field, instead of each frame. The default is False."""
    to: ToName | None
    """The RGB format; 16-bit raw frames are little-endian. The default is rgba8."""
    fps: Number | None
    """The camera's nearest rate is taken."""
    skip: Whole | None
    """Frames to discard first. The default is 0."""
    quiet: bool | None
    """Print nothing but errors. The default is False."""


class ConverterKeywords(TypedDict, total=False):
    backend: BackendName | None
    """auto takes a real GPU, or else simd, the fast CPU path; cpu is the slow reference. A named one never falls back. The default is auto."""
    stage: StageName | None
    """The kind of shader; fragment is for gl and gles. The default is auto."""
    device: int | str | None
    """A device of the backend, as `yuvgpu devices` lists them."""
    threads: int | Literal["all"] | None
    """How many threads the simd backend uses, up to 256, or all for one on each core."""


class ConvertCall(ConvertKeywords, ConverterKeywords, total=False):
    """With the keywords that choose a device."""


class RenderCall(RenderKeywords, ConverterKeywords, total=False):
    """With the keywords that choose a device."""


class TensorCall(TensorKeywords, ConverterKeywords, total=False):
    """With the keywords that choose a device."""


class ToYuvCall(ToYuvKeywords, ConverterKeywords, total=False):
    """With the keywords that choose a device."""


class ReadCall(ReadKeywords, ConverterKeywords, total=False):
    """With the keywords that choose a device."""


class CameraCall(CameraKeywords, ConverterKeywords, total=False):
    """With the keywords that choose a device."""
