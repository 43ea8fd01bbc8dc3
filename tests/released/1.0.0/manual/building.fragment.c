#include "axiscm.h"
#include "examples/plot/plot.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
axiscm_arena arena;
axiscm_problem problem;
axiscm_field *field;
#define AXISCM_IMPLEMENTATION
#include "axiscm.h"
int main(void) {
return 0;
}
