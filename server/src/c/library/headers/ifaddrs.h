#ifndef __WHITHER_IFADDRS_H
#define __WHITHER_IFADDRS_H

#include <sys/socket.h>

struct ifaddrs {
  struct ifaddrs *ifa_next;
  char *ifa_name;
  unsigned ifa_flags;
  struct sockaddr *ifa_addr, *ifa_netmask;
  union { struct sockaddr *ifa_broadaddr, *ifa_dstaddr; };
  void *ifa_data;
};

int getifaddrs(struct ifaddrs **) __attribute__((__nonnull__));
void freeifaddrs(struct ifaddrs *);

#endif
