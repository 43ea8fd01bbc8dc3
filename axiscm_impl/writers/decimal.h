/* Doubles as text, without printf and its locale. */
#ifndef AXM_DECIMAL_H
#define AXM_DECIMAL_H

#include "../base/base.h"

#define AXM_DECIMAL_SIZE 32

/* Writes the fewest digits that read back as the finite x, and a final zero. */
AXM_SHARED void axm_decimal(double x, char text[AXM_DECIMAL_SIZE]);

#endif
