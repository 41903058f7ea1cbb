/* Makes the system calls that its arguments name, on the file that it opened last. It exits with 1
 * at the first that fails. `write` alone takes a short write for a whole one. */

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <linux/filter.h>
#include <linux/fs.h>
#include <linux/seccomp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

int make_random_calls(unsigned seed, int threads, int calls);

static char** next;
static int file = -1;
static char* mapping;
static size_t mapped;
static char buffer[1 << 16];

static const char* word(void) {
  if (*next == NULL) {
    fputs("an argument is missing\n", stderr);
    exit(2);
  }
  return *next++;
}

static long number(void) { return strtol(word(), NULL, 0); }

/* Takes a size and a letter. */
static size_t fill(void) {
  const size_t size = (size_t)number() % (sizeof buffer + 1);
  memset(buffer, word()[0], size);
  return size;
}

static int open_as(int flags) { return file = open(word(), flags, 0644); }

static long write_all(size_t size) {
  while (size > 0) {
    const long written = write(file, buffer, size);
    if (written < 0) {
      return -1;
    }
    size -= (size_t)written;
  }
  return 0;
}

/* Runs the rest of the arguments as a container that forbids ptrace would. */
static long run_without_ptrace(void) {
  struct sock_filter filter[] = {BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0),
                                 BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_ptrace, 0, 1),
                                 BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
                                 BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
  const struct sock_fprog program = {sizeof filter / sizeof filter[0], filter};
  return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
                 prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) != 0
             ? -1
             : execvp(next[0], next);
}

#define CALL(name, result)       \
  if (strcmp(call, name) == 0) { \
    return (result);             \
  }

static long call_on_names(const char* call) {
  const char* first = word();
  CALL("unlink", unlink(first))
  CALL("mkdir", mkdir(first, 0755))
  CALL("rmdir", rmdir(first))
  CALL("chmod", chmod(first, (mode_t)number()))
  CALL("rename", rename(first, word()))
  CALL("exchange", renameat2(AT_FDCWD, first, AT_FDCWD, word(), RENAME_EXCHANGE))
  CALL("link", link(first, word()))
  CALL("symlink", symlink(first, word()))
  CALL("print", write(STDOUT_FILENO, first, strlen(first)))
  if (strcmp(call, "name") == 0) {
    snprintf(buffer, sizeof buffer, "/proc/self/fd/%d", file);
    return linkat(AT_FDCWD, buffer, AT_FDCWD, first, AT_SYMLINK_FOLLOW);
  }
  const int source = open(first, O_RDONLY);
  CALL("sendfile", sendfile(file, source, NULL, sizeof buffer))
  CALL("copy", ioctl(file, FICLONE, source) == 0
                   ? 0
                   : copy_file_range(source, NULL, file, NULL, sizeof buffer, 0))
  errno = EINVAL;
  return -1;
}

static long call_with_offset(const char* call) {
  const long offset = number();
  const size_t size = fill();
  CALL("pwrite", pwrite(file, buffer, size, offset))
  CALL("pread", pread(file, buffer, size, offset))
  memcpy(mapping + offset, buffer, size);
  return 0;
}

static long make_call(const char* call) {
  CALL("create", open_as(O_RDWR | O_CREAT | O_TRUNC))
  CALL("open", open_as(O_RDWR))
  CALL("append", open_as(O_WRONLY | O_APPEND))
  CALL("dsync", open_as(O_WRONLY | O_CREAT | O_DSYNC))
  CALL("tmpfile", open_as(O_RDWR | O_TMPFILE))
  CALL("directory", open_as(O_RDONLY | O_DIRECTORY))
  CALL("write", write(file, buffer, fill()))
  CALL("write-all", write_all(fill()))
  CALL("truncate", ftruncate(file, number()))
  CALL("allocate", fallocate(file, 0, 0, number()))
  CALL("reserve", fallocate(file, FALLOC_FL_KEEP_SIZE, 0, number()))
  CALL("fsync", fsync(file))
  CALL("fsync-with-retry", fsync(file) == 0 ? 0 : fsync(file))
  CALL("fdatasync", fdatasync(file))
  CALL("syncfs", syncfs(file))
  CALL("sync", (sync(), 0))
  CALL("sync-range", sync_file_range(file, 0, 0, 7))
  CALL("msync", msync(mapping, mapped, MS_SYNC))
  CALL("without-ptrace", run_without_ptrace())
  CALL("io-uring", syscall(SYS_io_uring_setup, 1, memset(buffer, 0, 256)))
  if (strcmp(call, "writev") == 0) {
    const size_t size = fill();
    const struct iovec parts[] = {{buffer, size}, {"!", 1}};
    return writev(file, parts, 2);
  }
  if (strcmp(call, "map") == 0) {
    mapped = (size_t)number();
    mapping = mmap(NULL, mapped, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    return mapping == MAP_FAILED ? -1 : 0;
  }
  if (strcmp(call, "random") == 0) {
    const long seed = number();
    const long threads = number();
    return make_random_calls((unsigned)seed, (int)threads, (int)number());
  }
  if (strcmp(call, "pwrite") == 0 || strcmp(call, "pread") == 0 || strcmp(call, "store") == 0) {
    return call_with_offset(call);
  }
  return call_on_names(call);
}

int main(int count, char** arguments) {
  for (next = arguments + (count > 0); *next != NULL;) {
    const char* call = word();
    if (make_call(call) < 0) {
      perror(call);
      return 1;
    }
  }
  return 0;
}
