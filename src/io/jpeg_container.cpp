#include <algorithm>
#include <utility>

#include "base/fail.hpp"
#include "base/numbers.hpp"
#include "io/container.hpp"
#include "jpeg/scanner.hpp"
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

/// The length of the lines of text that a saved multipart/x-mixed-replace stream starts with, or 0 if it is not one.
std::size_t multipart_header_bytes(InputFile& file) {
  constexpr std::size_t longest = 4096;
  const auto starts = [&](std::string_view text) { return file.starts_with(text); };
  if (std::ranges::none_of(std::array{"--", "\r\n--", "\n--", "HTTP/", "Content-", "content-"}, starts)) return 0;
  const auto is_text = [](std::uint8_t byte) {
    return (byte >= ' ' && byte <= '~') || byte == '\r' || byte == '\n' || byte == '\t';
  };
  for (std::size_t had = 0; had < longest;) {
    const Bytes bytes = file.peek_more(had, longest);
    const auto end = std::ranges::find_if_not(bytes, is_text);
    if (end != bytes.end()) return to_size(end - bytes.begin());
    if (bytes.size() <= std::exchange(had, bytes.size())) break;
  }
  return 0;
}

#if YUVGPU_HAS_JPEG

/// JPEGs back to back, with anything between them.
class JpegContainer final : public Container {
 public:
  JpegContainer(InputFile& file, InputOptions options) : file_(file), options_(std::move(options)) {
    while (!frame_) {
      if (!advance())
        fail(ErrorCode::bad_input, "{} holds no whole JPEG{}{}", file.name(), last_fault_.empty() ? "" : ": ",
             last_fault_);
      ++read_ahead_;
    }
    if (options_.on_note && (options_.format || options_.size))
      options_.on_note(fmt::format("{} holds JPEG, which states its own format and size", file.name()));
  }

  bool read(std::size_t /*number*/, Use /*use*/) override {
    if (read_ahead_ == 0) return advance();
    is_damaged = --read_ahead_ != 0;
    return true;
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
      const std::size_t found = jpeg::find_signature(bytes);
      // The last two bytes may be the start of a signature.
      file_.skip(found == bytes.size() ? bytes.size() - 2 : found);
      if (found != bytes.size()) return true;
    }
  }

  /// An editor may have moved an attachment without correcting the list, so its length identifies it too.
  [[nodiscard]] bool is_attachment(std::size_t length) const {
    return std::ranges::any_of(last_metadata_.attachments, [&](const jpeg::Attachment& listed) {
      return last_start_ + listed.start == file_.position() || listed.length == length;
    });
  }

  /// Where the other field ends, if it follows the field that was scanned. Otherwise, where that one ends.
  std::size_t end_of_fields(const jpeg::Scanner& first) {
    const std::size_t end = first.length();
    const Description& field = first.metadata().description;
    if (!field.single_field) return end;
    // Pairs keep the order of the first pair, so that one lost field does not shift all the later ones.
    if (field_order_.value_or(field.field_order.value) != field.field_order.value) return end;
    for (std::size_t had = end; had - end < longest_gap;) {
      const Bytes bytes = file_.peek_more(had, chunk);
      if (bytes.size() <= std::exchange(had, bytes.size())) break;
      const std::size_t start = end + jpeg::find_signature(bytes.subspan(end));
      if (start == bytes.size()) continue;
      jpeg::Scanner second;
      scan_ahead(file_, second, start, longest_image);
      const Description& other = second.metadata().description;
      return other.single_field && other.field_order != field.field_order ? start + second.length() : end;
    }
    return end;
  }

  void decode(std::size_t length) {
    frame_ = decoder_.decode(file_.peek(length));
    const Description& description = frame_->description();
    if (description.single_field && field_order_) fail(ErrorCode::bad_input, "one of its two fields is missing");
    if (description.field.value == Field::woven) field_order_ = description.field_order.value;
    layout = frame_->layout();
    source = {description};
  }

  /// Moves past one frame, which may be damaged. False at the end of the input.
  bool advance() {
    jpeg::Scanner scanner;
    bool is_whole = false;
    do {
      file_.skip(std::exchange(scanner, {}).length());
      if (!find_image()) return false;
      is_whole = scan_ahead(file_, scanner, 0, longest_image) == jpeg::Scanner::State::whole;
    } while (is_attachment(scanner.length()));
    last_start_ = file_.position();
    last_metadata_ = scanner.metadata();

    // A broken segment's length may have led the scanner into the next image.
    const bool length_is_sure = is_whole || scanner.has_pixels();
    const std::size_t length = length_is_sure ? end_of_fields(scanner) : scanner.length();
    try {
      decode(length);
      is_damaged = false;
    } catch (const Error& error) {
      if (error.code() != ErrorCode::bad_input && error.code() != ErrorCode::unsupported) throw;
      is_damaged = true;
      last_fault_ = error.what();
      if (options_.on_doubt)
        options_.on_doubt(
            fmt::format("the image at byte {} is skipped, {} so far: {}", last_start_, ++damaged_, last_fault_));
    }
    file_.skip(length_is_sure ? length : jpeg::signature.size());
    return true;
  }

  /// Between the two fields of a frame.
  static constexpr std::size_t longest_gap = std::size_t{1} << 20U;

  InputFile& file_;
  InputOptions options_;
  jpeg::Decoder decoder_;
  std::optional<Frame> frame_;
  std::size_t read_ahead_ = 0;  ///< Frames that were read to find the layout. All but the last of them are damaged.
  std::size_t last_start_ = 0;
  jpeg::Metadata last_metadata_;
  std::optional<FieldOrder> field_order_;  ///< Set once a frame has been woven from two images.
  std::size_t damaged_ = 0;
  std::string last_fault_;
};

#endif

}  // namespace

bool starts_with_jpeg(InputFile& file) {
  // Raw samples may start with the signature by chance, but not with a whole header.
  constexpr std::size_t longest_header = std::size_t{4} << 20U;
  const std::size_t skip = file.starts_with(v4l2_ctl_magic) ? v4l2_ctl_header_bytes : multipart_header_bytes(file);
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
