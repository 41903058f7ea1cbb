/* Connects the store to Cutpoint. Each callback gives a negative number for an error. */

#include <cutpoint/cutpoint.h>

#include "store.h"

static struct files simulated_files(void) {
  return (struct files){.open = cutpoint_disk_open,
                        .create = cutpoint_disk_create,
                        .rename = cutpoint_disk_rename,
                        .read = cutpoint_disk_read,
                        .write = cutpoint_disk_write,
                        .sync = cutpoint_disk_sync};
}

static int format(void* context) {
  (void)context;
  return store_format(simulated_files());
}

static int mount(void* context) {
  (void)context;
  return store_mount(simulated_files());
}

static int apply(void* context, const cutpoint_op* op) {
  (void)context;
  int status = 0; /* CUTPOINT_SYNC has nothing to do, since each change is durable at once */
  if (op->kind == CUTPOINT_PUT) {
    status = store_put(op->key, op->data, op->size);
  } else if (op->kind == CUTPOINT_DELETE) {
    status = store_delete(op->key);
  }
  return status;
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
    .disk = {.size = 1 << 20},
    .format = format,
    .mount = mount,
    .apply = apply,
    .contents = contents,
};
CUTPOINT_REGISTER(subject);
