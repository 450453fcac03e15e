# Files and command lines, for our own programs. Not installed.
find_package(CLI11 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(spng REQUIRED IMPORTED_TARGET spng)
add_library(yuvgpu_frontend STATIC
  common/fits.cpp common/flags.cpp common/frame_reader.cpp common/input_file.cpp common/interrupt.cpp common/manual.cpp
  common/output_file.cpp common/parser.cpp common/png.cpp common/program.cpp common/rgb_reader.cpp
  common/rgb_writer.cpp common/values.cpp common/y4m.cpp)
yuvgpu_internal(yuvgpu_frontend)
target_link_libraries(yuvgpu_frontend PUBLIC yuvgpu_core
                      PRIVATE CLI11::CLI11 PkgConfig::spng $<TARGET_NAME_IF_EXISTS:yuvgpu_private>)
# These run once, and take several times as long to compile with optimisation.
set_source_files_properties(common/parser.cpp common/manual.cpp common/flags.cpp cli/json.cpp cli/lists.cpp
                            PROPERTIES COMPILE_OPTIONS -O0)

if(YUVGPU_TOOL)
  find_package(nlohmann_json REQUIRED)
  add_executable(yuvgpu_tool
    cli/capture.cpp cli/check.cpp cli/convert.cpp cli/json.cpp cli/lists.cpp cli/main.cpp cli/pattern.cpp
    cli/selftest.cpp cli/selftest_report.cpp)
  yuvgpu_internal(yuvgpu_tool)
  target_link_libraries(yuvgpu_tool PRIVATE yuvgpu_frontend yuvgpu_yuvgpu nlohmann_json::nlohmann_json)
  yuvgpu_program(yuvgpu_tool yuvgpu)
endif()

if(YUVGPU_SAMPLES AND (YUVGPU_VULKAN OR YUVGPU_GL))
  add_subdirectory(viewer)
endif()
