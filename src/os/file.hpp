#pragma once

#include <array>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <system_error>
#include <yuvgpu/frame.hpp>

// Files, pipes and devices, for our programs. Paths are UTF-8, and bytes pass unchanged.
namespace yuvgpu::os {

enum class StandardStream { input, output, error };

/// Tells whether two paths are the same file.
struct FileId {
  std::uint64_t device;  ///< 0 if it is unknown, as for a stream that Wine has been given.
  std::array<std::uint64_t, 2> number;

  [[nodiscard]] bool may_be(const FileId& other) const {
    return number == other.number && (device == other.device || device == 0 || other.device == 0);
  }
};

// These are empty unless it is a regular file or a disk, which could be overwritten.
std::optional<FileId> file_id(const std::string& path);
std::optional<FileId> file_id(StandardStream stream);

/// Whether it is a terminal that understands escape sequences.
bool is_terminal(StandardStream stream);

/// Whether the name is of the device that discards all that is written to it.
bool is_null_device(const std::string& path);

/// Whether the name by itself says that it is not a file in a folder, as /dev/stdout and \\.\pipe\frames do.
bool is_device_name(const std::string& path);

/// Whether another file can take its place and lose nothing but its contents. That holds if it does not exist, or if it
/// is a regular file that has one name and may be written.
bool can_be_replaced(const std::string& path);

/// A file with no name, for reading and writing. Null, with errno set, if there can be none.
std::FILE* open_temporary_file();

/// The bytes that a read or a write moved, or why it failed. std::errc::interrupted means that it can be tried again.
struct Transfer {
  std::size_t bytes = 0;
  std::error_code error{};
};

/// Closes its file when it is destroyed.
class File {
 public:
  File() = default;

  // Each of these gives an open file, or else sets `error`.
  static File standard(StandardStream stream, std::error_code& error);
  static File duplicate(std::FILE* stream, std::error_code& error);
  static File open_to_read(const std::string& path, std::error_code& error);
  /// Makes the file, or empties it.
  static File open_to_write(const std::string& path, std::error_code& error);
  /// Makes a file that must not exist yet, with the permissions of `model` if that exists.
  static File create_like(const std::string& path, const std::string& model, std::error_code& error);

  /// Gives a file another name, in place of any file that has it. It may be open.
  static bool rename(const std::string& from, const std::string& to);
  static void remove(const std::string& path);

  explicit operator bool() const { return native_ != nullptr; }

  enum class Kind { regular, directory, other };
  [[nodiscard]] Kind kind() const;
  /// Of a regular file.
  [[nodiscard]] std::int64_t length() const;

  /// Moves from the present position, and gives the new one. Empty if it cannot, as for a pipe.
  std::optional<std::int64_t> seek_by(std::int64_t distance) noexcept;

  /// Whether read() would return at once, or would within this time.
  [[nodiscard]] bool wait_until_readable(int timeout_ms) const;
  /// Waits for at least one byte. None means that the input has ended.
  Transfer read(std::uint8_t* out, std::size_t count);

  /// It may write only some of them. It gives up waiting for a pipe's reader if must_stop_waiting().
  Transfer write(Bytes bytes);
  /// Leaves the position as it was.
  std::error_code write_at_start(Bytes bytes);
  /// Takes the last bytes that were written off the file again, if it can.
  void take_back(std::size_t count);

  /// Reports what some file systems tell only now.
  std::error_code close();

  /// Each system has its own.
  struct Native;

 private:
  explicit File(std::shared_ptr<Native> native) : native_(std::move(native)) {}
  std::shared_ptr<Native> native_;
};

}  // namespace yuvgpu::os
