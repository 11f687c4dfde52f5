/*
 * A small data logger. In logger.c, try these:
 *   - hover over `device` to see which objects it may be;
 *   - right-click `write`, and choose Go to Possible Callee;
 *   - mend the warning in logger_oldest, and watch it go.
 */
#include <stdio.h>

#include "logger.h"

static void report_failure(const struct device *device) {
  fprintf(stderr, "cannot write to %s\n", device->name);
}

int main(int argc, char **argv) {
  struct logger logger = {.on_failure = report_failure};
  logger_attach(&logger, console_open());
  logger_attach(&logger, ring_open(256));

  if (argc > 1) {
    struct device *disk = disk_open(argv[1]);
    if (disk) logger_attach(&logger, disk);
    else fprintf(stderr, "cannot open %s; logging began on %s\n", argv[1], logger_oldest(&logger));
  }

  logger_record(&logger, "temperature", 21.5);
  logger_record(&logger, "humidity", 48.0);
  logger_close(&logger);
  return 0;
}
