add_executable(yuvgpu_view file_source.cpp main.cpp viewer.cpp
               $<$<BOOL:${YUVGPU_V4L2}>:camera_source.cpp>
               $<$<BOOL:${YUVGPU_VULKAN}>:vulkan_display.cpp>
               $<$<BOOL:${YUVGPU_GL}>:gl_display.cpp>)
yuvgpu_internal(yuvgpu_view)
target_link_libraries(yuvgpu_view PRIVATE yuvgpu_frontend yuvgpu::yuvgpu sample_window Threads::Threads
                      $<TARGET_NAME_IF_EXISTS:sample_vulkan_window> $<TARGET_NAME_IF_EXISTS:PkgConfig::yuvgpu_epoxy>)
yuvgpu_program(yuvgpu_view yuvgpu-view)
