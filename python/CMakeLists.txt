# The extension behind the Python package. `pip install .` builds it, with the settings in pyproject.toml.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_native NOMINSIZE NB_SUPPRESS_WARNINGS
                    camera.cpp checks.cpp device.cpp files.cpp frames.cpp jobs.cpp keywords.cpp module.cpp)
yuvgpu_internal(_native)
target_link_libraries(_native PRIVATE yuvgpu_io yuvgpu_yuvgpu)
install(TARGETS _native LIBRARY DESTINATION yuvgpu COMPONENT python)

# The command looks for the decoders' modules in ../lib, and the package gives that folder to its own readers.
if(TARGET yuvgpu_tool)
  install(TARGETS yuvgpu_tool RUNTIME DESTINATION yuvgpu/bin COMPONENT python)
endif()
foreach(module ffmpeg avif heif)
  if(TARGET yuvgpu_${module}_module)
    install(TARGETS yuvgpu_${module}_module LIBRARY DESTINATION yuvgpu/lib COMPONENT python)
  endif()
endforeach()
