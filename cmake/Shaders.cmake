# Turns shaders/ into what the libraries embed: text for GL, and SPIR-V for Vulkan.

set(yuvgpu_shaders ${PROJECT_SOURCE_DIR}/shaders)

# The text of a shader with its includes written out, since GL has no #include. What only Vulkan reads is left out.
function(yuvgpu_flatten name result)
  set(path ${yuvgpu_shaders}/${name})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(READ ${path} text)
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

# A header with the text of each shader, under its file's name.
function(yuvgpu_embed_glsl header)
  set(all "#pragma once\n#include <string_view>\nnamespace yuvgpu::generated {\n")
  foreach(file IN LISTS ARGN)
    yuvgpu_flatten(${file} text)
    string(MAKE_C_IDENTIFIER ${file} name)
    string(APPEND all "inline constexpr std::string_view ${name} = R\"glsl(${text})glsl\";\n")
  endforeach()
  yuvgpu_generate(${header} "${all}}\n")
endfunction()

function(yuvgpu_generate_glsl)
  yuvgpu_flatten(sample.glsl text)
  yuvgpu_generate(include/yuvgpu/sample.glsl "${text}")
  yuvgpu_embed_glsl(sample_glsl.hpp sample.glsl)
  yuvgpu_embed_glsl(kernel_glsl.hpp blocks.comp pixels.comp stretch.comp draw.frag to_yuv.comp cover.vert)
endfunction()

# Compiles `source` to generated/${name}.inc, a list of words for an array's initialiser, and validates it.
function(yuvgpu_spirv name source)
  find_program(YUVGPU_GLSLANG glslangValidator REQUIRED)
  file(GLOB_RECURSE included ${yuvgpu_shaders}/*)
  set(out ${yuvgpu_generated}/${name})
  add_custom_command(OUTPUT ${out}.inc DEPENDS ${source} ${included} VERBATIM
    COMMAND ${YUVGPU_GLSLANG} --quiet --target-env vulkan1.1 --spirv-val -g0 -I${yuvgpu_generated}/include
            -I${yuvgpu_shaders} ${ARGN} ${source} -x -o ${out}.inc)
endfunction()

# A file that compiles one of our kernels for Vulkan. Its includes are real ones, as constants are numbered by line.
function(yuvgpu_vulkan_kernel name path)
  yuvgpu_generate(vulkan_${name}.comp "#version 450
#extension GL_EXT_control_flow_attributes : require
#extension GL_GOOGLE_include_directive : require
#include \"${path}\"\n")
endfunction()

# One module for each kernel, fetch layer and store layer. All else is a specialization constant.
function(yuvgpu_generate_spirv sources)
  set(files ${yuvgpu_generated}/spirv.cpp)
  set(blocks_fetches packed plain buffer)
  set(pixels_fetches packed plain buffer work)
  set(stretch_fetches work)
  set(to_yuv_fetches plain)
  foreach(kernel blocks pixels stretch to_yuv)
    set(stores buffer codes16 image_rgba8 image_rgba16 image_rgba16f image_unformatted)
    if(kernel STREQUAL "to_yuv")
      set(stores planes)
    endif()
    yuvgpu_vulkan_kernel(${kernel} ${kernel}.comp)
    foreach(fetch IN LISTS ${kernel}_fetches)
      foreach(store IN LISTS stores)
        string(REGEX REPLACE "_.*" "" kind ${store})
        string(TOUPPER "-DFETCH_${fetch};-DSTORE_${kind}" defines)
        if(store MATCHES "image_(rgba.*)")
          list(APPEND defines -DIMAGE_FORMAT=${CMAKE_MATCH_1})
        endif()
        set(name ${kernel}_${fetch}_${store})
        yuvgpu_spirv(${name} ${yuvgpu_generated}/vulkan_${kernel}.comp ${defines})
        list(APPEND files ${yuvgpu_generated}/${name}.inc)
        string(APPEND arrays "const std::uint32_t ${name}[] = {\n#include \"${name}.inc\"\n};\n")
        string(APPEND rows "{Kernel::${kernel}, Fetch::${fetch}, Store::${store}, ${name}},\n")
      endforeach()
    endforeach()
  endforeach()
  yuvgpu_generate(spirv.cpp "#include \"vulkan/spirv.hpp\"
namespace yuvgpu::vulkan {
namespace {
using namespace plan;
${arrays}const SpirvModule modules[] = {\n${rows}};
}
std::span<const SpirvModule> spirv_modules() { return modules; }
}\n")
  set(${sources} ${files} PARENT_SCOPE)
endfunction()
