#pragma once

#include "io/container.hpp"
#include "io/decoder_module.hpp"

namespace yuvgpu::io {

enum class Module { ffmpeg, avif, heif };

/// Finds a function of a module, which then stays loaded. Null after it has said why in `reason`. Without a `folder`,
/// the module is looked for beside the program.
void* load_from_module(Module module, const char* symbol, const std::string& folder, std::string& reason);

/// A file that one of the modules decodes.
class VideoFile {
 public:
  /// The file must outlive this. `kind` names what it is. Throws MissingDecoder if the module cannot be loaded.
  VideoFile(InputFile& file, const InputOptions& options, std::string_view kind);
  ~VideoFile();

  // As the decoder's, but they throw our own errors, and what reading the file threw, such as an interruption.
  decoder_module::Decoder::Result advance();
  std::size_t skip(std::size_t most);

  decoder_module::Decoder* operator->() const { return decoder_.get(); }

 private:
  class FileSource;

  void open(decoder_module::Open& opener, const char* format);
  /// False, after a warning, if FFmpeg must stand in.
  bool open_with_libavif(InputFile& file, const InputOptions& options);

  std::unique_ptr<FileSource> bytes_;
  std::unique_ptr<decoder_module::Decoder> decoder_;
};

}  // namespace yuvgpu::io
