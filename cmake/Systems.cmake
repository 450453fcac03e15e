# What each operating system and compiler needs. The sources are in src/os, with a folder for each system.

# yuvgpu_os_PART are the sources of each part, and yuvgpu_os_PART_libraries what they link.
if(WIN32)
  set(yuvgpu_os_private windows/library.cpp windows/process.cpp windows/vulkan_loader.cpp not_linux/dmabuf.cpp)
  set(yuvgpu_os_core windows/unique_fd.cpp not_linux/dmabuf_key.cpp)
  set(yuvgpu_os_simd windows/x86_features.cpp)
  set(yuvgpu_os_gl windows/wgl_context.cpp windows/wgl_display.cpp not_linux/gl_dmabuf.cpp)
  set(yuvgpu_os_gl_libraries opengl32 gdi32 user32)
  set(yuvgpu_os_io windows/file.cpp windows/pipe.cpp windows/program.cpp windows/signals.cpp)
  set(yuvgpu_os_io_libraries advapi32)
elseif(APPLE)
  set(yuvgpu_os_private posix/library.cpp posix/process.cpp macos/vulkan_loader.cpp not_linux/dmabuf.cpp)
  set(yuvgpu_os_core posix/unique_fd.cpp not_linux/dmabuf_key.cpp)
  set(yuvgpu_os_simd posix/x86_features.cpp)
else()
  set(yuvgpu_os_private posix/library.cpp posix/process.cpp linux/vulkan_loader.cpp linux/dmabuf_allocate.cpp
                        linux/dmabuf_fences.cpp linux/dmabuf_mapping.cpp)
  set(yuvgpu_os_core posix/unique_fd.cpp linux/dmabuf_key.cpp)
  set(yuvgpu_os_simd posix/x86_features.cpp)
  set(yuvgpu_os_gl linux/current_gl_context.cpp linux/egl_context.cpp linux/egl_displays.cpp linux/egl_dmabuf.cpp)
  set(yuvgpu_os_io posix/file.cpp posix/signals.cpp linux/program.cpp)
  set(yuvgpu_is_linux ON)
endif()
foreach(part private core simd gl io)
  list(TRANSFORM yuvgpu_os_${part} PREPEND ${PROJECT_SOURCE_DIR}/src/os/)
endforeach()
if(WIN32)
  # The macros of windows.h must not reach the shared code that a unity build would put after it.
  file(GLOB yuvgpu_windows_sources ${PROJECT_SOURCE_DIR}/src/os/windows/*.cpp)
endif()

if(APPLE AND (YUVGPU_TOOL OR YUVGPU_VIEWER OR YUVGPU_TESTS OR YUVGPU_PYTHON_MODULE))
  message(FATAL_ERROR "On macOS only the library can be built, and not the tool, the viewer, the tests or the Python package.")
endif()

# Sets the options that any target of ours needs from its compiler.
function(yuvgpu_compiler_options target)
  if(WIN32)
    target_compile_definitions(${target} PRIVATE NOMINMAX WIN32_LEAN_AND_MEAN)
  endif()
  if(MSVC)
    # 4251 and 4275 are about exported classes that use the standard library's.
    target_compile_options(${target} PRIVATE /W4 /wd4251 /wd4275 /utf-8 /bigobj /permissive- $<$<BOOL:${YUVGPU_WERROR}>:/WX>
                                             $<$<CXX_COMPILER_ID:MSVC>:/Zc:preprocessor /Zc:__cplusplus>)
    target_compile_definitions(${target} PRIVATE _CRT_SECURE_NO_WARNINGS)
    return()
  endif()
  # Vulkan's structs and our option structs are meant to be initialised in part.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wshadow -Wno-missing-field-initializers
                                           $<$<BOOL:${YUVGPU_WERROR}>:-Werror>)
  if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # GCC does not align the stack for AVX on Windows, and yet keeps vectors on it with moves that need that.
    target_compile_options(${target} PRIVATE -Wa,-mbig-obj,-muse-unaligned-vector-move)
  endif()
endfunction()

# Gives some sources their own options for optimisation, in GCC's words. MSVC refuses to mix that with its debug checks.
function(yuvgpu_optimise options)
  if(NOT MSVC)
    set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS "${options}")
  endif()
endfunction()

# For a program that is given file names.
function(yuvgpu_use_utf8 target)
  if(MSVC)
    target_sources(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src/os/windows/program.manifest)
  elseif(WIN32)
    target_sources(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src/os/windows/program.rc)
  endif()
endfunction()

if(WIN32 AND NOT MSVC)
  enable_language(RC)
endif()
