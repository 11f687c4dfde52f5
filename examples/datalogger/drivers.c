/* Three drivers: the console, a file on disk, and a ring buffer in memory. */
#include <stdio.h>
#include <stdlib.h>

#include "device.h"

static void *allocate(size_t size) {
  void *memory = calloc(1, size);
  if (!memory) abort();
  return memory;
}

static int console_write(struct device *device, const char *bytes, size_t length) {
  return printf("%s: %.*s", device->name, (int)length, bytes) < 0;
}

static void console_close(struct device *device) {
  printf("%s: closed\n", device->name);
}

static const struct device_ops console_ops = {console_write, console_close};
static struct device console = {.name = "console", .ops = &console_ops};

struct device *console_open(void) {
  return &console;
}

struct disk {
  FILE *file;
  struct device device;
};

static int disk_write(struct device *device, const char *bytes, size_t length) {
  struct disk *disk = container_of(device, struct disk, device);
  return fwrite(bytes, 1, length, disk->file) != length;
}

static void disk_close(struct device *device) {
  struct disk *disk = container_of(device, struct disk, device);
  fclose(disk->file);
  free(disk);
}

static const struct device_ops disk_ops = {disk_write, disk_close};

struct device *disk_open(const char *path) {
  FILE *file = fopen(path, "a");
  if (!file) return NULL;
  struct disk *disk = allocate(sizeof *disk);
  disk->file = file;
  disk->device.name = path;
  disk->device.ops = &disk_ops;
  return &disk->device;
}

struct ring {
  struct device device;
  size_t capacity, written;
  char bytes[];
};

static int ring_write(struct device *device, const char *bytes, size_t length) {
  struct ring *ring = container_of(device, struct ring, device);
  for (size_t i = 0; i < length; i++) ring->bytes[ring->written++ % ring->capacity] = bytes[i];
  return 0;
}

static void ring_close(struct device *device) {
  free(container_of(device, struct ring, device));
}

static const struct device_ops ring_ops = {ring_write, ring_close};

struct device *ring_open(size_t capacity) {
  struct ring *ring = allocate(sizeof *ring + capacity);
  ring->device.name = "ring";
  ring->device.ops = &ring_ops;
  ring->capacity = capacity;
  return &ring->device;
}
