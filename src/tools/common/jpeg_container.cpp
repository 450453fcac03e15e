#include <algorithm>
#include <utility>

#include "base/fail.hpp"
#include "base/numbers.hpp"
#include "jpeg/scanner.hpp"
#include "tools/common/container.hpp"
#if YUVGPU_HAS_JPEG
#include <yuvgpu/jpeg/decoder.hpp>
#endif

namespace yuvgpu::io {
namespace {

constexpr std::size_t longest_image = std::size_t{256} << 20U;
constexpr std::size_t chunk = 65536;

/// Scans the image that starts `skip` bytes on, waiting for no more of a pipe than it needs.
jpeg::Scanner::State scan_ahead(InputFile& file, jpeg::Scanner& scanner, std::size_t skip, std::size_t limit) {
  for (std::size_t had = skip; had < limit;) {
    const Bytes bytes = file.peek_more(had, chunk);
    if (bytes.size() <= had) break;
    had = bytes.size();
    if (const auto state = scanner.scan(bytes.subspan(skip)); state != jpeg::Scanner::State::incomplete) return state;
  }
  return jpeg::Scanner::State::incomplete;
}

#if YUVGPU_HAS_JPEG

/// JPEGs back to back, with anything between them.
class JpegContainer final : public Container {
 public:
  JpegContainer(InputFile& file, InputOptions options) : file_(file), options_(std::move(options)) {
    if (!decode_next())
      fail(ErrorCode::bad_input, "{} holds no whole JPEG{}{}", file.name(), last_fault_.empty() ? "" : ": ",
           last_fault_);
    if (options_.on_note && (options_.format || options_.size))
      options_.on_note(fmt::format("{} holds JPEG, which states its own format and size", file.name()));
  }

  bool read(std::size_t /*number*/, Use /*use*/) override {
    return std::exchange(first_waits_, false) || decode_next();
  }
  [[nodiscard]] Frame frame() const override { return frame_.value(); }
  [[nodiscard]] std::optional<std::size_t> total_frames() const override { return std::nullopt; }
  [[nodiscard]] std::optional<std::size_t> frame_position() const override { return std::nullopt; }

 private:
  /// False at the end of the input.
  bool find_image() {
    while (true) {
      const Bytes bytes = file_.peek_more(jpeg::signature.size() - 1, chunk);
      if (bytes.size() < jpeg::signature.size()) return false;
      const auto found = std::search(bytes.begin(), bytes.end(), jpeg::signature.begin(), jpeg::signature.end());
      // The last two bytes may be the start of a signature.
      file_.skip(found == bytes.end() ? bytes.size() - 2 : to_size(found - bytes.begin()));
      if (found != bytes.end()) return true;
    }
  }

  bool decode_next() {
    while (find_image()) {
      const std::size_t start = file_.position();
      jpeg::Scanner scanner;
      const bool whole = scan_ahead(file_, scanner, 0, longest_image) == jpeg::Scanner::State::whole;
      try {
        frame_ = decoder_.decode(file_.peek(scanner.length()));
        file_.skip(scanner.length());
        layout = frame_->layout();
        source = {frame_->description()};
        return true;
      } catch (const Error& error) {
        if (error.code() != ErrorCode::bad_input && error.code() != ErrorCode::unsupported) throw;
        last_fault_ = error.what();
        if (options_.on_doubt)
          options_.on_doubt(
              fmt::format("the image at byte {} is skipped, {} so far: {}", start, ++damaged_, last_fault_));
        // A broken segment's length may have led the scanner into the next image.
        file_.skip(whole || scanner.has_pixels() ? scanner.length() : jpeg::signature.size());
      }
    }
    return false;
  }

  InputFile& file_;
  InputOptions options_;
  jpeg::Decoder decoder_;
  std::optional<Frame> frame_;
  bool first_waits_ = true;
  std::size_t damaged_ = 0;
  std::string last_fault_;
};

#endif

}  // namespace

bool starts_with_jpeg(InputFile& file) {
  // Raw samples may start with the signature by chance, but not with a whole header.
  constexpr std::size_t longest_header = std::size_t{4} << 20U;
  const std::size_t skip = file.starts_with(v4l2_ctl_magic) ? v4l2_ctl_header_bytes : 0;
  const Bytes start = file.peek(skip + jpeg::signature.size() + 1);
  if (start.size() <= skip + jpeg::signature.size() || start.back() < 0xc0 || start.back() == 0xff) return false;
  jpeg::Scanner scanner;
  scan_ahead(file, scanner, skip, longest_header);
  return scanner.has_pixels();
}

std::unique_ptr<Container> open_jpeg(InputFile& file, [[maybe_unused]] const InputOptions& options) {
#if YUVGPU_HAS_JPEG
  return std::make_unique<JpegContainer>(file, options);
#else
  fail(ErrorCode::unavailable, "{} holds JPEG, which was left out of this build", file.name());
#endif
}

}  // namespace yuvgpu::io
