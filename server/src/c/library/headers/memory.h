#ifndef __WHITHER_MEMORY_H
#define __WHITHER_MEMORY_H

#include <string.h>

#endif
