#ifndef __WHITHER_TGMATH_H
#define __WHITHER_TGMATH_H

#include <complex.h>
#include <math.h>

#endif
