// A camera or a raw clip in a GTK 4 GL area.   Usage: sample-gtk-area [/dev/videoN | FILE FORMAT WIDTH HEIGHT]
#include <gtk/gtk.h>

#include <iostream>
#include <yuvgpu/gl/stream.hpp>

#include "support/frames.hpp"

struct Player {
  Frames frames;
  std::optional<yuvgpu::gl::Stream> stream{};
  std::exception_ptr failure{};  ///< An exception must not pass through GTK, so it waits here.
};

// GTK has bound the area's framebuffer, and set the viewport in real pixels.
static gboolean render(GtkGLArea* /*area*/, GdkGLContext* /*context*/, Player* player) {
  try {
    if (!player->stream) player->stream.emplace();
    player->frames.advance();
    player->frames.with_newest([&](const yuvgpu::AnyFrame& video) { player->stream->draw(video); });
  } catch (...) {
    player->failure = std::current_exception();
  }
  return TRUE;
}

static void unrealize(GtkGLArea* area, Player* player) {
  gtk_gl_area_make_current(area);
  player->stream.reset();
}

static gboolean ask_for_frame(gpointer area) {
  gtk_gl_area_queue_render(GTK_GL_AREA(area));
  return G_SOURCE_CONTINUE;
}

int main(int argc, char** argv) try {
  Player player{Frames({argv + 1, argv + argc})};
  gtk_init();
  GtkWidget* area = gtk_gl_area_new();
  g_signal_connect(area, "render", G_CALLBACK(render), &player);
  g_signal_connect(area, "unrealize", G_CALLBACK(unrealize), &player);
  g_timeout_add(33, ask_for_frame, area);

  GtkWindow* window = GTK_WINDOW(gtk_window_new());
  gtk_window_set_default_size(window, 320, 180);
  gtk_window_set_child(window, area);
  gtk_window_present(window);
  while (g_list_model_get_n_items(gtk_window_get_toplevels()) > 0 && !player.failure)
    g_main_context_iteration(nullptr, TRUE);
  if (player.failure) std::rethrow_exception(player.failure);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
