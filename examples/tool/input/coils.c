#include "coils.h"

#include "../base/real.h"
#include "reader.h"

/* Each coil costs a right side, so a file with a great many gets only those that it asks for. */
enum { MOST_UNASKED = 16 };

static bool is_plain_coil(const file_source *source) {
    return source->curl_line && !source->curl_is_uneven && !source->coil_line;
}

/* A coil calls for the potential method, so none is added to a file that could do without it. */
static bool lists_plain_coils(const problem_file *file) {
    const axiscm_problem *const p = &file->problem;
    int plain = 0;
    bool asked = false;
    for (int i = 0; i < p->region_count; i++) {
        plain += is_plain_coil(problem_file_source(file, i));
        asked = asked || problem_file_source(file, i)->coil_line;
    }
    return p->kind == AXISCM_MAGNETIC && plain <= MOST_UNASKED &&
           (asked || problem_file_needs_potentials(file));
}

/* The current in one turn, or NaN if the region's sources do not tell it. */
static double current_of(const problem_file *file, const axiscm_coil *coil) {
    const file_source *const source = problem_file_source(file, coil->region);
    if (coil->turns == 0)
        return coil->current;
    if (source->curl_is_uneven)
        return NAN;
    return source->even_curl * problem_file_region_area(file, coil->region) / coil->turns;
}

static int find_winding(const problem_file *file, const label *circuit) {
    const winding *const all = file->windings.items;
    for (int i = 0; i < file->windings.count && circuit->line; i++)
        if (all[i].is_circuit && strcmp(all[i].name, circuit->text) == 0)
            return i;
    return -1;
}

static bool join_winding(problem_file *file, const axiscm_coil *coil) {
    const file_source *const source = problem_file_source(file, coil->region);
    const bool is_circuit = source->circuit.line != 0;
    const winding own = {is_circuit ? source->circuit.text : source->name.text, is_circuit,
                         coil->region, coil->turns, current_of(file, coil)};
    const int found = find_winding(file, &source->circuit);
    const int index = found < 0 ? file->windings.count : found;
    if (found >= 0) {
        winding *const series = (winding *)file->windings.items + found;
        series->turns = fabs(series->turns) + fabs(own.turns);
        if (!(fabs(series->current - own.current) <= 1e-9 * fabs(own.current)))
            series->current = NAN;
    }
    return (found >= 0 || list_append(&file->windings, &own, sizeof own)) &&
           list_append(&file->coil_windings, &index, sizeof index);
}

static bool add_coil(problem_file *file, int region, bool plain_too, fault *why) {
    const file_source *const source = problem_file_source(file, region);
    why->line = source->circuit.line;
    if (source->circuit.line && !source->coil_line)
        return refuse(why, "\"circuit\" needs a \"turns\" line in the same region");
    why->line = source->coil_line ? source->coil_line : source->curl_line;
    if (source->coil.current != 0 && !source->curl_line)
        return refuse(why,
                      "\"coil_current\" needs the winding's current density in the same region");
    if (!source->coil_line && !(plain_too && is_plain_coil(source)))
        return true;
    axiscm_coil coil = source->coil_line ? source->coil : (axiscm_coil){.turns = 1};
    coil.region = region;
    return reader_add(&(reader){.why = why}, &file->coils, &coil, sizeof coil) &&
           (join_winding(file, &coil) || refuse_memory(why));
}

bool coils_gather(problem_file *file, fault *why) {
    const bool plain_too = lists_plain_coils(file);
    for (int i = 0; i < file->problem.region_count; i++)
        if (!add_coil(file, i, plain_too, why))
            return false;
    file->problem.coils = file->coils.items.items;
    file->problem.coil_count = file->coils.items.count;
    return true;
}
