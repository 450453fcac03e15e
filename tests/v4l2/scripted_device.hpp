#pragma once

#include <deque>
#include <vector>

#include "v4l2/device.hpp"

namespace yuvgpu::test {

/// A V4L2 driver that does as a test tells it. Its buffers are memfds, and it zeroes each when it is queued.
class ScriptedDevice final : public v4l2::Device {
 public:
  struct Delivery {
    std::vector<std::uint8_t> bytes;
    std::optional<std::uint32_t> bytes_used{};
    std::uint32_t data_offset = 0;
    std::uint32_t flags = 0;
    std::uint32_t skipped = 0;  ///< Sequence numbers before it.
  };

  /// One of the modes that it lists.
  struct Listed {
    std::uint32_t fourcc;
    Size size;
    std::vector<std::uint32_t> rates;  ///< Fastest first.
  };

  explicit ScriptedDevice(std::vector<std::uint32_t> fourccs);

  int ioctl(unsigned long request, void* argument) override;
  Mapping map(std::size_t length, std::size_t offset) override { return map_file(buffers_.at(offset).get(), length); }
  [[nodiscard]] int fd() const override { return never_ready_.get(); }
  [[nodiscard]] bool caches_are_coherent() const override { return coherent; }
  [[nodiscard]] std::size_t queued() const { return queued_.size(); }

  std::vector<std::uint32_t> offered;
  v4l2_pix_format format{};  ///< What it has, and answers with but for the fourcc.
  bool multiplanar = false;
  bool keeps_fourcc = false;
  bool exports = true;
  bool source_changed = false;
  int dequeue_error = 0;
  std::deque<Delivery> script;

  std::vector<Listed> modes;  ///< With any, it takes the size that is asked for, and setting a format resets the rate.
  std::uint32_t rate = 0;
  std::string driver = "scripted";
  std::string bus = "platform:scripted";
  std::uint32_t more_capabilities = 0;
  bool coherent = true;
  bool takes_dmabufs = false;
  bool has_tv_timings = false;
  int streaming_error = 0;
  std::uint32_t streams_only = 0;          ///< If it is a fourcc, streaming any other fails, as with Unicam.
  bool stores_colours = false;             ///< It keeps the colour fields that it is given, as Unicam does.
  v4l2_std_id standard = 0;                ///< If set, it has an analogue input...
  v4l2_std_id signal_standard = 0;         ///< ...which detects this.
  std::optional<v4l2_fract> pixel_aspect;  ///< If set, it answers VIDIOC_CROPCAP, for a signal of the format's size.
  std::uint32_t asked_stride = 0;
  std::uint32_t asked_buffer_bytes = 0;  ///< By VIDIOC_CREATE_BUFS, which it refuses.

 private:
  int exchange_format(v4l2_format& given, bool set);
  int exchange_standard(unsigned long request, v4l2_std_id& given);
  int exchange_rate(v4l2_streamparm& given, bool set);
  [[nodiscard]] const Listed* listed(std::uint32_t fourcc, std::uint32_t width) const;
  int list_size(v4l2_frmsizeenum& entry) const;
  int list_rate(v4l2_frmivalenum& entry) const;
  int allocate(v4l2_requestbuffers& request);
  int enqueue(const v4l2_buffer& buffer);
  int dequeue(v4l2_buffer& buffer);

  UniqueFd never_ready_;
  std::vector<UniqueFd> buffers_;
  std::deque<std::uint32_t> queued_;
  std::uint32_t sequence_ = 0;
};

}  // namespace yuvgpu::test
