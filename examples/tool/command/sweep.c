/* --sweep. The file is read afresh for each value, since anything in it may depend on a name. */
#include "run.h"

#include "../output/figure.h"
#include "../output/files.h"
#include "../output/print.h"
#include "../output/sweep_rows.h"
#include "../output/warnings.h"
#include "../system/signals.h"

typedef struct sweep {
    options *chosen;
    span bytes;
    override *range;
    sweep_rows rows;
    json out;
} sweep;

static exit_status worse(exit_status a, exit_status b) {
    return a > b ? a : b;
}

/* So that a fault in the last value's file does not wait for all the other solves. */
static exit_status read_every_value(const sweep *w) {
    override *const range = w->range;
    exit_status status = SOLVED;
    for (range->step = 0; range->step < range->count && status == SOLVED; range->step++) {
        problem_file file;
        status = run_read(&file, w->chosen, w->bytes);
        problem_file_free(&file);
        if (status != SOLVED && range->step > 0)
            complain(w->chosen->path, 0, "that is for value %d of the sweep", range->step + 1);
    }
    return status;
}

static exit_status solve_value(sweep *w, const problem_file *file) {
    const parameter *const swept = scope_find(&file->names, w->range->name);
    char changes[400];
    describe_overrides(changes, sizeof changes, &file->names);
    fprintf(stderr, "%d of %d: %s\n", w->range->step + 1, w->range->count, changes);

    solution s;
    solution_find(&s, file, w->chosen);
    const exit_status status = explain(&s, w->chosen);
    sweep_rows_add(&w->rows, swept, &s);
    if (w->chosen->given[FLAG_JSON]) {
        json_open(&w->out, NULL, '{');
        json_number(&w->out, "value", scope_bare_value(&file->names, swept, NULL));
        print_json_results(&w->out, &s);
        json_close(&w->out, '}');
    }
    solution_free(&s);
    return status;
}

static exit_status solve_every_value(sweep *w) {
    override *const range = w->range;
    exit_status status = SOLVED;
    for (range->step = 0; range->step < range->count; range->step++) {
        if (signals_interrupted() || ferror(stdout))
            return NOT_SOLVED;
        problem_file file;
        const exit_status read = run_read(&file, w->chosen, w->bytes);
        status = worse(status, read == SOLVED ? solve_value(w, &file) : read);
        problem_file_free(&file);
    }
    return status;
}

/* After Ctrl-C the rows so far are printed, but do not replace a file. */
static exit_status write_rows(const sweep *w) {
    const options *const chosen = w->chosen;
    const char *const csv = chosen->given[FLAG_CSV];
    if (w->rows.out_of_memory) {
        complain(chosen->path, 0, "out of memory for the rows of the sweep");
        return NOT_SOLVED;
    }
    if (!chosen->given[FLAG_JSON] && !chosen->file_on_stdout)
        sweep_rows_print(&w->rows, chosen->path);
    const exit_status printed = flush_output();
    if (!csv || (signals_interrupted() && !chosen->file_on_stdout))
        return printed;
    return files_report(csv, sweep_rows_write_csv(&w->rows, csv)) ? printed : NOT_SOLVED;
}

exit_status run_sweep(options *chosen, span bytes) {
    sweep w = {chosen, bytes,
               .range = (override *)chosen->overrides.items + chosen->overrides.count - 1};
    exit_status status = read_every_value(&w);
    if (status != SOLVED)
        return status;
    signals_catch();
    if (chosen->given[FLAG_JSON]) {
        char name[MAX_NAME_LENGTH + 1];
        snprintf(name, sizeof name, "%.*s", QUOTED(w.range->name));
        print_json_opening(&w.out, chosen->path);
        json_string(&w.out, "sweep", name);
        json_open(&w.out, "rows", '[');
    }
    status = solve_every_value(&w);
    if (chosen->given[FLAG_JSON]) {
        json_close(&w.out, ']');
        json_close(&w.out, '}');
    }
    status = worse(status, write_rows(&w));
    sweep_rows_free(&w.rows);
    return status;
}
