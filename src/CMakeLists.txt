yuvgpu_generate_glsl()

# Helpers that the libraries share and that are no part of the API.
set(private_sources
  check/dmabuf_maker.cpp colour/curves.cpp colour/h273_description.cpp colour/icc.cpp colour/primaries.cpp
  format/format_table.cpp format/plane.cpp format/samples.cpp
  ${yuvgpu_os_private}
  dmabuf/import_chain.cpp dmabuf/mapping.cpp dmabuf/rgb.cpp dmabuf/whole_frame.cpp jpeg/metadata.cpp jpeg/scanner.cpp
  plan/coefficients.cpp plan/constants.cpp plan/deinterlace.cpp plan/display.cpp plan/drawing.cpp plan/drivers.cpp plan/light.cpp
  plan/pass.cpp plan/plan.cpp plan/resample.cpp plan/scaling.cpp plan/sampling_words.cpp plan/source.cpp plan/to_yuv.cpp
  plan/tensor.cpp plan/whole_frame.cpp
  picture/history.cpp picture/holder.cpp picture/imports.cpp picture/intake.cpp picture/texture.cpp
  picture/import_check.cpp picture/spot_check.cpp
  headless/device_choice.cpp
  reference/chroma.cpp reference/deinterlace.cpp reference/encoder.cpp reference/encoding.cpp reference/light.cpp
  reference/picture.cpp reference/resample.cpp reference/result.cpp reference/tensor.cpp)
if(YUVGPU_V4L2 AND yuvgpu_is_linux)
  list(APPEND private_sources v4l2/device.cpp)
endif()
yuvgpu_library(core
  base/error.cpp base/names.cpp base/version.cpp
  format/format.cpp format/frame.cpp format/layout.cpp format/rgb.cpp format/yuv.cpp
  colour/description.cpp colour/display.cpp colour/h273.cpp colour/options.cpp
  tensor/info.cpp video/any_frame.cpp video/describe.cpp video/video_frame.cpp
  dmabuf/description.cpp ${yuvgpu_os_core}
  plan/sampling.cpp picture/device_frame.cpp
  headless/alpha.cpp headless/bars.cpp headless/headless.cpp headless/rgb_targets.cpp
  reference/headless.cpp reference/reference.cpp)
target_link_libraries(yuvgpu_core PRIVATE $<BUILD_INTERFACE:glm::glm> ${CMAKE_DL_LIBS})
set_source_files_properties(base/version.cpp PROPERTIES COMPILE_DEFINITIONS YUVGPU_VERSION="${PROJECT_VERSION}")
if(BUILD_SHARED_LIBS)
  add_library(yuvgpu_private STATIC ${private_sources})
  yuvgpu_internal(yuvgpu_private)
  target_link_libraries(yuvgpu_private PRIVATE glm::glm)
  set_target_properties(yuvgpu_private PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
else()
  target_sources(yuvgpu_core PRIVATE ${private_sources})
endif()

yuvgpu_library(check
  check/aspects.cpp check/card.cpp check/cases.cpp check/clip_check.cpp check/coefficients.cpp check/compare.cpp check/diagnose.cpp
  check/evidence.cpp check/fast_path.cpp check/find_video.cpp check/location.cpp check/other_scalers.cpp check/pattern.cpp
  check/prediction.cpp check/probes.cpp check/row_tally.cpp check/search.cpp check/selftest.cpp check/shown_cases.cpp
  check/shown_runner.cpp check/tensor_case.cpp check/tensors.cpp check/to_yuv.cpp check/variants.cpp check/wording.cpp)
# Its loops are written for the compiler to turn into vector instructions, which GCC does only at this level.
yuvgpu_optimise(-O3 check/row_tally.cpp)
target_link_libraries(yuvgpu_check PRIVATE $<BUILD_INTERFACE:glm::glm>)

# open_headless() and list_devices(), which know every backend.
yuvgpu_library(auto api/open.cpp)
target_compile_definitions(yuvgpu_auto PUBLIC YUVGPU_HAS_VULKAN=$<BOOL:${YUVGPU_VULKAN}>
                           YUVGPU_HAS_GL=$<BOOL:${YUVGPU_GL}> YUVGPU_HAS_V4L2=$<BOOL:${YUVGPU_V4L2}>
                           YUVGPU_HAS_SIMD=$<BOOL:${YUVGPU_SIMD}>)

# The C API, and nothing else, so that its soname can stay the same for good.
yuvgpu_library(yuvgpu api/c_bridge.cpp api/c_check.cpp api/c_core.cpp api/c_description.cpp api/c_headless.cpp api/c_options.cpp
  api/c_tensor.cpp api/c_video.cpp)
set_target_properties(yuvgpu_yuvgpu PROPERTIES OUTPUT_NAME yuvgpu SOVERSION 0)
target_link_libraries(yuvgpu_yuvgpu PUBLIC yuvgpu_auto yuvgpu_check)

if(YUVGPU_SIMD)
  yuvgpu_library(simd
    simd/bit_mover.cpp simd/code_source.cpp simd/headless.cpp simd/kernels.cpp simd/light.cpp simd/output.cpp simd/packer.cpp
    simd/picked_columns.cpp simd/placer.cpp simd/resampler.cpp simd/rgb_rows.cpp simd/stored_rows.cpp simd/taps.cpp simd/tensor_output.cpp simd/to_rgb.cpp
    simd/to_yuv.cpp simd/unpacker.cpp simd/workers.cpp ${yuvgpu_os_simd})
  target_include_directories(yuvgpu_simd SYSTEM PRIVATE ${YUVGPU_HIGHWAY_INCLUDE_DIR})
  # This file includes itself. Unoptimised, each of its instructions would be a call, and it would be as slow as the reference.
  set_source_files_properties(simd/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  yuvgpu_optimise(-O2 simd/kernels.cpp)
  target_link_libraries(yuvgpu_simd PRIVATE Threads::Threads)
  target_link_libraries(yuvgpu_auto PUBLIC yuvgpu_simd)
endif()

if(YUVGPU_VULKAN)
  yuvgpu_generate_spirv(spirv)
  yuvgpu_library(vulkan ${spirv}
    vulkan/allocation.cpp vulkan/context.cpp vulkan/converter.cpp vulkan/descriptors.cpp vulkan/device.cpp vulkan/draw.cpp vulkan/external_memory.cpp
    vulkan/freeze.cpp vulkan/functions.cpp
    vulkan/handover.cpp vulkan/headless.cpp vulkan/headless_to_yuv.cpp vulkan/import.cpp vulkan/memory.cpp vulkan/pipeline.cpp vulkan/planes.cpp
    vulkan/requirements.cpp vulkan/run.cpp vulkan/work.cpp vulkan/renderer.cpp vulkan/wrap.cpp vulkan/attachment.cpp vulkan/in_flight.cpp vulkan/stream.cpp vulkan/submission.cpp vulkan/target.cpp vulkan/texture.cpp vulkan/to_yuv.cpp
    vulkan/import_target.cpp vulkan/import_whole.cpp vulkan/offscreen.cpp vulkan/own_pass.cpp vulkan/readback.cpp vulkan/tensor.cpp
    vulkan/tensor_target.cpp vulkan/ycbcr_formats.cpp)
  target_compile_definitions(yuvgpu_vulkan PRIVATE VK_NO_PROTOTYPES)
  target_link_libraries(yuvgpu_vulkan PUBLIC yuvgpu_found::vulkan_headers PRIVATE ${CMAKE_DL_LIBS})
  target_link_libraries(yuvgpu_auto PUBLIC yuvgpu_vulkan)
  target_sources(yuvgpu_yuvgpu PRIVATE api/c_vulkan.cpp api/c_vulkan_stream.cpp)
endif()

if(YUVGPU_GL)
  yuvgpu_library(gl
    gl/context.cpp gl/converter.cpp gl/device.cpp gl/draw.cpp gl/handover.cpp gl/headless.cpp gl/headless_to_yuv.cpp gl/identity.cpp
    gl/import.cpp gl/imported_texture.cpp gl/memory.cpp gl/offscreen.cpp gl/pipeline.cpp gl/plain_raster.cpp gl/planes.cpp gl/readback.cpp gl/run.cpp
    gl/saved_state.cpp gl/renderer.cpp gl/stream.cpp gl/target.cpp gl/tensor.cpp gl/tensor_target.cpp gl/to_yuv.cpp
    ${yuvgpu_os_gl})
  target_compile_definitions(yuvgpu_gl PRIVATE EGL_NO_X11)
  target_link_libraries(yuvgpu_gl PRIVATE yuvgpu_found::epoxy ${yuvgpu_os_gl_libraries} ${CMAKE_DL_LIBS})
  target_link_libraries(yuvgpu_auto PUBLIC yuvgpu_gl)
  target_sources(yuvgpu_yuvgpu PRIVATE api/c_gl.cpp api/c_gl_stream.cpp)
endif()

if(YUVGPU_JPEG)
  yuvgpu_library(jpeg jpeg/decoder.cpp jpeg/planes_reader.cpp)
  target_link_libraries(yuvgpu_jpeg PRIVATE yuvgpu_found::jpeg)
  target_link_libraries(yuvgpu_yuvgpu PUBLIC yuvgpu_jpeg)
endif()

if(YUVGPU_V4L2)
  if(yuvgpu_is_linux)
    yuvgpu_library(v4l2
      v4l2/camera.cpp v4l2/captured_frame.cpp v4l2/choice.cpp v4l2/describe.cpp v4l2/negotiate.cpp v4l2/queue.cpp
      v4l2/survey.cpp v4l2/tv_standard.cpp)
  else()
    yuvgpu_library(v4l2 os/not_linux/camera.cpp)
  endif()
  # A name inside a generator expression would be installed as it is, and not as yuvgpu::jpeg.
  if(YUVGPU_JPEG)
    target_link_libraries(yuvgpu_v4l2 PRIVATE yuvgpu_jpeg)
  endif()
  target_sources(yuvgpu_yuvgpu PRIVATE api/c_v4l2.cpp)
  target_link_libraries(yuvgpu_v4l2 PRIVATE Threads::Threads)
  target_link_libraries(yuvgpu_yuvgpu PUBLIC yuvgpu_v4l2)
endif()

if(yuvgpu_is_dll)
  get_target_property(parts_that_are_built yuvgpu_auto INTERFACE_COMPILE_DEFINITIONS)
  target_compile_definitions(yuvgpu_dll INTERFACE ${parts_that_are_built})
  target_link_libraries(yuvgpu_dll INTERFACE $<TARGET_NAME_IF_EXISTS:yuvgpu_found::vulkan_headers>)
endif()
