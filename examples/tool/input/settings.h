/* The settings that both a problem file and the command line can give. */
#ifndef TOOL_SETTINGS_H
#define TOOL_SETTINGS_H

#include "../base/fault.h"
#include "../base/span.h"

#include "axiscm.h"

typedef enum setting { TOLERANCE, MODES, ORDER, SIZE_OF_MESH, METHOD, SETTING_COUNT } setting;

typedef struct settings {
    bool given[SETTING_COUNT];
    double value[SETTING_COUNT];
} settings;

/* Refuses a value out of range. */
bool settings_set(settings *s, setting which, double value, fault *why);

/* "auto", "field" or "potential". */
const char *method_name(axiscm_method method);
bool settings_set_method(settings *s, span word, fault *why);

bool check_whole_number(const char *name, double value, int least, int most, fault *why);

#endif
