# Files and command lines, for our own programs. Not installed.
find_package(CLI11 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(spng REQUIRED IMPORTED_TARGET spng)
add_library(yuvgpu_frontend STATIC
  common/camera_flags.cpp common/flags.cpp common/frame_output.cpp common/frame_reader.cpp common/input_file.cpp common/interrupt.cpp
  common/jpeg_container.cpp common/jpeg_writer.cpp common/manual.cpp common/output_file.cpp common/parser.cpp
  common/png.cpp common/ppm.cpp common/program.cpp common/raw_container.cpp common/rgb_reader.cpp
  common/field_order_check.cpp common/rgb_writer.cpp common/settings.cpp common/shell.cpp common/values.cpp
  common/video_container.cpp common/y4m.cpp common/y4m_container.cpp
  identify/candidates.cpp identify/doubts.cpp identify/dump.cpp identify/file_name.cpp identify/identify.cpp identify/judge.cpp
  identify/margins.cpp identify/reading.cpp identify/rgb.cpp identify/rows.cpp identify/signature.cpp identify/words.cpp)
yuvgpu_internal(yuvgpu_frontend)
target_link_libraries(yuvgpu_frontend PUBLIC yuvgpu_core
                      PRIVATE CLI11::CLI11 PkgConfig::spng $<TARGET_NAME_IF_EXISTS:yuvgpu_private>)
target_link_libraries(yuvgpu_frontend PRIVATE ${CMAKE_DL_LIBS})

# The programs look for the module that decodes video files beside themselves, whether they are installed or not.
set(module_name yuvgpu-ffmpeg-${PROJECT_VERSION})
file(RELATIVE_PATH installed_modules ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/yuvgpu)
target_compile_definitions(yuvgpu_frontend PRIVATE YUVGPU_FFMPEG_MODULE="${module_name}.so"
                           YUVGPU_INSTALLED_MODULES="${installed_modules}" YUVGPU_BUILT_MODULES="../lib")
if(YUVGPU_FFMPEG)
  pkg_check_modules(yuvgpu_libav QUIET IMPORTED_TARGET libavformat>=59 libavcodec libavutil)
endif()
if(YUVGPU_FFMPEG AND yuvgpu_libav_FOUND)
  add_library(yuvgpu_ffmpeg_module MODULE ffmpeg/module.cpp)
  yuvgpu_internal(yuvgpu_ffmpeg_module)
  target_include_directories(yuvgpu_ffmpeg_module PRIVATE $<TARGET_PROPERTY:yuvgpu_core,INTERFACE_INCLUDE_DIRECTORIES>)
  target_link_libraries(yuvgpu_ffmpeg_module PRIVATE PkgConfig::yuvgpu_libav)
  set_target_properties(yuvgpu_ffmpeg_module PROPERTIES PREFIX "" OUTPUT_NAME ${module_name})
  add_dependencies(yuvgpu_frontend yuvgpu_ffmpeg_module)
  if(YUVGPU_INSTALL)
    install(TARGETS yuvgpu_ffmpeg_module LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/yuvgpu)
  endif()
elseif(YUVGPU_FFMPEG)
  message(STATUS "libavformat 59 or later was not found, so the programs will not open MP4 and other video files.")
endif()

if(YUVGPU_JPEG)
  target_link_libraries(yuvgpu_frontend PRIVATE yuvgpu_jpeg PkgConfig::yuvgpu_turbojpeg)
endif()
# Every raw file goes through this search, which an unoptimised build would take seconds for.
set_source_files_properties(identify/rows.cpp identify/judge.cpp PROPERTIES COMPILE_OPTIONS "-O3;-fno-math-errno")
# These run once, and take several times as long to compile with optimisation.
set_source_files_properties(common/parser.cpp cli/json.cpp PROPERTIES COMPILE_OPTIONS -O0)

if(YUVGPU_TOOL)
  find_package(nlohmann_json REQUIRED)
  add_executable(yuvgpu_tool
    cli/capture.cpp cli/check.cpp cli/frame_counts.cpp cli/convert.cpp cli/converter.cpp cli/copy_report.cpp
    cli/identify.cpp cli/json.cpp cli/lists.cpp cli/main.cpp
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
