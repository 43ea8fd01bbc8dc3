#include "files.h"

#include "../input/paths.h"
#include "../system/signals.h"
#include "figure.h"

#include <math.h>
#include <string.h>

/* Of the domain, as far as it is known before the solve; without bounds if it is not. */
static extent extent_of_problem(const axiscm_problem *problem) {
    extent box = {{0, -INFINITY}, {INFINITY, INFINITY}};
    if (problem->space == AXISCM_ENCLOSED)
        polygon_extent(problem->outline, &box);
    else if (problem->space != AXISCM_OPEN)
        box.low[1] = problem->plane;
    return box;
}

/* In open space, what is drawn and half as much again. */
static extent extent_of_field(const axiscm_report *report) {
    extent box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int i = 0; i < report->side_count; i++)
        extent_take(&box, (axiscm_curve){report->sides[i].segment, report->sides[i].turn});
    if (report->space == AXISCM_ENCLOSED)
        return box;
    const double reach = 1.5 * report->radius,
                 floor = report->space == AXISCM_OPEN ? -INFINITY : box.low[1];
    return (extent){{0, fmax(report->centre - reach, floor)}, {reach, report->centre + reach}};
}

bool files_check(const problem_file *file, const options *chosen, fault *why) {
    const axiscm_problem *const problem = &file->problem;
    const plot_panel *const panel = &chosen->panel;
    bool has_potential = problem->kind == AXISCM_ELECTRIC && !problem->source.curl_points;
    for (int i = 0; i < problem->region_count; i++)
        has_potential = has_potential && !problem->regions[i].source.curl_points;
    why->line = 0;
    if (!has_potential &&
        (panel->quantity == PLOT_POTENTIAL || panel->lines == PLOT_EQUIPOTENTIALS))
        return refuse(why, "cannot plot a potential: only an electric field without curl has one");

    const extent box = extent_of_problem(problem);
    if (panel->across && (panel->z < box.low[1] || panel->z > box.high[1]))
        return refuse(why, "--at-z %g misses the body, which spans z from %g to %g", panel->z,
                      box.low[1], box.high[1]);
    return true;
}

const char *files_title(char title[TITLE_SIZE], const problem_file *file, const options *chosen) {
    const char *const slash = strrchr(chosen->path, '/');
    char changes[TITLE_SIZE / 2];
    describe_overrides(changes, sizeof changes, &file->names);
    snprintf(title, TITLE_SIZE, "%.255s%s%s", slash ? slash + 1 : chosen->path,
             *changes ? ", " : "", changes);
    return title;
}

bool files_report(const char *path, const char *reason) {
    if (reason)
        complain(path, 0, "not written: %s", reason);
    return !reason;
}

static bool write_picture(const solution *s, const options *chosen) {
    plot_panel panel = chosen->panel;
    panel.field = s->field;
    char title[TITLE_SIZE];
    panel.problem = &s->file->problem;
    panel.title = files_title(title, s->file, chosen);
    const shown_unit shown = unit_for(s->units, quantities_of(s->report->kind)->field, 0);
    if (s->units.length) { /* the kit chooses the prefixes */
        panel.unit = panel.quantity == PLOT_POTENTIAL ? "V" : shown.symbol;
        panel.length_unit = s->units.length;
        panel.field_factor = shown.factor;
        panel.volts = solution_in_si(s, POTENTIAL, 1);
    }
    if (!chosen->given[FLAG_DRAW] && !panel.mesh)
        panel.lines = s->report->has_potential ? PLOT_EQUIPOTENTIALS : PLOT_FIELD_LINES;
    return files_report(chosen->given[FLAG_PLOT], plot_field(chosen->given[FLAG_PLOT], &panel));
}

static axiscm_status write_vtk(axiscm_arena *arena, const solution *s, const options *chosen,
                               const axiscm_sink *sink) {
    const char *const dot = strrchr(chosen->given[FLAG_VTK], '.');
    char title[TITLE_SIZE];
    const axiscm_vtk vtk = {.title = files_title(title, s->file, chosen),
                            .units = s->units,
                            .xml = dot && (!strcmp(dot, ".vtu") || !strcmp(dot, ".VTU"))};
    return axiscm_write_vtk(arena, s->field, &vtk, sink);
}

static axiscm_status write_csv(axiscm_arena *arena, const solution *s, const options *chosen,
                               const axiscm_sink *sink) {
    axiscm_csv csv = chosen->csv;
    csv.units = s->units;
    if (!csv.counts[0]) { /* the half plane theta = 0, which is the same in both frames */
        const extent box = extent_of_field(s->report);
        csv.origin[0] = box.low[0];
        csv.origin[2] = box.low[1];
        csv.spans[0][0] = box.high[0] - box.low[0];
        csv.spans[1][2] = box.high[1] - box.low[1];
        csv.counts[0] = csv.counts[1] = 101;
    }
    return axiscm_write_csv(arena, s->field, &csv, sink);
}

static int write_unless_interrupted(size_t count, const void *bytes, void *file) {
    return signals_interrupted() || plot_file_write(count, bytes, file);
}

static bool write_file(const char *path, const solution *s, const options *chosen,
                       axiscm_status (*writer)(axiscm_arena *, const solution *, const options *,
                                               const axiscm_sink *)) {
    plot_file file;
    const char *reason = plot_file_open(&file, path);
    if (reason)
        return files_report(path, reason);
    axiscm_arena arena = s->arena;
    const axiscm_sink sink = {write_unless_interrupted, &file};
    const axiscm_status status = writer(&arena, s, chosen, &sink);
    reason = plot_file_close(&file, status == AXISCM_OK);
    if (!reason && status != AXISCM_OK)
        reason = signals_interrupted() ? "interrupted" : arena.message;
    return files_report(path, reason);
}

bool files_write(const solution *s, const options *chosen) {
    const bool picture = !chosen->given[FLAG_PLOT] || write_picture(s, chosen);
    const bool vtk =
        !chosen->given[FLAG_VTK] || write_file(chosen->given[FLAG_VTK], s, chosen, write_vtk);
    const bool csv =
        !chosen->given[FLAG_CSV] || write_file(chosen->given[FLAG_CSV], s, chosen, write_csv);
    return picture && vtk && csv;
}
