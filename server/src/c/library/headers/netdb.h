#ifndef __WHITHER_NETDB_H
#define __WHITHER_NETDB_H

#include <netinet/in.h>

#define AI_PASSIVE 1
#define AI_CANONNAME 2
#define AI_NUMERICHOST 4
#define AI_V4MAPPED 8
#define AI_ADDRCONFIG 0x20
#define AI_NUMERICSERV 0x400
#define NI_NUMERICHOST 1
#define NI_NUMERICSERV 2
#define NI_NAMEREQD 8
#define NI_MAXHOST 1025
#define NI_MAXSERV 32
#define EAI_NONAME (-2)
#define EAI_AGAIN (-3)
#define EAI_FAIL (-4)
#define EAI_FAMILY (-6)
#define EAI_MEMORY (-10)
#define EAI_SYSTEM (-11)
#define h_addr h_addr_list[0]
#define h_errno (*__h_errno_location())

struct hostent { char *h_name, **h_aliases; int h_addrtype, h_length; char **h_addr_list; };
struct servent { char *s_name, **s_aliases; int s_port; char *s_proto; };
struct protoent { char *p_name, **p_aliases; int p_proto; };
struct addrinfo {
  int ai_flags, ai_family, ai_socktype, ai_protocol;
  socklen_t ai_addrlen;
  struct sockaddr *ai_addr;
  char *ai_canonname;
  struct addrinfo *ai_next;
};

int getaddrinfo(const char *, const char *, const struct addrinfo *, struct addrinfo **)
    __attribute__((__nonnull__(4)));
const char *gai_strerror(int) __attribute__((__returns_nonnull__));
const char *hstrerror(int) __attribute__((__returns_nonnull__));
int *__h_errno_location(void) __attribute__((__returns_nonnull__));
struct hostent *gethostbyname(const char *) __attribute__((__nonnull__));
struct hostent *gethostbyaddr(const void *, socklen_t, int) __attribute__((__nonnull__));
struct servent *getservbyname(const char *, const char *) __attribute__((__nonnull__(1)));
struct servent *getservbyport(int, const char *);
struct protoent *getprotobyname(const char *) __attribute__((__nonnull__));
void freeaddrinfo(struct addrinfo *);
int getnameinfo(const struct sockaddr *, socklen_t, char *, socklen_t, char *, socklen_t, int);

#endif
