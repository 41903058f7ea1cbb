/* A sample store, to replace with your own: a key-value log in a file. It knows nothing of
 * Cutpoint. Each function gives a negative number for an error. */
#ifndef STORE_H
#define STORE_H

#include <stddef.h>
#include <stdint.h>

enum { STORE_KEYS = 64, STORE_MAX_VALUE = 256 };
enum { STORE_NOT_FOUND = -2, STORE_IO_ERROR = -5, STORE_INVALID = -22 };

/* The calls of the store's directory, whose own path is "". */
struct files {
  int (*open)(const char* path);
  int (*create)(const char* path);
  int (*rename)(const char* from, const char* to);
  int64_t (*read)(int file, uint64_t offset, void* buffer, size_t size);
  int64_t (*write)(int file, uint64_t offset, const void* data, size_t size);
  int (*sync)(int file);
};

int store_format(struct files given);
int store_mount(struct files given);
int store_put(uint32_t key, const void* value, uint32_t size);
int store_delete(uint32_t key);
/* Gives the value's size. */
int store_get(uint32_t key, uint8_t value[STORE_MAX_VALUE]);

#endif
