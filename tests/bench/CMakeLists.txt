pkg_check_modules(peers REQUIRED IMPORTED_TARGET libplacebo gstreamer-app-1.0 libavfilter libavutil)
find_library(YUVGPU_LIBYUV yuv REQUIRED)

yuvgpu_vulkan_kernel(floor.comp)
yuvgpu_spirv(floor ${yuvgpu_generated}/vulkan_floor.comp -DSTORE_IMAGE -DIMAGE_FORMAT=rgba8 -I${CMAKE_CURRENT_SOURCE_DIR})

add_executable(yuvgpu-bench bwdif.cpp cpu_peers.cpp cpu_tables.cpp floor.cpp gstreamer.cpp jpeg.cpp main.cpp placebo.cpp processes.cpp
               table.cpp wall/attachment.cpp wall/counting.cpp wall/gl_wall.cpp wall/grid.cpp wall/placebo_wall.cpp
               wall/shared_device.cpp wall/tour.cpp wall/vulkan_wall.cpp zone_plate.cpp
               ${yuvgpu_generated}/floor.inc)
yuvgpu_test_target(yuvgpu-bench)
target_link_libraries(yuvgpu-bench PRIVATE yuvgpu_rigs yuvgpu_zimg PkgConfig::peers yuvgpu_found::jpeg ${YUVGPU_LIBYUV})
add_dependencies(yuvgpu-bench yuvgpu_tool)
target_compile_definitions(yuvgpu-bench PRIVATE __STDC_CONSTANT_MACROS) # For FFmpeg.
