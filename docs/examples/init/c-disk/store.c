/* Entries are appended to the file "log". To drop the dead ones, the live ones are written to a
 * new file, which then takes that name. */

#include "store.h"

#include <stdbool.h>
#include <string.h>

struct entry {
  uint32_t checksum; /* of all that follows it */
  uint16_t key, size;
  uint8_t value[STORE_MAX_VALUE];
};

enum { HEAD = offsetof(struct entry, value), DELETED = 0xFFFE, APPENDS_PER_FILE = 16 };

static struct files files;
static int log_file;
static uint64_t end;
static int appends_left; /* before the file is replaced */
static struct entry newest[STORE_KEYS];

static uint32_t length_of(const struct entry* entry) {
  return HEAD + (entry->size == DELETED ? 0 : entry->size);
}

static uint32_t checksum_of(const struct entry* entry) {
  uint32_t sum = 2166136261U; /* FNV-1a */
  for (uint32_t i = sizeof entry->checksum; i < length_of(entry); ++i) {
    sum = (sum ^ ((const uint8_t*)entry)[i]) * 16777619U;
  }
  return sum;
}

static bool write_entry(const struct entry* entry) {
  const uint32_t length = length_of(entry);
  end += length;
  return files.write(log_file, end - length, entry, length) == length;
}

static bool replace_log(void) {
  log_file = files.create("log.new");
  end = 0;
  bool written = log_file >= 0;
  for (uint32_t key = 0; key < STORE_KEYS && written; ++key) {
    written = newest[key].size == DELETED || write_entry(&newest[key]);
  }
  /* The data must be durable before the name is, and the name before any later entry is. */
  written = written && files.sync(log_file) >= 0 && files.rename("log.new", "log") >= 0 &&
            files.sync(files.open("")) >= 0;
  appends_left = written ? APPENDS_PER_FILE : 0;
  return written;
}

static void start(struct files given) {
  files = given;
  appends_left = 0; /* the old file may end in part of an entry, so it is never appended to */
  for (uint32_t key = 0; key < STORE_KEYS; ++key) {
    newest[key].size = DELETED;
  }
}

int store_format(struct files given) {
  start(given);
  return replace_log() ? 0 : STORE_IO_ERROR;
}

int store_mount(struct files given) {
  start(given);
  const int file = files.open("log");
  /* After a kill, what is about to be read may not be durable yet. */
  if (file >= 0 && (files.sync(file) < 0 || files.sync(files.open("")) < 0)) {
    return STORE_IO_ERROR;
  }
  struct entry entry;
  for (uint64_t place = 0; file >= 0; place += length_of(&entry)) {
    const int64_t size = files.read(file, place, &entry, sizeof entry);
    if (size < 0) {
      return STORE_IO_ERROR;
    }
    if (size < HEAD || size < length_of(&entry) || entry.key >= STORE_KEYS ||
        entry.checksum != checksum_of(&entry)) {
      return 0;
    }
    newest[entry.key] = entry;
  }
  return file;
}

static int append(struct entry* entry) {
  entry->checksum = checksum_of(entry);
  if ((appends_left == 0 && !replace_log()) || !write_entry(entry) || files.sync(log_file) < 0) {
    appends_left = 0;
    return STORE_IO_ERROR;
  }
  --appends_left;
  newest[entry->key] = *entry;
  return 0;
}

int store_put(uint32_t key, const void* value, uint32_t size) {
  if (key >= STORE_KEYS || size > STORE_MAX_VALUE) {
    return STORE_INVALID;
  }
  struct entry entry = {.key = (uint16_t)key, .size = (uint16_t)size};
  memcpy(entry.value, value, size);
  return append(&entry);
}

int store_delete(uint32_t key) {
  struct entry entry = {.key = (uint16_t)key, .size = DELETED};
  return key < STORE_KEYS ? append(&entry) : STORE_INVALID;
}

int store_get(uint32_t key, uint8_t value[STORE_MAX_VALUE]) {
  if (key >= STORE_KEYS || newest[key].size == DELETED) {
    return STORE_NOT_FOUND;
  }
  memcpy(value, newest[key].value, newest[key].size);
  return newest[key].size;
}
