/* Connects the store to Cutpoint. Each callback gives a negative number for an error. */

#include <cutpoint/cutpoint.h>

#include "store.h"

static struct chip simulated_chip(void) {
  return (struct chip){.size = cutpoint_flash_blocks() * cutpoint_flash_block_size(),
                       .read = cutpoint_flash_read_at,
                       .program = cutpoint_flash_program_at,
                       .erase = cutpoint_flash_erase_at,
                       .sync = cutpoint_flash_sync};
}

static int format(void* context) {
  (void)context;
  return store_format(simulated_chip());
}

static int mount(void* context) {
  (void)context;
  return store_mount(simulated_chip());
}

static int apply(void* context, const cutpoint_op* op) {
  (void)context;
  int status = 0; /* CUTPOINT_SYNC has nothing to do, since each change is durable at once */
  if (op->kind == CUTPOINT_PUT) {
    status = store_put(op->key, op->data, op->size);
  } else if (op->kind == CUTPOINT_DELETE) {
    status = store_delete(op->key);
  }
  return status == STORE_FULL ? CUTPOINT_FULL : status;
}

static int contents(void* context) {
  (void)context;
  for (uint32_t key = 0; key < STORE_KEYS; ++key) {
    uint8_t value[STORE_MAX_VALUE];
    const int size = store_get(key, value);
    if (size >= 0) {
      cutpoint_found_value(key, value, (size_t)size);
    } else if (size != STORE_NOT_FOUND) {
      return size;
    }
  }
  return 0;
}

static const cutpoint_subject subject = {
    .name = "my-store",
    .model = CUTPOINT_MAP,
    .flash = {.blocks = 8, .block_size = 256},
    .format = format,
    .mount = mount,
    .apply = apply,
    .contents = contents,
    .may_refuse_above = 0.45, /* the store uses one half of the chip at a time */
    .entry_overhead = 8,
};
CUTPOINT_REGISTER(subject);
