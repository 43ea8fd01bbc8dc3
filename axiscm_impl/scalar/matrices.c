/* The condensed matrix of one part on one cell. A form that is costly, and that several parts need,
 * is kept from the first of them if there is room. */
#include "parts.h"

/* How many of this rank's parts use each form. */
static void axm_count_uses(const axm_parts *parts, int uses[AXM_FORM_KINDS]) {
    for (int i = parts->first; i < parts->last; i++) {
        uses[AXM_CURL_FORM] += parts->list[i] < 0;
        uses[AXM_STIFFNESS_FORM] += parts->list[i] >= 0;
        uses[AXM_MASS_FORM] += parts->list[i] > 0;
    }
}

/* The parts come in rising order, so the curl's form has done its work when the others take its
 * place. */
static size_t axm_kept_size(const axm_forms *forms, int triangle, axm_form_kind form) {
    const axm_space *space = forms->space;
    const int singular = axm_singular_count(space, triangle);
    const int is_costly =
        form != AXM_STIFFNESS_FORM || singular > 0 || axm_bend_of(&space->mesh, triangle);
    return is_costly && forms->uses[form] > 1
               ? axm_packed(axm_element_of(space, triangle)->basis.count + singular, 0)
               : 0;
}

axiscm_status axm_forms_make(axm_call *call, const axm_parts *parts, axm_forms *forms) {
    axiscm_arena *arena = call->arena;
    const axm_space *space = &parts->space;
    const int workers = call->runner.workers, cells = space->mesh.triangle_count;
    const double tolerance = axm_tolerance_of(call->problem);
    memset(forms, 0, sizeof *forms);
    forms->space = space;
    forms->damping =
        axm_min(axm_max(AXM_DAMPING_BY_TOLERANCE / tolerance, AXM_DAMPING), AXM_MOST_DAMPING);
    forms->idle =
        axm_is_fixed(call->problem) ? 0 : axm_min(tolerance, AXM_IDLE_BY_TOLERANCE / tolerance);
    forms->work_size = axm_form_room(space) + 2 * axm_packed(axm_most_rows(space), 0);
    forms->work = AXM_SCRATCH_RAW(arena, double, axm_times((size_t)workers, forms->work_size));
    forms->quadratures = axm_quadratures_make(arena, space, workers, 0);
    forms->is_kept = AXM_SCRATCH(arena, unsigned char, axm_at(cells, AXM_FORM_KINDS));
    size_t *first = forms->first_kept = AXM_SCRATCH(arena, size_t, cells + 1);
    axm_count_uses(parts, forms->uses);
    if (forms->uses[AXM_STIFFNESS_FORM] > 0)
        AXM_TRY(axm_laplace_make(arena, space, 0, &forms->laplace));
    for (int t = 0; first && t < cells; t++) {
        const size_t gradient =
            axm_kept_size(forms, t, AXM_STIFFNESS_FORM) + axm_kept_size(forms, t, AXM_MASS_FORM);
        first[t + 1] =
            axm_plus(first[t], gradient > 0 ? gradient : axm_kept_size(forms, t, AXM_CURL_FORM));
    }
    if (first && axm_can_spare(arena, first[cells], sizeof(double)))
        forms->kept = AXM_SCRATCH_RAW(arena, double, first[cells]);
    return arena->internal.status;
}

/* That of the quadrature's cell: where it is kept, or else in the worker's room. */
static const double *axm_form_of(const axm_forms *forms, axm_quadrature *quadrature,
                                 axm_form_kind form) {
    const int triangle = quadrature->cell.triangle, is_second = form == AXM_MASS_FORM;
    unsigned char *is_kept = &forms->is_kept[triangle * AXM_FORM_KINDS + (int)form];
    double *work = forms->work + (size_t)quadrature->worker * forms->work_size;
    double *packed = work + axm_form_room(forms->space) +
                     (size_t)is_second * axm_packed(axm_most_rows(forms->space), 0);
    const int keeps = forms->kept && axm_kept_size(forms, triangle, form) > 0;
    if (keeps)
        packed = forms->kept + forms->first_kept[triangle] +
                 (size_t)is_second * axm_kept_size(forms, triangle, AXM_STIFFNESS_FORM);
    if (!*is_kept)
        axm_cell_form(&forms->laplace, quadrature, form, work, packed);
    *is_kept = (unsigned char)keeps;
    return packed;
}

/* A corner's higher terms are so near the polynomials, and each other, that their coefficients
 * magnify rounding. At a tight tolerance they are damped more, and the layers go deeper instead.
 * Polynomials follow a term down to about size / order^2, so deep layers leave it idle. */
static void axm_damp_terms(const axm_forms *forms, const axm_cell *cell, double *square) {
    const axm_basis *basis = &cell->element->basis;
    const int size = basis->count + cell->singular_count;
    for (int c = 0, i = basis->outer; c < cell->cutoff_count; c++) {
        const axm_corner *corner = &cell->corners[cell->cutoffs[c].corner];
        const double unresolved = axm_longest_edge(&forms->space->mesh, cell->triangle) /
                                  (corner->size * basis->order * basis->order);
        for (int j = 0; j < corner->count; j++, i++) {
            const double exponent = corner->terms[j].exponent;
            const int is_leading =
                exponent <= axm_max(corner->terms[0].exponent, AXM_LEADING_EXPONENT);
            const int is_idle = pow(unresolved, exponent - 1) < forms->idle;
            square[i * size + i] *= 1 + (is_leading ? AXM_DAMPING
                                         : is_idle  ? AXM_IDLE_DAMPING
                                                    : forms->damping);
        }
    }
}

void axm_condense_part(const axm_forms *forms, int worker, int triangle, int part,
                       double *condensed) {
    const axm_basis *basis = &axm_element_of(forms->space, triangle)->basis;
    axm_quadrature *quadrature = &forms->quadratures[worker];
    axm_cell_of(forms->space, triangle, &quadrature->cell);
    const int count = quadrature->cell.singular_count, size = basis->count + count;
    const double *first =
        axm_form_of(forms, quadrature, part < 0 ? AXM_CURL_FORM : AXM_STIFFNESS_FORM);
    const double *second = part > 0 ? axm_form_of(forms, quadrature, AXM_MASS_FORM) : first;
    double *square = forms->work + (size_t)worker * forms->work_size;
    axm_unpack_sum(size, axm_part_factor(part, quadrature->cell.filling->constant), first,
                   (double)part * axm_imax(part, 0), second, square);
    axm_damp_terms(forms, &quadrature->cell, square);
    axm_condense(size, basis->outer + count, square, condensed);
}
