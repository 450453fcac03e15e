if(BUILD_SHARED_LIBS OR NOT (YUVGPU_VULKAN AND YUVGPU_GL AND YUVGPU_SIMD))
  message(FATAL_ERROR "The tests reach into private code: they need static libraries and every backend.")
endif()

function(yuvgpu_test_target target)
  yuvgpu_internal(${target})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(${target} PRIVATE EGL_NO_X11)
  target_link_libraries(${target} PRIVATE yuvgpu_yuvgpu yuvgpu_found::epoxy $<TARGET_NAME_IF_EXISTS:yuvgpu_frontend>)
  target_compile_options(${target} PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-O0>) # The time goes into the libraries and the driver.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 20)
endfunction()

add_library(yuvgpu_rigs STATIC support/gl_rig.cpp support/gl_screen.cpp support/own_shader.cpp support/rig.cpp
            support/host_pass.cpp support/vulkan_rig.cpp support/vulkan_screen.cpp)
yuvgpu_test_target(yuvgpu_rigs)

if(WIN32)
  add_subdirectory(windows)
  return()
endif()

add_executable(yuvgpu-probe drivers/probe.cpp)
yuvgpu_test_target(yuvgpu-probe)
target_link_libraries(yuvgpu-probe PRIVATE yuvgpu_rigs)

add_executable(yuvgpu-threads threads/uploads.cpp)
yuvgpu_test_target(yuvgpu-threads)
target_link_libraries(yuvgpu-threads PRIVATE yuvgpu_rigs Threads::Threads)

add_executable(yuvgpu-simd-trials simd/trials.cpp)
yuvgpu_internal(yuvgpu-simd-trials)
target_include_directories(yuvgpu-simd-trials PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(yuvgpu-simd-trials PRIVATE yuvgpu_simd yuvgpu_check)

if(NOT (YUVGPU_TESTS OR YUVGPU_BENCH OR YUVGPU_FUZZ))
  return()
endif()
if(NOT (YUVGPU_V4L2 AND YUVGPU_JPEG AND YUVGPU_TOOL))
  message(FATAL_ERROR "The tests and the benchmark need capture, JPEG and the tool.")
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(zimg REQUIRED IMPORTED_TARGET zimg)
add_library(yuvgpu_zimg STATIC support/zimg_peer.cpp)
yuvgpu_test_target(yuvgpu_zimg)
set_target_properties(yuvgpu_zimg PROPERTIES UNITY_BUILD OFF)
target_link_libraries(yuvgpu_zimg PRIVATE PkgConfig::zimg)

# Under the sanitizers, the reference and the searches of `check` and `identify` would take minutes without some optimisation.
if(CMAKE_CXX_FLAGS MATCHES "sanitize=address")
  foreach(part core check io frontend simd)
    target_compile_options(yuvgpu_${part} PRIVATE
      -O2 $<$<CXX_COMPILER_ID:Clang>:-fno-sanitize-address-outline-instrumentation>)
  endforeach()
endif()

if(YUVGPU_BENCH)
  add_subdirectory(bench)
endif()
if(YUVGPU_FUZZ)
  add_subdirectory(fuzz)
endif()
if(NOT YUVGPU_TESTS)
  return()
endif()

file(GLOB test_sources CONFIGURE_DEPENDS */*_test.cpp)
list(FILTER test_sources EXCLUDE REGEX /windows/[a-z_]*_test)
add_custom_command(OUTPUT sampling.inc DEPENDS vulkan/sampling.comp yuvgpu_core VERBATIM
  COMMAND ${YUVGPU_GLSLANG} --quiet -V -x -I${yuvgpu_GLSL_INCLUDE_DIR} -o sampling.inc ${CMAKE_CURRENT_SOURCE_DIR}/vulkan/sampling.comp)
add_executable(yuvgpu-tests ${test_sources} sampling.inc support/egl_interposer.cpp support/interposer.cpp support/linux.cpp support/test.cpp
               support/vulkan_wall.cpp support/wall.cpp v4l2/scripted_device.cpp)
yuvgpu_test_target(yuvgpu-tests)
target_include_directories(yuvgpu-tests SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
pkg_check_modules(hosts REQUIRED IMPORTED_TARGET libavformat libavcodec libavutil gstreamer-app-1.0 gstreamer-video-1.0
                  gstreamer-allocators-1.0 libcamera)
# Elsewhere `using namespace yuvgpu` is in force, which would make the name `libcamera` ambiguous.
set_source_files_properties(video/libcamera_test.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(yuvgpu-tests PRIVATE yuvgpu_rigs yuvgpu_zimg Catch2::Catch2WithMain PkgConfig::hosts
                      yuvgpu_found::jpeg)

# Nearly all of a test's time would go into LLVM's optimiser, for shaders that then run on a few pixels. The tests
# tagged [shapes] keep it on, so that the code that users get is run too.
set(quick_shaders GALLIVM_PERF=nopt)

function(yuvgpu_test name tags)
  add_test(NAME ${name} COMMAND yuvgpu-tests ${tags})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${ARGN}")
endfunction()

foreach(tag core backends dmabuf vulkan gl check v4l2 api video ffmpeg-vulkan to-yuv draw wall wall-tour device-frames multi-planar
            colour fields all-fields scaling scene simd tensors vulkan-tensors large-tensors)
  yuvgpu_test(${tag} [${tag}]~[counting] ${quick_shaders})
endforeach()
set_tests_properties(multi-planar PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:")
yuvgpu_test(shapes [shapes])
add_test(NAME simd-trials COMMAND yuvgpu-simd-trials)
add_test(NAME threads COMMAND yuvgpu-threads --validate)
set_tests_properties(threads PROPERTIES ENVIRONMENT ${quick_shaders})
foreach(backend vulkan gles)
  yuvgpu_test(families-${backend} [families] ${quick_shaders} YUVGPU_TEST_BACKENDS=${backend})
endforeach()
if(NOT CMAKE_CXX_FLAGS MATCHES "sanitize=address")
  yuvgpu_test(counting [counting] ${quick_shaders})
  # Nearly all of its time goes into the reference, for each of the 2^24 triples. The sanitizers have simd-trials.
  yuvgpu_test(simd-selftest [simd-selftest])
  set_tests_properties(simd-selftest PROPERTIES LABELS slow COST 100)
endif()
yuvgpu_test(formats-simd [formats]~[shaders] YUVGPU_TEST_BACKENDS=simd)
foreach(backend vulkan gl gles)
  yuvgpu_test(formats-${backend} [formats] ${quick_shaders} YUVGPU_TEST_BACKENDS=${backend})
  set_tests_properties(formats-${backend} PROPERTIES COST 100)
endforeach()

# Mesa can be told to offer no more than an old driver does.
yuvgpu_test(gl-3.0 [old] ${quick_shaders} YUVGPU_TEST_BACKENDS=gl MESA_GL_VERSION_OVERRIDE=3.0 MESA_GLSL_VERSION_OVERRIDE=130)
yuvgpu_test(gl-3.1 [old] ${quick_shaders} YUVGPU_TEST_BACKENDS=gl MESA_GL_VERSION_OVERRIDE=3.1 MESA_GLSL_VERSION_OVERRIDE=140)
yuvgpu_test(gl-3.3 [old] ${quick_shaders} YUVGPU_TEST_BACKENDS=gl MESA_GL_VERSION_OVERRIDE=3.3 MESA_GLSL_VERSION_OVERRIDE=330)
yuvgpu_test(gles-3.0 [old] ${quick_shaders} YUVGPU_TEST_BACKENDS=gles MESA_GLES_VERSION_OVERRIDE=3.0
            "MESA_EXTENSION_OVERRIDE=-GL_EXT_sRGB_write_control")

# These use the programs as a user does.
find_program(YUVGPU_PYTHON python3 HINTS /usr/bin REQUIRED)
set(scripts convert check damage dumps field_cases gates jpeg layouts photographs real_frames report stated suite system tensor to_yuv videos)
if(TARGET yuvgpu_view)
  list(APPEND scripts viewer wayland)
endif()
if(YUVGPU_SAMPLES)
  list(APPEND scripts windows docs)
  foreach(sample headless headless-c shader-test)
    add_test(NAME sample-${sample} COMMAND sample-${sample})
  endforeach()
  add_subdirectory(docs)
endif()
foreach(script IN LISTS scripts)
  add_test(NAME tool-${script} COMMAND ${YUVGPU_PYTHON} -B -m unittest -v test_${script}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/tools)
  set_tests_properties(tool-${script} PROPERTIES ENVIRONMENT "YUVGPU_BIN=$<TARGET_FILE_DIR:yuvgpu_tool>;${quick_shaders}")
endforeach()
set_tests_properties(tool-real_frames PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped=")

# scripts/test leaves these out unless it is given --all, as it is in CI. Each repeats a test that it does run, for more
# formats, kernels or versions of GL.
set_tests_properties(formats-vulkan formats-gles families-vulkan shapes all-fields gl-3.1 gl-3.3 tool-dumps tool-layouts tool-report
                     PROPERTIES LABELS slow COST 100)
