/* A sample store, to replace with your own: a key-value log on NOR flash. It knows nothing of
 * Cutpoint. Each function gives a negative number for an error. */
#ifndef STORE_H
#define STORE_H

#include <stddef.h>
#include <stdint.h>

enum { STORE_KEYS = 64, STORE_MAX_VALUE = 256 };
enum { STORE_NOT_FOUND = -2, STORE_INVALID = -22, STORE_FULL = -28, STORE_CORRUPT = -84 };

struct chip {
  uint32_t size; /* an even number of erase blocks */
  int (*read)(uint32_t address, void* buffer, size_t size);
  int (*program)(uint32_t address, const void* data, size_t size);
  int (*erase)(uint32_t address, size_t size);
  int (*sync)(void);
};

int store_format(struct chip given);
int store_mount(struct chip given);
int store_put(uint32_t key, const void* value, uint32_t size);
int store_delete(uint32_t key);
/* Gives the value's size. */
int store_get(uint32_t key, uint8_t value[STORE_MAX_VALUE]);

#endif
