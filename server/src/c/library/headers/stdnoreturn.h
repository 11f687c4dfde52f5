#ifndef __WHITHER_STDNORETURN_H
#define __WHITHER_STDNORETURN_H

#define noreturn _Noreturn

#endif
