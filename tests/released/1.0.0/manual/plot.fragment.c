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
const plot_panel panel = {.field = field, .lines = PLOT_FIELD_LINES, .unit = "T", .length_unit = "m"};
const char *failure = plot_field("coil.png", &panel);
return 0;
}
