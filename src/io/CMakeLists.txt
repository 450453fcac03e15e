# What the programs and the Python package share: their options, and the reading of files. Not installed.
set(src ${PROJECT_SOURCE_DIR}/src)
add_library(yuvgpu_io STATIC
  ${src}/options/shell.cpp ${src}/options/spelling.cpp ${src}/options/table.cpp ${src}/options/types.cpp ${src}/options/values.cpp
  ${src}/identify/android.cpp ${src}/identify/candidates.cpp ${src}/identify/doubts.cpp ${src}/identify/file_name.cpp ${src}/identify/identify.cpp
  ${src}/identify/judge.cpp ${src}/identify/late_start.cpp ${src}/identify/margins.cpp ${src}/identify/reading.cpp ${src}/identify/rgb.cpp
  ${src}/identify/rows.cpp ${src}/identify/signature.cpp ${src}/identify/words.cpp
  android_container.cpp dump.cpp field_order_check.cpp frame_reader.cpp input_file.cpp interrupt.cpp jpeg_container.cpp raw_container.cpp
  video_container.cpp video_file.cpp y4m.cpp y4m_container.cpp ${yuvgpu_os_io}
  ${src}/settings/camera.cpp ${src}/settings/device.cpp ${src}/settings/display.cpp ${src}/settings/gate.cpp ${src}/settings/input.cpp
  ${src}/settings/overrides.cpp ${src}/settings/settings.cpp ${src}/settings/tensor.cpp)
yuvgpu_internal(yuvgpu_io)
target_link_libraries(yuvgpu_io PUBLIC yuvgpu::core
                      PRIVATE $<TARGET_NAME_IF_EXISTS:yuvgpu::jpeg> $<TARGET_NAME_IF_EXISTS:yuvgpu_private> ${yuvgpu_os_io_libraries}
                              ${CMAKE_DL_LIBS} Threads::Threads)
# Every raw file goes through this search, which an unoptimised build would take seconds for.
yuvgpu_optimise("-O3;-fno-math-errno" ${src}/identify/rows.cpp ${src}/identify/judge.cpp)

# The programs look for the modules that decode files beside themselves, whether they are installed or not. On Windows
# they are in the programs' own folder, so that both find the same DLLs.
if(WIN32)
  set(module_folder ${CMAKE_INSTALL_BINDIR})
  set(installed_modules .)
  set(built_modules .)
  set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
else()
  set(module_folder ${CMAKE_INSTALL_LIBDIR}/yuvgpu)
  file(RELATIVE_PATH installed_modules ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/yuvgpu)
  set(built_modules ../lib)
endif()
target_compile_definitions(yuvgpu_io PRIVATE YUVGPU_MODULE_SUFFIX="-${PROJECT_VERSION}${CMAKE_SHARED_MODULE_SUFFIX}"
                           YUVGPU_INSTALLED_MODULES="${installed_modules}" YUVGPU_BUILT_MODULES="${built_modules}")

# Builds the module yuvgpu-NAME if its LIBRARY is found. FILES is what the programs cannot open without it.
function(yuvgpu_decoder_module name)
  cmake_parse_arguments(PARSE_ARGV 1 module "" "FILES;LIBRARY" SOURCES)
  yuvgpu_find(${name})
  if(NOT TARGET yuvgpu_found::${name})
    message(STATUS "${module_LIBRARY} was not found, so the programs will not open ${module_FILES}.")
    return()
  endif()
  set(target yuvgpu_${name}_module)
  add_library(${target} MODULE ${module_SOURCES})
  yuvgpu_internal(${target})
  target_link_libraries(${target} PRIVATE yuvgpu_found::${name})
  set_target_properties(${target} PROPERTIES PREFIX "" OUTPUT_NAME yuvgpu-${name}-${PROJECT_VERSION})
  add_dependencies(yuvgpu_io ${target})
  if(YUVGPU_INSTALL)
    install(TARGETS ${target} LIBRARY DESTINATION ${module_folder})
  endif()
endfunction()

if(YUVGPU_FFMPEG)
  yuvgpu_decoder_module(ffmpeg FILES "MP4 and other video files" LIBRARY "libavformat 59 or later"
    SOURCES ffmpeg/codec.cpp ffmpeg/demuxer.cpp ffmpeg/encoder.cpp ffmpeg/frame_sequence.cpp ffmpeg/input.cpp ffmpeg/log.cpp
            ffmpeg/module.cpp ffmpeg/packet.cpp ffmpeg/packet_queue.cpp)
endif()
if(YUVGPU_AVIF)
  yuvgpu_decoder_module(avif FILES "all AVIF files" LIBRARY "libavif 0.11 or later" SOURCES images/avif.cpp images/boxes.cpp images/planes.cpp)
endif()
if(YUVGPU_HEIF)
  yuvgpu_decoder_module(heif FILES "HEIC files" LIBRARY "libheif 1.15 or later" SOURCES images/boxes.cpp images/heif.cpp images/planes.cpp)
endif()
