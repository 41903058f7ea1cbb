/* Stores for the two models of logs. */

#include "table.h"

enum {
  SYNC_DOES_NOTHING = 1,
  DROPS_TOO_MANY,
  LEAVES_A_GAP,
  DROPS_ALL_FIRST,
  MARKS_ARE_NOT_CLEARED
};

enum { RING_RECORDS = 3 };

/* So many that the first lie in stack that is seldom used, where they would happen to be 0. */
enum { MARKS = 1 << 18 };

static int apply_to_log(void* context, const cutpoint_op* op) {
  (void)context;
  if (op->kind == CUTPOINT_SYNC) {
    return has_bug(SYNC_DOES_NOTHING) ? 0 : save_table();
  }
  write_row(add_row(""), 0, op->data, op->size);
  return 0;
}

static int apply_to_ring(void* context, const cutpoint_op* op) {
  (void)context;
  if (op->kind == CUTPOINT_SYNC) {
    return 0;
  }
  if (row_count == RING_RECORDS) {
    if (has_bug(DROPS_ALL_FIRST)) {
      row_count = 0;
      save_table();
      row_count = RING_RECORDS;
    }
    drop_row(&rows[has_bug(LEAVES_A_GAP) ? 1 : 0]);
    if (has_bug(DROPS_TOO_MANY)) {
      row_count = 0;
    }
  }
  write_row(add_row(""), 0, op->data, op->size);
  return save_table();
}

static __attribute__((noinline)) size_t first_unmarked(void) {
  volatile unsigned char space[MARKS];
  volatile unsigned char* volatile marks = space; /* or the compiler would warn of the bug */
  size_t first = 0;
  while (first < row_count && marks[first] != 0) {
    ++first;
  }
  return first;
}

static int list_records(void* context) {
  (void)context;
  for (size_t i = has_bug(MARKS_ARE_NOT_CLEARED) ? first_unmarked() : 0; i < row_count; ++i) {
    cutpoint_found_record(rows[i].data, rows[i].size);
  }
  return 0;
}

static const cutpoint_subject plain = {.name = "c-log",
                                       .model = CUTPOINT_LOG,
                                       .disk.size = TABLE_DISK_SIZE,
                                       .format = format_table,
                                       .mount = load_table,
                                       .apply = apply_to_log,
                                       .contents = list_records,
                                       .max_size = TABLE_DATA,
                                       .durable_on_sync = true,
                                       .settings = bug_setting};
CUTPOINT_REGISTER(plain);

static const cutpoint_subject ring = {.name = "c-ring-log",
                                      .model = CUTPOINT_RING_LOG,
                                      .disk.size = TABLE_DISK_SIZE,
                                      .format = format_table,
                                      .mount = load_table,
                                      .apply = apply_to_ring,
                                      .contents = list_records,
                                      .max_size = TABLE_DATA,
                                      .keeps = 2,
                                      .settings = bug_setting};
CUTPOINT_REGISTER(ring);
