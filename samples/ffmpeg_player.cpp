// A video player: libavcodec into an SDL2 window on OpenGL 3.3.   Usage: sample-ffmpeg-player FILE [--hold]
#include <SDL.h>
#include <epoxy/gl.h>

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
}

#include <algorithm>

#include <iostream>
#include <yuvgpu/ffmpeg.hpp>
#include <yuvgpu/gl/stream.hpp>

static void require(bool done, const char* action) {
  if (!done) throw std::runtime_error(std::string("cannot ") + action);
}

static bool wants_to_quit() {
  bool quit = false;
  for (SDL_Event event; SDL_PollEvent(&event) != 0;) quit |= event.type == SDL_QUIT || event.type == SDL_KEYDOWN;
  return quit;
}

// The format and size may change at any frame, and so may the window's size. The track says which way is up.
static void show(SDL_Window* window, yuvgpu::gl::Stream& stream, const AVFrame* frame, const AVStream* track) {
  yuvgpu::Size pixels;
  SDL_GL_GetDrawableSize(window, &pixels.width, &pixels.height);
  glViewport(0, 0, pixels.width, pixels.height);
  stream.draw(yuvgpu::ffmpeg::VideoFrame(frame, track));
  SDL_GL_SwapWindow(window);
}

int main(int argc, char** argv) try {
  AVFormatContext* file = nullptr;
  require(argc > 1 && avformat_open_input(&file, argv[1], nullptr, nullptr) >= 0, "open the file");
  require(avformat_find_stream_info(file, nullptr) >= 0, "read the file");
  const int index = av_find_best_stream(file, AVMEDIA_TYPE_VIDEO, -1, -1, nullptr, 0);
  require(index >= 0, "find a video stream");
  const AVStream* track = file->streams[index];
  const AVCodec* codec = avcodec_find_decoder(track->codecpar->codec_id);
  AVCodecContext* decoder = avcodec_alloc_context3(codec);
  require(avcodec_parameters_to_context(decoder, track->codecpar) >= 0, "set the decoder up");
  require(avcodec_open2(decoder, codec, nullptr) >= 0, "open the decoder");

  require(SDL_Init(SDL_INIT_VIDEO) == 0, "start SDL");
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
  SDL_GL_SetAttribute(SDL_GL_BLUE_SIZE, 8);
  SDL_Window* window = SDL_CreateWindow("yuvgpu player", 0, 0, decoder->width, decoder->height,
                                        SDL_WINDOW_OPENGL | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
  require(window != nullptr && SDL_GL_CreateContext(window) != nullptr, "open a window");
  yuvgpu::gl::Stream stream;

  AVPacket* packet = av_packet_alloc();
  AVFrame* frame = av_frame_alloc();
  AVFrame* last = av_frame_alloc();
  const double period_ms = track->avg_frame_rate.num > 0 ? 1000 / av_q2d(track->avg_frame_rate) : 40;
  double due = SDL_GetTicks();
  for (bool more = true; more; av_packet_unref(packet)) {
    more = av_read_frame(file, packet) >= 0;
    if (!more || packet->stream_index == index) avcodec_send_packet(decoder, more ? packet : nullptr);
    for (; avcodec_receive_frame(decoder, frame) >= 0; due += period_ms) {
      if (wants_to_quit()) return 0;
      SDL_Delay(static_cast<Uint32>(std::max(due - SDL_GetTicks(), 0.0)));
      std::swap(frame, last);
      show(window, stream, last, track);
    }
  }
  for (; argc > 2 && !wants_to_quit(); SDL_Delay(100)) show(window, stream, last, track);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
