#include "command.h"

#include "femm.h"

/* The text is parsed first, so that nothing is printed that the tool would refuse to read. */
static exit_status print_problem(options *chosen, span text) {
    problem_file file;
    fault why = {0};
    const bool parsed = problem_file_parse(&file, text.begin, span_length(text), &why);
    problem_file_free(&file);
    if (!parsed)
        return complain_of(chosen->path, &why);
    fwrite(text.begin, 1, span_length(text), stdout);
    return flush_output();
}

static exit_status run_converted(options *chosen, const femm_problem *converted,
                                 problem_runner *run) {
    const femm_remark *const remarks = converted->remarks.items;
    for (int i = 0; i < converted->remarks.count; i++)
        complain(chosen->path, remarks[i].line, "note: %s", remarks[i].text);
    chosen->model_notes = converted->remarks;
    complain_through(converted->origins.items, converted->origins.count);
    const exit_status status = run(chosen, femm_text(converted));
    complain_through(NULL, 0);
    chosen->model_notes = (list){0};
    return status;
}

static bool check_convert(const options *chosen, bool is_model, fault *why) {
    for (int id = 0; id < FLAG_COUNT; id++)
        if (chosen->given[id] && id != FLAG_CONVERT)
            return refuse(why, "--convert only prints the problem file, and takes no %s",
                          flags[id].name);
    return is_model || refuse(why, "--convert needs a FEMM model, a .fee or .fem file");
}

exit_status femm_run(options *chosen, span bytes, problem_runner *run) {
    const bool is_model = femm_is_model(chosen->path, bytes);
    femm_problem converted;
    fault why = {0};
    if (chosen->given[FLAG_CONVERT] && !check_convert(chosen, is_model, &why))
        return complain_of("axiscm", &why);
    if (!is_model)
        return run(chosen, bytes);
    const exit_status status =
        femm_convert(&converted, bytes, &why)
            ? run_converted(chosen, &converted, chosen->given[FLAG_CONVERT] ? print_problem : run)
            : complain_of(chosen->path, &why);
    femm_free(&converted);
    return status;
}
