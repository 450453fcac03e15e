#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/y4m.hpp"
#include "tools/cli/yuv_sink.hpp"
#include "tools/common/frame_output.hpp"

namespace yuvgpu::cli {
namespace {

class YuvFile final : public YuvSink {
 public:
  YuvFile(const YuvFileOptions& file, const FrameLayout& layout, const Options& options)
      : y4m_(file.y4m_rate.has_value()), output_(file.name, file.inputs), number_(file.first_number), image_(layout) {
    io::check_extension(file.name, ".y4m");
    if (y4m_ && layout != FrameLayout(layout.format(), layout.size()))
      refuse("Y4M cannot hold padding; write a raw file instead");
    if (file.y4m_rate) header_ = io::y4m_header(layout.format(), layout.size(), options, *file.y4m_rate);
  }

  MutableFrame next() override { return image_.mutable_frame(); }

  void commit() override {
    output_.write(number_++, {io::as_bytes(header_), io::as_bytes(y4m_ ? "FRAME\n" : ""), image_.frame().buffer(0)});
    if (!output_.numbered()) header_.clear();
  }

  void close() override { output_.close(); }

 private:
  bool y4m_;
  std::string header_;  ///< While a file is still to be started.
  io::FrameOutput output_;
  std::size_t number_;
  YuvImage image_;
};

}  // namespace

std::unique_ptr<YuvSink> open_yuv_file(const YuvFileOptions& file, const FrameLayout& layout, const Options& options) {
  return std::make_unique<YuvFile>(file, layout, options);
}

}  // namespace yuvgpu::cli
