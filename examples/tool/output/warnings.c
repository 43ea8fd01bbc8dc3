#include "warnings.h"

#include "../base/real.h"

/* The commonest slip with electrodes: a potential was meant for the lid, and the whole can has it.
 */
static bool is_one_plate(const solution *s) {
    const axiscm_report *const report = s->report;
    const double potential = report->conductor_count == 1 ? solution_drive(s, 0) : 0;
    return report->kind == AXISCM_ELECTRIC &&
           report->rms * solution_length(s) < 1e-9 * fabs(potential);
}

static bool may_be_magnetic(const solution *s) {
    const axiscm_problem *const problem = &s->file->problem;
    bool has_curl = problem->source.curl_points, has_div = problem->source.div_points;
    for (int i = 0; i < problem->region_count; i++) {
        has_curl = has_curl || problem->regions[i].source.curl_points;
        has_div = has_div || problem->regions[i].source.div_points;
    }
    return !s->file->kind_given && has_curl && !has_div && !problem->electrode_count;
}

const char *note_on(const solution *s, char note[NOTE_SIZE]) {
    if (is_one_plate(s))
        snprintf(note, NOTE_SIZE,
                 "the field is zero, because the whole wall is one conductor at %.6g%s. To part an "
                 "electrode from the rest, put a \"symmetry\" side between them as an insulating "
                 "gap, or draw it as a \"conductor\"",
                 solution_in_si(s, POTENTIAL, solution_drive(s, 0)), s->units.length ? " V" : "");
    else if (may_be_magnetic(s))
        snprintf(note, NOTE_SIZE,
                 "is this a magnetic field? It has a curl and no \"field\" line, so it was solved "
                 "as electric: add \"field magnetic\" or \"field electric\"%s%s",
                 *s->report->note ? ". Also, " : "", s->report->note);
    else
        snprintf(note, NOTE_SIZE, "%s", s->report->note);
    return note;
}

static const char *probe_warning(const reading *at) {
    if (at->near_particles)
        return "is outside the tolerance, since the circle that a particle makes around the axis "
               "passes within the clearance";
    if (at->status == AXISCM_SINGULAR)
        return "is on a singular edge or tip, where the field is infinite";
    return at->status == AXISCM_OK ? NULL : "is outside the domain";
}

static void warn_of_probes(const char *path, const solution *s) {
    enum { MOST_NAMED = 10 };
    int failed = 0;
    for (int i = 0; i < s->reading_count; i++) {
        const reading *const at = &s->readings[i];
        if (probe_warning(at) && failed++ < MOST_NAMED)
            complain(path, line_of(&s->file->probes, i),
                     "warning: the probe (%.10g, %.10g, %.10g) %s", at->x[0], at->x[1], at->x[2],
                     probe_warning(at));
    }
    if (failed > MOST_NAMED)
        complain(path, 0, "warning: %d more probes have no value to the tolerance",
                 failed - MOST_NAMED);
}

static void warn_of_regions(const char *path, const problem_file *file) {
    for (int i = 0; i < file->problem.region_count; i++) {
        const file_source *const lines = problem_file_source(file, i);
        if (!lines->div_line && !lines->curl_line && !lines->material_line &&
            !lines->remanence_line && !lines->coil_line)
            complain(path, line_of(&file->regions, i),
                     "warning: this region has no source and no material; their lines go after it");
    }
}

static void warn_of_materials(const char *path, const solution *s) {
    for (int i = 0; i < s->file->problem.material_count; i++)
        if (is_nan(s->material_peaks[i].value) && s->file->problem.materials[i].region >= 0)
            complain(path, line_of(&s->file->materials, i),
                     "warning: this material fills nothing: conductors or later materials cover "
                     "it, or it lies outside");
}

void warn_of_file(const char *path, const problem_file *file) {
    for (int i = 0; i < file->doubts.items.count; i++)
        complain(path, line_of(&file->doubts, i), "warning: %s",
                 ((const char *const *)file->doubts.items.items)[i]);
    warn_of_regions(path, file);
}

static void warn(const char *path, const solution *s) {
    char note[NOTE_SIZE];
    if (*note_on(s, note))
        complain(path, 0, "note: %s", note);
    warn_of_materials(path, s);
    warn_of_probes(path, s);
    if (s->status == AXISCM_OK && s->fixed_mesh && s->tolerance > 0 &&
        s->report->estimate > s->tolerance)
        complain(path, 0,
                 "warning: the estimated error %.1e is above the tolerance %g, because size, "
                 "order, --uniform or --no-complement fixes the mesh",
                 s->report->estimate, s->tolerance);
}

static exit_status explain_check(const char *path, const cross_check *check) {
    const bool finer = check->tolerance > 0;
    if (finer)
        complain(path, 0,
                 "note: only the potential method takes this device, so the cross-check "
                 "is a finer solve by the same method");
    if (check->status != AXISCM_OK && check->status != AXISCM_CANCELLED)
        complain(path, 0, "warning: the cross-check confirms nothing, as the %s %s failed: %s",
                 finer ? "finer" : method_name(check->method), finer ? "solve" : "method",
                 check->message);
    if (!cross_check_disagrees(check))
        return SOLVED;
    complain(path, 0,
             "the two %s differ by %.1e at (%.6g, %.6g, %.6g), and their estimates allow %.1e",
             finer ? "solves" : "methods", check->difference, check->x[0], check->x[1], check->x[2],
             check->allowed);
    return NOT_SOLVED;
}

exit_status explain(const solution *s, const options *chosen) {
    warn_of_file(chosen->path, s->file);
    if (s->field)
        warn(chosen->path, s);
    const exit_status checked = explain_check(chosen->path, &s->check);
    if (s->status == AXISCM_OK)
        return checked;
    complain(chosen->path, problem_file_line(s->file, s->arena.culprit), "%s",
             s->status == AXISCM_CANCELLED ? "interrupted" : s->arena.message);
    if (s->arena.needed && chosen->memory)
        complain(chosen->path, 0, "try --memory %luM, or leave --memory out",
                 (unsigned long)(s->arena.needed >> 20) + 1);
    const bool bad = s->status == AXISCM_BAD_INPUT || s->status == AXISCM_NO_SOLUTION;
    return bad ? BAD_INPUT : NOT_SOLVED;
}
