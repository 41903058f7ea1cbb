/* Stores for the two models of maps. */

#include <stdlib.h>

#include "table.h"

enum {
  DELETE_IS_NOT_SAVED = 1,
  REPLACES_IN_TWO_STEPS,
  TRUSTS_A_GLOBAL,
  REFUSES_EARLY,
  SYNCED_DELETE_IS_NOT_SAVED,
  SYNC_DOES_NOTHING,
  REPORTS_A_KEY_TWICE,
  DROPS_A_KEY_WHEN_FULL
};

enum { MOST_KEYS = 4 };

/* Mounting does not rebuild this. */
static uint32_t highest_key_written;

static uint32_t key_of(const struct row* row) { return (uint32_t)strtoul(row->name, NULL, 10); }

static void change(const cutpoint_op* op) {
  if (op->kind != CUTPOINT_SYNC) {
    drop_row(find_row(op->path));
  }
  if (op->kind == CUTPOINT_PUT) {
    write_row(add_row(op->path), 0, op->data, op->size);
  }
}

static void compact_up_to_highest_key(const cutpoint_op* op) {
  highest_key_written = op->key > highest_key_written ? op->key : highest_key_written;
  for (size_t i = row_count; i-- > 0;) {
    if (key_of(&rows[i]) > highest_key_written) {
      drop_row(&rows[i]);
    }
  }
}

static int apply_to_map(void* context, const cutpoint_op* op) {
  (void)context;
  if (op->kind == CUTPOINT_PUT && find_row(op->path) == NULL &&
      row_count == (has_bug(REFUSES_EARLY) ? 1 : MOST_KEYS)) {
    drop_row(has_bug(DROPS_A_KEY_WHEN_FULL) ? rows : NULL);
    return CUTPOINT_FULL;
  }
  if (op->kind == CUTPOINT_PUT && has_bug(REPLACES_IN_TWO_STEPS)) {
    drop_row(find_row(op->path));
    save_table();
  }
  change(op);
  if (op->kind == CUTPOINT_PUT && has_bug(TRUSTS_A_GLOBAL)) {
    compact_up_to_highest_key(op);
  }
  return op->kind == CUTPOINT_DELETE && has_bug(DELETE_IS_NOT_SAVED) ? 0 : save_table();
}

static int apply_to_mixed_map(void* context, const cutpoint_op* op) {
  (void)context;
  change(op);
  if (op->kind == CUTPOINT_SYNC) {
    return has_bug(SYNC_DOES_NOTHING) ? 0 : save_table();
  }
  const bool skipped = op->kind == CUTPOINT_DELETE && has_bug(SYNCED_DELETE_IS_NOT_SAVED);
  return op->synced && !skipped ? save_table() : 0;
}

/* A synced write saves its own key and leaves the others as they are on the disk. */
static int apply_key_by_key(void* context, const cutpoint_op* op) {
  if (!op->synced || op->kind == CUTPOINT_SYNC) {
    return apply_to_mixed_map(context, op);
  }
  static struct row cached[TABLE_ROWS];
  const size_t count = row_count;
  for (size_t i = 0; i < count; ++i) {
    cached[i] = rows[i];
  }
  int status = load_table(context);
  status = status < 0 ? status : apply_to_mixed_map(context, op);
  for (row_count = 0; row_count < count; ++row_count) {
    rows[row_count] = cached[row_count];
  }
  change(op);
  return status;
}

static int list_values(void* context) {
  (void)context;
  for (size_t i = 0; i < row_count; ++i) {
    cutpoint_found_value(key_of(&rows[i]), rows[i].data, rows[i].size);
  }
  if (row_count > 0 && has_bug(REPORTS_A_KEY_TWICE)) {
    cutpoint_found_value(key_of(rows), rows->data, rows->size);
  }
  return 0;
}

#define MAP_STORE(variable, ...)                                          \
  static const cutpoint_subject variable = {.disk.size = TABLE_DISK_SIZE, \
                                            .format = format_table,       \
                                            .mount = load_table,          \
                                            .contents = list_values,      \
                                            .max_size = TABLE_DATA,       \
                                            .settings = bug_setting,      \
                                            __VA_ARGS__};                 \
  CUTPOINT_REGISTER(variable)

/* The fifth key takes it past half of the device, and the second does not. */
MAP_STORE(map, .name = "c-map", .model = CUTPOINT_MAP, .apply = apply_to_map,
          .may_refuse_above = 0.5, .entry_overhead = TABLE_DISK_SIZE / 9);
MAP_STORE(never_filled, .name = "c-map-never-filled", .model = CUTPOINT_MAP, .apply = apply_to_map,
          .may_refuse_above = 0.5, .entry_overhead = TABLE_DISK_SIZE / 9, .never_fill = true);
MAP_STORE(mixed, .name = "c-mixed-map", .model = CUTPOINT_MIXED_MAP, .apply = apply_to_mixed_map);
MAP_STORE(by_key, .name = "c-key-by-key", .model = CUTPOINT_MIXED_MAP, .apply = apply_key_by_key,
          .unordered = true);
MAP_STORE(by_key_ordered, .name = "c-key-by-key-that-claims-order", .model = CUTPOINT_MIXED_MAP,
          .apply = apply_key_by_key);
