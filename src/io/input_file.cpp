#include "io/input_file.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <memory>
#include <utility>

#include "base/numbers.hpp"
#include "io/interrupt.hpp"

namespace yuvgpu::io {

bool is_file(const std::string& path) { return path != "-" && os::file_id(path); }

InputFile::InputFile(const std::string& path) : name_(path == "-" ? "standard input" : path) {
  std::error_code error;
  file_ = path == "-" ? os::File::standard(os::StandardStream::input, error) : os::File::open_to_read(path, error);
  if (error == std::errc::interrupted) check_not_interrupted();  // A named pipe waits for its writer.
  if (error) fail(ErrorCode::bad_input, "cannot open {}: {}", name_, error.message());
  if (file_.kind() == os::File::Kind::directory) fail(ErrorCode::bad_input, "{} is a directory", name_);
  regular_ = file_.kind() == os::File::Kind::regular;
  if (regular_) length_ = to_size(std::max<std::int64_t>(file_.length() - file_.seek_by(0).value_or(0), 0));
}

bool InputFile::ready(int timeout_ms) const { return !peeked().empty() || file_.wait_until_readable(timeout_ms); }

std::size_t InputFile::read_some(std::uint8_t* out, std::size_t count) {
  while (true) {
    check_not_interrupted();
    // A signal may go to a driver's thread, so a wait for a pipe never lasts long.
    if (!regular_ && !file_.wait_until_readable(200)) {
      note_waiting();
      continue;
    }
    const os::Transfer got = file_.read(out, count);
    if (!got.error) return got.bytes;
    if (got.error != std::errc::interrupted) fail(ErrorCode::io, "cannot read {}: {}", name_, got.error.message());
  }
}

std::size_t InputFile::read_fully(std::uint8_t* out, std::size_t count) {
  std::size_t done = std::min(count, peeked().size());
  std::copy_n(peeked().begin(), done, out);
  taken_ += done;
  while (done < count) {
    const std::size_t got = read_some(out + done, count - done);
    if (got == 0) break;
    done += got;
  }
  position_ += done;
  return done;
}

Bytes InputFile::peek(std::size_t count, Patience patience) {
  constexpr int brief_ms = 30;
  constexpr std::size_t largest_step = std::size_t{1} << 20U;
  if (peeked().size() < count)
    ahead_.erase(ahead_.begin(), ahead_.begin() + static_cast<std::ptrdiff_t>(std::exchange(taken_, 0)));
  while (peeked().size() < count) {
    if (patience != Patience::until_end && !file_.wait_until_readable(patience == Patience::brief ? brief_ms : 0))
      break;
    const std::size_t had = ahead_.size();
    ahead_.resize(had + std::min(count - had, regular_ ? largest_step : largest_step / 16));
    std::size_t got = 0;
    try {
      got = read_some(&ahead_[had], ahead_.size() - had);
    } catch (...) {
      ahead_.resize(had);  // A caller that reads again must not take the empty room for input.
      throw;
    }
    ahead_.resize(had + got);
    if (got != 0) continue;
    length_ = position_ + had;
    break;
  }
  return peeked().first(std::min(count, peeked().size()));
}

Bytes InputFile::peek_more(std::size_t had, std::size_t extra) {
  peek(had + 1);
  return peek(had + extra, Patience::none);
}

bool InputFile::starts_with(std::string_view text) {
  const Bytes next = peek(text.size());
  return std::string_view(reinterpret_cast<const char*>(next.data()), next.size()) == text;
}

std::size_t InputFile::read(std::vector<std::uint8_t>& bytes, std::size_t count) {
  if (length_ && *length_ - std::min(position_, *length_) < count) return skip(count);
  std::size_t done = 0;
  while (done < count) {
    const std::size_t goal =
        length_ ? count : std::min(count, std::max({bytes.size(), 2 * done, std::size_t{1} << 20U}));
    if (bytes.size() < goal) bytes.resize(goal);
    done += read_fully(&bytes[done], goal - done);
    if (done < goal) break;
  }
  return done;
}

std::size_t InputFile::skip(std::size_t count) {
  std::array<std::uint8_t, 65536> unused;
  std::size_t done = std::min(count, peeked().size());
  taken_ += done;
  position_ += done;
  if (regular_) {
    const std::size_t step = std::min(count - done, *length_ - std::min(position_, *length_));
    if (!file_.seek_by(static_cast<std::int64_t>(step))) fail(ErrorCode::io, "cannot seek in {}", name_);
    position_ += step;
    return done + step;
  }
  for (std::size_t got = 1; done < count && got != 0; done += got)
    got = read_fully(unused.data(), std::min(count - done, unused.size()));
  return done;
}

bool InputFile::seek(std::size_t position) noexcept {
  const auto distance = static_cast<std::int64_t>(position) - static_cast<std::int64_t>(position_ + peeked().size());
  if (!file_.seek_by(distance)) return false;
  taken_ = ahead_.size();
  position_ = position;
  return true;
}

void InputFile::move_to_temporary_file() {
  constexpr std::size_t step = 65536;
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> copy(os::open_temporary_file(), std::fclose);
  const auto require = [&](bool succeeded) {
    if (!succeeded) fail(ErrorCode::io, "cannot keep {} in a temporary file: {}", name_, errno_text());
  };
  require(copy != nullptr);
  const std::size_t start = position_;
  for (Bytes bytes = peek(step); !bytes.empty(); bytes = peek(step)) {
    require(std::fwrite(bytes.data(), 1, bytes.size(), copy.get()) == bytes.size());
    skip(bytes.size());
  }
  require(std::fflush(copy.get()) == 0);
  std::error_code error;
  os::File kept = os::File::duplicate(copy.get(), error);
  require(!error);
  file_ = std::move(kept);
  regular_ = true;
  length_ = position_;
  require(seek(start));
}

std::string InputFile::read_line(std::size_t limit) {
  std::string line;
  std::uint8_t next = 0;
  while (line.size() < limit && next != '\n' && read_fully(&next, 1) == 1) line += static_cast<char>(next);
  return line;
}

}  // namespace yuvgpu::io
