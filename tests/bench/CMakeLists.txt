pkg_check_modules(placebo REQUIRED IMPORTED_TARGET libplacebo)
find_library(YUVGPU_LIBYUV yuv REQUIRED)

yuvgpu_flatten(interface.glsl interface)
yuvgpu_flatten(store.glsl store)
file(READ floor.comp floor)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS floor.comp)
yuvgpu_generate(floor.comp "${yuvgpu_vulkan_prelude}${interface}${store}${floor}")
yuvgpu_spirv(floor ${yuvgpu_generated}/floor.comp -DSTORE_IMAGE -DIMAGE_FORMAT=rgba8)

add_executable(yuvgpu-bench cpu_peers.cpp floor.cpp main.cpp placebo.cpp processes.cpp table.cpp ${yuvgpu_generated}/floor.inc)
yuvgpu_test_target(yuvgpu-bench)
target_link_libraries(yuvgpu-bench PRIVATE yuvgpu_rigs PkgConfig::placebo ${YUVGPU_LIBYUV})
