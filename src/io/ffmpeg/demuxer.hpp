#pragma once

#include <yuvgpu/yuvgpu_ffmpeg_file.h>

#include <map>

#include "io/ffmpeg/input.hpp"
#include "io/ffmpeg/log.hpp"
#include "io/ffmpeg/packet.hpp"

namespace yuvgpu::ffmpeg_module {

/// A file's container, and the packets of its video stream.
class Demuxer {
 public:
  /// `format` is as for decoder_module::Open.
  Demuxer(decoder_module::ByteSource& source, const char* format);

  [[nodiscard]] const AVStream& stream() const { return *stream_; }
  /// The adapter's record of what the file states.
  [[nodiscard]] yuvgpu_ffmpeg_file* stated() const { return stated_.get(); }
  [[nodiscard]] double frames_per_second() const;
  [[nodiscard]] std::int64_t frame_count() const;

  /// Whether the container is made for broadcast, where a packet that is marked as corrupt is often whole.
  [[nodiscard]] bool is_broadcast() const;

  /// Empty at the end.
  std::optional<Packet> read();

  /// What was wrong after the last packet, once read() has come to the end. It is given once.
  std::string take_last_complaint() { return std::exchange(last_complaint_, {}); }

  /// Once read() has come to the end: whether another video stream lies before, after or between parts of ours, and not
  /// beside it.
  [[nodiscard]] bool has_joined_video() const;

  /// Where an MP4's index counts its frames, this passes over up to so many without reading them, and returns how
  /// many. It stops two key frames short, as those may be needed to decode what follows. Empty if it got lost.
  std::optional<std::size_t> skip_by_index(std::size_t most);

 private:
  struct OtherVideo {
    int first_after = 0;  ///< How many of our packets came before its first.
    int packets = 0;
    int packets_in_first_run = 0;  ///< Those that came before ours went on.
    int runs = 0;                  ///< Each ends when ours goes on.
    int run_after = 0;             ///< How many of our packets came before its last run.
  };

  static void free_stated(yuvgpu_ffmpeg_file** file) { yuvgpu_ffmpeg_file_destroy(*file); }
  void open(const char* format);
  void find_streams();
  void choose_stream();
  bool read_into(AVPacket& packet);
  void note_other_video(int index);
  bool has_missed_packets(const AVPacket& packet);
  void note_end(int error);
  [[nodiscard]] bool is_avi() const;

  Input input_;
  Owned<AVFormatContext, avformat_close_input> file_;
  std::optional<Log> log_;
  Owned<yuvgpu_ffmpeg_file, free_stated> stated_;
  AVStream* stream_ = nullptr;
  std::optional<PacketClassifier> classifier_;
  std::optional<Packet> after_skip_;  ///< It was read to see where a seek had led.
  int next_entry_ = 0;                ///< Of the stream's index, which counts its packets.
  std::int64_t last_position_ = -1;
  std::int64_t last_time_ = 0;     ///< Of an AVI, whose times count its chunks, and the empty ones too.
  std::int64_t longest_step_ = 1;  ///< Between two of those times.
  std::map<int, OtherVideo> other_videos_;
  bool has_ended_ = false;
  std::string last_complaint_;
};

}  // namespace yuvgpu::ffmpeg_module
