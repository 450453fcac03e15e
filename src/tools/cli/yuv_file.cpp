#include "base/fail.hpp"
#include "base/text.hpp"
#include "tools/cli/yuv_sink.hpp"
#include "tools/common/output_file.hpp"
#include "tools/common/y4m.hpp"

namespace yuvgpu::cli {
namespace {

class YuvFile final : public YuvSink {
 public:
  YuvFile(const std::string& path, const FrameLayout& layout, const Options& options, std::optional<Size> y4m_rate)
      : y4m_(y4m_rate.has_value()), file_(path), image_(layout) {
    io::check_extension(path, ".y4m");
    if (y4m_ && layout != FrameLayout(layout.format(), layout.size()))
      refuse("Y4M cannot hold padding; write a raw file instead");
    if (y4m_rate) header_ = io::y4m_header(layout.format(), layout.size(), options, *y4m_rate);
  }

  MutableFrame next() override { return image_.mutable_frame(); }

  void commit() override {
    file_.write({io::as_bytes(header_), io::as_bytes(y4m_ ? "FRAME\n" : ""), image_.frame().buffer(0)});
    header_.clear();
  }

  void close() override { file_.close(); }

 private:
  bool y4m_;
  std::string header_;  ///< Until it has been written.
  io::OutputFile file_;
  YuvImage image_;
};

}  // namespace

std::unique_ptr<YuvSink> open_yuv_file(const std::string& path, const FrameLayout& layout, const Options& options,
                                       std::optional<Size> y4m_rate) {
  return std::make_unique<YuvFile>(path, layout, options, y4m_rate);
}

}  // namespace yuvgpu::cli
