#include "sketch_file.h"

#include "../base/real.h"
#include "figure.h"
#include "files.h"
#include "warnings.h"

#include <stdint.h>

enum { FIRST_BYTES = 16 << 20, TEXT_SIZE = LABEL_SIZE + 2 * FIGURE_SIZE };

static const double loose_tolerance = 0.01; /* for a first mesh that is quick to make */

static int stop_at_first_unknown(const axiscm_progress *progress, void *user) {
    (void)user;
    return progress->unknowns > 0;
}

/* A solve checks the geometry, the electrodes and the sources before it has any unknowns, and is
 * stopped there. Only the arena's account is returned. */
static axiscm_status check_problem(axiscm_problem problem, axiscm_arena *arena) {
    axiscm_status status = AXISCM_NO_MEMORY;
    problem.progress = stop_at_first_unknown;
    problem.tolerance = loose_tolerance;
    for (size_t size = FIRST_BYTES; status == AXISCM_NO_MEMORY && size < SIZE_MAX / 8; size *= 4) {
        void *const memory = malloc(size);
        axiscm_field *field = NULL;
        *arena = axiscm_arena_make(memory, size);
        status = axiscm_solve(arena, &problem, &field);
        free(memory);
        if (!memory || arena->needed == SIZE_MAX)
            break;
    }
    return status == AXISCM_CANCELLED ? AXISCM_OK : status;
}

/* ---- Labels */

static void describe_electrode(char *text, const problem_file *file, int i) {
    const axiscm_electrode *const e = &file->problem.electrodes[i];
    const char *const name = ((const label *)file->electrode_names.items)[i].text;
    const quantity q = e->drive == AXISCM_POTENTIAL ? POTENTIAL
                       : e->drive == AXISCM_CHARGE  ? CHARGE
                                                    : CURRENT;
    const shown_unit unit = unit_for(file->names.units, q, fabs(e->value));
    const int used = snprintf(text, TEXT_SIZE, "%s%s", name, *name ? ", " : "");
    if (e->profile || q == CHARGE)
        snprintf(text + used, (size_t)(TEXT_SIZE - used), e->profile ? "varies" : "floats");
    else
        snprintf(text + used, (size_t)(TEXT_SIZE - used), "%.6g%s%s", e->value * unit.factor,
                 *unit.symbol ? " " : "", unit.symbol);
}

/* A region without a name goes by its number in the table. */
static void describe_region(char *text, const problem_file *file, int i) {
    const char *const name = problem_file_source(file, i)->name.text;
    const int used = *name ? snprintf(text, TEXT_SIZE, "%s", name)
                           : snprintf(text, TEXT_SIZE, "region %d", i + 1);
    for (int j = 0; j < file->problem.material_count; j++) {
        const axiscm_material *const m = &file->problem.materials[j];
        if (m->region == i)
            snprintf(text + used, (size_t)(TEXT_SIZE - used), ", %s = %.6g",
                     m->permittivity != 0 ? "ε" : "μ", m->permittivity + m->permeability);
    }
}

/* One block, of the pointers and then the texts; or NULL, and the sketch does without. */
static const char **labels_of(const problem_file *file, int count,
                              void (*describe)(char *text, const problem_file *file, int i)) {
    const char **const labels = calloc((size_t)count + 1, sizeof *labels + TEXT_SIZE);
    for (int i = 0; labels && i < count; i++) {
        char *const text = (char *)(labels + count) + (size_t)i * TEXT_SIZE;
        describe(text, file, i);
        labels[i] = text;
    }
    return labels;
}

static bool draw(const options *chosen, const problem_file *file, const axiscm_arena *refusal) {
    const char **const regions = labels_of(file, file->problem.region_count, describe_region);
    const char **const electrodes =
        labels_of(file, file->problem.electrode_count, describe_electrode);
    char title[TITLE_SIZE];
    const plot_panel panel = {.title = files_title(title, file, chosen),
                              .length_unit = file->names.units.length,
                              .window = chosen->panel.window,
                              .problem = &file->problem,
                              .region_labels = regions,
                              .electrode_labels = electrodes,
                              .refusal = refusal};
    const char *const reason = plot_field(chosen->given[FLAG_SKETCH], &panel);
    free((void *)regions);
    free((void *)electrodes);
    return files_report(chosen->given[FLAG_SKETCH], reason);
}

exit_status sketch_write(const options *chosen, const problem_file *file) {
    axiscm_arena account = axiscm_arena_make(NULL, 0);
    const axiscm_status status = check_problem(file->problem, &account);
    const bool refused = status == AXISCM_BAD_INPUT || status == AXISCM_NO_SOLUTION;
    warn_of_file(chosen->path, file);
    if (status != AXISCM_OK)
        complain(chosen->path, problem_file_line(file, account.culprit), "%s", account.message);
    const bool written = draw(chosen, file, refused ? &account : NULL);
    if (refused)
        return BAD_INPUT;
    return written && status == AXISCM_OK ? SOLVED : NOT_SOLVED;
}
