#ifndef __WHITHER_GETOPT_H
#define __WHITHER_GETOPT_H

#include <unistd.h>

#define no_argument 0
#define required_argument 1
#define optional_argument 2

struct option { const char *name; int has_arg; int *flag; int val; };

int getopt_long(int, char *const *, const char *, const struct option *, int *) __attribute__((__nonnull__(2, 3)));
int getopt_long_only(int, char *const *, const char *, const struct option *, int *)
    __attribute__((__nonnull__(2, 3)));

#endif
