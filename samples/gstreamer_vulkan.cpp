// GStreamer's appsink into a Vulkan window.
// Usage: sample-gstreamer-vulkan 'v4l2src io-mode=dmabuf ! video/x-raw,format=NV12'
#include <gst/app/gstappsink.h>

#include <iostream>
#include <yuvgpu/gstreamer.hpp>
#include <yuvgpu/names.hpp>

#include "window/vulkan_pass.hpp"

int main(int argc, char** argv) try {
  gst_init(&argc, &argv);
  const std::string source = argc > 1 ? argv[1] : "videotestsrc is-live=true ! video/x-raw,format=I420";
  GError* error = nullptr;
  GstElement* pipeline = gst_parse_launch((source + " ! appsink name=sink max-buffers=1 drop=true").c_str(), &error);
  if (error != nullptr) throw std::runtime_error(error->message);
  GstElement* sink = gst_bin_get_by_name(GST_BIN(pipeline), "sink");
  yuvgpu::gstreamer::answer_allocation(sink);

  windowing::VulkanWindow engine("yuvgpu from GStreamer", {640, 360});
  windowing::WindowPass pass(engine);
  yuvgpu::vulkan::Stream stream(engine.host(), 1);  // This engine has one frame in flight.
  gst_element_set_state(pipeline, GST_STATE_PLAYING);
  for (int shown = 0; engine.window().open() && gst_app_sink_is_eos(GST_APP_SINK(sink)) == FALSE; glfwPollEvents()) {
    if (GstMessage* failure = gst_bus_pop_filtered(GST_ELEMENT_BUS(pipeline), GST_MESSAGE_ERROR)) {
      gst_message_parse_error(failure, &error, nullptr);
      throw std::runtime_error(error->message);
    }
    GstSample* sample = gst_app_sink_try_pull_sample(GST_APP_SINK(sink), 100 * GST_MSECOND);
    if (sample == nullptr) continue;
    const yuvgpu::gstreamer::VideoFrame video(sample, sink);
    gst_sample_unref(sample);
    windowing::show(engine, pass, stream, video);
    if (shown++ == 0) std::cout << "shown by " << yuvgpu::name(stream.import_status().mode) << std::endl;
  }
  gst_element_set_state(pipeline, GST_STATE_NULL);
  gst_object_unref(sink);
  gst_object_unref(pipeline);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
