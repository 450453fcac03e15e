# How our targets are compiled.

set(yuvgpu_generated ${PROJECT_BINARY_DIR}/generated)

function(yuvgpu_warnings target)
  yuvgpu_compiler_options(${target})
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
    if(WIN32)
      set_source_files_properties(${yuvgpu_windows_sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    endif()
  endif()
endfunction()

# On Windows, the shared libraries are one DLL.
if(WIN32 AND BUILD_SHARED_LIBS)
  set(yuvgpu_is_dll ON)
endif()

# A part of the library. Its code is the target yuvgpu_${name}, and programs link yuvgpu::${name}.
function(yuvgpu_library name)
  set(target yuvgpu_${name})
  if(yuvgpu_is_dll)
    yuvgpu_part_of_dll(${name} ${ARGN})
  else()
    yuvgpu_own_library(${name} ${ARGN})
  endif()
  yuvgpu_internal(${target})
  target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                 $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  if(BUILD_SHARED_LIBS)
    # Private helpers are not exported, so each library takes those that it needs from an archive.
    target_link_libraries(${target} PRIVATE yuvgpu_private)
  endif()
  if(NOT name STREQUAL core)
    target_link_libraries(${target} PUBLIC yuvgpu_core)
  endif()
endfunction()

# C++ structs grow from one release to the next, so the soname changes with each.
function(yuvgpu_own_library name)
  set(target yuvgpu_${name})
  add_library(${target} ${ARGN})
  add_library(yuvgpu::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name} OUTPUT_NAME yuvgpu-${name} VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR} CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  if(BUILD_SHARED_LIBS AND yuvgpu_is_linux)
    set_target_properties(${target} PROPERTIES INSTALL_RPATH $ORIGIN)
    target_link_options(${target} PRIVATE LINKER:--no-undefined
                        LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
  elseif(BUILD_SHARED_LIBS)
    set_target_properties(${target} PROPERTIES INSTALL_RPATH @loader_path)
  endif()
  set_property(GLOBAL APPEND PROPERTY yuvgpu_libraries ${target})
endfunction()

# Each yuvgpu::${name} stands for the whole DLL, so that a project names the same targets on every system.
function(yuvgpu_part_of_dll name)
  if(NOT TARGET yuvgpu_dll)
    add_library(yuvgpu_dll SHARED)
    set_target_properties(yuvgpu_dll PROPERTIES EXPORT_NAME dll OUTPUT_NAME yuvgpu PREFIX "")
    target_compile_features(yuvgpu_dll PUBLIC cxx_std_20)
    target_include_directories(yuvgpu_dll INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    set_property(GLOBAL APPEND PROPERTY yuvgpu_libraries yuvgpu_dll)
  endif()
  add_library(yuvgpu_${name} OBJECT ${ARGN})
  target_compile_definitions(yuvgpu_${name} PRIVATE YUVGPU_BUILDING_DLL)
  target_link_libraries(yuvgpu_dll PRIVATE $<BUILD_INTERFACE:yuvgpu_${name}>)

  set(target yuvgpu_${name}_in_dll)
  add_library(${target} INTERFACE)
  add_library(yuvgpu::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
  target_link_libraries(${target} INTERFACE yuvgpu_dll)
  set_property(GLOBAL APPEND PROPERTY yuvgpu_libraries ${target})
endfunction()

# A program of ours that is installed beside the libraries, with the manual page and completion that it prints.
function(yuvgpu_program target name)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name})
  yuvgpu_use_utf8(${target})
  if(NOT YUVGPU_INSTALL)
    return()
  endif()
  if(BUILD_SHARED_LIBS)
    file(RELATIVE_PATH libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(${target} PROPERTIES INSTALL_RPATH $ORIGIN/${libraries})
  endif()
  install(TARGETS ${target})
  if(yuvgpu_is_linux AND NOT CMAKE_CROSSCOMPILING)
    set(out ${yuvgpu_generated}/${name})
    add_custom_command(TARGET ${target} POST_BUILD VERBATIM
      COMMAND ${target} --manual-page > ${out}.1
      COMMAND ${target} --bash-completion > ${out}.bash)
    install(FILES ${out}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES ${out}.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME ${name})
  endif()
endfunction()
