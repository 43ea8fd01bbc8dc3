#include "solution.h"

#include "../base/real.h"
#include "../system/blas.h"
#include "../system/machine.h"
#include "../system/thread_pool.h"
#include "progress.h"

#include <stdint.h>
#include <stdlib.h>

enum { MIB = 1 << 20, SPARE_BYTES = 32 * MIB, BLIND_GUESS = 256 * MIB };

static const double default_tolerance = 1e-4; /* that of axiscm_problem */

/* The file's problem with its settings and the flags. */
static axiscm_problem pose(const problem_file *file, const options *chosen) {
    const settings s = file->settings;
    axiscm_problem problem = file->problem;
    problem.tolerance = s.value[TOLERANCE];
    problem.mode_count = s.given[MODES] ? (int)s.value[MODES] + 1 : 0;
    problem.order = (int)s.value[ORDER];
    problem.size = s.value[SIZE_OF_MESH];
    problem.method = (axiscm_method)(int)s.value[METHOD];
    problem.uniform = chosen->given[FLAG_UNIFORM] != NULL;
    problem.no_complement = chosen->given[FLAG_NO_COMPLEMENT] != NULL;
    problem.structured = chosen->given[FLAG_STRUCTURED] != NULL;
    problem.particles.clearance = s.value[CLEARANCE];
    problem.forces = problem.forces || chosen->given[FLAG_FORCES];
    problem.solver = chosen->solver;
    problem.max_unknowns = chosen->max_unknowns;
    return problem;
}

/* Replaces the arena, unless the system refuses the new one. */
static bool reserve(solution *s, size_t size) {
    void *const kept_free = s->blas_bytes ? machine_reserve(s->blas_bytes) : NULL;
    void *const memory = kept_free || !s->blas_bytes ? machine_reserve(size) : NULL;
    machine_release(kept_free, s->blas_bytes);
    if (!memory)
        return false;
    machine_release(s->memory, s->arena.size);
    s->memory = memory;
    s->arena = axiscm_arena_make(memory, size);
    return true;
}

/* Untouched pages are free, so the first arena is as large as the system grants, and no solve has
 * to start again. Some address space is left for threads and pictures. */
static void reserve_plenty(solution *s, size_t size) {
    for (; size >= MIB; size -= size / 8) {
        const size_t spare = size < SPARE_BYTES ? size : SPARE_BYTES;
        void *const kept_free = machine_reserve(spare);
        const bool granted = kept_free && reserve(s, size);
        machine_release(kept_free, spare);
        if (granted)
            return;
    }
}

static bool enlarge(solution *s, size_t most) {
    const size_t needed = s->arena.needed;
    const bool short_of_memory = s->status == AXISCM_NO_MEMORY || s->status == AXISCM_INACCURATE;
    if (!short_of_memory || needed <= s->arena.size || needed > most)
        return false;
    return reserve(s, needed < most / 2 ? 2 * needed : most) || reserve(s, needed);
}

static void give_up(solution *s, const char *what) {
    s->field = NULL;
    s->status = AXISCM_NO_MEMORY;
    snprintf(s->arena.message, sizeof s->arena.message, "the system refused the memory for %s",
             what);
}

static void solve_within_memory(solution *s, const axiscm_problem *problem, size_t asked) {
    const size_t installed = asked ? 0 : machine_memory();
    const size_t usable = installed - installed / 8;
    if (asked)
        reserve(s, asked);
    else
        reserve_plenty(s, usable ? usable : BLIND_GUESS);
    if (!s->memory) {
        give_up(s, "the solve");
        return;
    }
    const size_t most = asked ? asked : usable ? usable : SIZE_MAX / 2;
    const double start = machine_clock();
    do
        s->status = axiscm_solve(&s->arena, problem, &s->field);
    while (enlarge(s, most));
    s->seconds = machine_clock() - start;
}

void solution_find(solution *s, const problem_file *file, const options *chosen) {
    axiscm_problem problem = pose(file, chosen);
    int cores = chosen->threads ? chosen->threads : machine_cores();
    const size_t blas_bytes = blas_make_room(&cores);
    progress_line line = progress_begin();
    problem.threads = pool_make(cores < AXISCM_MAX_THREADS ? cores : AXISCM_MAX_THREADS);
    problem.progress = progress_update;
    problem.user = &line;

    *s = (solution){
        .blas_bytes = blas_bytes,
        .file = file,
        .model_notes = chosen->model_notes,
        .units = file->names.units,
        .clearance = problem.particles.clearance,
        .fixed_mesh = problem.order || problem.size > 0 || problem.uniform || problem.no_complement,
        .has_forces = problem.forces != 0,
        .tolerance = problem.tolerance,
        .threads = problem.threads.count ? problem.threads.count : 1,
    };
    solve_within_memory(s, &problem, chosen->memory);
    if (s->field && !solution_read(s))
        give_up(s, "the results");
    if (s->field && s->status != AXISCM_CANCELLED && chosen->given[FLAG_CROSS_CHECK])
        s->check = cross_check_run(s, problem);
    if (s->check.status == AXISCM_CANCELLED)
        s->status = AXISCM_CANCELLED;
    progress_end(&line);
    pool_free(problem.threads);
}

void solution_free(solution *s) {
    free(s->readings);
    free(s->conductor_peaks);
    free(s->material_peaks);
    machine_release(s->memory, s->arena.size);
}

bool solution_has_matter(const solution *s) {
    return s->file->problem.material_count || s->file->problem.magnet_count;
}

double solution_length(const solution *s) {
    return s->report->space == AXISCM_ENCLOSED ? cbrt(s->report->volume) : 2 * s->report->radius;
}

static bool potential_varies(const solution *s, int conductor) {
    const int electrode = s->report->conductors[conductor].electrode;
    return electrode >= 0 && s->file->problem.electrodes[electrode].profile;
}

double solution_intensity(const solution *s, int edge, double turn) {
    double intensity = 0;
    const axiscm_status status = axiscm_eval_intensity(s->field, edge, 2 * PI * turn, &intensity);
    return status == AXISCM_OK ? intensity : NAN;
}

double solution_tolerance(const solution *s) {
    return s->tolerance > 0 ? s->tolerance : default_tolerance;
}

double solution_in_si(const solution *s, quantity q, double value) {
    return value * quantity_scale(q, s->units);
}

/* The other field's two values are 0. */
double solution_drive(const solution *s, int conductor) {
    const axiscm_conductor *const c = &s->report->conductors[conductor];
    return potential_varies(s, conductor) ? NAN : c->potential + c->current;
}

double solution_response(const solution *s, int conductor) {
    return s->report->conductors[conductor].charge + s->report->conductors[conductor].flux;
}

const double *solution_matrix(const solution *s) {
    return s->report->capacitance ? s->report->capacitance : s->report->inductance;
}

bool solution_floats(const solution *s, int conductor) {
    const int electrode = s->report->conductors[conductor].electrode;
    if (electrode < 0)
        return s->report->kind == AXISCM_MAGNETIC;
    return s->file->problem.electrodes[electrode].drive == AXISCM_CHARGE;
}

const char *status_word(axiscm_status status) {
    static const char *const words[] = {[AXISCM_OK] = "ok",
                                        [AXISCM_INACCURATE] = "inaccurate",
                                        [AXISCM_CANCELLED] = "cancelled",
                                        [AXISCM_BAD_INPUT] = "refused",
                                        [AXISCM_NO_SOLUTION] = "refused",
                                        [AXISCM_OUTSIDE] = "outside",
                                        [AXISCM_SINGULAR] = "singular"};
    return (size_t)status < sizeof words / sizeof *words && words[status] ? words[status]
                                                                          : "failed";
}
