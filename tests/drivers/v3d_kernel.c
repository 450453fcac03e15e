/* Mesa's stand-in for the Raspberry Pi's kernel driver lacks a few things that the Pi's Vulkan driver needs. This is
 * preloaded before that stand-in, and adds them. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <glob.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* These are from the kernel's drm.h and v3d_drm.h. */
struct get_parameter {
  uint32_t parameter;
  uint32_t padding;
  uint64_t value;
};
enum { GET_PARAMETER = 0x44, SUBMIT_COMPUTE = 0x47, WAIT_FOR_SYNC_OBJECTS = 0xc3, SIGNAL_SYNC_OBJECTS = 0xc5 };
enum { SUPPORTS_MULTISYNC = 11 };

static int count_busy_threads(void) {
  glob_t threads;
  if (glob("/proc/self/task/*/stat", 0, NULL, &threads) != 0) return 0;
  int busy = 0;
  for (size_t i = 0; i < threads.gl_pathc; ++i) {
    FILE* file = fopen(threads.gl_pathv[i], "r");
    if (file == NULL) continue;
    /* The state follows the thread's name, which is in brackets. */
    int letter = 0;
    while (letter != ')' && letter != EOF) letter = fgetc(file);
    fgetc(file);
    if (fgetc(file) != 'S') ++busy;
    fclose(file);
  }
  globfree(&threads);
  return busy;
}

/* The driver submits from a thread of its own. The stand-in's fences are always signalled, so a program would free its
 * commands while that thread still reads them. */
static void wait_for_other_threads(void) {
  for (int quiet_looks = 0; quiet_looks < 3; usleep(1000)) quiet_looks = count_busy_threads() > 1 ? 0 : quiet_looks + 1;
}

int ioctl(int fd, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  void* argument = va_arg(rest, void*);
  va_end(rest);

  const unsigned long number = _IOC_TYPE(request) == 'd' ? _IOC_NR(request) : 0;
  struct get_parameter* question = argument;
  if (number == GET_PARAMETER && question->parameter == SUPPORTS_MULTISYNC) {
    question->value = 1;
    return 0;
  }
  if (number == SUBMIT_COMPUTE || number == SIGNAL_SYNC_OBJECTS) return 0;
  if (number == WAIT_FOR_SYNC_OBJECTS && gettid() == getpid()) wait_for_other_threads();
  int (*next)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");
  return next(fd, request, argument);
}
