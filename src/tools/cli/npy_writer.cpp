#include "tools/cli/npy_writer.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "base/fail.hpp"
#include "base/numbers.hpp"
#include "base/paths.hpp"
#include "base/text.hpp"
#include "os/file.hpp"

namespace yuvgpu::cli {
namespace {

/// Version 1.0. It has the same length for any shape, so that it can be written again.
std::string npy_header(TensorType dtype, const Shape& shape) {
  constexpr std::size_t header_bytes = 128;
  constexpr std::size_t bytes_before_text = 10;
  constexpr std::array descriptors{"<f4", "<f2", "|u1", "|i1"};  // In the order of TensorType.
  std::string header = "\x93NUMPY";
  header += {1, 0, header_bytes - bytes_before_text, 0};
  header += fmt::format("{{'descr': '{}', 'fortran_order': False, 'shape': ({})}}", descriptors.at(to_size(dtype)),
                        fmt::join(shape, ", "));
  header.resize(header_bytes - 1, ' ');
  return header + '\n';
}

bool can_be_rewritten(const std::string& path) {
  if (os::is_null_device(path)) return true;
  if (path == "-" || os::is_device_name(path)) return false;
  std::error_code ignored;
  const std::filesystem::file_status status = std::filesystem::status(path_of(path), ignored);
  return !std::filesystem::exists(status) || std::filesystem::is_regular_file(status);
}

/// Empty unless the name promises a format that we do not write.
std::string_view other_formats_extension(const std::string& path) {
  for (const std::string_view extension : {".npz", ".pt", ".pth", ".safetensors", ".bin", ".raw"}) {
    if (ends_with_any_case(path, extension)) return extension;
  }
  return io::media_extension(path);
}

void require_temporary_file(bool succeeded) {
  if (!succeeded) fail(ErrorCode::io, "cannot keep the tensors for a pipe in a temporary file: {}", errno_text());
}

}  // namespace

NpyWriter::NpyWriter(const std::string& output, std::vector<std::string> inputs, TensorType dtype)
    : output_(output, std::move(inputs)), dtype_(dtype), can_rewrite_header_(can_be_rewritten(output)) {
  if (const std::string_view extension = other_formats_extension(output); !extension.empty())
    refuse("a tensor is written in NumPy's format, and not as a {} file; name a .npy file", extension);
}

void NpyWriter::require_same_items(std::size_t number, const Shape& shape) const {
  const auto item_of = [](const Shape& batch) { return std::span(batch).subspan(1); };
  if (output_.numbered() || frames_ == 0 || std::ranges::equal(item_of(shape), item_of(shape_))) return;
  fail(ErrorCode::io, "frame {} gives {} after {}, which one array cannot hold; give --scale, or write x-%04d.npy",
       number, fmt::join(item_of(shape), "x"), fmt::join(item_of(shape_), "x"));
}

void NpyWriter::write(std::size_t number, const Shape& shape, Bytes elements) {
  Shape whole = shape;
  if (!output_.numbered()) whole[0] += shape_[0];
  const std::string header = npy_header(dtype_, whole);
  if (output_.numbered() || (can_rewrite_header_ && frames_ == 0)) {
    output_.write(number, {io::as_bytes(header), elements});
  } else if (can_rewrite_header_) {
    output_.write(number, {elements});
    output_.rewrite_start(io::as_bytes(header));
  } else {
    keep_for_later(elements);
  }
  shape_ = whole;
  ++frames_;
}

void NpyWriter::keep_for_later(Bytes elements) {
  if (!kept_) kept_.reset(os::open_temporary_file());
  require_temporary_file(kept_ != nullptr);
  require_temporary_file(std::fwrite(elements.data(), 1, elements.size(), kept_.get()) == elements.size());
}

void NpyWriter::write_kept_frames() {
  require_temporary_file(std::fseek(kept_.get(), 0, SEEK_SET) == 0);
  output_.write(0, {io::as_bytes(npy_header(dtype_, shape_))});
  std::vector<std::uint8_t> part(std::size_t{1} << 20U);
  while (std::feof(kept_.get()) == 0) {
    const std::size_t length = std::fread(part.data(), 1, part.size(), kept_.get());
    require_temporary_file(std::ferror(kept_.get()) == 0);
    output_.write(0, {Bytes(part).first(length)});
  }
}

void NpyWriter::close() {
  if (kept_) write_kept_frames();
  kept_.reset();
  output_.close();
}

}  // namespace yuvgpu::cli
