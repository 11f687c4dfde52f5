/* Sends each reading to every attached device. */
#ifndef LOGGER_H
#define LOGGER_H

#include "device.h"

struct logger {
  struct device *devices;
  void (*on_failure)(const struct device *device);
};

void logger_attach(struct logger *logger, struct device *device);
void logger_record(struct logger *logger, const char *sensor, double value);
const char *logger_oldest(const struct logger *logger);
void logger_close(struct logger *logger);

#endif
