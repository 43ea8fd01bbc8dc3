/* The coefficients of a tip's singular functions, made right at the tip itself.
 *
 * A point weighs nothing in the energy. Unless its exponent is below 1/2, a tip's function S is in
 * H^1, and a graded mesh follows it everywhere but in the last triangles, whose energy is of the
 * order of their size. Least squares then sets the coefficient by the errors far away, and the
 * field in those triangles, with the tip's intensity, can be anything.
 *
 * The part of S that the rest of the space cannot follow is the response to a unit load on S.
 * Adding it changes the field at the tip, and elsewhere by no more than the elements' error. So
 * each tip's responses are added in the amounts that minimise the residual with those triangles
 * weighted as an edge's would be: by the inverse of their distance from the axis. */
#include "vector.h"

axiscm_status axm_tips_make(axiscm_arena *arena, const axm_space *space, axm_tips *tips) {
    const axm_corner *corners = space->complement.corners;
    tips->space = space;
    tips->count = 0;
    for (int v = 0; v < space->domain->geometry.vertex_count; v++)
        tips->count += corners[v].is_tip ? corners[v].count : 0;
    tips->responses = AXM_KEEP(arena, double, axm_tips_size(tips));
    return arena->internal.status;
}

/* Up to an exponent a little above 1/2, least squares does better. Such a function also outgrows
 * the others of its mode, so that they do not matter at the tip. */
static int axm_needs_refit(const axm_corner *tip, int k) {
    for (int j = 0; j < tip->count; j++)
        if (tip->mode[j] == k && tip->exponent[j] < AXM_REFIT_EXPONENT)
            return 0;
    return 1;
}

axiscm_status axm_find_tip_responses(axm_workspace *workspace, axm_nullspace *nullspace, int k,
                                     axm_tips *tips) {
    const axm_space *space = tips->space;
    const int stride = 3 * tips->count;
    double *response = tips->responses;
    for (int v = 0; v < space->domain->geometry.vertex_count; v++) {
        const axm_corner *tip = &space->complement.corners[v];
        for (int j = 0; tip->is_tip && j < tip->count; j++, response += 3) {
            if (tip->mode[j] != k || !axm_needs_refit(tip, k))
                continue;
            response[axm_at(space->singular_row + tip->first + j, stride)] = 1;
            AXM_TRY(k == 0 ? axm_solve_constrained(workspace, nullspace, response, stride)
                           : axm_solve_mode(workspace, k, 1, response, stride));
        }
    }
    return AXISCM_OK;
}

/* The normal equations of one tip. The right sides are the channels of modes 0 and 1. */
typedef struct axm_tip_fit {
    const axm_corner *tip;
    int first; /* its first response */
    double matrix[AXM_MAX_EXPONENTS * AXM_MAX_EXPONENTS];
    double sides[AXM_MAX_EXPONENTS][3];
    double size; /* of its triangles */
} axm_tip_fit;

/* `field` holds the residual of the field, and `responses` minus the images of the responses. */
static void axm_add_to_fit(const axm_quadrature *field, const axm_quadrature *responses,
                           axm_tip_fit *fit) {
    const int count = fit->tip->count, *mode = fit->tip->mode;
    for (int row = 0; row < 4 * field->space->element.points; row++) {
        const double weight = field->weight[row / 4] * field->rz[axm_at(row / 4, 2)];
        const double *residual = field->data + axm_at(row, field->channels);
        const double *image = responses->data + axm_at(row, responses->channels) + fit->first;
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < count; j++)
                fit->matrix[i * count + j] += mode[i] == mode[j] ? weight * image[i] * image[j] : 0;
            for (int c = 0; c < axm_imin(field->channels, 3); c++)
                fit->sides[i][c] += mode[i] == axm_mode_of(c) ? weight * image[i] * residual[c] : 0;
        }
    }
}

static void axm_fit_triangle(const axm_tips *tips, const axm_data *data, int triangle,
                             const double *vector, axm_quadrature *field, axm_quadrature *responses,
                             axm_tip_fit *fit) {
    const axm_space *space = field->space;
    axm_cell_of(space, triangle, &field->cell);
    responses->cell = field->cell;
    axm_gather_rows(space, triangle, 3 * field->channels, vector, field->local);
    axm_gather_rows(space, triangle, 3 * responses->channels, tips->responses, responses->local);
    for (int j = 0; j < fit->tip->count; j++)
        responses->mode[fit->first + j] = fit->tip->mode[j];
    for (int rule = 0; rule < field->cell.rule_count; rule++) {
        axm_quadrature_place(field, rule);
        axm_data_fill(data, field);
        axm_quadrature_apply(field);
        axm_quadrature_place(responses, rule);
        axm_zero(responses->data, axm_at(4 * space->element.points, responses->channels));
        axm_quadrature_apply(responses);
        axm_add_to_fit(field, responses, fit);
    }
    fit->size = axm_max(fit->size, axm_longest_edge(&space->mesh, triangle));
}

/* The field has the least unweighted residual, so adding responses raises that by just their
 * energy. As each answers a unit load on its S, those energies are their coefficients of S. A
 * function of a mode that was not solved has no response, and gets no amount. */
static void axm_apply_fit(const axm_tips *tips, int channels, axm_tip_fit *fit, double *vector) {
    const axm_space *space = tips->space;
    const int count = fit->tip->count, stride = 3 * tips->count;
    const double *responses = tips->responses + axm_at(fit->first, 3);
    const double elsewhere = fit->size / fit->tip->reach;
    for (int i = 0; i < count; i++) {
        const double *row = responses + axm_at(space->singular_row + fit->tip->first + i, stride);
        for (int j = 0; j < count; j++)
            fit->matrix[i * count + j] += elsewhere * row[axm_at(j, 3)];
        double *diagonal = &fit->matrix[i * count + i];
        *diagonal = *diagonal > 0 ? *diagonal * (1 + AXM_REFIT_DAMPING) : 1;
    }
    axm_sweep(count, count, fit->matrix);
    for (int c = 0; c < axm_imin(channels, 3); c++) {
        double amounts[AXM_MAX_EXPONENTS];
        axm_gemm(AXM_SET, count, 1, count, axm_rows_of(fit->matrix, count), fit->sides[0] + c, 3,
                 amounts, 1);
        for (int row = 0; row < space->row_count; row++)
            for (int i = 0; i < 3 * count; i++)
                vector[axm_at(row, 3 * channels) + (size_t)(3 * c + i % 3)] +=
                    amounts[i / 3] * responses[axm_at(row, stride) + (size_t)i];
    }
}

axiscm_status axm_correct_tips(axm_call *call, const axm_tips *tips, const axm_data *data,
                               double *vector) {
    const axm_mark mark = axm_here(call->arena);
    const int channels = data->store->channels;
    const axm_space *space = tips->space;
    if (tips->count == 0)
        return AXISCM_OK;
    axm_quadrature *field = axm_quadratures_make(call->arena, space, 1, channels);
    axm_quadrature *responses = axm_quadratures_make(call->arena, space, 1, tips->count);
    if (!field || !responses)
        return AXISCM_NO_MEMORY;
    for (int v = 0, first = 0; v < space->domain->geometry.vertex_count; v++) {
        axm_tip_fit fit = {&space->complement.corners[v], first, {0}, {{0}}, 0};
        if (!fit.tip->is_tip || fit.tip->count == 0)
            continue;
        for (int t = 0; t < space->mesh.triangle_count; t++)
            if (space->rows[space->first_row[t]] == v)
                axm_fit_triangle(tips, data, t, vector, field, responses, &fit);
        axm_apply_fit(tips, channels, &fit, vector);
        first += fit.tip->count;
        AXM_ASSERT(first <= tips->count);
    }
    axm_release(call->arena, mark);
    return AXISCM_OK;
}
