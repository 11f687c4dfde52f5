#ifndef __WHITHER_SYS_POLL_H
#define __WHITHER_SYS_POLL_H

#include <poll.h>

#endif
