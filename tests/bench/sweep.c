/* Whether the tolerance is met on random devices. `build/bench/sweep --help` lists
 * the options. The exit status is 1 if the sweep has a failure, and 2 for a wrong command line. */
#include "tests/support/device_sweep.h"
#include "tests/support/random_devices.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "usage: sweep [OPTION]...\n"
    "  --devices N[-M]      these device numbers (0-959); from 576 they have arcs, sheets,\n"
    "                       open space and materials, and one run each\n"
    "  --family NAME        only those of one family\n"
    "  --tolerance T        for every device, in place of its own from 1e-2 to 1e-5\n"
    "  --thinnest S         the least slender dimension over the body's size (1e-4; down to 1e-6)\n"
    "  --runs LIST          which to make, of automatic,potential,field (all)\n"
    "  --reference METHOD   potential or field (potential)\n"
    "  --finer F            the tolerance over the reference's (100)\n"
    "  --field-unknowns N   where the field method gives up (100000)\n"
    "  --seconds S          when any solve is cancelled (120)\n"
    "  --memory MIB         the arena (4000)\n"
    "  --verbose            a line for every run, and not only for those that go wrong\n"
    "  --print N            write the problem file of device N, and solve nothing\n"
    "families:";

typedef struct command {
    sweep_options options;
    double mebibytes;
    bool prints;
} command;

static void print_usage(FILE *to) {
    fputs(usage, to);
    for (int i = 0; device_family(i); i++)
        fprintf(to, " %s", device_family(i));
    fputs("\n", to);
}

static bool read_number(const char *text, double low, double high, double *value) {
    char *end;
    *value = strtod(text, &end);
    return end != text && *end == 0 && *value >= low && *value <= high;
}

static bool read_range(const char *text, sweep_options *options) {
    char *end;
    const long first = strtol(text, &end, 10);
    double last = (double)first;
    if (end == text || first < 0 || (*end && *end != '-') ||
        !read_number(*end ? end + 1 : text, last, 1e9, &last))
        return false;
    options->first = (int)first;
    options->last = (int)last;
    return true;
}

static bool read_family(const char *name, sweep_options *options) {
    options->family = name;
    for (int i = 0; device_family(i); i++)
        if (strcmp(name, device_family(i)) == 0)
            return true;
    return false;
}

static bool read_method(const char *name, axiscm_method *method) {
    for (int i = 0; i < SWEEP_METHODS; i++) {
        *method = (axiscm_method)i;
        if (strcmp(name, sweep_method_names[i]) == 0)
            return true;
    }
    return false;
}

static bool read_runs(char *list, sweep_options *options) {
    axiscm_method method;
    memset(options->runs, 0, sizeof options->runs);
    for (const char *name = strtok(list, ","); name; name = strtok(NULL, ",")) {
        if (!read_method(name, &method))
            return false;
        options->runs[method] = true;
    }
    return true;
}

static bool read_option(const char *name, char *value, command *c) {
    sweep_options *options = &c->options;
    double count;
    c->prints = c->prints || strcmp(name, "--print") == 0;
    if (strcmp(name, "--devices") == 0 || strcmp(name, "--print") == 0)
        return read_range(value, options);
    if (strcmp(name, "--family") == 0)
        return read_family(value, options);
    if (strcmp(name, "--tolerance") == 0)
        return read_number(value, 1e-12, 0.5, &options->tolerance);
    if (strcmp(name, "--thinnest") == 0)
        return read_number(value, 1e-6, 0.3, &options->thinnest);
    if (strcmp(name, "--runs") == 0)
        return read_runs(value, options);
    if (strcmp(name, "--reference") == 0)
        return read_method(value, &options->reference);
    if (strcmp(name, "--finer") == 0)
        return read_number(value, 10, 1e9, &options->finer);
    if (strcmp(name, "--seconds") == 0)
        return read_number(value, 0, 1e9, &options->seconds);
    if (strcmp(name, "--memory") == 0)
        return read_number(value, 1, (double)((size_t)-1 >> 21), &c->mebibytes);
    if (strcmp(name, "--field-unknowns") != 0 ||
        !read_number(value, 1, AXISCM_MAX_UNKNOWNS, &count))
        return false;
    options->field_unknowns = (int)count;
    return true;
}

static int print_device(const sweep_options *options) {
    device made;
    random_device(options->first, options->thinnest, &made);
    printf("%stolerance %g\n", made.text,
           options->tolerance > 0 ? options->tolerance : made.tolerance);
    return 0;
}

static int sweep_devices(const command *c) {
    const size_t size = (size_t)c->mebibytes << 20;
    void *memory = malloc(size);
    if (!memory) {
        fputs("sweep: out of memory; try a smaller --memory\n", stderr);
        return 2;
    }
    const axiscm_arena arena = axiscm_arena_make(memory, size);
    const int failures = run_device_sweep(&arena, &c->options);
    free(memory);
    return failures > 0;
}

int main(int argc, char **argv) {
    command c = {default_sweep(), 4000, false};
    for (int i = 1; i < argc; i++) {
        const char *name = argv[i];
        if (strcmp(name, "--help") == 0) {
            print_usage(stdout);
            return 0;
        }
        if (strcmp(name, "--verbose") == 0) {
            c.options.verbose = true;
        } else if (++i == argc || !read_option(name, argv[i], &c)) {
            fprintf(stderr, "sweep: %s is unknown, or its value is wrong or missing\n", name);
            print_usage(stderr);
            return 2;
        }
    }
    return c.prints ? print_device(&c.options) : sweep_devices(&c);
}
