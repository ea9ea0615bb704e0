/* A library to preload, which makes the disk fail in the ways that these variables ask for.
 *
 * DISK_ROOM        bytes that the libraries can write to unfinished files; none can be reserved
 * DISK_UNREADABLE  a file whose path holds this cannot be opened...
 * DISK_GOOD_OPENS  ...once it has been opened so often
 * DISK_RIVAL       a file to put in the place of each .nc file as soon as that has its name
 * DISK_TRACE       prints each flush and rename */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REAL(function) (__extension__(__typeof__(&(function))) dlsym(RTLD_NEXT, #function))

static int fail(int cause) {
  errno = cause;
  return -1;
}

static const char* path_of(int file) {
  static _Thread_local char path[4096];
  char link[64];
  snprintf(link, sizeof link, "/proc/self/fd/%d", file);
  const ssize_t length = readlink(link, path, sizeof path - 1);
  path[length < 0 ? 0 : length] = 0;
  return path;
}

int fallocate(int file, int mode, off_t offset, off_t length) {
  return getenv("DISK_ROOM") ? fail(EOPNOTSUPP) : REAL(fallocate)(file, mode, offset, length);
}

ssize_t pwrite(int file, const void* bytes, size_t count, off_t offset) {
  static atomic_long used;
  const char* room = getenv("DISK_ROOM");
  if (room && strstr(path_of(file), ".part") &&
      atomic_fetch_add(&used, (long)count) + (long)count > atol(room)) {
    return fail(ENOSPC);
  }
  return REAL(pwrite)(file, bytes, count, offset);
}

int open(const char* path, int flags, ...) {
  static atomic_int opens;
  va_list rest;
  va_start(rest, flags);
  const mode_t mode = flags & O_CREAT ? va_arg(rest, mode_t) : 0;
  va_end(rest);
  const char* name = getenv("DISK_UNREADABLE");
  const char* good = getenv("DISK_GOOD_OPENS");
  if (name && strstr(path, name) && ++opens > (good ? atoi(good) : 0)) return fail(EIO);
  return REAL(open)(path, flags, mode);
}

int fsync(int file) {
  if (getenv("DISK_TRACE")) dprintf(1, "flush\t%s\n", path_of(file));
  return REAL(fsync)(file);
}

int rename(const char* from, const char* to) {
  if (getenv("DISK_TRACE")) dprintf(1, "rename\t%s\t%s\n", from, to);
  const int result = REAL(rename)(from, to);
  const char* rival = getenv("DISK_RIVAL");
  if (rival && strstr(to, ".nc") && (unlink(to) != 0 || link(rival, to) != 0)) abort();
  return result;
}
