#include "axiscm.h"
#include "examples/plot/plot.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
axiscm_arena arena;
axiscm_problem problem;
axiscm_field *field;
static int to_file(size_t count, const void *bytes, void *file) {
    return fwrite(bytes, 1, count, file) != count;
}
static int save(axiscm_arena *arena, const axiscm_field *field) {
    FILE *file = fopen("field.vtu", "wb");
    if (!file)
        return 0;
    const axiscm_vtk vtk = {.title = "Top hat", .xml = 1};
    const axiscm_status status = axiscm_write_vtk(arena, field, &vtk, &(axiscm_sink){to_file, file});
    return fclose(file) == 0 && status == AXISCM_OK;
}
int main(void) {

return 0;
}
