#include "settings.h"

#include <math.h>

bool check_whole_number(const char *name, double value, int least, int most, fault *why) {
    return (value >= least && value <= most && value == floor(value)) ||
           refuse(why, "%s must be a whole number from %d to %d, not %.10g", name, least, most,
                  value);
}

quantity setting_quantity(setting which) {
    return which == SIZE_OF_MESH || which == CLEARANCE ? LENGTH : NUMBER;
}

bool settings_set(settings *s, setting which, double value, fault *why) {
    s->given[which] = true;
    s->value[which] = value;
    switch (which) {
    case TOLERANCE:
        return (value > 0 && value < 1) ||
               refuse(why, "the tolerance must be above 0 and below 1, not %g", value);
    case MODES:
        return check_whole_number("the last mode", value, 0, AXISCM_MAX_MODES - 1, why);
    case ORDER:
        return check_whole_number("the order", value, 1, AXISCM_MAX_ORDER, why);
    default:
        return value > 0 || refuse(why, "the %s must be above 0, not %g",
                                   which == CLEARANCE ? "clearance" : "size", value);
    }
}

const char *method_name(axiscm_method method) {
    static const char *const names[] = {"auto", "field", "potential"};
    return names[method];
}

bool settings_set_method(settings *s, span word, fault *why) {
    for (int method = AXISCM_AUTOMATIC; method <= AXISCM_POTENTIAL_METHOD; method++) {
        if (span_spells(word, method_name((axiscm_method)method))) {
            s->given[METHOD] = true;
            s->value[METHOD] = method;
            return true;
        }
    }
    return refuse(why, "unknown method \"%.*s\": choose auto, field or potential", QUOTED(word));
}
