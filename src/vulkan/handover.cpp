// Takes imported planes from their producer for one frame, and gives them back.
#include "base/access.hpp"
#include "vulkan/barrier.hpp"
#include "vulkan/planes.hpp"

namespace yuvgpu::vulkan {
namespace {

using detail::Access;

PlanesState& imported(const Planes& planes, const char* call) {
  PlanesState& state = Access::state(planes);
  state.require(picture::Origin::imported, call);
  return state;
}

VkSemaphore import_fence(const PlanesState& state, int fence) {
  UniqueFd fd = UniqueFd::duplicate(fence);
  const VkImportSemaphoreFdInfoKHR info{
      VK_STRUCTURE_TYPE_IMPORT_SEMAPHORE_FD_INFO_KHR, nullptr, state.written.get(), VK_SEMAPHORE_IMPORT_TEMPORARY_BIT,
      VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT,  fd.get()};
  check(state.bindings->vk.vkImportSemaphoreFdKHR(state.bindings->host.device, &info), "import the fence");
  fd.release();
  return state.written.get();
}

}  // namespace

void PlanesState::transfer(VkCommandBuffer commands, const Barrier& barrier) const {
  for (const Image& image : images) {
    if (image.handle.get() != VK_NULL_HANDLE) barrier.on_image(*bindings, commands, image.handle.get());
  }
  for (const Buffer& buffer : buffers) {
    if (buffer.handle.get() != VK_NULL_HANDLE) barrier.on_buffer(*bindings, commands, buffer);
  }
}

VkSemaphore PlanesState::acquire(VkCommandBuffer commands, int fence) {
  check_commands(commands);
  VkSemaphore wait = VK_NULL_HANDLE;
  if (fence >= 0 && takes_fences()) {
    wait = import_fence(*this, fence);
  } else {
    picture::require_signalled(fence,
                               mapped ? "the frame has to be copied" : "VK_KHR_external_semaphore_fd cannot import it");
  }
  if (mapped) {
    mapped->read([&](const Frame& frame) { upload(commands, frame); });
  } else {
    transfer(commands, from_foreign_queue(*bindings, sampled));
  }
  ready = true;
  return wait;
}

void PlanesState::release(VkCommandBuffer commands) {
  check_commands(commands);
  require_ready();
  if (!mapped) transfer(commands, to_foreign_queue(*bindings, sampled));
  ready = false;
}

const ImportStatus& Planes::import_status() const { return imported(*this, "import_status").import; }
bool Planes::takes_fences() const { return imported(*this, "takes_fences").takes_fences(); }
bool Planes::gives_fences() const { return imported(*this, "gives_fences").done.get() != VK_NULL_HANDLE; }
VkSemaphore Planes::done_semaphore() const { return imported(*this, "done_semaphore").done.get(); }

VkSemaphore Planes::acquire(VkCommandBuffer commands, int fence) {
  return imported(*this, "acquire").acquire(commands, fence);
}

void Planes::release(VkCommandBuffer commands) { imported(*this, "release").release(commands); }

UniqueFd Planes::export_fence() {
  const PlanesState& state = imported(*this, "export_fence");
  if (!gives_fences()) {
    fail(ErrorCode::unsupported,
         "no fence can be given: VK_KHR_external_semaphore_fd is not enabled, or exports no sync_file");
  }
  const VkSemaphoreGetFdInfoKHR info{VK_STRUCTURE_TYPE_SEMAPHORE_GET_FD_INFO_KHR, nullptr, state.done.get(),
                                     VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT};
  int fd = -1;
  check(state.bindings->vk.vkGetSemaphoreFdKHR(state.bindings->host.device, &info, &fd), "export the fence");
  return UniqueFd(fd);
}

}  // namespace yuvgpu::vulkan
