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

  explicit ScriptedDevice(std::vector<std::uint32_t> fourccs);

  int ioctl(unsigned long request, void* argument) override;
  Mapping map(std::size_t length, std::size_t offset) override { return map_file(buffers_.at(offset).get(), length); }
  [[nodiscard]] int fd() const override { return never_ready_.get(); }
  [[nodiscard]] std::size_t queued() const { return queued_.size(); }

  std::vector<std::uint32_t> offered;
  v4l2_pix_format format{};  ///< What it has, and answers with but for the fourcc.
  bool multiplanar = false;
  bool keeps_fourcc = false;
  bool exports = true;
  bool source_changed = false;
  int dequeue_error = 0;
  std::deque<Delivery> script;

 private:
  int exchange_format(v4l2_format& given, bool set);
  int allocate(v4l2_requestbuffers& request);
  int dequeue(v4l2_buffer& buffer);

  UniqueFd never_ready_;
  std::vector<UniqueFd> buffers_;
  std::deque<std::uint32_t> queued_;
  std::uint32_t sequence_ = 0;
};

}  // namespace yuvgpu::test
