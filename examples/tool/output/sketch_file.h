/* --sketch: a picture of the geometry, which is checked but not solved. */
#ifndef TOOL_SKETCH_FILE_H
#define TOOL_SKETCH_FILE_H

#include "../command/options.h"

/* A geometry that is refused is still drawn, with the fault marked. */
exit_status sketch_write(const options *chosen, const problem_file *file);

#endif
