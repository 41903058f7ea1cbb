/* Threads that make random calls on a few shared names and descriptors. Many of the calls fail. */

#define _GNU_SOURCE
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { kSlots = 4, kMostThreads = 8, kMapped = 8192 };

static const char* const kNames[] = {"a", "b", "c", "d", "e", "d/a", "d/b", "d/d", "e/a", "d/d/a"};
static int slots[kSlots];
static int calls_each;
static char* mapping;

static unsigned below(unsigned* state, unsigned limit) { return (unsigned)rand_r(state) % limit; }
static const char* any_name(unsigned* state) {
  return kNames[below(state, sizeof kNames / sizeof *kNames)];
}

static long change_a_name(unsigned* state, int slot) {
  const char* name = any_name(state);
  const char* other = any_name(state);
  char path[32];
  switch (below(state, 10)) {
    case 0:
      return mkdir(name, 0755);
    case 1:
      return rmdir(name);
    case 2:
      return unlink(name);
    case 3:
    case 4:
      return rename(name, other);
    case 5:
      return renameat2(AT_FDCWD, name, AT_FDCWD, other,
                       below(state, 2) ? RENAME_EXCHANGE : RENAME_NOREPLACE);
    case 6:
      return link(name, other);
    case 7:
      return symlink(other, name);
    case 8:
      snprintf(path, sizeof path, "/proc/self/fd/%d", slot);
      return linkat(AT_FDCWD, path, AT_FDCWD, name, AT_SYMLINK_FOLLOW);
    default:
      return chmod(name, 0700 | below(state, 0100));
  }
}

static long change_a_file(unsigned* state, int slot) {
  char data[6000];
  const size_t size = 1 + below(state, sizeof data);
  const off_t offset = below(state, 12000);
  const struct iovec parts[] = {{data, size / 2}, {data, size / 3}};
  memset(data, (int)below(state, 256), size);
  switch (below(state, 13)) {
    case 0:
    case 1:
      return write(slot, data, size);
    case 2:
      return pwrite(slot, data, size, offset);
    case 3:
      return writev(slot, parts, 2);
    case 4:
      return pwritev2(slot, parts, 2, below(state, 2) ? offset : -1,
                      below(state, 2) ? RWF_APPEND : RWF_DSYNC);
    case 5:
      return ftruncate(slot, offset);
    case 6:
      return truncate(any_name(state), offset);
    case 7:
      return fallocate(slot, below(state, 2) ? 0 : FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE,
                       offset, (off_t)size);
    case 8:
      return lseek(slot, offset, SEEK_SET);
    case 9:
      return read(slot, data, size);
    case 10:
      return below(state, 2)
                 ? copy_file_range(slots[below(state, kSlots)], NULL, slot, NULL, size, 0)
                 : sendfile(slot, slots[below(state, kSlots)], NULL, size);
    case 11:
      memcpy(mapping + offset % (kMapped / 2), data, size % (kMapped / 2));
      return below(state, 2) ? msync(mapping, kMapped, MS_SYNC) : 0;
    default:
      return below(state, 2) ? fsync(slot) : fdatasync(slot);
  }
}

static void* work(void* seed) {
  static const int kFlags[] = {O_CREAT,          O_CREAT | O_TRUNC, O_CREAT | O_APPEND,
                               O_CREAT | O_EXCL, O_DSYNC,           O_TMPFILE};
  unsigned* state = seed;
  for (int call = 0; call < calls_each; ++call) {
    const int slot = slots[below(state, kSlots)];
    const unsigned kind = below(state, 40);
    if (kind < 8) {
      const int flags = kFlags[below(state, sizeof kFlags / sizeof *kFlags)];
      const int file = open(flags == O_TMPFILE ? "." : any_name(state), O_RDWR | flags, 0644);
      dup2(file, slot);
      close(file);
    } else if (kind < 18) {
      change_a_name(state, slot);
    } else if (kind < 39) {
      change_a_file(state, slot);
    } else {
      const pid_t child = fork();
      if (child == 0) {
        change_a_file(state, slot);
        _exit(0);
      }
      waitpid(child, NULL, 0);
    }
  }
  return NULL;
}

int make_random_calls(unsigned seed, int threads, int calls) {
  const int mapped = open("mapped", O_RDWR | O_CREAT, 0644);
  if (threads > kMostThreads || ftruncate(mapped, kMapped) != 0) {
    return -1;
  }
  mapping = mmap(NULL, kMapped, PROT_READ | PROT_WRITE, MAP_SHARED, mapped, 0);
  for (int slot = 0; slot < kSlots; ++slot) {
    slots[slot] = open(kNames[slot % 3], O_RDWR | O_CREAT, 0644);
  }
  calls_each = calls;
  pthread_t running[kMostThreads];
  unsigned seeds[kMostThreads];
  for (int thread = 0; thread < threads; ++thread) {
    seeds[thread] = seed * kMostThreads + (unsigned)thread;
    pthread_create(&running[thread], NULL, work, &seeds[thread]);
  }
  for (int thread = 0; thread < threads; ++thread) {
    pthread_join(running[thread], NULL);
  }
  return 0;
}
