/* Mesa's stand-in for the Raspberry Pi's kernel driver is too old for the Pi's Vulkan driver, which asks whether
 * several sync objects can be given to one job. This is preloaded before that stand-in, and answers yes. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdarg.h>
#include <stdint.h>
#include <sys/ioctl.h>

/* These are from the kernel's v3d_drm.h. */
struct get_parameter {
  uint32_t parameter;
  uint32_t padding;
  uint64_t value;
};
#define GET_PARAMETER _IOWR('d', 0x44, struct get_parameter)
enum { SUPPORTS_MULTISYNC = 11 };

int ioctl(int fd, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  void* argument = va_arg(rest, void*);
  va_end(rest);

  struct get_parameter* question = argument;
  if ((uint32_t)request == GET_PARAMETER && question->parameter == SUPPORTS_MULTISYNC) {
    question->value = 1;
    return 0;
  }
  int (*next)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");
  return next(fd, request, argument);
}
