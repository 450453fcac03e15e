function(yuvgpu_sample name)
  cmake_parse_arguments(PARSE_ARGV 1 sample "" "" LINK)
  add_executable(${name} ${sample_UNPARSED_ARGUMENTS})
  yuvgpu_warnings(${name})
  target_include_directories(${name} PRIVATE .)
  target_link_libraries(${name} PRIVATE ${sample_LINK})
endfunction()

yuvgpu_sample(sample-headless headless.cpp LINK yuvgpu::yuvgpu yuvgpu::check)
yuvgpu_sample(sample-headless-c headless.c LINK yuvgpu::yuvgpu)
if(NOT (YUVGPU_VULKAN OR YUVGPU_GL))
  return()
endif()

find_package(glfw3 3.3 REQUIRED)

if(YUVGPU_VULKAN)
  add_library(sample_vulkan_window STATIC window/vulkan_window.cpp)
  yuvgpu_warnings(sample_vulkan_window)
  target_include_directories(sample_vulkan_window PRIVATE .)
  target_link_libraries(sample_vulkan_window PUBLIC yuvgpu::vulkan Vulkan::Vulkan glfw)

  yuvgpu_spirv(quad_vert ${CMAKE_CURRENT_SOURCE_DIR}/window/quad.vert)
  yuvgpu_spirv(quad_frag ${CMAKE_CURRENT_SOURCE_DIR}/window/quad.frag)
  yuvgpu_sample(sample-vulkan-quad vulkan_quad.cpp window/vulkan_quad_pass.cpp ${yuvgpu_generated}/quad_vert.inc
                ${yuvgpu_generated}/quad_frag.inc LINK sample_vulkan_window yuvgpu::check glm::glm)
  target_include_directories(sample-vulkan-quad SYSTEM PRIVATE ${yuvgpu_generated})
endif()

if(YUVGPU_GL)
  yuvgpu_sample(sample-gl-quad gl_quad.cpp LINK yuvgpu::gl yuvgpu::check PkgConfig::yuvgpu_epoxy glfw glm::glm)
  if(YUVGPU_TESTS)
    yuvgpu_sample(sample-shader-test shader_test.cpp LINK yuvgpu::check PkgConfig::yuvgpu_epoxy Catch2::Catch2WithMain)
    target_compile_options(sample-shader-test PRIVATE -O0 -DEGL_NO_X11)
  endif()
endif()

if(YUVGPU_V4L2)
  yuvgpu_sample(yuvgpu_view viewer/camera_source.cpp viewer/file_source.cpp viewer/main.cpp viewer/viewer.cpp
                $<$<BOOL:${YUVGPU_VULKAN}>:viewer/vulkan_display.cpp> $<$<BOOL:${YUVGPU_GL}>:viewer/gl_display.cpp>
                LINK yuvgpu_frontend yuvgpu::yuvgpu glfw Threads::Threads
                     $<TARGET_NAME_IF_EXISTS:sample_vulkan_window> $<TARGET_NAME_IF_EXISTS:PkgConfig::yuvgpu_epoxy>)
  yuvgpu_internal(yuvgpu_view)
  yuvgpu_program(yuvgpu_view yuvgpu-view)
endif()
