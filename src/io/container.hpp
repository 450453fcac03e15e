#pragma once

#include <functional>
#include <memory>
#include <yuvgpu/error.hpp>
#include <yuvgpu/frame.hpp>

#include "io/input_file.hpp"
#include "io/source_info.hpp"
#include "options/spelling.hpp"

namespace yuvgpu::io {

/// What the user says of the input. It overrides what a file says.
struct InputOptions {
  std::vector<std::string> paths{};
  std::optional<Format> format{};
  std::string format_name{};  ///< As it was typed, which may say more than the format.
  bool jpeg = false;          ///< That name was MJPG.
  std::optional<Size> size{};
  Padding padding{};
  std::size_t frame_header = 0;
  std::optional<std::size_t> frame_bytes{};
  std::size_t start = 0;
  std::optional<std::size_t> frames{};
  bool keeps_passed_frames = false;  ///< For FrameReader::passed_frames().
  bool range_is_given = false;
  bool has_fields = false;  ///< The user says so. Neighbouring rows then need not continue one another.
  options::Spelling spelling = options::Spelling::flags();  ///< For the options that messages name.
  std::string module_folder{};  ///< Holds the modules that decode files. If empty, they lie beside the program.
  /// If set, the input is checked for what does not add up, and this hears of it.
  std::function<void(const std::string&)> on_doubt{};
  std::function<void(const std::string&)> on_note{};
};

/// One way of storing frames in a stream.
class Container {
 public:
  virtual ~Container() = default;

  enum class Use { keep, skip };

  /// Moves past the frame with this number, and with `keep`, makes it frame(). False at the end of the input.
  virtual bool read(std::size_t number, Use use) = 0;
  [[nodiscard]] virtual Frame frame() const = 0;

  /// Moves past up to this many frames, where that is quicker than reading each, and returns how many.
  virtual std::size_t pass_over(std::size_t /*most*/) { return 0; }

  /// Called when the last selected frame has been read, to look a little further for signs that it was misread.
  virtual void look_ahead(std::size_t /*next_number*/) {}

  /// Where the input's length tells.
  [[nodiscard]] virtual std::optional<std::size_t> total_frames() const = 0;
  /// Whether that is only what a header claims, or what a duration suggests.
  [[nodiscard]] virtual bool estimates_total() const { return false; }

  /// Where the last frame's first buffer starts in its file. Empty if frames are compressed.
  [[nodiscard]] virtual std::optional<std::size_t> frame_position() const = 0;

  std::optional<FrameLayout> layout;  ///< Set from the start. Of the frame that was read last, if that can vary.
  SourceInfo source;
  /// Whether the frame that read() moved past last could not be decoded. It still has its number.
  bool is_damaged = false;
  /// Whether it was decoded, but perhaps from one that was damaged.
  bool is_suspect = false;
};

/// The files must outlive each of these.
std::unique_ptr<Container> open_raw(std::span<InputFile> files, InputOptions options);
std::unique_ptr<Container> open_y4m(InputFile& file, InputOptions options);
std::unique_ptr<Container> open_jpeg(InputFile& file, const InputOptions& options);

/// Null unless the file holds raw frames as identify::AndroidBuffers describes them.
std::unique_ptr<Container> open_android_buffers(InputFile& file, const InputOptions& options);

/// What open_video() throws if our module for FFmpeg, or FFmpeg's own libraries, cannot be loaded.
class MissingDecoder : public Error {
 public:
  explicit MissingDecoder(const std::string& message) : Error(ErrorCode::bad_input, message) {}
};

/// For MP4, Matroska, AVIF and the like. `kind` names what the file is, for messages.
std::unique_ptr<Container> open_video(InputFile& file, const InputOptions& options, std::string_view kind);

/// Whether a JPEG starts here, perhaps behind v4l2-ctl's header or the headers of a multipart HTTP response.
bool starts_with_jpeg(InputFile& file);

/// `v4l2-ctl --stream-to-hdr` writes this before each buffer, and then the buffer's length in four big-endian bytes.
inline constexpr std::string_view v4l2_ctl_magic = "rdhV";
inline constexpr std::size_t v4l2_ctl_header_bytes = 8;

/// From a whole header of that kind.
inline std::size_t announced_length(Bytes header) {
  std::size_t length = 0;
  for (const std::uint8_t byte : header.first(v4l2_ctl_header_bytes).subspan(v4l2_ctl_magic.size()))
    length = length << 8U | byte;
  return length;
}

}  // namespace yuvgpu::io
