/* Preloaded into the tool, so that the machine has a name that no report could contain by chance. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): it declares syscall(). */
#include <stdio.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <unistd.h>

int gethostname(char* name, size_t len) {
  snprintf(name, len, "private-host");
  return 0;
}

int uname(struct utsname* name) {
  if (syscall(SYS_uname, name) != 0) return -1;
  gethostname(name->nodename, sizeof name->nodename);
  snprintf(name->release, sizeof name->release, "6.98.76-private-build");
  snprintf(name->version, sizeof name->version, "#1 by private-user");
  return 0;
}
