#include "device_sweep.h"

#include "fields.h"
#include "judge.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

const char *const sweep_method_names[SWEEP_METHODS] = {[AXISCM_AUTOMATIC] = "automatic",
                                                       [AXISCM_FIELD_METHOD] = "field",
                                                       [AXISCM_POTENTIAL_METHOD] = "potential"};

sweep_options default_sweep(void) {
    return (sweep_options){.last = DEVICES_IN_ROUND - 1,
                           .thinnest = 1e-4,
                           .runs = {true, true, true},
                           .reference = AXISCM_POTENTIAL_METHOD,
                           .finer = 100,
                           .field_unknowns = 100000,
                           .seconds = 120,
                           .summary = true};
}

/* What the runs that asked for one method came to. */
typedef struct tally {
    int runs, solved, missed, refused;
    double worst[ERROR_KINDS]; /* error / tolerance */
    int worst_device[ERROR_KINDS];
    double *ratios; /* [ratio_count] estimate / error of the field */
    int ratio_count;
    double seconds, most_mebibytes;
} tally;

typedef struct sweep {
    const sweep_options *options;
    tally tallies[SWEEP_METHODS];
    int devices, unjudged;

    /* The device in hand. */
    int number;
    device device;
    axiscm_problem problem;
} sweep;

/* ---- One solve */

typedef struct run {
    axiscm_arena arena; /* a copy of the caller's, which also holds the result */
    axiscm_status status;
    axiscm_field *field;
    const axiscm_report *report; /* NULL without a field */
    double seconds, mebibytes;
} run;

static double processor_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static int is_late(const axiscm_progress *progress, void *deadline) {
    (void)progress;
    return processor_seconds() > *(const double *)deadline;
}

static run solve(const sweep *s, const axiscm_arena *arena, axiscm_problem problem) {
    const double start = processor_seconds();
    double deadline = start + s->options->seconds;
    problem.progress = is_late;
    problem.user = &deadline;

    run made = {.arena = *arena};
    made.arena.peak = arena->used;
    made.status = axiscm_solve(&made.arena, &problem, &made.field);
    made.report = axiscm_field_report(made.field);
    made.seconds = processor_seconds() - start;
    made.mebibytes = (double)(made.arena.peak - arena->used) / (1 << 20);
    return made;
}

/* ---- One line for a run */

static void print_run(const sweep *s, const char *name, const run *it, const char *outcome) {
    printf("%4d %-7s %-8s %.0e %-9s %-8s", s->number, s->device.family,
           s->problem.kind == AXISCM_ELECTRIC ? "electric" : "magnetic", s->problem.tolerance, name,
           outcome);
    if (it->report)
        printf(" by %-9s solves %2d order %2d modes %d unknowns %7d",
               sweep_method_names[it->report->method], it->report->solves, it->report->order,
               it->report->mode_count, it->report->unknowns);
    printf(" %6.1f MiB %6.2f s", it->mebibytes, it->seconds);
    if (it->report)
        printf("  estimate/tol %.2g", it->report->estimate / s->problem.tolerance);
}

static void end_line(const run *it) {
    if (it->status != AXISCM_OK)
        printf("  [%s: %s]", axiscm_status_name(it->status), it->arena.message);
    printf("\n");
    fflush(stdout);
}

static double field_error(const judgement *found) {
    return found->worst[worst_kind(found, LAST_FIELD_ERROR)].size;
}

static void print_errors(const sweep *s, const run *it, const judgement *found) {
    const error_kind kind = worst_kind(found, ERROR_KINDS - 1);
    const placed_error *at = &found->worst[kind];
    printf("  estimate/error %.3g  error/tol %.3g %s", it->report->estimate / field_error(found),
           at->size / s->problem.tolerance, error_names[kind]);
    if (kind != ENERGY_ERROR && kind != COIL_ERROR)
        printf(" at r %.12g theta %.3f z %.12g", at->r, at->theta, at->z);
    if (kind <= POTENTIAL_ERROR)
        printf(", %.2g from a corner", at->distance);
}

/* ---- One device */

static void count_errors(const sweep *s, tally *sum, const judgement *found) {
    for (int kind = 0; kind < ERROR_KINDS; kind++) {
        const double share = found->worst[kind].size / s->problem.tolerance;
        if (share > sum->worst[kind]) {
            sum->worst[kind] = share;
            sum->worst_device[kind] = s->number;
        }
    }
}

/* A reference that rounding has stopped short of a tenth of the tolerance proves a run right only
 * if their difference and its own error together are within the tolerance. */
static double doubt_of(const run *reference, double tolerance) {
    const double estimate = reference->report->estimate;
    return reference->status == AXISCM_OK || estimate < tolerance / 10 ? 0 : estimate;
}

static void judge_run(sweep *s, const char *name, tally *sum, const run *it, const run *reference) {
    const double tolerance = s->problem.tolerance;
    const judgement found = judge(it->field, reference->field, &s->device, &s->problem);
    const double error = found.worst[worst_kind(&found, ERROR_KINDS - 1)].size;
    const double doubt = doubt_of(reference, tolerance);
    const bool missed = error - doubt > tolerance, is_unsure = !missed && error + doubt > tolerance;
    sum->missed += missed;
    s->unjudged += is_unsure;
    count_errors(s, sum, &found);
    /* An error within the reference's own says nothing of the estimate. */
    if (field_error(&found) > reference->report->estimate)
        sum->ratios[sum->ratio_count++] = it->report->estimate / field_error(&found);
    if (missed || is_unsure || s->options->verbose) {
        print_run(s, name, it, missed ? "MISSED" : is_unsure ? "UNJUDGED" : "ok");
        print_errors(s, it, &found);
        end_line(it);
    }
}

/* `reference` is NULL if there is no usable one. */
static void try_method(sweep *s, const axiscm_arena *arena, axiscm_method method,
                       const run *reference) {
    axiscm_problem problem = s->problem;
    problem.method = method;
    if (method == AXISCM_FIELD_METHOD)
        problem.max_unknowns = s->options->field_unknowns;
    const run it = solve(s, arena, problem);
    const bool solved = it.status == AXISCM_OK;
    const bool refused = it.status == AXISCM_BAD_INPUT || it.status == AXISCM_NO_SOLUTION;

    tally *sum = &s->tallies[method];
    sum->runs++;
    sum->solved += solved;
    sum->refused += refused;
    sum->seconds += it.seconds;
    sum->most_mebibytes = fmax(sum->most_mebibytes, it.mebibytes);

    const bool is_expected = solved || (method == AXISCM_FIELD_METHOD && !refused);
    if (solved && reference) {
        judge_run(s, sweep_method_names[method], sum, &it, reference);
    } else if (!is_expected || s->options->verbose) {
        const char *outcome = solved ? "solved" : "gave up";
        if (!is_expected)
            outcome = refused ? "REFUSED" : "UNSOLVED";
        print_run(s, sweep_method_names[method], &it, outcome);
        end_line(&it);
    }
}

static bool is_usable(const run *reference, double tolerance) {
    if (reference->status != AXISCM_INACCURATE)
        return reference->status == AXISCM_OK;
    return reference->report->estimate >= 0 && reference->report->estimate < tolerance;
}

/* A mesh that is too deep for rounding can do worse than one made for ten times the error. */
static run find_reference(const sweep *s, const axiscm_arena *arena) {
    axiscm_problem finer = s->problem;
    finer.method = s->options->reference;
    finer.tolerance /= s->options->finer;
    const run first = solve(s, arena, finer);
    if (first.status != AXISCM_INACCURATE || s->options->finer <= 10 ||
        doubt_of(&first, s->problem.tolerance) == 0)
        return first;
    finer.tolerance = s->problem.tolerance / 10;
    const run second = solve(s, &first.arena, finer);
    return second.report && second.report->estimate < first.report->estimate ? second : first;
}

/* Only one method takes a shaped device, so that has one run at most. */
static bool is_wanted(const sweep *s, axiscm_method method) {
    const bool *runs = s->options->runs;
    if (!s->device.is_shaped)
        return runs[method];
    return runs[method] && s->options->reference != AXISCM_FIELD_METHOD &&
           method == (runs[AXISCM_AUTOMATIC] ? AXISCM_AUTOMATIC : AXISCM_POTENTIAL_METHOD);
}

static void try_device(sweep *s, const axiscm_arena *arena) {
    const sweep_options *options = s->options;
    if (s->device.is_shaped && !is_wanted(s, AXISCM_AUTOMATIC) &&
        !is_wanted(s, AXISCM_POTENTIAL_METHOD))
        return;
    s->problem = pose("%s", s->device.text);
    s->problem.tolerance = options->tolerance > 0 ? options->tolerance : s->device.tolerance;

    const run reference = find_reference(s, arena);
    const bool usable = is_usable(&reference, s->problem.tolerance);
    s->devices++;
    s->unjudged += !usable;
    if (!usable || options->verbose) {
        print_run(s, "reference", &reference, usable ? "ok" : "UNJUDGED");
        end_line(&reference);
    }
    for (axiscm_method method = 0; method < (axiscm_method)SWEEP_METHODS; method++)
        if (is_wanted(s, method))
            try_method(s, usable ? &reference.arena : arena, method, usable ? &reference : NULL);
}

/* ---- The summary */

static int by_size(const void *a, const void *b) {
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static void print_quantiles(double *ratios, int count) {
    static const int percents[] = {0, 1, 10, 50, 90, 99, 100};
    qsort(ratios, (size_t)count, sizeof *ratios, by_size);
    printf("  estimate / error, of %d runs:", count);
    for (size_t i = 0; i < sizeof percents / sizeof *percents; i++)
        printf("  %d%% %.3g", percents[i], ratios[(percents[i] * (count - 1) + 50) / 100]);
    printf("\n");
}

static void print_tally(const char *name, const tally *sum) {
    printf("%s: %d runs, %d solved, %d missed, %d refused; %.1f s in all, at most %.0f MiB\n", name,
           sum->runs, sum->solved, sum->missed, sum->refused, sum->seconds, sum->most_mebibytes);
    for (int kind = 0; kind < ERROR_KINDS; kind++)
        if (sum->worst[kind] > 0)
            printf("  worst error / tolerance, %-9s %8.3g  (device %d)\n", error_names[kind],
                   sum->worst[kind], sum->worst_device[kind]);
    if (sum->ratio_count > 0)
        print_quantiles(sum->ratios, sum->ratio_count);
}

static int count_failures(const sweep *s) {
    const tally *automatic = &s->tallies[AXISCM_AUTOMATIC];
    int failures = (s->devices == 0) + s->unjudged + automatic->runs - automatic->solved;
    for (int method = 0; method < SWEEP_METHODS; method++)
        failures += s->tallies[method].missed;
    return failures;
}

static void print_summary(const sweep *s) {
    for (int method = 0; method < SWEEP_METHODS; method++)
        if (s->tallies[method].runs > 0)
            print_tally(sweep_method_names[method], &s->tallies[method]);
    printf("%d devices, %d unjudged, %d failures\n", s->devices, s->unjudged, count_failures(s));
}

int run_device_sweep(const axiscm_arena *arena, const sweep_options *options) {
    const size_t most = (size_t)(options->last - options->first) + 1;
    double *ratios = calloc(most, SWEEP_METHODS * sizeof *ratios);
    if (!ratios) {
        printf("out of memory\n");
        return 1;
    }
    sweep s = {.options = options};
    for (size_t method = 0; method < SWEEP_METHODS; method++)
        s.tallies[method].ratios = ratios + method * most;
    for (s.number = options->first; s.number <= options->last; s.number++) {
        random_device(s.number, options->thinnest, &s.device);
        if (!options->family || strcmp(options->family, s.device.family) == 0)
            try_device(&s, arena);
    }
    if (options->summary)
        print_summary(&s);
    free(ratios);
    return count_failures(&s);
}
