/* Files, pipes and sockets. Threads pass pointers through them, so whatever is written may be read back. */
#include <whither/model.h>

#include <stdio.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <unistd.h>

static char written[64];

#define SEND(data) __whither_copy(written, data); return ANY
#define RECEIVE(data) __whither_copy(data, written); return ANY

ssize_t write(int, const void *data, size_t) { SEND(data); }
ssize_t pwrite(int, const void *data, size_t, off_t) { SEND(data); }
ssize_t writev(int, const struct iovec *parts, int) { SEND(parts->iov_base); }
ssize_t pwritev(int, const struct iovec *parts, int, off_t) { SEND(parts->iov_base); }
ssize_t send(int, const void *data, size_t, int) { SEND(data); }
ssize_t sendto(int, const void *data, size_t, int, const struct sockaddr *, socklen_t) { SEND(data); }
ssize_t sendmsg(int, const struct msghdr *message, int) { SEND(message->msg_iov->iov_base); }
size_t fwrite(const void *data, size_t, size_t, FILE *) { SEND(data); }

ssize_t read(int, void *data, size_t) { RECEIVE(data); }
ssize_t pread(int, void *data, size_t, off_t) { RECEIVE(data); }
ssize_t readv(int, const struct iovec *parts, int) { RECEIVE(parts->iov_base); }
ssize_t preadv(int, const struct iovec *parts, int, off_t) { RECEIVE(parts->iov_base); }
ssize_t recv(int, void *data, size_t, int) { RECEIVE(data); }
ssize_t recvfrom(int, void *data, size_t, int, struct sockaddr *, socklen_t *) { RECEIVE(data); }
ssize_t recvmsg(int, struct msghdr *message, int) { RECEIVE(message->msg_iov->iov_base); }
size_t fread(void *data, size_t, size_t, FILE *) { RECEIVE(data); }
