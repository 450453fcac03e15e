#include "io/dump.hpp"

#include <algorithm>

#include "base/fail.hpp"
#include "identify/file_name.hpp"
#include "identify/signature.hpp"
#include "io/container.hpp"
#include "io/y4m.hpp"
#include "options/shell.hpp"

namespace yuvgpu::io {
namespace {

/// What a file says of itself needs no guess. Empty for a raw file.
std::string describe_container(InputFile& file, const std::string& path) {
  if (file.starts_with(y4m_magic) || starts_with_jpeg(file)) {
    return fmt::format("{} is {}, which states its own format and size:\n  yuvgpu convert {} -o frame.png", file.name(),
                       file.starts_with(y4m_magic) ? "Y4M" : "JPEG", options::quoted_path(path));
  }
  return identify::advice_for_compressed(file.peek(identify::signature_bytes), path, options::Spelling::flags());
}

/// The bytes of the frames alone. Of a file with v4l2-ctl's headers, that is as many whole buffers as were seen.
std::vector<std::uint8_t> without_headers(Bytes head) {
  std::vector<std::uint8_t> bytes;
  while (head.size() >= v4l2_ctl_header_bytes &&
         std::ranges::equal(head.first(v4l2_ctl_magic.size()), v4l2_ctl_magic)) {
    const std::size_t length = announced_length(head);
    if (length > head.size() - v4l2_ctl_header_bytes) break;
    const Bytes buffer = head.subspan(v4l2_ctl_header_bytes, length);
    bytes.insert(bytes.end(), buffer.begin(), buffer.end());
    head = head.subspan(v4l2_ctl_header_bytes + length);
  }
  return bytes;
}

}  // namespace

Dump::Dump(const std::string& path, const identify::Hint& certain)
    : file_(path), container_(describe_container(file_, path)) {
  if (!container_.empty()) return;
  head_ = file_.peek(identify::most_head_bytes);
  std::optional<std::size_t> length = file_.length();
  stripped_ = without_headers(head_);
  if (!stripped_.empty()) {
    length = length == head_.size() ? std::optional(stripped_.size()) : std::nullopt;
    head_ = stripped_;
  }
  findings_ = identify::identify({head_, length, certain, identify::read_name(path)});
}

std::string Dump::verdict() const {
  if (!container_.empty()) return container_;
  return fmt::format("cannot tell what {} holds: {}", file_.name(),
                     findings_.saw_rows ? "it has rows, but no layout fits them and its length"
                                        : "no rows stand out, as with noise, a flat picture or compressed data");
}

}  // namespace yuvgpu::io
