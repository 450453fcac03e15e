add_executable(yuvgpu_view
  analysis.cpp controls.cpp events.cpp file_source.cpp full_screen.cpp gui.cpp gui_input.cpp help.cpp input.cpp magnifier.cpp
  main.cpp scene.cpp side_panel.cpp small_window.cpp source.cpp status_bar.cpp title.cpp viewer.cpp views.cpp zoom.cpp
  $<$<BOOL:${YUVGPU_V4L2}>:camera_source.cpp>
  $<$<BOOL:${YUVGPU_VULKAN}>:vulkan_screen.cpp vulkan_overlay.cpp vulkan_chequerboard.cpp>
  $<$<BOOL:${YUVGPU_GL}>:gl_screen.cpp gl_overlay.cpp gl_chequerboard.cpp>)
yuvgpu_internal(yuvgpu_view)
target_link_libraries(yuvgpu_view PRIVATE yuvgpu_frontend yuvgpu::yuvgpu yuvgpu_found::imgui yuvgpu_window Threads::Threads
                      ${CMAKE_DL_LIBS} $<TARGET_NAME_IF_EXISTS:yuvgpu_vulkan_window>
                      $<TARGET_NAME_IF_EXISTS:yuvgpu_found::epoxy> $<TARGET_NAME_IF_EXISTS:yuvgpu_private>)

if(YUVGPU_VULKAN)
  yuvgpu_find(imgui_vulkan REQUIRED)
  target_link_libraries(yuvgpu_view PRIVATE yuvgpu_found::imgui_vulkan)
  foreach(stage vert frag)
    add_custom_command(OUTPUT chequerboard_${stage}.inc DEPENDS chequerboard.${stage} VERBATIM
      COMMAND ${YUVGPU_GLSLANG} --quiet -V -x -o chequerboard_${stage}.inc ${CMAKE_CURRENT_SOURCE_DIR}/chequerboard.${stage})
    target_sources(yuvgpu_view PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/chequerboard_${stage}.inc)
  endforeach()
  target_include_directories(yuvgpu_view SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endif()

yuvgpu_program(yuvgpu_view yuvgpu-view)
