/* The command-line solver: axiscm FILE [flags]. It uses the library's public API alone. */
#include "input/text.h"
#include "output/files.h"
#include "output/print.h"
#include "system/blas.h"
#include "system/signals.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static exit_status refused(const char *path, const fault *why) {
    complain(path, why->line, "%s", why->cause);
    return why->out_of_memory ? NOT_SOLVED : BAD_INPUT;
}

static exit_status flush_output(void) {
    if (fflush(stdout) == 0 && !ferror(stdout))
        return SOLVED;
    complain("axiscm", 0, "cannot write to standard output: %s", strerror(errno));
    return NOT_SOLVED;
}

static void warn_of_probes(const char *path, const problem_file *file, const solution *s) {
    enum { MOST_NAMED = 10 };
    int failed = 0;
    for (int i = 0; i < s->reading_count; i++) {
        const reading *const at = &s->readings[i];
        if (at->status != AXISCM_OK && failed++ < MOST_NAMED)
            complain(path, line_of(&file->probes, i), "warning: the probe (%.10g, %.10g, %.10g) %s",
                     at->x[0], at->x[1], at->x[2],
                     at->status == AXISCM_SINGULAR
                         ? "is on a singular edge or tip, where the field is infinite"
                         : "is outside the domain");
    }
    if (failed > MOST_NAMED)
        complain(path, 0, "warning: %d more probes have no value", failed - MOST_NAMED);
}

static void warn_of_regions(const char *path, const problem_file *file) {
    for (int i = 0; i < file->problem.region_count; i++) {
        const axiscm_source *const source = &file->problem.regions[i].source;
        if (!source->div_points && !source->curl_points)
            complain(path, line_of(&file->regions, i),
                     "warning: this region has no source; its div and curl lines go after it");
    }
}

static void warn(const char *path, const problem_file *file, const solution *s) {
    if (*s->report->note)
        complain(path, 0, "note: %s", s->report->note);
    warn_of_regions(path, file);
    warn_of_probes(path, file, s);
    if (s->status == AXISCM_OK && s->fixed_mesh && s->tolerance > 0 &&
        s->report->estimate > s->tolerance)
        complain(path, 0,
                 "warning: the estimated error %.1e is above the tolerance %g, because size, "
                 "order, --uniform or --no-complement fixes the mesh",
                 s->report->estimate, s->tolerance);
}

static exit_status explain_status(const options *chosen, const problem_file *file,
                                  const solution *s) {
    if (s->status == AXISCM_OK)
        return SOLVED;
    complain(chosen->path, problem_file_line(file, s->arena.culprit), "%s",
             s->status == AXISCM_CANCELLED ? "interrupted" : s->arena.message);
    if (s->arena.needed && chosen->memory)
        complain(chosen->path, 0, "try --memory %luM, or leave --memory out",
                 (unsigned long)(s->arena.needed >> 20) + 1);
    const bool bad = s->status == AXISCM_BAD_INPUT || s->status == AXISCM_NO_SOLUTION;
    return bad ? BAD_INPUT : NOT_SOLVED;
}

static exit_status solve_and_report(const options *chosen, const problem_file *file) {
    solution s;
    signals_catch();
    solution_find(&s, file, chosen);
    bool written = true;
    if (s.field) {
        if (!chosen->file_on_stdout)
            (chosen->json ? print_json : print_table)(chosen->path, &s);
        written = flush_output() == SOLVED;
        warn(chosen->path, file, &s);
    }
    const exit_status status = explain_status(chosen, file, &s);
    if (s.field && s.status != AXISCM_CANCELLED)
        written = files_write(&s, chosen) && written;
    solution_free(&s);
    return written ? status : NOT_SOLVED;
}

static exit_status run(const options *chosen) {
    fault why = {0};
    size_t size = 0;
    char *const bytes = text_load(chosen->path, &size, &why);
    if (!bytes)
        return refused(chosen->path, &why);
    problem_file file;
    const bool valid =
        problem_file_parse(&file, bytes, size, &why) && files_check(&file, chosen, &why);
    free(bytes);
    const exit_status status =
        valid ? solve_and_report(chosen, &file) : refused(chosen->path, &why);
    problem_file_free(&file);
    return status;
}

int main(int count, char **words) {
    blas_start();
    options chosen;
    fault why = {0};
    if (!options_parse(&chosen, count - 1, words + 1, &why))
        return (int)refused("axiscm", &why);
    if (chosen.help)
        options_print_help(stdout);
    else if (chosen.version)
        puts("axiscm " AXISCM_VERSION);
    else
        return (int)run(&chosen);
    return (int)flush_output();
}
