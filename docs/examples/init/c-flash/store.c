/* Entries are appended to one half of the chip. When that half is full, the live ones are copied
 * to the other half, whose header is programmed last. */

#include "store.h"

#include <string.h>

#define TRY(call)              \
  do {                         \
    const int status = (call); \
    if (status < 0) {          \
      return status;           \
    }                          \
  } while (0)

/* Of two whole headers, the one with the higher generation is in use. */
struct header {
  uint32_t generation, inverse;
};

struct entry {
  uint32_t checksum; /* of all that follows it */
  uint16_t key, size;
  uint8_t value[STORE_MAX_VALUE];
};

enum { HEAD = offsetof(struct entry, value), DELETED = 0xFFFE };

static struct chip chip;
static uint32_t generation;
static uint32_t end;                /* where the next entry goes */
static uint32_t limit;              /* the end of the half in use */
static uint32_t places[STORE_KEYS]; /* of each key's newest entry, or 0 */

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

/* 1 if a whole entry is there, and else 0. */
static int read_entry(uint32_t place, struct entry* entry) {
  if (place + HEAD > limit) {
    return 0;
  }
  TRY(chip.read(place, entry, HEAD));
  const uint32_t length = length_of(entry);
  if (entry->key >= STORE_KEYS || length > sizeof *entry || place + length > limit) {
    return 0;
  }
  TRY(chip.read(place + HEAD, entry->value, length - HEAD));
  return entry->checksum == checksum_of(entry);
}

static int is_erased(uint32_t from, uint32_t to) {
  uint8_t bytes[256], erased[sizeof bytes];
  memset(erased, 0xFF, sizeof erased);
  for (; from < to; from += sizeof bytes) {
    const size_t size = to - from < sizeof bytes ? to - from : sizeof bytes;
    if (chip.read(from, bytes, size) < 0 || memcmp(bytes, erased, size) != 0) {
      return 0;
    }
  }
  return 1;
}

static int write_header(uint32_t start, uint32_t number) {
  const struct header header = {number, ~number};
  TRY(chip.sync());
  TRY(chip.program(start, &header, sizeof header));
  return chip.sync();
}

int store_format(struct chip given) {
  chip = given;
  TRY(chip.erase(0, chip.size));
  return write_header(0, 1);
}

int store_mount(struct chip given) {
  chip = given;
  generation = 0;
  for (uint32_t start = 0; start < chip.size; start += chip.size / 2) {
    struct header header;
    TRY(chip.read(start, &header, sizeof header));
    if (header.inverse == ~header.generation && header.generation > generation) {
      generation = header.generation;
      end = start + sizeof header;
      limit = start + chip.size / 2;
    }
  }
  if (generation == 0) {
    return STORE_CORRUPT;
  }
  memset(places, 0, sizeof places);
  struct entry entry;
  int found;
  for (; (found = read_entry(end, &entry)) > 0; end += length_of(&entry)) {
    places[entry.key] = entry.size == DELETED ? 0 : end;
  }
  TRY(found);
  /* If a write was cut here, the next one must move to clean flash. */
  end = is_erased(end, limit) ? end : limit;
  /* What has just been read may not be durable yet, if only the processor was reset. */
  return chip.sync();
}

/* Copies the live entries to the other half, with `newest` in place of its key's. */
static int collect_garbage(const struct entry* newest) {
  const uint32_t start = limit % chip.size;
  uint32_t place = start + sizeof(struct header);
  TRY(chip.erase(start, chip.size / 2));
  TRY(chip.sync());
  for (uint32_t key = 0; key < STORE_KEYS; ++key) {
    struct entry entry = *newest;
    if (key == newest->key ? newest->size == DELETED : places[key] == 0) {
      continue;
    }
    if (key != newest->key && read_entry(places[key], &entry) <= 0) {
      return STORE_CORRUPT;
    }
    if (place + length_of(&entry) > start + chip.size / 2) {
      return STORE_FULL;
    }
    TRY(chip.program(place, &entry, length_of(&entry)));
    place += length_of(&entry);
  }
  TRY(write_header(start, generation + 1));
  return store_mount(chip);
}

static int append(struct entry* entry) {
  entry->checksum = checksum_of(entry);
  if (end + length_of(entry) > limit) {
    return collect_garbage(entry);
  }
  const uint32_t place = end;
  end = limit; /* in case a call fails */
  TRY(chip.program(place, entry, length_of(entry)));
  TRY(chip.sync());
  places[entry->key] = entry->size == DELETED ? 0 : place;
  end = place + length_of(entry);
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
  struct entry entry;
  if (key >= STORE_KEYS || places[key] == 0) {
    return STORE_NOT_FOUND;
  }
  if (read_entry(places[key], &entry) <= 0) {
    return STORE_CORRUPT;
  }
  memcpy(value, entry.value, entry.size);
  return entry.size;
}
