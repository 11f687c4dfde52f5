#ifndef __WHITHER_TERMIOS_H
#define __WHITHER_TERMIOS_H

#include <sys/types.h>

#define NCCS 32
#define VINTR 0
#define VQUIT 1
#define VERASE 2
#define VKILL 3
#define VEOF 4
#define VTIME 5
#define VMIN 6
#define IGNBRK 1
#define BRKINT 2
#define IGNPAR 4
#define PARMRK 010
#define INPCK 020
#define ISTRIP 040
#define INLCR 0100
#define IGNCR 0200
#define ICRNL 0400
#define IXON 02000
#define IXOFF 010000
#define OPOST 1
#define ONLCR 4
#define CSIZE 060
#define CS8 060
#define CSTOPB 0100
#define CREAD 0200
#define PARENB 0400
#define CLOCAL 04000
#define ISIG 1
#define ICANON 2
#define ECHO 010
#define ECHOE 020
#define ECHONL 0100
#define IEXTEN 0100000
#define TCSANOW 0
#define TCSADRAIN 1
#define TCSAFLUSH 2
#define TCIFLUSH 0
#define TCOFLUSH 1
#define TCIOFLUSH 2
#define B9600 015
#define B115200 010002

typedef unsigned char cc_t;
typedef unsigned speed_t, tcflag_t;
struct termios { tcflag_t c_iflag, c_oflag, c_cflag, c_lflag; cc_t c_line, c_cc[NCCS]; speed_t c_ispeed, c_ospeed; };

int tcgetattr(int, struct termios *) __attribute__((__nonnull__));
int tcsetattr(int, int, const struct termios *) __attribute__((__nonnull__));
int tcflush(int, int);
int tcdrain(int);
void cfmakeraw(struct termios *) __attribute__((__nonnull__));
speed_t cfgetispeed(const struct termios *) __attribute__((__nonnull__));
int cfsetispeed(struct termios *, speed_t) __attribute__((__nonnull__));
speed_t cfgetospeed(const struct termios *) __attribute__((__nonnull__));
int cfsetospeed(struct termios *, speed_t) __attribute__((__nonnull__));

#endif
