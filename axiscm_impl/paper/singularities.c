/* The singular functions as the caller sees them, in the paper's normalisation. */
#include "paper.h"

axiscm_singularity axm_singularity_of(const axm_domain *domain, int vertex, int j) {
    const axm_corner *corner = &domain->complement.corners[vertex];
    axiscm_singularity singularity;
    memset(&singularity, 0, sizeof singularity);
    singularity.r = corner->rz[0];
    singularity.z = corner->rz[1] + domain->geometry.z_origin;
    singularity.direction = atan2(corner->along[1], corner->along[0]);
    singularity.angle = corner->angle;
    singularity.exponent = corner->exponent[j];
    singularity.mode = corner->is_tip ? corner->mode[j] : AXISCM_EVERY_MODE;
    singularity.is_cosine = !corner->is_tip && !corner->is_sine;
    /* The gradient goes like rho^(exponent - 2), against rho d rho or, at a tip, rho^2 d rho. */
    singularity.is_regular = singularity.exponent >= (corner->is_tip ? 0.5 : 1);
    return singularity;
}

/* Near the axis, rho^nu dP_nu / d phi is -nu (nu + 1) / 2 times r rho^(nu - 1). */
double axm_principal_scale(const axiscm_singularity *singularity) {
    const double nu = singularity->exponent;
    return singularity->mode == 1 ? nu * (nu + 1) / 2 : -nu;
}

static axiscm_status axm_list_singularities(axiscm_arena *arena, const axiscm_problem *problem,
                                            const axiscm_singularity **list, int *count) {
    axm_call call;
    axm_domain domain;
    AXM_TRY(axm_call_open(arena, problem, &call));
    axm_swap(arena);
    AXM_TRY(axm_domain_make(arena, problem, &domain));
    axm_swap(arena);
    axiscm_singularity *found = AXM_KEEP(arena, axiscm_singularity, domain.complement.count);
    if (!found)
        return AXISCM_NO_MEMORY;
    for (int v = 0; v < domain.geometry.vertex_count; v++)
        for (int j = 0; j < domain.complement.corners[v].count; j++)
            found[domain.complement.corners[v].first + j] = axm_singularity_of(&domain, v, j);
    *list = found;
    *count = domain.complement.count;
    return AXISCM_OK;
}

axiscm_status axiscm_find_singularities(axiscm_arena *arena, const axiscm_problem *problem,
                                        const axiscm_singularity **list, int *count) {
    if (list)
        *list = NULL;
    if (count)
        *count = 0;
    if (!arena)
        return AXISCM_BAD_INPUT;
    const axm_mark mark = axm_begin(arena);
    if (!list || !count)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the place for the list or its count is NULL");
    return axm_end(arena, mark, axm_list_singularities(arena, problem, list, count));
}

static int axm_is_singularity(const axiscm_singularity *s) {
    if (!(s->exponent > 0 && s->exponent <= 2 && axm_finite(s->r + s->z + s->direction + s->angle)))
        return 0;
    return s->r == 0 ? s->mode == 0 || s->mode == 1 : s->r > 0 && s->mode == AXISCM_EVERY_MODE;
}

/* S without its factor r / a, as (u_r, v, u_z), at the offset d from the corner. */
static void axm_principal_gradient(const axiscm_singularity *s, const double d[2], double g[3]) {
    axm_corner corner;
    axm_cutoff branch;
    double fields[AXM_MAX_EXPONENTS][3];
    memset(&corner, 0, sizeof corner);
    memset(&branch, 0, sizeof branch);
    corner.is_tip = s->r == 0;
    corner.is_sine = !s->is_cosine;
    corner.along[0] = cos(s->direction);
    corner.along[1] = corner.is_tip ? copysign(1, sin(s->direction)) : sin(s->direction);
    corner.count = 1;
    corner.exponent[0] = s->exponent;
    corner.mode[0] = s->mode;
    branch.angle = s->angle / 2;
    branch.toward[0] = cos(s->direction + branch.angle);
    branch.toward[1] = sin(s->direction + branch.angle);
    axm_corner_fields(&corner, &branch, d, fields, NULL);
    for (int i = 0; i < 3; i++)
        g[i] = axm_principal_scale(s) * fields[0][i];
}

/* A tip's S is a harmonic gradient. An edge's g is one in the plane, so only r / a acts. */
axiscm_status axiscm_eval_principal(const axiscm_singularity *singularity, int k, double r,
                                    double z, axiscm_mode_value *value) {
    memset(value, 0, sizeof *value);
    if (!singularity || !axm_is_singularity(singularity) || !axm_is_in_mode(singularity, k))
        return AXISCM_BAD_INPUT;
    const double a = singularity->r, d[2] = {r - a, z - singularity->z};
    const int is_behind_tip = a == 0 && r == 0 && d[1] * sin(singularity->direction) < 0;
    if (!(r >= 0 && axm_finite(r + z)) || is_behind_tip)
        return AXISCM_OUTSIDE;
    if (d[0] * d[0] + d[1] * d[1] < DBL_MIN && singularity->exponent <= 1)
        return AXISCM_SINGULAR;
    double g[3];
    axm_principal_gradient(singularity, d, g);
    if (a > 0) {
        value->div[0] = 2 * g[0] / a;
        value->curl[1] = k * g[2] / a;
        value->curl[2] = -g[2] / a;
        value->curl[5] = -(k * g[0]) / a;
        g[0] *= r / a;
        g[2] *= r / a;
    }
    axm_complex_vector(k, g, NULL, value->u);
    return AXISCM_OK;
}

int axiscm_cone_exponents(double aperture, int m, int is_neumann, double nu[2]) {
    axm_zero(nu, 2);
    if (!(aperture > 0 && aperture < AXM_PI) || m < 0 || m > 1)
        return -1;
    return axm_cone_exponents(aperture, m, !is_neumann, 2, nu);
}
