#include "progress.h"

#include "../base/real.h"
#include "../system/machine.h"
#include "../system/signals.h"

#include <stdio.h>
#include <string.h>

static const double quiet_seconds = 0.5;
static const double seconds_per_frame = 0.1;

progress_line progress_begin(void) {
    return (progress_line){machine_errors_go_to_terminal(), machine_clock() + quiet_seconds, 0};
}

static void draw(progress_line *line, const axiscm_progress *progress) {
    char mesh[60] = "";
    char error[30] = "";
    char text[160];
    if (progress->unknowns)
        snprintf(mesh, sizeof mesh, "  order %d, %d unknowns", progress->order, progress->unknowns);
    if (is_finite(progress->estimate) && progress->estimate >= 0)
        snprintf(error, sizeof error, ", error %.1e", progress->estimate);
    snprintf(text, sizeof text, "solve %d: %.20s %3.0f%%%s%s", progress->solve, progress->stage,
             100 * progress->fraction, mesh, error);
    fprintf(stderr, "\r%-*.79s", line->width, text);
    line->width = strlen(text) < 79 ? (int)strlen(text) : 79;
}

int progress_update(const axiscm_progress *progress, void *user) {
    progress_line *const line = user;
    if (line->on_terminal && machine_clock() >= line->due) {
        draw(line, progress);
        line->due = machine_clock() + seconds_per_frame;
    }
    return signals_interrupted();
}

void progress_end(progress_line *line) {
    if (line->width)
        fprintf(stderr, "\r%*s\r", line->width + 2, ""); /* and the terminal's "^C" */
    line->width = 0;
}
