# How our targets are compiled.

set(yuvgpu_generated ${PROJECT_BINARY_DIR}/generated)

function(yuvgpu_warnings target)
  # Vulkan's structs and our option structs are meant to be initialised in part.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wshadow -Wno-missing-field-initializers
                                           $<$<BOOL:${YUVGPU_WERROR}>:-Werror>)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
endfunction()

# For code that sees the private headers in src/.
function(yuvgpu_internal target)
  yuvgpu_warnings(${target})
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src
                                               ${PROJECT_SOURCE_DIR}/shaders)
  target_include_directories(${target} SYSTEM PRIVATE ${yuvgpu_generated})
  target_link_libraries(${target} PRIVATE fmt::fmt)
  target_compile_definitions(${target} PRIVATE YUVGPU_HAS_JPEG=$<BOOL:${YUVGPU_JPEG}>
                             $<$<BOOL:${YUVGPU_ASSERTIONS}>:YUVGPU_ASSERTIONS>)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  if(YUVGPU_UNITY)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 20)
  endif()
endfunction()

# An installed library, yuvgpu::${name}. C++ structs grow from one release to the next, so its soname changes with each.
function(yuvgpu_library name)
  set(target yuvgpu_${name})
  add_library(${target} ${ARGN})
  add_library(yuvgpu::${name} ALIAS ${target})
  yuvgpu_internal(${target})
  target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                 $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name} OUTPUT_NAME yuvgpu-${name} VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
    CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON INSTALL_RPATH $ORIGIN)
  if(BUILD_SHARED_LIBS)
    # Private helpers are not exported, so each library takes those that it needs from an archive.
    target_link_libraries(${target} PRIVATE yuvgpu_private)
    target_link_options(${target} PRIVATE LINKER:--no-undefined
                        LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
  endif()
  if(NOT name STREQUAL core)
    target_link_libraries(${target} PUBLIC yuvgpu_core)
  endif()
  set_property(GLOBAL APPEND PROPERTY yuvgpu_libraries ${target})
endfunction()

# A program of ours that is installed beside the libraries, with the manual page and completion that it prints.
function(yuvgpu_program target name)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name})
  if(NOT YUVGPU_INSTALL)
    return()
  endif()
  if(BUILD_SHARED_LIBS)
    file(RELATIVE_PATH libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(${target} PROPERTIES INSTALL_RPATH $ORIGIN/${libraries})
  endif()
  install(TARGETS ${target})
  if(NOT CMAKE_CROSSCOMPILING)
    set(out ${yuvgpu_generated}/${name})
    add_custom_command(TARGET ${target} POST_BUILD VERBATIM
      COMMAND ${target} --manual-page > ${out}.1
      COMMAND ${target} --bash-completion > ${out}.bash)
    install(FILES ${out}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES ${out}.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME ${name})
  endif()
endfunction()
