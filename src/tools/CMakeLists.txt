# Command lines, image files and output, for our own programs. Not installed.
find_package(CLI11 REQUIRED)
yuvgpu_find(spng REQUIRED)
add_library(yuvgpu_frontend STATIC
  common/flags.cpp common/frame_output.cpp common/jpeg_writer.cpp common/manual.cpp
  common/output_file.cpp common/parser.cpp common/png.cpp common/ppm.cpp common/program.cpp common/rgb_reader.cpp
  common/rgb_writer.cpp)
yuvgpu_internal(yuvgpu_frontend)
target_link_libraries(yuvgpu_frontend PUBLIC yuvgpu_io
                      PRIVATE CLI11::CLI11 yuvgpu_found::spng $<TARGET_NAME_IF_EXISTS:yuvgpu_private>)

if(YUVGPU_JPEG)
  target_link_libraries(yuvgpu_frontend PRIVATE yuvgpu_found::jpeg)
endif()
# These run once, and take several times as long to compile with optimisation.
yuvgpu_optimise(-O0 common/parser.cpp cli/check_json.cpp cli/json.cpp cli/manifest.cpp)

if(YUVGPU_TOOL)
  find_package(nlohmann_json REQUIRED)
  yuvgpu_find(stb REQUIRED)
  add_executable(yuvgpu_tool
    cli/captures.cpp cli/check.cpp cli/check_clip.cpp cli/check_html.cpp cli/check_json.cpp cli/check_junit.cpp cli/check_report.cpp
    cli/check_suite.cpp cli/manifest.cpp cli/markup.cpp cli/suite.cpp cli/vectors.cpp
    cli/capture.cpp cli/frame_counts.cpp cli/convert.cpp cli/converter.cpp cli/copy_report.cpp
    cli/identify.cpp cli/json.cpp cli/lists.cpp cli/main.cpp cli/npy_writer.cpp cli/tensor.cpp
    cli/pattern.cpp cli/report.cpp cli/selftest.cpp cli/selftest_report.cpp cli/sheet.cpp cli/to_yuv.cpp
    cli/yuv_file.cpp)
  if(yuvgpu_is_linux)
    target_sources(yuvgpu_tool PRIVATE cli/video_output.cpp)
  else()
    target_sources(yuvgpu_tool PRIVATE ../os/not_linux/video_output.cpp)
  endif()
  yuvgpu_internal(yuvgpu_tool)
  target_link_libraries(yuvgpu_tool PRIVATE yuvgpu_frontend yuvgpu::yuvgpu nlohmann_json::nlohmann_json yuvgpu_found::stb)
  yuvgpu_program(yuvgpu_tool yuvgpu)
endif()

if(YUVGPU_VIEWER AND (YUVGPU_VULKAN OR YUVGPU_GL))
  yuvgpu_find(imgui)
  if(TARGET yuvgpu_found::imgui)
    add_subdirectory(viewer)
  else()
    message(WARNING "Dear ImGui was not found (Debian's libimgui-dev), so yuvgpu-view is left out.")
  endif()
endif()
