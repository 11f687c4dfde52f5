/* A place where records can be stored. Each driver fills in a table of operations. */
#ifndef DEVICE_H
#define DEVICE_H

#include <stddef.h>

struct device;

struct device_ops {
  int (*write)(struct device *device, const char *bytes, size_t length);
  void (*close)(struct device *device);
};

struct device {
  const char *name;
  const struct device_ops *ops;
  struct device *next;
};

#define container_of(pointer, type, member) ((type *)((char *)(pointer) - offsetof(type, member)))

struct device *console_open(void);
struct device *disk_open(const char *path);
struct device *ring_open(size_t capacity);

#endif
