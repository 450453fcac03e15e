// A video player: libavcodec into an SDL2 window on OpenGL 3.3.   Usage: sample-ffmpeg-player FILE [--hold]
#include <SDL.h>
#include <epoxy/gl.h>

#include <algorithm>
#include <iostream>
#include <yuvgpu/ffmpeg_file.hpp>
#include <yuvgpu/gl/stream.hpp>

static void require(bool done, const char* action) {
  if (!done) throw std::runtime_error(std::string("cannot ") + action);
}

static bool wants_to_quit() {
  bool quit = false;
  for (SDL_Event event; SDL_PollEvent(&event) != 0;) quit |= event.type == SDL_QUIT || event.type == SDL_KEYDOWN;
  return quit;
}

// The format and size may change at any frame, and so may the window's size.
static void show(SDL_Window* window, yuvgpu::gl::Stream& stream, const yuvgpu::VideoFrame& frame) {
  yuvgpu::Size pixels;
  SDL_GL_GetDrawableSize(window, &pixels.width, &pixels.height);
  glViewport(0, 0, pixels.width, pixels.height);
  stream.draw(frame);
  SDL_GL_SwapWindow(window);
}

int main(int argc, char** argv) try {
  AVFormatContext* file = nullptr;
  require(argc > 1 && avformat_open_input(&file, argv[1], nullptr, nullptr) >= 0, "open the file");
  yuvgpu::ffmpeg::File stated(file);  // Crop, rotation, colours and the like. It must come before the next line.
  require(avformat_find_stream_info(file, nullptr) >= 0, "read the file");
  const AVStream* track = stated.best_stream();
  require(track != nullptr, "find a video stream");
  const AVCodec* codec = stated.decoder(track);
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
  std::optional<yuvgpu::VideoFrame> last;
  const double period_ms = track->avg_frame_rate.num > 0 ? 1000 / av_q2d(track->avg_frame_rate) : 40;
  double due = SDL_GetTicks();
  for (bool more = true; more; av_packet_unref(packet)) {
    more = av_read_frame(file, packet) >= 0;
    if (more) stated.add_packet(packet);
    if (!more || packet->stream_index == track->index) avcodec_send_packet(decoder, more ? packet : nullptr);
    for (; avcodec_receive_frame(decoder, frame) >= 0; due += period_ms) {
      if (wants_to_quit()) return 0;
      SDL_Delay(static_cast<Uint32>(std::max(due - SDL_GetTicks(), 0.0)));
      show(window, stream, last.emplace(stated.frame(frame, track)));
      while (const char* warning = stated.take_warning()) std::cerr << "warning: " << warning << '\n';
    }
  }
  for (; argc > 2 && last && !wants_to_quit(); SDL_Delay(100)) show(window, stream, *last);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
