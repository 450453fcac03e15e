yuvgpu_generate_glsl()

# Helpers that the libraries share and that are no part of the API.
set(private_sources
  core/device_choice.cpp core/format_table.cpp core/mapping.cpp core/plane.cpp core/samples.cpp
  kernel/picture.cpp kernel/plan.cpp kernel/source.cpp
  reference/chroma.cpp reference/encoding.cpp reference/picture.cpp reference/result.cpp)
yuvgpu_library(core
  core/dmabuf.cpp core/error.cpp core/format.cpp core/frame.cpp core/headless.cpp core/layout.cpp core/names.cpp
  core/options.cpp core/rgb.cpp core/unique_fd.cpp core/version.cpp
  kernel/sampling.cpp reference/headless.cpp reference/reference.cpp)
target_link_libraries(yuvgpu_core PRIVATE $<BUILD_INTERFACE:glm::glm>)
set_source_files_properties(core/version.cpp PROPERTIES COMPILE_DEFINITIONS YUVGPU_VERSION="${PROJECT_VERSION}")
if(BUILD_SHARED_LIBS)
  add_library(yuvgpu_private STATIC ${private_sources})
  yuvgpu_internal(yuvgpu_private)
  target_link_libraries(yuvgpu_private PRIVATE glm::glm)
  set_target_properties(yuvgpu_private PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
else()
  target_sources(yuvgpu_core PRIVATE ${private_sources})
endif()

yuvgpu_library(yuvgpu capi/bridge.cpp capi/core.cpp open/open.cpp)
set_target_properties(yuvgpu_yuvgpu PROPERTIES OUTPUT_NAME yuvgpu)
target_compile_definitions(yuvgpu_yuvgpu PUBLIC YUVGPU_HAS_VULKAN=$<BOOL:${YUVGPU_VULKAN}>
                           YUVGPU_HAS_GL=$<BOOL:${YUVGPU_GL}> YUVGPU_HAS_V4L2=$<BOOL:${YUVGPU_V4L2}>)

if(YUVGPU_VULKAN)
  yuvgpu_generate_spirv(spirv)
  yuvgpu_library(vulkan ${spirv}
    vulkan/context.cpp vulkan/converter.cpp vulkan/descriptors.cpp vulkan/device.cpp vulkan/functions.cpp
    vulkan/handover.cpp vulkan/headless.cpp vulkan/import.cpp vulkan/memory.cpp vulkan/pipeline.cpp vulkan/planes.cpp
    vulkan/requirements.cpp vulkan/submission.cpp vulkan/target.cpp)
  target_compile_definitions(yuvgpu_vulkan PRIVATE VK_NO_PROTOTYPES)
  target_link_libraries(yuvgpu_vulkan PUBLIC Vulkan::Headers PRIVATE ${CMAKE_DL_LIBS})
  target_sources(yuvgpu_yuvgpu PRIVATE capi/vulkan.cpp)
  target_link_libraries(yuvgpu_yuvgpu PUBLIC yuvgpu_vulkan)
endif()

if(YUVGPU_GL)
  yuvgpu_library(gl
    gl/context.cpp gl/converter.cpp gl/device.cpp gl/handover.cpp gl/headless.cpp gl/import.cpp gl/memory.cpp
    gl/pipeline.cpp gl/planes.cpp gl/saved_state.cpp gl/target.cpp)
  target_compile_definitions(yuvgpu_gl PRIVATE EGL_NO_X11)
  target_link_libraries(yuvgpu_gl PRIVATE PkgConfig::yuvgpu_epoxy ${CMAKE_DL_LIBS})
  target_sources(yuvgpu_yuvgpu PRIVATE capi/gl.cpp)
  target_link_libraries(yuvgpu_yuvgpu PUBLIC yuvgpu_gl)
endif()

if(YUVGPU_V4L2)
  yuvgpu_library(v4l2
    v4l2/camera.cpp v4l2/captured_frame.cpp v4l2/device.cpp v4l2/negotiate.cpp v4l2/queue.cpp v4l2/survey.cpp)
  target_link_libraries(yuvgpu_v4l2 PRIVATE Threads::Threads)
  target_link_libraries(yuvgpu_yuvgpu PUBLIC yuvgpu_v4l2)
endif()

yuvgpu_library(check
  check/cases.cpp check/compare.cpp check/diagnose.cpp check/dmabuf_maker.cpp check/pattern.cpp check/search.cpp
  check/selftest.cpp)

if(NOT (YUVGPU_TOOL OR YUVGPU_SAMPLES OR YUVGPU_TESTS OR YUVGPU_FUZZ))
  return()
endif()

# Files and command lines, for our own programs. Not installed.
find_package(CLI11 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(spng REQUIRED IMPORTED_TARGET spng)
add_library(yuvgpu_frontend STATIC
  io/fits.cpp io/frame_reader.cpp io/input_file.cpp io/interrupt.cpp io/output_file.cpp io/png.cpp io/rgb_reader.cpp
  io/rgb_writer.cpp io/values.cpp io/y4m.cpp
  cli/flags.cpp cli/manual.cpp cli/parser.cpp cli/program.cpp cli/selftest_report.cpp)
yuvgpu_internal(yuvgpu_frontend)
target_link_libraries(yuvgpu_frontend PUBLIC yuvgpu_core PRIVATE CLI11::CLI11 PkgConfig::spng $<TARGET_NAME_IF_EXISTS:yuvgpu_private>)

if(YUVGPU_TOOL)
  find_package(nlohmann_json REQUIRED)
  add_executable(yuvgpu_tool
    cli/capture.cpp cli/check.cpp cli/convert.cpp cli/json.cpp cli/lists.cpp cli/main.cpp cli/pattern.cpp cli/selftest.cpp)
  yuvgpu_internal(yuvgpu_tool)
  target_link_libraries(yuvgpu_tool PRIVATE yuvgpu_frontend yuvgpu_yuvgpu yuvgpu_check nlohmann_json::nlohmann_json)
  yuvgpu_program(yuvgpu_tool yuvgpu)
endif()
