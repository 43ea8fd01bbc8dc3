/* The implementation as a user's file may have it: after the declarations, included once too often,
 * and with another header BEFORE or AFTER it. */
#ifdef BEFORE
#include BEFORE
#endif

#include "axiscm.h"

#define AXISCM_IMPLEMENTATION
#include "axiscm.h"
#include "axiscm.h" /* NOLINT(readability-duplicate-include) */

#ifdef AFTER
#include AFTER
#endif
