# Turns shaders/ into what the libraries embed: text for GL, and SPIR-V for Vulkan.

set(yuvgpu_kernels blocks pixels scale_rows scale_columns) # In the order of kernel::Kernel.
set(yuvgpu_vulkan_prelude "#version 450\n#extension GL_EXT_control_flow_attributes : require\n")

# The text of a shader with its includes written out, since GL has no #include.
function(yuvgpu_flatten name result)
  set(path ${PROJECT_SOURCE_DIR}/shaders/${name})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(READ ${path} text)
  while(text MATCHES "#include \"([a-z_.]+)\"\n")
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

function(yuvgpu_generate_glsl)
  set(head "#pragma once\n#include <string_view>\nnamespace yuvgpu::generated {\ninline constexpr std::string_view")
  yuvgpu_flatten(sample.glsl text)
  yuvgpu_generate(include/yuvgpu/sample.glsl "${text}")
  yuvgpu_generate(sample_glsl.hpp "${head} sample_glsl = R\"glsl(${text})glsl\";\n}\n")
  set(all "")
  foreach(kernel IN LISTS yuvgpu_kernels)
    yuvgpu_flatten(${kernel}.comp text)
    yuvgpu_generate(${kernel}.comp "${yuvgpu_vulkan_prelude}${text}")
    string(APPEND all "R\"glsl(${text})glsl\",\n")
  endforeach()
  yuvgpu_generate(kernel_glsl.hpp "${head} kernel_glsl[] = {\n${all}};\n}\n")
endfunction()

# Compiles `source` to generated/${name}.inc, a list of words for an array's initialiser, and validates it.
function(yuvgpu_spirv name source)
  find_program(YUVGPU_GLSLANG glslangValidator REQUIRED)
  find_program(YUVGPU_SPIRV_VAL spirv-val REQUIRED)
  set(out ${yuvgpu_generated}/${name})
  set(compile ${YUVGPU_GLSLANG} --quiet --target-env vulkan1.1 -g0 -I${yuvgpu_generated}/include ${ARGN} ${source})
  add_custom_command(OUTPUT ${out}.inc DEPENDS ${source} ${yuvgpu_generated}/include/yuvgpu/sample.glsl VERBATIM
    COMMAND ${compile} -o ${out}.spv
    COMMAND ${YUVGPU_SPIRV_VAL} --target-env vulkan1.1 ${out}.spv
    COMMAND ${compile} -x -o ${out}.inc)
endfunction()

# One module for each kernel, fetch layer and store layer. All else is a specialization constant.
function(yuvgpu_generate_spirv sources)
  set(files ${yuvgpu_generated}/spirv.cpp)
  foreach(kernel IN LISTS yuvgpu_kernels)
    foreach(fetch packed plain buffer)
      foreach(store buffer image_rgba8 image_rgba16 image_rgba16f image_unformatted)
        if((kernel STREQUAL "scale_rows" AND NOT store STREQUAL "buffer") OR
           (kernel STREQUAL "scale_columns" AND NOT fetch STREQUAL "buffer"))
          continue()
        endif()
        string(REGEX REPLACE "_.*" "" kind ${store})
        string(TOUPPER "-DFETCH_${fetch};-DSTORE_${kind}" defines)
        if(store MATCHES "image_(rgba.*)")
          list(APPEND defines -DIMAGE_FORMAT=${CMAKE_MATCH_1})
        endif()
        set(name ${kernel}_${fetch}_${store})
        yuvgpu_spirv(${name} ${yuvgpu_generated}/${kernel}.comp ${defines})
        list(APPEND files ${yuvgpu_generated}/${name}.inc)
        string(APPEND arrays "const std::uint32_t ${name}[] = {\n#include \"${name}.inc\"\n};\n")
        string(APPEND rows "{Kernel::${kernel}, Fetch::${fetch}, Store::${store}, ${name}},\n")
      endforeach()
    endforeach()
  endforeach()
  yuvgpu_generate(spirv.cpp "#include \"vulkan/spirv.hpp\"
namespace yuvgpu::vulkan {
namespace {
using namespace kernel;
${arrays}const SpirvModule modules[] = {\n${rows}};
}
std::span<const SpirvModule> spirv_modules() { return modules; }
}\n")
  set(${sources} ${files} PARENT_SCOPE)
endfunction()
