# libFuzzer's counters slow every test down, so only a copy of the code that parses input has them.
set(src ${PROJECT_SOURCE_DIR}/src)
file(GLOB parsing CONFIGURE_DEPENDS ${src}/format/*.cpp ${src}/jpeg/*.cpp ${src}/io/*_container.cpp)
file(GLOB identifying CONFIGURE_DEPENDS ${src}/identify/*.cpp)
list(FILTER parsing EXCLUDE REGEX video_container) # FFmpeg parses those files.
foreach(name colour/icc io/frame_reader io/images/boxes io/input_file io/y4m options/types options/values tools/common/ppm tools/common/rgb_reader tools/common/rgb_writer)
  list(APPEND parsing ${src}/${name}.cpp)
endforeach()

file(GLOB targets CONFIGURE_DEPENDS *.cpp)
foreach(part parsing identifying)
  add_library(fuzzed_${part} OBJECT EXCLUDE_FROM_ALL ${${part}})
  yuvgpu_internal(fuzzed_${part})
  target_compile_options(fuzzed_${part} PRIVATE -fsanitize=fuzzer-no-link)
endforeach()
# Statistics compare every sample many times, and tracing that teaches a fuzzer nothing.
target_compile_options(fuzzed_identifying PRIVATE -O1 -fno-sanitize-coverage=trace-cmp)
# The libraries' unity objects hold these files along with others, so the linker meets both copies. It takes the first.
target_link_options(fuzzed_parsing INTERFACE LINKER:--allow-multiple-definition)

add_custom_target(fuzzers)
foreach(source IN LISTS targets)
  cmake_path(GET source STEM name)
  add_executable(fuzz-${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(fuzz-${name} PRIVATE fuzzed_parsing fuzzed_identifying)
  yuvgpu_test_target(fuzz-${name})
  target_compile_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
  target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz-${name})
endforeach()
