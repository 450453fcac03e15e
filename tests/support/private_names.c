/* Preloaded into the tool, so that the machine has a name that no report could contain by chance. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): it declares syscall(). */
#include <stdio.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <unistd.h>

int gethostname(char* name, size_t size) {
  snprintf(name, size, "private-host");
  return 0;
}

int uname(struct utsname* names) {
  if (syscall(SYS_uname, names) != 0) return -1;
  gethostname(names->nodename, sizeof names->nodename);
  snprintf(names->release, sizeof names->release, "6.98.76-private-build");
  snprintf(names->version, sizeof names->version, "#1 by private-user");
  return 0;
}
