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

if(YUVGPU_FUZZ)
  foreach(library yuvgpu_core yuvgpu_frontend)
    target_compile_options(${library} PRIVATE -O1 -fsanitize=fuzzer-no-link)
  endforeach()
  foreach(name layout values y4m)
    add_executable(fuzz-${name} fuzz/${name}.cpp)
    yuvgpu_test_target(fuzz-${name})
    target_compile_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
    target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()

if(NOT YUVGPU_TESTS)
  return()
endif()

add_executable(yuvgpu-tests
  backends/accuracy_test.cpp backends/dmabuf_test.cpp backends/embedding_test.cpp backends/field_cases_test.cpp
  check/diagnose_test.cpp check/selftest_test.cpp core/format_test.cpp core/layout_test.cpp gl/host_test.cpp
  guest/leak_test.cpp io/y4m_test.cpp reference/reference_test.cpp support/interposer.cpp support/test.cpp
  v4l2/camera_test.cpp v4l2/scripted_device.cpp vulkan/faults_test.cpp vulkan/host_test.cpp)
yuvgpu_test_target(yuvgpu-tests)
target_link_libraries(yuvgpu-tests PRIVATE yuvgpu_rigs Catch2::Catch2WithMain)
target_compile_options(yuvgpu-tests PRIVATE -O0) # The time goes into the libraries and the driver.

foreach(tag core backends shapes dmabuf vulkan gl check v4l2)
  add_test(NAME ${tag} COMMAND yuvgpu-tests [${tag}]~[counting])
endforeach()
if(NOT CMAKE_CXX_FLAGS MATCHES "sanitize=address")
  add_test(NAME counting COMMAND yuvgpu-tests [counting])
endif()
foreach(backend vulkan gl gles)
  add_test(NAME formats-${backend} COMMAND yuvgpu-tests [formats])
  set_tests_properties(formats-${backend} PROPERTIES ENVIRONMENT YUVGPU_TEST_BACKENDS=${backend} COST 100)
endforeach()

# These use the programs as a user does.
find_program(YUVGPU_PYTHON python3 HINTS /usr/bin REQUIRED)
set(scripts convert check layouts)
if(YUVGPU_SAMPLES)
  list(APPEND scripts windows docs)
  foreach(sample headless headless-c shader-test)
    add_test(NAME sample-${sample} COMMAND sample-${sample})
  endforeach()
  add_subdirectory(docs)
endif()
foreach(script IN LISTS scripts)
  add_test(NAME tool-${script} COMMAND ${YUVGPU_PYTHON} -B -m unittest -v test_${script}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/tool)
  set_tests_properties(tool-${script} PROPERTIES ENVIRONMENT YUVGPU_BIN=$<TARGET_FILE_DIR:yuvgpu_tool>)
endforeach()
