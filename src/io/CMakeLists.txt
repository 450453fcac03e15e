# What the programs and the Python package share: their options, and the reading of files. Not installed.
set(src ${PROJECT_SOURCE_DIR}/src)
add_library(yuvgpu_io STATIC
  ${src}/options/shell.cpp ${src}/options/spelling.cpp ${src}/options/table.cpp ${src}/options/types.cpp ${src}/options/values.cpp
  ${src}/identify/candidates.cpp ${src}/identify/doubts.cpp ${src}/identify/file_name.cpp ${src}/identify/identify.cpp
  ${src}/identify/judge.cpp ${src}/identify/margins.cpp ${src}/identify/reading.cpp ${src}/identify/rgb.cpp
  ${src}/identify/rows.cpp ${src}/identify/signature.cpp ${src}/identify/words.cpp
  dump.cpp field_order_check.cpp frame_reader.cpp input_file.cpp interrupt.cpp jpeg_container.cpp raw_container.cpp
  video_container.cpp video_file.cpp y4m.cpp y4m_container.cpp
  ${src}/settings/camera.cpp ${src}/settings/device.cpp ${src}/settings/display.cpp ${src}/settings/gate.cpp ${src}/settings/input.cpp
  ${src}/settings/overrides.cpp ${src}/settings/settings.cpp ${src}/settings/tensor.cpp)
yuvgpu_internal(yuvgpu_io)
target_link_libraries(yuvgpu_io PUBLIC yuvgpu_core
                      PRIVATE $<TARGET_NAME_IF_EXISTS:yuvgpu_jpeg> $<TARGET_NAME_IF_EXISTS:yuvgpu_private> ${CMAKE_DL_LIBS})
# Every raw file goes through this search, which an unoptimised build would take seconds for.
set_source_files_properties(${src}/identify/rows.cpp ${src}/identify/judge.cpp PROPERTIES COMPILE_OPTIONS "-O3;-fno-math-errno")

# The programs look for the module that decodes video files beside themselves, whether they are installed or not.
set(module_name yuvgpu-ffmpeg-${PROJECT_VERSION})
file(RELATIVE_PATH installed_modules ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/yuvgpu)
target_compile_definitions(yuvgpu_io PRIVATE YUVGPU_FFMPEG_MODULE="${module_name}.so"
                           YUVGPU_INSTALLED_MODULES="${installed_modules}" YUVGPU_BUILT_MODULES="../lib")
if(YUVGPU_FFMPEG)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(yuvgpu_libav QUIET IMPORTED_TARGET libavformat>=59 libavcodec libavutil)
endif()
if(YUVGPU_FFMPEG AND yuvgpu_libav_FOUND)
  add_library(yuvgpu_ffmpeg_module MODULE ffmpeg/encoder.cpp ffmpeg/module.cpp)
  yuvgpu_internal(yuvgpu_ffmpeg_module)
  target_include_directories(yuvgpu_ffmpeg_module PRIVATE $<TARGET_PROPERTY:yuvgpu_core,INTERFACE_INCLUDE_DIRECTORIES>)
  target_link_libraries(yuvgpu_ffmpeg_module PRIVATE PkgConfig::yuvgpu_libav)
  set_target_properties(yuvgpu_ffmpeg_module PROPERTIES PREFIX "" OUTPUT_NAME ${module_name})
  add_dependencies(yuvgpu_io yuvgpu_ffmpeg_module)
  if(YUVGPU_INSTALL)
    install(TARGETS yuvgpu_ffmpeg_module LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/yuvgpu)
  endif()
elseif(YUVGPU_FFMPEG)
  message(STATUS "libavformat 59 or later was not found, so the programs will not open MP4 and other video files.")
endif()
