#ifndef __WHITHER_ARPA_INET_H
#define __WHITHER_ARPA_INET_H

#include <netinet/in.h>

char *inet_ntoa(struct in_addr) __attribute__((__returns_nonnull__));
const char *inet_ntop(int, const void *, char *, socklen_t) __attribute__((__nonnull__));
int inet_pton(int, const char *, void *) __attribute__((__nonnull__));
int inet_aton(const char *, struct in_addr *) __attribute__((__nonnull__(1)));
in_addr_t inet_addr(const char *) __attribute__((__nonnull__));

#endif
