#include "run.h"

#include "../output/files.h"
#include "../output/print.h"
#include "../output/sketch_file.h"
#include "../output/warnings.h"
#include "../system/signals.h"

exit_status run_read(problem_file *file, options *chosen, span bytes) {
    fault why = {0};
    if (!problem_file_parse_with(file, bytes.begin, span_length(bytes), &chosen->overrides, &why))
        return complain_of(chosen->path, &why);
    if (!options_apply(chosen, file, &why))
        return complain_of("axiscm", &why);
    return files_check(file, chosen, &why) ? SOLVED : complain_of(chosen->path, &why);
}

static exit_status solve_and_report(const options *chosen, const problem_file *file) {
    solution s;
    signals_catch();
    solution_find(&s, file, chosen);
    if (s.field && chosen->given[FLAG_JSON])
        print_json(chosen->path, &s);
    else if (s.field && !chosen->file_on_stdout)
        print_table(chosen->path, &s);
    bool written = flush_output() == SOLVED;
    const exit_status status = explain(&s, chosen);
    if (s.field && s.status != AXISCM_CANCELLED)
        written = files_write(&s, chosen) && written;
    solution_free(&s);
    return written ? status : NOT_SOLVED;
}

exit_status run_once(options *chosen, span bytes) {
    problem_file file;
    exit_status status = run_read(&file, chosen, bytes);
    if (status == SOLVED)
        status = (chosen->given[FLAG_SKETCH] ? sketch_write : solve_and_report)(chosen, &file);
    problem_file_free(&file);
    return status;
}
