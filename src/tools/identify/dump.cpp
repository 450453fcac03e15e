#include "tools/identify/dump.hpp"

#include <algorithm>

#include "base/fail.hpp"
#include "tools/common/container.hpp"
#include "tools/common/shell.hpp"
#include "tools/common/y4m.hpp"
#include "tools/identify/file_name.hpp"
#include "tools/identify/signature.hpp"

namespace yuvgpu::identify {
namespace {

/// What a file says of itself needs no guess. Empty for a raw file.
std::string describe_container(io::InputFile& file, const std::string& path) {
  if (file.starts_with(io::y4m_magic) || io::starts_with_jpeg(file)) {
    return fmt::format("{} is {}, which states its own format and size:\n  yuvgpu convert {} -o frame.png", file.name(),
                       file.starts_with(io::y4m_magic) ? "Y4M" : "JPEG", cli::quoted_path(path));
  }
  return advice_for_compressed(file.peek(signature_bytes), path);
}

/// The bytes of the frames alone. Of a file with v4l2-ctl's headers, that is as many whole buffers as were seen.
std::vector<std::uint8_t> without_headers(Bytes head) {
  std::vector<std::uint8_t> bytes;
  while (head.size() >= io::v4l2_ctl_header_bytes &&
         std::ranges::equal(head.first(io::v4l2_ctl_magic.size()), io::v4l2_ctl_magic)) {
    const std::size_t length = io::announced_length(head);
    if (length > head.size() - io::v4l2_ctl_header_bytes) break;
    const Bytes buffer = head.subspan(io::v4l2_ctl_header_bytes, length);
    bytes.insert(bytes.end(), buffer.begin(), buffer.end());
    head = head.subspan(io::v4l2_ctl_header_bytes + length);
  }
  return bytes;
}

}  // namespace

Dump::Dump(const std::string& path, const Hint& certain) : file_(path), container_(describe_container(file_, path)) {
  if (!container_.empty()) return;
  head_ = file_.peek(most_head_bytes);
  std::optional<std::size_t> length = file_.length();
  stripped_ = without_headers(head_);
  if (!stripped_.empty()) {
    length = length == head_.size() ? std::optional(stripped_.size()) : std::nullopt;
    head_ = stripped_;
  }
  findings_ = identify({head_, length, certain, read_name(path)});
}

std::string Dump::verdict() const {
  if (!container_.empty()) return container_;
  return fmt::format("cannot tell what {} holds: {}", file_.name(),
                     findings_.saw_rows ? "it has rows, but no layout fits them and its length"
                                        : "no rows stand out, as with noise, a flat picture or compressed data");
}

}  // namespace yuvgpu::identify
