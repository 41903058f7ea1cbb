/* A set of keys on flash, with a block for each key. Its first byte is 0 while the key is there. */

#include <stdlib.h>

#include "table.h"

enum {
  INSERT_IS_NOT_SYNCED = 1,
  WRONG_REPLY,
  IGNORES_A_WILD_READ,
  ERASES_PART_OF_A_BLOCK,
  USES_THE_DISK,
  CHECK_OBJECTS
};

enum { KEYS = 8, BUFFER_SIZE = 1 << 20 };

/* Never freed, as in firmware. Thousands of starts would not fit in memory if they kept theirs. */
static uint8_t* buffer;

static int has(uint32_t key) {
  const int status = cutpoint_flash_read(key, 0, buffer, 1);
  return status < 0 ? status : *buffer != 0xFF;
}

static int mount(void* context) {
  (void)context;
  if (buffer != NULL) {
    abort(); /* it has outlived a crash */
  }
  buffer = malloc(BUFFER_SIZE);
  return has_bug(USES_THE_DISK) ? cutpoint_disk_create("file") : cutpoint_flash_sync();
}

static int erase(uint32_t key) {
  const uint32_t block_size = cutpoint_flash_block_size();
  while (has_bug(IGNORES_A_WILD_READ) && *buffer != 0xFF) {
    cutpoint_flash_read_at(cutpoint_flash_blocks() * block_size, buffer, 1);
  }
  return cutpoint_flash_erase_at(key * block_size,
                                 has_bug(ERASES_PART_OF_A_BLOCK) ? 1 : block_size);
}

static int apply(void* context, const cutpoint_op* op) {
  (void)context;
  const int present = has(op->key);
  if (present < 0 || op->kind == CUTPOINT_SEARCH) {
    return present;
  }
  const bool inserts = op->kind == CUTPOINT_INSERT;
  if (inserts == present) {
    return has_bug(WRONG_REPLY);
  }
  int status = inserts ? cutpoint_flash_program(op->key, 0, "", 1) : erase(op->key);
  if (status >= 0 && !(inserts && has_bug(INSERT_IS_NOT_SYNCED))) {
    status = cutpoint_flash_sync();
  }
  return status < 0 ? status : 1;
}

static int list_keys(void* context) {
  (void)context;
  for (uint32_t key = 0; key < KEYS; ++key) {
    const int present = has(key);
    if (present < 0) {
      return present;
    }
    if (present) {
      cutpoint_found_key(key);
    }
  }
  return 0;
}

static int check(void* context) {
  (void)context;
  return has_bug(CHECK_OBJECTS) && has(1) ? -1 : 0;
}

static const cutpoint_subject set = {.name = "c-key-set",
                                     .model = CUTPOINT_KEY_SET,
                                     .flash = {.blocks = KEYS, .block_size = 16},
                                     .mount = mount,
                                     .apply = apply,
                                     .contents = list_keys,
                                     .check = check,
                                     .settings = bug_setting};
CUTPOINT_REGISTER(set);
