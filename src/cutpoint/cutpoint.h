/* Cutpoint's interface for subjects in C99. docs/c-interface.md is its manual. */
#ifndef CUTPOINT_CUTPOINT_H
#define CUTPOINT_CUTPOINT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Device calls and a subject's callbacks give a negative number for an error, and 0 or more for
 * success. These are Linux's errno values negated, as in many embedded libraries. */
enum {
  CUTPOINT_NOT_FOUND = -2,
  CUTPOINT_IO_ERROR = -5, /* the call failed as `faults.io_errors` asks */
  CUTPOINT_INVALID = -22, /* a file call that cannot be done, such as a write to a directory */
  CUTPOINT_FULL = -28     /* from `apply`, a refusal: the contents must be unchanged */
};

/* ---- Operations ---- */

enum {
  CUTPOINT_MAX_SIZE = 65536, /* no value, record or file is larger */
  CUTPOINT_HANDLES = 3
};

typedef enum cutpoint_model {
  CUTPOINT_MAP = 1,   /* PUT, DELETE, SYNC */
  CUTPOINT_MIXED_MAP, /* the same, and each write is `synced` or not */
  CUTPOINT_LOG,       /* APPEND, SYNC */
  CUTPOINT_RING_LOG,  /* the same, and the oldest records may be dropped */
  CUTPOINT_KEY_SET,   /* INSERT, DELETE, SEARCH, which give 1 if they did or found it, and else 0 */
  CUTPOINT_FILE_SYSTEM /* OPEN to RMDIR, and SYNC of a handle */
} cutpoint_model;

typedef enum cutpoint_op_kind {
  CUTPOINT_PUT,      /* key, data, size, synced */
  CUTPOINT_DELETE,   /* key, synced; the key need not be there */
  CUTPOINT_INSERT,   /* key */
  CUTPOINT_SEARCH,   /* key */
  CUTPOINT_APPEND,   /* data, size */
  CUTPOINT_SYNC,     /* in a file system, handle */
  CUTPOINT_OPEN,     /* path, for writing, as handle; create, truncate, append */
  CUTPOINT_SEEK,     /* handle, offset */
  CUTPOINT_WRITE,    /* handle, data, size */
  CUTPOINT_TRUNCATE, /* handle, size, which is no larger than the file */
  CUTPOINT_CLOSE,    /* handle */
  CUTPOINT_RENAME,   /* path, to; of a file or a directory */
  CUTPOINT_REMOVE,   /* path */
  CUTPOINT_MKDIR,    /* path */
  CUTPOINT_RMDIR     /* path */
} cutpoint_op_kind;

/* What it points to lasts until `apply` returns. */
typedef struct cutpoint_op {
  cutpoint_op_kind kind;
  uint32_t key;
  const void* data; /* never null, even if `size` is 0 */
  uint32_t size;
  bool synced;
  const char* path; /* such as "d/a"; for a key, its decimal digits */
  const char* to;
  int handle; /* below CUTPOINT_HANDLES */
  uint32_t offset;
  bool create, truncate, append; /* as O_CREAT, O_TRUNC and O_APPEND */
} cutpoint_op;

/* For `contents`, which reports all that the store holds. Records go oldest first. A path may start
 * with "/" or "./". To report a key or a path twice is a failure. */
void cutpoint_found_value(uint32_t key, const void* data, size_t size);
void cutpoint_found_record(const void* data, size_t size);
void cutpoint_found_key(uint32_t key);
void cutpoint_found_file(const char* path, const void* data, size_t size);
void cutpoint_found_directory(const char* path);

/* ---- Subjects ---- */

typedef enum cutpoint_cut_file {
  CUTPOINT_CUT_ATOMIC,  /* each write to the file is there whole or not at all */
  CUTPOINT_CUT_PREFIX,  /* the last write may have stopped at any byte */
  CUTPOINT_CUT_ANYTHING /* the file may hold any bytes, or be gone */
} cutpoint_cut_file;

/* A whole number that a spec may set under `subject`. */
typedef struct cutpoint_setting {
  const char* name;
  int64_t value, min, max; /* `value` is the default */
  const char* help;
} cutpoint_setting;

/* A member that is left as zero takes its default. */
typedef struct cutpoint_subject {
  const char* name;
  const char* summary;
  cutpoint_model model;

  /* The default device: give `flash.blocks` or `disk.size`. */
  struct {
    uint32_t blocks, block_size, program_size;
    bool strict, in_order, synchronous;
  } flash;
  struct {
    uint64_t size;
    uint32_t sector_size;
  } disk;

  /* Passed to each callback. Static data is as it was at first whenever the store starts. */
  void* context;
  int (*format)(void* context); /* optional; on a blank device, and then `mount` follows */
  int (*mount)(void* context);  /* also after each crash */
  int (*apply)(void* context, const cutpoint_op* op);
  int (*contents)(void* context);
  int (*check)(void* context); /* optional; a consistency check that writes nothing */

  /* What the store promises. */
  uint32_t min_size, max_size; /* of a value, a record or one write; 0 and 200 */
  bool durable_on_sync;        /* a map's or a log's writes need not be durable until SYNC */
  double may_refuse_above;     /* a share of the device, such as 0.5; 0 for never */
  uint32_t entry_overhead;    /* the bytes that each entry takes beside its value, for that share */
  uint32_t entry_blocks;      /* and the whole blocks of flash that it may take */
  bool never_fill;            /* an operation past that share is refused for the store */
  uint32_t keeps;             /* ring log: how many of the newest records are kept; 1 */
  bool unordered;             /* mixed map: a synced write makes only its own key durable */
  cutpoint_cut_file cut_file; /* file system: what a crash may do to the file being written */
  bool flat;                  /* file system: it has no directories */
  bool rename_needs_free_name; /* file system */

  const cutpoint_setting* settings; /* ends with one whose name is null */
  bool global_state;                /* each start needs a fresh process */
} cutpoint_subject;

/* `subject` must last as long as the program. */
void cutpoint_register(const cutpoint_subject* subject);

/* At file scope, and followed by a semicolon: registers the variable before `main`. */
#define CUTPOINT_REGISTER(subject)                                             \
  __attribute__((constructor)) static void cutpoint_register_##subject(void) { \
    cutpoint_register(&(subject));                                             \
  }                                                                            \
  struct cutpoint_subject

/* The calls below are for a subject's callbacks, and act on the device that it was started on. */

int64_t cutpoint_setting_value(const char* name);
/* Microseconds on a clock that depends on the case alone. */
uint64_t cutpoint_now(void);
/* Counts a visit to a place, for `search.must_reach`. `label` is a string literal. */
void cutpoint_reach(const char* label);

/* ---- Flash ----
 * A misuse of a device, such as an access outside it, ends the case: the call does not return. */

uint32_t cutpoint_flash_blocks(void);
uint32_t cutpoint_flash_block_size(void);
uint32_t cutpoint_flash_program_size(void);

int cutpoint_flash_read(uint32_t block, uint32_t offset, void* buffer, size_t size);
int cutpoint_flash_program(uint32_t block, uint32_t offset, const void* data, size_t size);
int cutpoint_flash_erase(uint32_t block);
int cutpoint_flash_sync(void);

int cutpoint_flash_read_at(uint32_t address, void* buffer, size_t size);
int cutpoint_flash_program_at(uint32_t address, const void* data, size_t size);
/* Erases whole blocks, one after another. */
int cutpoint_flash_erase_at(uint32_t address, size_t size);

/* ---- Disk ----
 * A file is a number, which needs no closing and lasts until a crash. */

uint32_t cutpoint_disk_sector_size(void);

/* These give the file. "" opens the top directory, and `create` replaces a file of that name. */
int cutpoint_disk_open(const char* path);
int cutpoint_disk_create(const char* path);
int cutpoint_disk_mkdir(const char* path);

int cutpoint_disk_rename(const char* from, const char* to);
/* A file, or an empty directory. */
int cutpoint_disk_remove(const char* path);
/* Copies the name at `index`, in sorted order, or gives CUTPOINT_NOT_FOUND past the last. */
int cutpoint_disk_list(int directory, size_t index, char* name, size_t capacity);
/* 1 or 0. */
int cutpoint_disk_is_directory(int file);

int64_t cutpoint_disk_size(int file);
/* These give the number of bytes, as pread and pwrite do. A write is short only under `io_errors`.
 */
int64_t cutpoint_disk_read(int file, uint64_t offset, void* buffer, size_t size);
int64_t cutpoint_disk_write(int file, uint64_t offset, const void* data, size_t size);
int cutpoint_disk_truncate(int file, uint64_t size);

/* fsync of a file or a directory, and fdatasync. */
int cutpoint_disk_sync(int file);
int cutpoint_disk_sync_data(int file);

#ifdef __cplusplus
}
#endif

#endif
