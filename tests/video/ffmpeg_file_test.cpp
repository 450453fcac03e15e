#include <cstdio>
#include <functional>
#include <yuvgpu/ffmpeg_file.hpp>
#include <yuvgpu/reference.hpp>

#include "support/av_frames.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

/// Reads the file that the command writes to a pipe, as a player would. Returns the warnings.
std::string play(const std::string& command, const std::function<void(const VideoFrame&)>& show) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> pipe(::popen(command.c_str(), "r"), ::pclose);
  AVFormatContext* format = nullptr;
  REQUIRE(avformat_open_input(&format, fmt::format("pipe:{}", ::fileno(pipe.get())).c_str(), nullptr, nullptr) == 0);
  ffmpeg::File file(format);
  REQUIRE(avformat_find_stream_info(format, nullptr) >= 0);
  const AVStream* stream = file.best_stream();
  AVCodecContext* decoder = avcodec_alloc_context3(file.decoder(stream));
  avcodec_parameters_to_context(decoder, stream->codecpar);
  REQUIRE(avcodec_open2(decoder, nullptr, nullptr) == 0);
  AVPacket* packet = av_packet_alloc();
  const AvFrame frame = empty_av_frame();
  int frames = 0;
  for (bool more = true; more; av_packet_unref(packet)) {
    more = av_read_frame(format, packet) >= 0;
    if (more && packet->stream_index != stream->index) continue;
    if (more) file.add_packet(packet);
    avcodec_send_packet(decoder, more ? packet : nullptr);
    for (; avcodec_receive_frame(decoder, frame.get()) >= 0; ++frames) show(file.frame(frame.get(), stream));
  }
  CHECK(frames == 5);
  std::string warnings;
  while (const char* warning = file.take_warning()) warnings += warning;
  av_packet_free(&packet);
  avcodec_free_context(&decoder);
  avformat_close_input(&format);
  return warnings;
}

std::string orange_clip(std::string_view how) {
  return fmt::format("ffmpeg -v error -f lavfi -i color=0xc86432@0.5:s=64x48,format=rgba -frames 5 {}", how);
}

void expect_orange(const VideoFrame& video, double alpha) {
  const auto pixel = Reference(video.frame(), video.options()).at(9, 9);
  const std::array wanted{200.0, 100.0, 50.0, alpha};
  for (std::size_t channel = 0; channel < wanted.size(); ++channel)
    CHECK(std::abs(255 * pixel[channel] - wanted[channel]) < 2);
}

}  // namespace

TEST_CASE("a file's frames have what only its container states", "[video]") {
  const std::string tags = "--colour-matrix 0:1 --colour-range 0:2 --cropping 0:2,4,6,8 --field-order 0:14";
  const std::string command = fmt::format(
      "cd $(mktemp -d) && {} && mkvmerge -q -o b.mkv {} a.mp4 && "
      "mkvpropedit -q b.mkv --edit track:v1 --set interlaced=1 && "
      "cat b.mkv; rm -r $PWD",
      orange_clip("-pix_fmt yuv420p -c:v libx265 -x265-params log-level=none a.mp4"), tags);
  const std::string warnings = play(command, [](const VideoFrame& video) {
    const Description& description = video.description();
    CHECK(description.matrix == Property(Matrix::bt709));
    CHECK(description.range == Property(Range::full));
    CHECK(description.crop.value == Rect{2, 4, 56, 36});
    CHECK(description.field.value == Field::woven);
    CHECK(description.field_order.value == FieldOrder::bottom);
  });
  CHECK(warnings.empty());
}

TEST_CASE("a file's frames keep their alpha and orientation, and may be RGB", "[video]") {
  play(orange_clip("-pix_fmt yuva420p -f webm -"), [](const VideoFrame& video) { expect_orange(video, 127); });
  play(orange_clip("-c:v png -f nut -"), [](const VideoFrame& video) { expect_orange(video, 127); });
  play(orange_clip("-pix_fmt yuv420p -bsf:v h264_metadata=display_orientation=insert:rotate=90 -f matroska -"),
       [](const VideoFrame& video) { CHECK(video.description().orientation.value.rotation == Rotation::cw270); });
  const std::string warnings =
      play(orange_clip("-pix_fmt yuv420p -bsf:v h264_metadata=matrix_coefficients=0 -f h264 -"),
           [](const VideoFrame& video) { expect_orange(video, 255); });
  CHECK(warnings.find("taken as unstated") != std::string::npos);
}

TEST_CASE("an AVIF gets a warning of what FFmpeg passes over", "[video]") {
  const std::string command = fmt::format("cd $(mktemp -d) && {} && cat a.avif; rm -r $PWD",
                                          orange_clip("-pix_fmt yuv420p -c:v libaom-av1 -cpu-used 8 a.avif"));
  CHECK_THAT(play(command, [](const VideoFrame& video) { expect_orange(video, 255); }),
             ContainsSubstring("ICC profile"));
}
