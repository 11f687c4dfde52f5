#ifndef __WHITHER_LIBGEN_H
#define __WHITHER_LIBGEN_H

char *basename(char *) __attribute__((__returns_nonnull__));
char *dirname(char *) __attribute__((__returns_nonnull__));

#endif
