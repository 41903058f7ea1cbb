#include "table.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

struct row rows[TABLE_ROWS];
size_t row_count;

const cutpoint_setting bug_setting[] = {{"bug", 0, 0, 9, "The planted bug, or 0 for none"}, {0}};

bool has_bug(int bug) { return cutpoint_setting_value("bug") == bug; }

struct row* find_row(const char* name) {
  for (size_t i = 0; i < row_count; ++i) {
    if (strcmp(rows[i].name, name) == 0) {
      return &rows[i];
    }
  }
  return NULL;
}

struct row* add_row(const char* name) {
  assert(row_count < TABLE_ROWS);
  struct row* row = memset(&rows[row_count++], 0, sizeof *row);
  snprintf(row->name, sizeof row->name, "%s", name);
  return row;
}

struct row* find_or_add_row(const char* name) {
  struct row* row = find_row(name);
  return row != NULL ? row : add_row(name);
}

void drop_row(struct row* row) {
  if (row != NULL) {
    --row_count;
    memmove(row, row + 1, (size_t)(rows + row_count - row) * sizeof *row);
  }
}

void write_row(struct row* row, size_t offset, const void* data, size_t size) {
  assert(offset + size <= TABLE_DATA);
  memcpy(row->data + offset, data, size);
  row->size = offset + size > row->size ? (uint16_t)(offset + size) : row->size;
}

int save_table(void) {
  const size_t size = row_count * sizeof *rows;
  const int file = cutpoint_disk_create("new");
  if (file < 0 || cutpoint_disk_write(file, 0, rows, size) != (int64_t)size ||
      cutpoint_disk_sync(file) < 0 || cutpoint_disk_rename("new", "table") < 0) {
    return CUTPOINT_IO_ERROR;
  }
  return cutpoint_disk_sync(cutpoint_disk_open(""));
}

int format_table(void* context) {
  (void)context;
  return save_table();
}

int load_table(void* context) {
  (void)context;
  const int file = cutpoint_disk_open("table");
  const int64_t size = file < 0 ? file : cutpoint_disk_read(file, 0, rows, sizeof rows);
  if (size < 0) {
    return (int)size;
  }
  row_count = (size_t)size / sizeof *rows;
  /* After a kill, the name that was just read may not be durable yet. */
  return cutpoint_disk_sync(cutpoint_disk_open(""));
}
