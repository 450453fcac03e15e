# A GLFW window and a small Vulkan renderer. The viewer and the samples both use them, so they are installed with the
# samples, and they use nothing but yuvgpu's public headers.
find_package(glfw3 3.3 REQUIRED)
add_library(yuvgpu_window INTERFACE)
target_include_directories(yuvgpu_window INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(yuvgpu_window INTERFACE glfw ${CMAKE_DL_LIBS})

if(TARGET yuvgpu::vulkan)
  find_package(Vulkan REQUIRED)
  add_library(yuvgpu_vulkan_window STATIC vulkan_window.cpp)
  target_link_libraries(yuvgpu_vulkan_window PUBLIC yuvgpu::vulkan Vulkan::Vulkan yuvgpu_window)
  if(COMMAND yuvgpu_warnings)
    yuvgpu_warnings(yuvgpu_vulkan_window)
  endif()
endif()
