# Command lines, image files and output, for our own programs. Not installed.
find_package(CLI11 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(spng REQUIRED IMPORTED_TARGET spng)
add_library(yuvgpu_frontend STATIC
  common/flags.cpp common/frame_output.cpp common/jpeg_writer.cpp common/manual.cpp
  common/output_file.cpp common/parser.cpp common/png.cpp common/ppm.cpp common/program.cpp common/rgb_reader.cpp
  common/rgb_writer.cpp)
yuvgpu_internal(yuvgpu_frontend)
target_link_libraries(yuvgpu_frontend PUBLIC yuvgpu_io
                      PRIVATE CLI11::CLI11 PkgConfig::spng $<TARGET_NAME_IF_EXISTS:yuvgpu_private>)

if(YUVGPU_JPEG)
  target_link_libraries(yuvgpu_frontend PRIVATE PkgConfig::yuvgpu_turbojpeg)
endif()
# These run once, and take several times as long to compile with optimisation.
set_source_files_properties(common/parser.cpp cli/check_json.cpp cli/json.cpp cli/manifest.cpp PROPERTIES COMPILE_OPTIONS -O0)

if(YUVGPU_TOOL)
  find_package(nlohmann_json REQUIRED)
  add_executable(yuvgpu_tool
    cli/captures.cpp cli/check.cpp cli/check_clip.cpp cli/check_html.cpp cli/check_json.cpp cli/check_junit.cpp cli/check_report.cpp
    cli/check_suite.cpp cli/manifest.cpp cli/markup.cpp cli/suite.cpp cli/vectors.cpp
    cli/capture.cpp cli/frame_counts.cpp cli/convert.cpp cli/converter.cpp cli/copy_report.cpp
    cli/identify.cpp cli/json.cpp cli/lists.cpp cli/main.cpp cli/npy_writer.cpp cli/tensor.cpp
    cli/pattern.cpp cli/report.cpp cli/selftest.cpp cli/selftest_report.cpp cli/sheet.cpp cli/to_yuv.cpp cli/video_output.cpp
    cli/yuv_file.cpp)
  yuvgpu_internal(yuvgpu_tool)
  target_link_libraries(yuvgpu_tool PRIVATE yuvgpu_frontend yuvgpu_yuvgpu nlohmann_json::nlohmann_json)
  yuvgpu_program(yuvgpu_tool yuvgpu)
endif()

if(YUVGPU_VIEWER AND (YUVGPU_VULKAN OR YUVGPU_GL))
  pkg_check_modules(imgui QUIET IMPORTED_TARGET imgui)
  if(imgui_FOUND)
    add_subdirectory(viewer)
  else()
    message(WARNING "Dear ImGui was not found (Debian's libimgui-dev), so yuvgpu-view is left out.")
  endif()
endif()
