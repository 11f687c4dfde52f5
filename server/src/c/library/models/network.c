/* Sockets and name lookup. */
#include <whither/model.h>

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <netdb.h>
#include <sys/epoll.h>
#include <sys/socket.h>

/* Copied whole, because the place of its user data differs between targets. */
static struct epoll_event watched;

int epoll_ctl(int, int, int, struct epoll_event *event) {
  if (event) __whither_copy(&watched, event);
  return ANY;
}
int epoll_wait(int, struct epoll_event *events, int, int) {
  __whither_copy(events, &watched);
  return ANY;
}
int epoll_pwait(int, struct epoll_event *events, int, int, const sigset_t *) {
  __whither_copy(events, &watched);
  return ANY;
}

struct cmsghdr *__cmsg_nxthdr(struct msghdr *, struct cmsghdr *header) { return OR_NULL(header + ANY); }

char *inet_ntoa(struct in_addr) { return __whither_owned(); }
const char *inet_ntop(int, const void *, char *buffer, socklen_t) { return OR_NULL(buffer); }

int getifaddrs(struct ifaddrs **result) {
  if (ANY) return -1;
  *result = __whither_owned();
  return 0;
}

int getaddrinfo(const char *, const char *, const struct addrinfo *, struct addrinfo **result) {
  if (ANY) return EAI_FAIL;
  *result = __whither_owned();
  return 0;
}
const char *gai_strerror(int) { return __whither_owned(); }
const char *hstrerror(int) { return __whither_owned(); }
int *__h_errno_location(void) { return __whither_owned(); }
struct hostent *gethostbyname(const char *) { return OR_NULL(__whither_owned()); }
struct hostent *gethostbyaddr(const void *, socklen_t, int) { return OR_NULL(__whither_owned()); }
struct servent *getservbyname(const char *, const char *) { return OR_NULL(__whither_owned()); }
struct servent *getservbyport(int, const char *) { return OR_NULL(__whither_owned()); }
struct protoent *getprotobyname(const char *) { return OR_NULL(__whither_owned()); }
