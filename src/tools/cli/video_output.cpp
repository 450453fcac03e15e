#include <poll.h>

#include <yuvgpu/names.hpp>

#include "base/numbers.hpp"
#include "io/interrupt.hpp"
#include "tools/cli/yuv_sink.hpp"
#if YUVGPU_HAS_V4L2
#include "v4l2/device.hpp"
#endif

namespace yuvgpu::cli {

#if YUVGPU_HAS_V4L2

namespace {

constexpr std::uint32_t buffer_count = 4;

/// V4L2's colour space and encoding for a matrix.
std::pair<std::uint32_t, std::uint8_t> colour_of(Matrix matrix) {
  switch (matrix) {
    case Matrix::bt709: return {V4L2_COLORSPACE_REC709, V4L2_YCBCR_ENC_709};
    case Matrix::xv709: return {V4L2_COLORSPACE_REC709, V4L2_YCBCR_ENC_XV709};
    case Matrix::xv601: return {V4L2_COLORSPACE_REC709, V4L2_YCBCR_ENC_XV601};
    case Matrix::bt2020: return {V4L2_COLORSPACE_BT2020, V4L2_YCBCR_ENC_BT2020};
    case Matrix::bt2020_cl: return {V4L2_COLORSPACE_BT2020, V4L2_YCBCR_ENC_BT2020_CONST_LUM};
    case Matrix::smpte240m: return {V4L2_COLORSPACE_SMPTE240M, V4L2_YCBCR_ENC_SMPTE240M};
    case Matrix::ycgco:
    case Matrix::rgb: refuse("V4L2 has no way to state the matrix {}", name(matrix));
    default: return {V4L2_COLORSPACE_SRGB, V4L2_YCBCR_ENC_601};
  }
}

class VideoOutput final : public YuvSink {
 public:
  VideoOutput(const std::string& path, const FrameLayout& wanted, const Options& options)
      : device_(v4l2::open_device(path)), type_(output_type()), layout_(set_format(wanted, options)) {
    v4l2_requestbuffers request{buffer_count, type_, V4L2_MEMORY_MMAP};
    device_->require(VIDIOC_REQBUFS, &request, "allocate buffers");
    if (request.count == 0) device_->throw_error(ENOMEM, "allocate buffers");
    buffers_.resize(request.count);
    for (std::uint32_t index = 0; index < request.count; ++index) {
      v4l2_buffer buffer = describe(index);
      device_->require(VIDIOC_QUERYBUF, &buffer, "query a buffer");
      if (!is_multiplanar()) planes_[0] = {.length = buffer.length, .m = {.mem_offset = buffer.m.offset}};
      for (std::size_t i = 0; i < to_size(layout_.buffer_count()); ++i)
        buffers_[index][i] = map_file(device_->fd(), planes_[i].length, planes_[i].m.mem_offset, CpuUse::write);
    }
  }

  MutableFrame next() override {
    current_ = committed_ < buffers_.size() ? static_cast<std::uint32_t>(committed_) : take_back();
    std::array<MutableBytes, max_planes> views;
    for (std::size_t i = 0; i < to_size(layout_.buffer_count()); ++i) {
      const Mapping& mapping = buffers_.at(current_)[i];
      views[i] = {static_cast<std::uint8_t*>(mapping.get()), bytes_of(mapping).size()};
    }
    return {layout_, std::span(views).first(to_size(layout_.buffer_count()))};
  }

  void commit() override {
    v4l2_buffer buffer = describe(current_);
    for (int i = 0; i < layout_.buffer_count(); ++i)
      planes_[to_size(i)].bytesused = static_cast<std::uint32_t>(
          std::min(layout_.stored_bytes(i), bytes_of(buffers_[current_][to_size(i)]).size()));
    if (!is_multiplanar()) buffer.bytesused = planes_[0].bytesused;
    buffer.field = V4L2_FIELD_NONE;
    device_->require(VIDIOC_QBUF, &buffer, "queue a frame");
    if (committed_++ == 0) device_->require(VIDIOC_STREAMON, &type_, "start streaming");
    ++queued_;
  }

  /// Closing the device would throw away the frames that wait. A display keeps the last one for good.
  void close() override {
    for (; queued_ > 1 && becomes_writable(); --queued_) {
      v4l2_buffer buffer = describe(0);
      if (device_->ioctl(VIDIOC_DQBUF, &buffer) != 0) return;
    }
    if (queued_ == 1) std::ignore = becomes_writable();
  }

 private:
  [[nodiscard]] bool is_multiplanar() const { return type_ == V4L2_BUF_TYPE_VIDEO_OUTPUT_MPLANE; }

  [[nodiscard]] std::uint32_t output_type() const {
    v4l2_capability capability{};
    device_->require(VIDIOC_QUERYCAP, &capability, "query it");
    const std::uint32_t can =
        (capability.capabilities & V4L2_CAP_DEVICE_CAPS) != 0 ? capability.device_caps : capability.capabilities;
    if ((can & V4L2_CAP_VIDEO_OUTPUT) != 0) return V4L2_BUF_TYPE_VIDEO_OUTPUT;
    if ((can & V4L2_CAP_VIDEO_OUTPUT_MPLANE) != 0) return V4L2_BUF_TYPE_VIDEO_OUTPUT_MPLANE;
    fail(ErrorCode::unavailable, "{} takes no video: it is no output device, or another program is feeding it",
         device_->path());
  }

  FrameLayout set_format(const FrameLayout& wanted, const Options& options) {
    const FormatInfo& about = info(wanted.format());
    if (about.v4l2_fourcc == 0) refuse("V4L2 has no format {}", about.name);
    const auto width = static_cast<std::uint32_t>(wanted.size().width);
    const auto height = static_cast<std::uint32_t>(wanted.size().height);
    const auto stride = static_cast<std::uint32_t>(wanted.plane(0).stride);
    const auto [space, encoding] = colour_of(options.matrix);
    const std::uint8_t range =
        options.range == Range::full ? V4L2_QUANTIZATION_FULL_RANGE : V4L2_QUANTIZATION_LIM_RANGE;
    v4l2_format format{.type = type_};
    v4l2_pix_format& single = format.fmt.pix;
    v4l2_pix_format_mplane& multi = format.fmt.pix_mp;
    if (is_multiplanar()) {
      multi = {width,
               height,
               about.v4l2_fourcc,
               V4L2_FIELD_NONE,
               space,
               {{0, stride}},
               static_cast<std::uint8_t>(about.buffers),
               0,
               {encoding},
               range};
    } else {
      single = {width,      height, about.v4l2_fourcc, V4L2_FIELD_NONE, stride, 0, space, V4L2_PIX_FMT_PRIV_MAGIC, 0,
                {encoding}, range};
    }
    device_->require(VIDIOC_S_FMT, &format, "set its format");
    // Both structs start with these three.
    if (single.width != width || single.height != height || single.pixelformat != about.v4l2_fourcc) {
      fail(ErrorCode::unsupported, "{} does not take {}x{} {}; the nearest that it takes is {}x{} {}", device_->path(),
           width, height, about.name, single.width, single.height, fourcc_text(single.pixelformat));
    }
    std::vector<PlaneLayout> planes;
    for (int i = 0; i < (is_multiplanar() ? std::min<int>(multi.num_planes, max_planes) : 1); ++i)
      planes.push_back({i, 0, is_multiplanar() ? multi.plane_fmt[i].bytesperline : single.bytesperline});
    return FrameLayout::from_planes(wanted.format(), wanted.size(), planes);
  }

  v4l2_buffer describe(std::uint32_t index) {
    planes_ = {};
    v4l2_buffer buffer{.index = index, .type = type_, .memory = V4L2_MEMORY_MMAP};
    if (is_multiplanar())
      std::tie(buffer.m.planes, buffer.length) =
          std::pair(planes_.data(), static_cast<std::uint32_t>(layout_.buffer_count()));
    return buffer;
  }

  [[nodiscard]] bool becomes_writable() const {
    pollfd request{device_->fd(), POLLOUT, 0};
    return ::poll(&request, 1, 500) > 0;
  }

  /// Waits for a buffer that the device has shown.
  std::uint32_t take_back() {
    while (true) {
      io::check_not_interrupted();
      v4l2_buffer buffer = describe(0);
      const int error = device_->ioctl(VIDIOC_DQBUF, &buffer);
      if (error == 0) {
        --queued_;
        return buffer.index;
      }
      if (error != EAGAIN) device_->throw_error(error, "take a buffer back");
      std::ignore = becomes_writable();
    }
  }

  std::shared_ptr<v4l2::Device> device_;
  std::uint32_t type_;
  FrameLayout layout_;
  std::array<v4l2_plane, VIDEO_MAX_PLANES> planes_{};  ///< Of the buffer that was described last.
  std::vector<std::array<Mapping, max_planes>> buffers_;
  std::uint32_t current_ = 0;
  std::size_t committed_ = 0;
  std::size_t queued_ = 0;
};

}  // namespace

std::unique_ptr<YuvSink> open_video_output(const std::string& path, const FrameLayout& layout, const Options& options) {
  return std::make_unique<VideoOutput>(path, layout, options);
}

#else

std::unique_ptr<YuvSink> open_video_output(const std::string& /*path*/, const FrameLayout& /*layout*/,
                                           const Options& /*options*/) {
  fail(ErrorCode::unavailable, "V4L2 was left out of this build");
}

#endif

}  // namespace yuvgpu::cli
