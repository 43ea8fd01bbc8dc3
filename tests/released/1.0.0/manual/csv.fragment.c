#include "axiscm.h"
#include "examples/plot/plot.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
axiscm_arena arena;
axiscm_problem problem;
axiscm_field *field;
int main(void) {
const axiscm_csv circle = {.frame = AXISCM_CYLINDRICAL,
                           .origin = {0.5, 0, 1}, .spans = {{0, 6.283185307179586, 0}}, .counts = {73}};
return 0;
}
