#ifndef __WHITHER_LANGINFO_H
#define __WHITHER_LANGINFO_H

#define CODESET 14
#define RADIXCHAR 0x10000
#define THOUSEP 0x10001

typedef int nl_item;

char *nl_langinfo(nl_item) __attribute__((__returns_nonnull__));

#endif
