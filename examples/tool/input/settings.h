/* The settings of a problem file. The command line can override all but the last. */
#ifndef TOOL_SETTINGS_H
#define TOOL_SETTINGS_H

#include "../base/fault.h"
#include "../base/span.h"
#include "../units/quantity.h"

#include "axiscm.h"

typedef enum setting {
    TOLERANCE,
    MODES,
    ORDER,
    SIZE_OF_MESH,
    METHOD,
    CLEARANCE,
    SETTING_COUNT
} setting;

typedef struct settings {
    bool given[SETTING_COUNT];
    double value[SETTING_COUNT];
} settings;

quantity setting_quantity(setting which);

/* Refuses a value out of range. */
bool settings_set(settings *s, setting which, double value, fault *why);

/* "auto", "field" or "potential". */
const char *method_name(axiscm_method method);
bool settings_set_method(settings *s, span word, fault *why);

bool check_whole_number(const char *name, double value, int least, int most, fault *why);

#endif
