#define AXISCM_IMPLEMENTATION
#include "axiscm.h"
