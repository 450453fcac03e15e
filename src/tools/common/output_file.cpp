#include "tools/common/output_file.hpp"

#include <filesystem>

#include "base/fail.hpp"
#include "base/paths.hpp"
#include "base/text.hpp"
#include "os/process.hpp"
#include "os/signals.hpp"

namespace yuvgpu::io {

namespace fs = std::filesystem;

void check_not_input(const std::string& output, const std::vector<std::string>& inputs) {
  const auto id_of = [](const std::string& path, os::StandardStream standard) {
    return path == "-" ? os::file_id(standard) : os::file_id(path);
  };
  const auto id = id_of(output, os::StandardStream::output);
  for (const std::string& input : inputs) {
    const auto inputs_id = id_of(input, os::StandardStream::input);
    if (id && inputs_id && id->may_be(*inputs_id))
      refuse("the output {} is the same file as {}, and would destroy it", output, input);
  }
}

std::string_view media_extension(const std::string& path) {
  constexpr std::string_view known =
      ".png .y4m .jpg .jpeg .jxl .jp2 .gif .bmp .tif .tiff .webp .avif .heic .heif .ppm .pgm .pbm .pnm .pam .pfm .tga "
      ".exr .hdr "
      ".dds .ktx .ktx2 .qoi .ico .psd .svg .apng .dpx .mp4 .m4v .mkv .mov .avi .webm .mpg .mpeg .ts .flv .wmv .ogv "
      ".3gp .mxf .nut "
      ".ivf .mjpg .mjpeg .h264 .h265 .264 .265 .hevc .av1";
  for (const std::string_view extension : split(known, " ")) {
    if (ends_with_any_case(path, extension)) return extension;
  }
  return "";
}

void check_extension(const std::string& path, std::string_view allowed) {
  const std::string_view extension = media_extension(path);
  if (!extension.empty() && extension != allowed)
    refuse("{} files cannot be written here; name a {} file, or any other for raw frames", extension, allowed);
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  if (path_ == "-" || os::is_device_name(path_)) return;
  std::error_code ignored;
  const fs::path folder = path_of(path_).parent_path();
  if (path_.empty() || fs::is_directory(path_of(path_), ignored))
    refuse("the output '{}' is no name for a file", path_);
  if (!folder.empty() && !fs::is_directory(folder, ignored))
    refuse("cannot write {}: there is no folder {}", path_, utf8_of(folder));
}

void OutputFile::throw_error(std::error_code error) const {
  std::string cause = error.message();
  if (error == std::errc::broken_pipe) cause = "its reader closed the pipe";
  if (error == std::errc::interrupted) cause = "interrupted while waiting for its reader";
  fail(ErrorCode::io, "cannot write {}: {}", path_ == "-" ? "to standard output" : path_, cause);
}

void OutputFile::write_all(std::initializer_list<Bytes> record) {
  const bool is_pipe = !file_.seek_by(0);
  std::size_t written = 0;
  for (Bytes bytes : record) {
    while (!bytes.empty()) {
      const os::Transfer done = file_.write(bytes);
      bytes = bytes.subspan(done.bytes);
      written += done.bytes;
      if (done.error && done.error != std::errc::interrupted) {
        if (written > 0) file_.take_back(written);
        throw_error(done.error);
      }
      if (is_pipe && !bytes.empty() && os::must_stop_waiting())
        throw_error(std::make_error_code(std::errc::interrupted));
    }
  }
}

/// Writes beside the file and then takes its place. False where that is not possible, or would break a link.
bool OutputFile::replace_with(std::initializer_list<Bytes> record) {
  if (os::is_device_name(path_)) return false;
  std::error_code error;
  const fs::path canonical = fs::weakly_canonical(path_of(path_), error);
  const std::string real = utf8_of(canonical);
  if (error || !os::can_be_replaced(real)) return false;
  const std::string temporary = utf8_of(canonical.parent_path() / fmt::format(".yuvgpu-{}-part", os::process_id()));
  file_ = os::File::create_like(temporary, real, error);
  if (error == std::errc::no_space_on_device) throw_error(error);
  if (error) return false;
  const auto discard = [&] {
    file_ = {};
    os::File::remove(temporary);
  };
  try {
    write_all(record);
    if (os::File::rename(temporary, real)) return true;
  } catch (const Error&) {
    discard();
    throw;
  }
  discard();  // The file is a mount point, someone else's in a sticky folder, or on Windows open in another program.
  return false;
}

void OutputFile::write(std::initializer_list<Bytes> record) {
  if (!file_) {
    if (path_ != "-" && replace_with(record)) return;
    std::error_code error;
    file_ =
        path_ == "-" ? os::File::standard(os::StandardStream::output, error) : os::File::open_to_write(path_, error);
    if (error) throw_error(error);
  }
  write_all(record);
}

void OutputFile::rewrite_start(Bytes bytes) {
  if (const std::error_code error = file_.write_at_start(bytes)) throw_error(error);
}

void OutputFile::close() {
  if (!file_) return;
  if (const std::error_code error = file_.close()) throw_error(error);
}

void write_file(const std::string& path, Bytes bytes) {
  OutputFile file(path);
  file.write({bytes});
  file.close();
}

}  // namespace yuvgpu::io
