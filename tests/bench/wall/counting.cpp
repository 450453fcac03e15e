#include "bench/wall/counting.hpp"

#include <epoxy/egl.h>
#include <epoxy/gl.h>

#include <map>
#include <span>
#include <string_view>

#include "vulkan/functions.hpp"

namespace yuvgpu::bench::wall {
namespace {

/// The functions that the counting ones call.
struct Driver {
  PFN_vkGetDeviceProcAddr get_device_function = nullptr;
  PFN_vkCreateGraphicsPipelines create_graphics_pipelines = nullptr;
  PFN_vkCreateComputePipelines create_compute_pipelines = nullptr;
  PFN_vkAllocateMemory allocate_memory = nullptr;
  PFN_vkCreateImage create_image = nullptr;
  PFN_vkCmdCopyBufferToImage copy_buffer_to_image = nullptr;
  PFNGLLINKPROGRAMPROC link_program = nullptr;
  PFNGLTEXSUBIMAGE2DPROC tex_sub_image = nullptr;
} driver;

std::map<VkImage, VkFormat> image_formats;

std::uint64_t texel_bytes(VkFormat format) {
  switch (format) {
    case VK_FORMAT_R8_UNORM:
    case VK_FORMAT_R8_UINT: return 1;
    case VK_FORMAT_R8G8_UNORM:
    case VK_FORMAT_R8G8_UINT:
    case VK_FORMAT_R16_UNORM:
    case VK_FORMAT_R16_UINT: return 2;
    case VK_FORMAT_R16G16B16A16_UNORM:
    case VK_FORMAT_R16G16B16A16_UINT:
    case VK_FORMAT_R32G32_UINT: return 8;
    case VK_FORMAT_R32G32B32A32_UINT: return 16;
    default: return 4;
  }
}

std::uint64_t texel_bytes(GLenum format, GLenum type) {
  std::uint64_t channels = 4;
  if (format == GL_RED || format == GL_RED_INTEGER) channels = 1;
  if (format == GL_RG || format == GL_RG_INTEGER) channels = 2;
  if (type == GL_UNSIGNED_BYTE) return channels;
  if (type == GL_UNSIGNED_SHORT) return 2 * channels;
  return 4 * channels;
}

VKAPI_ATTR VkResult VKAPI_CALL create_graphics_pipelines(VkDevice device, VkPipelineCache cache, std::uint32_t count,
                                                         const VkGraphicsPipelineCreateInfo* infos,
                                                         const VkAllocationCallbacks* allocator,
                                                         VkPipeline* pipelines) {
  counts().pipelines += count;
  return driver.create_graphics_pipelines(device, cache, count, infos, allocator, pipelines);
}

VKAPI_ATTR VkResult VKAPI_CALL create_compute_pipelines(VkDevice device, VkPipelineCache cache, std::uint32_t count,
                                                        const VkComputePipelineCreateInfo* infos,
                                                        const VkAllocationCallbacks* allocator, VkPipeline* pipelines) {
  counts().pipelines += count;
  return driver.create_compute_pipelines(device, cache, count, infos, allocator, pipelines);
}

VKAPI_ATTR VkResult VKAPI_CALL allocate_memory(VkDevice device, const VkMemoryAllocateInfo* info,
                                               const VkAllocationCallbacks* allocator, VkDeviceMemory* memory) {
  ++counts().allocations;
  return driver.allocate_memory(device, info, allocator, memory);
}

VKAPI_ATTR VkResult VKAPI_CALL create_image(VkDevice device, const VkImageCreateInfo* info,
                                            const VkAllocationCallbacks* allocator, VkImage* image) {
  const VkResult result = driver.create_image(device, info, allocator, image);
  if (result == VK_SUCCESS) image_formats[*image] = info->format;
  return result;
}

VKAPI_ATTR void VKAPI_CALL copy_buffer_to_image(VkCommandBuffer commands, VkBuffer buffer, VkImage image,
                                                VkImageLayout layout, std::uint32_t count,
                                                const VkBufferImageCopy* regions) {
  for (const VkBufferImageCopy& region : std::span(regions, count))
    counts().uploaded_bytes += texel_bytes(image_formats[image]) * region.imageExtent.width * region.imageExtent.height;
  driver.copy_buffer_to_image(commands, buffer, image, layout, count, regions);
}

void GLAPIENTRY link_program(GLuint program) {
  ++counts().pipelines;
  driver.link_program(program);
}

void GLAPIENTRY tex_sub_image(GLenum target, GLint level, GLint x, GLint y, GLsizei width, GLsizei height,
                              GLenum format, GLenum type, const void* pixels) {
  counts().uploaded_bytes += texel_bytes(format, type) * static_cast<std::uint64_t>(width * height);
  driver.tex_sub_image(target, level, x, y, width, height, format, type, pixels);
}

/// Keeps the driver's function, and gives ours.
template <class Function>
PFN_vkVoidFunction replace(PFN_vkVoidFunction real, Function& kept, Function ours) {
  kept = reinterpret_cast<Function>(real);
  return reinterpret_cast<PFN_vkVoidFunction>(ours);
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_device_function(VkDevice device, const char* name);

PFN_vkVoidFunction counted(std::string_view name, PFN_vkVoidFunction real) {
  if (real == nullptr) return nullptr;
  if (name == "vkGetDeviceProcAddr") return replace(real, driver.get_device_function, get_device_function);
  if (name == "vkCreateGraphicsPipelines")
    return replace(real, driver.create_graphics_pipelines, create_graphics_pipelines);
  if (name == "vkCreateComputePipelines")
    return replace(real, driver.create_compute_pipelines, create_compute_pipelines);
  if (name == "vkAllocateMemory") return replace(real, driver.allocate_memory, allocate_memory);
  if (name == "vkCreateImage") return replace(real, driver.create_image, create_image);
  if (name == "vkCmdCopyBufferToImage") return replace(real, driver.copy_buffer_to_image, copy_buffer_to_image);
  return real;
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_device_function(VkDevice device, const char* name) {
  return counted(name, driver.get_device_function(device, name));
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_instance_function(VkInstance instance, const char* name) {
  return counted(name, vulkan::system_loader()(instance, name));
}

}  // namespace

Counts& counts() {
  static Counts since_reset;
  return since_reset;
}

PFN_vkGetInstanceProcAddr counting_loader() { return get_instance_function; }

// libepoxy's own pointers start as stubs that overwrite them, so the driver's functions have to come from EGL.
GlCounting::GlCounting() {
  driver.link_program = reinterpret_cast<PFNGLLINKPROGRAMPROC>(eglGetProcAddress("glLinkProgram"));
  driver.tex_sub_image = reinterpret_cast<PFNGLTEXSUBIMAGE2DPROC>(eglGetProcAddress("glTexSubImage2D"));
  epoxy_glLinkProgram = link_program;
  epoxy_glTexSubImage2D = tex_sub_image;
}

GlCounting::~GlCounting() {
  epoxy_glLinkProgram = driver.link_program;
  epoxy_glTexSubImage2D = driver.tex_sub_image;
}

}  // namespace yuvgpu::bench::wall
