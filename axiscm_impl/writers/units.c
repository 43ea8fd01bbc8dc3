#include "units.h"

/* Letters alone need no escaping in any format. */
axiscm_status axm_check_units(axiscm_arena *arena, const axiscm_units *units) {
    if (!units->length)
        return AXISCM_OK;
    const char *name = units->length;
    int letters = 0;
    while ((name[letters] | 0x20) >= 'a' && (name[letters] | 0x20) <= 'z')
        letters++;
    if (name[letters] || letters < 1 || letters > 15)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT,
                        "the unit of length must be 1 to 15 letters of ASCII, such as mm");
    if (!axm_finite(units->metres) || units->metres <= 0)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT,
                        "the unit of length must be a positive number of metres, not %g",
                        units->metres);
    return AXISCM_OK;
}

const char *axm_field_unit(const axiscm_field *field) {
    return axiscm_field_report(field)->kind == AXISCM_ELECTRIC ? "V/m" : "T";
}

axiscm_status axm_eval_volts(const axiscm_field *field, const axiscm_units *units,
                             const double x[3], double *potential) {
    const axiscm_status status = axiscm_eval_potential(field, x, potential);
    if (units->length)
        *potential *= units->metres;
    return status;
}
