#pragma once

#include "io/container.hpp"
#include "io/ffmpeg/module.hpp"

namespace yuvgpu::io {

/// Finds a function of the module for FFmpeg, which then stays loaded. Null after it has said why in `reason`. Without
/// a `folder`, the module is looked for beside the program.
void* load_from_module(const char* symbol, const std::string& folder, std::string& reason);

/// A file that the module decodes.
class VideoFile {
 public:
  /// The file must outlive this. `kind` names what it is. Throws MissingDecoder if the module cannot be loaded.
  VideoFile(InputFile& file, const InputOptions& options, std::string_view kind);
  ~VideoFile();

  /// As the decoder's, but it throws what reading the file threw, such as an interruption.
  ffmpeg_module::Decoder::Result advance();

  ffmpeg_module::Decoder* operator->() const { return decoder_.get(); }

 private:
  class FileSource;

  std::unique_ptr<FileSource> bytes_;
  std::unique_ptr<ffmpeg_module::Decoder> decoder_;
};

}  // namespace yuvgpu::io
