# The suites that need nothing from Linux, EGL or another library, and the tests of what only Windows does.
set(portable
  api/c_display api/c_gl api/c_tensor api/c_vulkan
  backends/accuracy backends/colour backends/deinterlace backends/display_bound backends/draw backends/embedding backends/families
  backends/field_cases backends/packed_target backends/scaling backends/scene backends/stream_tensor backends/tensor backends/texture backends/to_yuv backends/wall
  check/clip_check format/layout gl/fragment gl/host headless/choice plan/plan tools/y4m video/any_frame vulkan/renderer)
list(TRANSFORM portable REPLACE .+ "../\\0_test.cpp")
add_executable(yuvgpu-tests ${portable} system_test.cpp ../support/interposer.cpp ../support/test.cpp ../support/vulkan_wall.cpp ../support/wall.cpp
               ../support/windows.cpp)
yuvgpu_test_target(yuvgpu-tests)
set_source_files_properties(system_test.cpp ../support/windows.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(yuvgpu-tests PRIVATE yuvgpu_rigs Catch2::Catch2WithMain)
