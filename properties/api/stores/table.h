/* The insides of the C stores in this folder: a table in globals, saved whole by a rename. */
#ifndef CUTPOINT_PROPERTIES_TABLE_H
#define CUTPOINT_PROPERTIES_TABLE_H

#include <cutpoint/cutpoint.h>

enum { TABLE_ROWS = 64, TABLE_DATA = 32, TABLE_DISK_SIZE = 1 << 16 };

struct row {
  char name[16];
  uint16_t is_directory;
  uint16_t size;
  uint8_t data[TABLE_DATA];
};

extern struct row rows[TABLE_ROWS];
extern size_t row_count;

/* Null if there is none. */
struct row* find_row(const char* name);
struct row* add_row(const char* name);
struct row* find_or_add_row(const char* name);
void drop_row(struct row* row);
void write_row(struct row* row, size_t offset, const void* data, size_t size);

int save_table(void);
int format_table(void* context);
int load_table(void* context);

/* The setting `bug`, which is 0 for the correct store. */
extern const cutpoint_setting bug_setting[];
bool has_bug(int bug);

#endif
