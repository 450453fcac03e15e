# Turns shaders/ into what the libraries embed: text for GL, and SPIR-V for Vulkan.

set(yuvgpu_shaders ${PROJECT_SOURCE_DIR}/shaders)

# The rows of the table of kernels that have a shader.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${yuvgpu_shaders}/shared/kernels.inc)
file(STRINGS ${yuvgpu_shaders}/shared/kernels.inc yuvgpu_kernels REGEX "^KERNEL\\([a-z_]+, \"[a-z]")

# Sets `kernel`, `file`, `fetches` and `stores` from one of those rows.
function(yuvgpu_read_kernel row)
  string(REGEX MATCH "\\(([a-z_]+), \"([^\"]*)\", [a-z]+, \"([^\"]*)\", \"([^\"]*)\"" found "${row}")
  set(kernel ${CMAKE_MATCH_1} PARENT_SCOPE)
  set(file ${CMAKE_MATCH_2} PARENT_SCOPE)
  string(REPLACE " " ";" fetches "${CMAKE_MATCH_3}")
  string(REPLACE " " ";" stores "${CMAKE_MATCH_4}")
  list(TRANSFORM stores REPLACE "^rgb$" "buffer;codes16;image_rgba8;image_rgba16;image_rgba16f;image_unformatted")
  set(fetches ${fetches} PARENT_SCOPE)
  set(stores ${stores} PARENT_SCOPE)
endfunction()

# The text of a shader with its includes written out, since GL has no #include. What only Vulkan reads is left out.
function(yuvgpu_flatten name result)
  set(path ${yuvgpu_shaders}/${name})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(READ ${path} text)
  string(REPLACE "\r" "" text "${text}") # Git may have checked it out with Windows' line endings.
  # Old GLSL rejects a continued line even in a branch that is not taken.
  string(REPLACE "\\\n" "" text "${text}")
  string(REPLACE "#include \"shared/constants.inc\"\n" "" text "${text}")
  while(text MATCHES "#include \"([a-z_./]+)\"\n")
    set(line "${CMAKE_MATCH_0}")
    yuvgpu_flatten(${CMAKE_MATCH_1} included)
    string(REPLACE "${line}" "${included}" text "${text}")
  endwhile()
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

# Leaves the file's time alone if nothing changed.
function(yuvgpu_generate name content)
  file(CONFIGURE OUTPUT ${yuvgpu_generated}/${name} CONTENT "@content@" @ONLY)
endfunction()

# A header with the text of each shader under its file's name, and a list of them all.
function(yuvgpu_embed_glsl header)
  cmake_path(GET header STEM list)
  set(all "#pragma once\n#include <string_view>\n#include <utility>\nnamespace yuvgpu::generated {\n")
  foreach(file IN LISTS ARGN)
    yuvgpu_flatten(${file} text)
    string(MAKE_C_IDENTIFIER ${file} name)
    # Characters and not a string literal, which MSVC allows only 16380 bytes. C programs need the zero at the end.
    string(HEX "${text}" digits)
    string(REGEX REPLACE "(................................................................)" "\\1\n" digits "${digits}")
    string(REGEX REPLACE "([0-9a-f][0-9a-f])" "'\\\\x\\1'," characters "${digits}")
    string(APPEND all "inline constexpr char ${name}_text[] = {\n${characters} 0};\n"
                      "inline constexpr std::string_view ${name}{${name}_text, sizeof ${name}_text - 1};\n")
    string(APPEND pairs "{\"${file}\", ${name}},\n")
  endforeach()
  string(APPEND all "inline constexpr std::pair<std::string_view, std::string_view> ${list}_files[] = {\n${pairs}};\n")
  yuvgpu_generate(${header} "${all}}\n")
endfunction()

function(yuvgpu_generate_glsl)
  yuvgpu_flatten(sample.glsl text)
  yuvgpu_generate(include/yuvgpu/sample.glsl "${text}")
  yuvgpu_embed_glsl(sample_glsl.hpp sample.glsl)
  foreach(row IN LISTS yuvgpu_kernels)
    yuvgpu_read_kernel("${row}")
    list(APPEND main_files ${file})
  endforeach()
  yuvgpu_embed_glsl(kernel_glsl.hpp ${main_files} cover.vert)
endfunction()

# Compiles `source` to generated/${name}.inc, a list of words for an array's initialiser, and validates it.
function(yuvgpu_spirv name source)
  find_program(YUVGPU_GLSLANG NAMES glslangValidator glslang HINTS $ENV{VULKAN_SDK}/bin REQUIRED)
  file(GLOB_RECURSE included ${yuvgpu_shaders}/*)
  set(out ${yuvgpu_generated}/${name})
  add_custom_command(OUTPUT ${out}.inc DEPENDS ${source} ${included} VERBATIM
    COMMAND ${YUVGPU_GLSLANG} --quiet --target-env vulkan1.1 --spirv-val -g0 -I${yuvgpu_generated}/include
            -I${yuvgpu_shaders} ${ARGN} ${source} -x -o ${out}.inc)
endfunction()

# A file that compiles one of our kernels for Vulkan. Its includes are real ones, as constants are numbered by line.
function(yuvgpu_vulkan_kernel path)
  yuvgpu_generate(vulkan_${path} "#version 450
#extension GL_EXT_control_flow_attributes : require
#extension GL_GOOGLE_include_directive : require
#include \"${path}\"\n")
endfunction()

# One module for each kernel, fetch layer and store layer. All else is a specialization constant.
function(yuvgpu_generate_spirv sources)
  foreach(row IN LISTS yuvgpu_kernels)
    yuvgpu_read_kernel("${row}")
    yuvgpu_kernel_modules(${kernel} ${file} "${fetches}" "${stores}")
  endforeach()
  yuvgpu_vulkan_kernel(cover.vert)
  yuvgpu_spirv(cover ${yuvgpu_generated}/vulkan_cover.vert)
  yuvgpu_generate(spirv.cpp "#include \"vulkan/spirv.hpp\"
namespace yuvgpu::vulkan {
namespace {
using namespace plan;
const std::uint32_t cover[] = {\n#include \"cover.inc\"\n};
${arrays}const SpirvModule modules[] = {\n${rows}};
}
std::span<const SpirvModule> spirv_modules() { return modules; }
std::span<const std::uint32_t> vertex_spirv() { return cover; }
}\n")
  set(${sources} ${files} ${yuvgpu_generated}/cover.inc ${yuvgpu_generated}/spirv.cpp PARENT_SCOPE)
endfunction()

# Adds one kernel's modules to the caller's `files`, `arrays` and `rows`.
function(yuvgpu_kernel_modules kernel file fetches stores)
  yuvgpu_vulkan_kernel(${file})
  foreach(fetch IN LISTS fetches)
    foreach(store IN LISTS stores)
      string(REGEX REPLACE "_.*" "" kind ${store})
      string(TOUPPER "-DFETCH_${fetch};-DSTORE_${kind}" defines)
      if(store MATCHES "image_(rgba.*)")
        list(APPEND defines -DIMAGE_FORMAT=${CMAKE_MATCH_1})
      endif()
      set(name ${kernel}_${fetch}_${store})
      yuvgpu_spirv(${name} ${yuvgpu_generated}/vulkan_${file} ${defines})
      list(APPEND files ${yuvgpu_generated}/${name}.inc)
      string(APPEND arrays "const std::uint32_t ${name}[] = {\n#include \"${name}.inc\"\n};\n")
      string(APPEND rows "{Kernel::${kernel}, Fetch::${fetch}, Store::${store}, ${name}},\n")
    endforeach()
  endforeach()
  foreach(result files arrays rows)
    set(${result} "${${result}}" PARENT_SCOPE)
  endforeach()
endfunction()
