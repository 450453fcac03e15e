# The extension behind the Python package. `pip install .` builds it, with the settings in pyproject.toml.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_native NOMINSIZE NB_SUPPRESS_WARNINGS display_flags.cpp native.cpp)
yuvgpu_internal(_native)
target_link_libraries(_native PRIVATE yuvgpu_frontend yuvgpu_yuvgpu)
install(TARGETS _native LIBRARY DESTINATION yuvgpu COMPONENT python)
