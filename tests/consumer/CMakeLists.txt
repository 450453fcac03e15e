# A user's project. It finds an installed yuvgpu, or with -DYUVGPU_URL fetches one.
cmake_minimum_required(VERSION 3.21)
project(consumer CXX)

if(YUVGPU_URL)
  include(FetchContent)
  FetchContent_Declare(yuvgpu GIT_REPOSITORY ${YUVGPU_URL} GIT_TAG main)
  FetchContent_MakeAvailable(yuvgpu)
else()
  find_package(yuvgpu 0.1 REQUIRED COMPONENTS vulkan gl v4l2 check)
  add_executable(released_api released_api.cpp)
  target_link_libraries(released_api PRIVATE yuvgpu::yuvgpu yuvgpu::check)
endif()

add_executable(vulkan_only vulkan_only.cpp)
target_link_libraries(vulkan_only PRIVATE yuvgpu::vulkan)
if(NOT EXISTS ${yuvgpu_GLSL_INCLUDE_DIR}/yuvgpu/sample.glsl)
  message(FATAL_ERROR "yuvgpu/sample.glsl is not in '${yuvgpu_GLSL_INCLUDE_DIR}'")
endif()
