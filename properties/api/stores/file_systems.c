/* Stores for the model of a file system. */

#include <stdio.h>
#include <string.h>

#include "table.h"

enum {
  RENAMES_IN_TWO_STEPS = 1,
  SYNC_DOES_NOTHING,
  LEAVES_FILES_BEHIND,
  SAVES_HALF_A_WRITE, /* allowed by CUTPOINT_CUT_PREFIX */
  SAVES_A_WRONG_BYTE, /* allowed by CUTPOINT_CUT_ANYTHING */
  HARMS_ANOTHER_FILE
};

static struct handle {
  char path[sizeof rows->name];
  size_t offset;
} handles[CUTPOINT_HANDLES];

static void rename_rows(const char* from, const char* to) {
  const size_t length = strlen(from);
  drop_row(find_row(to));
  if (has_bug(RENAMES_IN_TWO_STEPS)) {
    save_table();
  }
  for (struct row* row = rows; row < rows + row_count; ++row) {
    if (strncmp(row->name, from, length) == 0 &&
        (row->name[length] == 0 || (row->name[length] == '/' && !has_bug(LEAVES_FILES_BEHIND)))) {
      char name[sizeof row->name] = {0};
      snprintf(name, sizeof name, "%s%s", to, row->name + length);
      memcpy(row->name, name, sizeof name);
    }
  }
}

static void save_with_a_wrong_byte(struct row* row) {
  row->data[0] ^= 0xFF;
  save_table();
  row->data[0] ^= 0xFF;
}

static void write_file(struct handle* handle, const cutpoint_op* op) {
  struct row* file = find_row(handle->path);
  if (has_bug(SAVES_HALF_A_WRITE)) {
    write_row(file, handle->offset, op->data, op->size / 2);
    save_table();
  }
  write_row(file, handle->offset, op->data, op->size);
  handle->offset += op->size;
  if (has_bug(SAVES_A_WRONG_BYTE) && op->size > 0) {
    save_with_a_wrong_byte(file);
    save_table();
  } else if (has_bug(HARMS_ANOTHER_FILE) && file != rows) {
    save_with_a_wrong_byte(rows);
    save_table();
  }
}

static int apply(void* context, const cutpoint_op* op) {
  (void)context;
  struct handle* handle = &handles[op->handle];
  switch (op->kind) {
    case CUTPOINT_OPEN: {
      struct row* file = op->create ? find_or_add_row(op->path) : find_row(op->path);
      file->size = op->truncate ? 0 : file->size;
      handle->offset = op->append ? file->size : 0;
      memcpy(handle->path, file->name, sizeof handle->path);
      return 0;
    }
    case CUTPOINT_SEEK:
      handle->offset = op->offset;
      return 0;
    case CUTPOINT_WRITE:
      write_file(handle, op);
      return 0;
    case CUTPOINT_TRUNCATE:
      find_row(handle->path)->size = (uint16_t)op->size;
      return 0;
    case CUTPOINT_SYNC:
      return has_bug(SYNC_DOES_NOTHING) ? 0 : save_table();
    case CUTPOINT_RENAME:
      rename_rows(op->path, op->to);
      break;
    case CUTPOINT_MKDIR:
      add_row(op->path)->is_directory = 1;
      break;
    case CUTPOINT_REMOVE:
    case CUTPOINT_RMDIR:
      drop_row(find_row(op->path));
      break;
    default:
      break;
  }
  return save_table();
}

static int list_tree(void* context) {
  (void)context;
  for (const struct row* row = rows; row < rows + row_count; ++row) {
    if (row->is_directory) {
      cutpoint_found_directory(row->name);
    } else {
      cutpoint_found_file(row->name, row->data, row->size);
    }
  }
  return 0;
}

#define FILE_SYSTEM(variable, ...)                                         \
  static const cutpoint_subject variable = {.model = CUTPOINT_FILE_SYSTEM, \
                                            .disk.size = TABLE_DISK_SIZE,  \
                                            .format = format_table,        \
                                            .mount = load_table,           \
                                            .apply = apply,                \
                                            .contents = list_tree,         \
                                            .max_size = TABLE_DATA / 4,    \
                                            .settings = bug_setting,       \
                                            __VA_ARGS__};                  \
  CUTPOINT_REGISTER(variable)

FILE_SYSTEM(atomic, .name = "c-files");
FILE_SYSTEM(prefix, .name = "c-files-prefix", .cut_file = CUTPOINT_CUT_PREFIX);
FILE_SYSTEM(anything, .name = "c-files-anything", .cut_file = CUTPOINT_CUT_ANYTHING);
FILE_SYSTEM(flat, .name = "c-files-flat", .flat = true, .rename_needs_free_name = true);
