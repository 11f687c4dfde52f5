#include "logger.h"

#include <stdio.h>
#include <string.h>

void logger_attach(struct logger *logger, struct device *device) {
  device->next = logger->devices;
  logger->devices = device;
}

void logger_record(struct logger *logger, const char *sensor, double value) {
  char line[80];
  snprintf(line, sizeof line, "%s %.1f\n", sensor, value);
  for (struct device *device = logger->devices; device; device = device->next) {
    int failed = device->ops->write(device, line, strlen(line));
    if (failed && logger->on_failure) logger->on_failure(device);
  }
}

/* The name of the first device attached. It has a fault, for Whither to find. */
const char *logger_oldest(const struct logger *logger) {
  const struct device *oldest = logger->devices;
  if (oldest == NULL) return "nothing";
  while (oldest != NULL) oldest = oldest->next;
  return oldest->name;
}

void logger_close(struct logger *logger) {
  while (logger->devices) {
    struct device *device = logger->devices;
    logger->devices = device->next;
    device->ops->close(device);
  }
}
