/* Files, pipes and sockets. Threads pass pointers through them, so whatever is written may be read back. */
#include <whither/model.h>

#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

static char written[64];

#define SEND(data) __whither_copy(written, data); return ANY
#define RECEIVE(data) __whither_copy(data, written); return ANY

ssize_t write(int, const void *data, size_t) { SEND(data); }
ssize_t send(int, const void *data, size_t, int) { SEND(data); }
size_t fwrite(const void *data, size_t, size_t, FILE *) { SEND(data); }
ssize_t read(int, void *data, size_t) { RECEIVE(data); }
ssize_t recv(int, void *data, size_t, int) { RECEIVE(data); }
size_t fread(void *data, size_t, size_t, FILE *) { RECEIVE(data); }
