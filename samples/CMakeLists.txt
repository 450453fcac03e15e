# The samples use only what is installed, so this folder also builds by itself:
#   cmake -S samples -B out -DCMAKE_PREFIX_PATH=where/yuvgpu/is && cmake --build out
cmake_minimum_required(VERSION 3.21)
project(yuvgpu_samples C CXX)
if(PROJECT_IS_TOP_LEVEL)
  find_package(yuvgpu 0.2 REQUIRED)
endif()

function(sample_settings name)
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  if(COMMAND yuvgpu_warnings)
    yuvgpu_warnings(${name})
  endif()
endfunction()

function(sample name)
  cmake_parse_arguments(PARSE_ARGV 1 sample "" "" LINK)
  add_executable(sample-${name} ${sample_UNPARSED_ARGUMENTS})
  sample_settings(sample-${name})
  target_link_libraries(sample-${name} PRIVATE ${sample_LINK})
endfunction()

sample(headless headless.cpp LINK yuvgpu::yuvgpu yuvgpu::check)
sample(headless-c headless.c LINK yuvgpu::yuvgpu)
if(NOT (TARGET yuvgpu::vulkan OR TARGET yuvgpu::gl))
  return()
endif()

# The samples of other libraries are built only where pkg-config finds those.
find_package(PkgConfig QUIET)
macro(find_with_pkg_config name)
  if(PKG_CONFIG_FOUND AND NOT WIN32)
    pkg_check_modules(${name} QUIET IMPORTED_TARGET ${ARGN})
  endif()
endmacro()

find_package(glm REQUIRED)
if(NOT TARGET yuvgpu_window)
  # Installed samples have that folder beside them.
  find_path(YUVGPU_WINDOW_DIR vulkan_window.cpp PATHS ${PROJECT_SOURCE_DIR}/window ${PROJECT_SOURCE_DIR}/../src/window
            NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH REQUIRED)
  add_subdirectory(${YUVGPU_WINDOW_DIR} window)
endif()

if(TARGET yuvgpu::vulkan)
  find_package(Vulkan REQUIRED)
  find_program(YUVGPU_GLSLANG NAMES glslangValidator glslang REQUIRED)
  foreach(stage vert frag)
    add_custom_command(OUTPUT quad_${stage}.inc DEPENDS support/quad.${stage} VERBATIM
      COMMAND ${YUVGPU_GLSLANG} --quiet -V -x -o quad_${stage}.inc ${PROJECT_SOURCE_DIR}/support/quad.${stage})
  endforeach()
  sample(vulkan-quad vulkan_quad.cpp support/vulkan_quad_pass.cpp quad_vert.inc quad_frag.inc
         LINK yuvgpu_vulkan_window yuvgpu::check glm::glm)
  target_include_directories(sample-vulkan-quad SYSTEM PRIVATE ${PROJECT_BINARY_DIR})

  find_with_pkg_config(gstreamer gstreamer-app-1.0 gstreamer-video-1.0 gstreamer-allocators-1.0)
  if(gstreamer_FOUND)
    sample(gstreamer-vulkan gstreamer_vulkan.cpp LINK yuvgpu_vulkan_window PkgConfig::gstreamer)
  endif()
  find_with_pkg_config(libcamera libcamera)
  if(libcamera_FOUND)
    sample(libcamera-window libcamera_window.cpp LINK yuvgpu_vulkan_window PkgConfig::libcamera)
  endif()
endif()

if(TARGET yuvgpu::gl)
  yuvgpu_find(epoxy REQUIRED)
  sample(gl-quad gl_quad.cpp LINK yuvgpu::gl yuvgpu::check yuvgpu_found::epoxy yuvgpu_window glm::glm)
  find_with_pkg_config(player libavformat libavcodec libavutil sdl2)
  if(player_FOUND)
    sample(ffmpeg-player ffmpeg_player.cpp LINK yuvgpu::gl yuvgpu_found::epoxy PkgConfig::player)
  endif()
  find_package(Qt6 QUIET COMPONENTS OpenGLWidgets)
  if(TARGET Qt6::OpenGLWidgets AND NOT WIN32 AND TARGET yuvgpu::v4l2)
    sample(qt-widget qt_widget.cpp LINK yuvgpu::gl yuvgpu::v4l2 Qt6::OpenGLWidgets)
  endif()
  find_with_pkg_config(gtk gtk4)
  if(gtk_FOUND AND TARGET yuvgpu::v4l2)
    sample(gtk-area gtk_area.cpp LINK yuvgpu::gl yuvgpu::v4l2 PkgConfig::gtk)
  endif()

  find_package(Catch2 QUIET)
  if(TARGET Catch2::Catch2WithMain AND NOT WIN32 AND (YUVGPU_TESTS OR PROJECT_IS_TOP_LEVEL))
    sample(shader-test shader_test.cpp LINK yuvgpu::check yuvgpu_found::epoxy Catch2::Catch2WithMain yuvgpu_window)
    target_compile_options(sample-shader-test PRIVATE -O0 -DEGL_NO_X11)
  endif()
endif()

find_with_pkg_config(ffmpeg libavformat libavcodec libavutil)
if(ffmpeg_FOUND AND TARGET yuvgpu::vulkan AND TARGET yuvgpu::gl AND TARGET yuvgpu::v4l2)
  find_package(Threads REQUIRED)
  set(wall_sources camera_source.cpp cell.cpp decoder.cpp feed.cpp file_source.cpp gl_snapshot.cpp gl_wall.cpp
                   gl_window.cpp main.cpp vulkan_wall.cpp)
  list(TRANSFORM wall_sources PREPEND video_wall/)
  sample(video-wall ${wall_sources}
         LINK yuvgpu_vulkan_window yuvgpu::gl yuvgpu::v4l2 yuvgpu_found::epoxy PkgConfig::ffmpeg Threads::Threads)
  target_compile_definitions(sample-video-wall PRIVATE EGL_NO_X11)
  set_target_properties(sample-video-wall PROPERTIES UNITY_BUILD "${YUVGPU_UNITY}" UNITY_BUILD_BATCH_SIZE 0)
endif()
