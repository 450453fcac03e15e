#include "os/library.hpp"

#include <dlfcn.h>

namespace yuvgpu::os {

void* load_function(const char* library, const char* function, Loading how) noexcept {
  int flags = RTLD_NOW | RTLD_LOCAL;
  if (how == Loading::globally) flags = RTLD_NOW | RTLD_GLOBAL;
  if (how == Loading::only_if_loaded) flags = RTLD_LAZY | RTLD_NOLOAD;
  void* loaded = ::dlopen(library, flags);
  return loaded != nullptr ? ::dlsym(loaded, function) : nullptr;
}

std::string loading_error() {
  const char* error = ::dlerror();  // NOLINT(concurrency-mt-unsafe): glibc keeps one for each thread.
  return error != nullptr ? error : "no reason given";
}

}  // namespace yuvgpu::os
