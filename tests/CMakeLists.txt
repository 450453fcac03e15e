if(BUILD_SHARED_LIBS OR NOT (YUVGPU_VULKAN AND YUVGPU_GL AND YUVGPU_V4L2 AND YUVGPU_TOOL))
  message(FATAL_ERROR "The tests reach into private code: they need static libraries, every backend and the tool.")
endif()

function(yuvgpu_test_target target)
  yuvgpu_internal(${target})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(${target} PRIVATE EGL_NO_X11 YUVGPU_TOOL="$<TARGET_FILE:yuvgpu_tool>"
                             YUVGPU_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${target} PRIVATE yuvgpu_frontend yuvgpu_yuvgpu yuvgpu_check PkgConfig::yuvgpu_epoxy)
  add_dependencies(${target} yuvgpu_tool)
endfunction()

pkg_check_modules(zimg REQUIRED IMPORTED_TARGET zimg)
add_library(yuvgpu_rigs STATIC support/gl_rig.cpp support/rig.cpp support/vulkan_rig.cpp support/zimg_peer.cpp)
yuvgpu_test_target(yuvgpu_rigs)
target_link_libraries(yuvgpu_rigs PRIVATE PkgConfig::zimg)

if(YUVGPU_BENCH)
  add_subdirectory(bench)
endif()
