/* The units that a writer names. */
#ifndef AXM_UNITS_H
#define AXM_UNITS_H

#include "../api/writers.h"
#include "../base/base.h"

AXM_SHARED axiscm_status axm_check_units(axiscm_arena *arena, const axiscm_units *units);

/* "V/m" or "T". */
AXM_SHARED const char *axm_field_unit(const axiscm_field *field);

/* axiscm_eval_potential, in volts if there are units. */
AXM_SHARED axiscm_status axm_eval_volts(const axiscm_field *field, const axiscm_units *units,
                                        const double x[3], double *potential);

#endif
