#include "parameters.h"

#include "../base/real.h"
#include "values.h"

span parameter_split(span text, span *value) {
    const span name = leading_name(text);
    *value = trim_separators((span){name.end, text.end});
    const bool has_sign = !span_is_empty(*value) && (*value->begin == '=' || *value->begin == ':');
    if (!has_sign && value->begin == name.end && !span_is_empty(*value))
        return (span){text.begin, text.begin};
    *value = trim_separators((span){value->begin + has_sign, value->end});
    return name;
}

/* A bare number stands for what the file's value is: a length, say, or a potential in volts. */
static bool take_kind(const scope *names, dimension kind, constant *given, fault *why) {
    dimension both;
    if (dimension_is_bare(given->dimension) && !dimension_is_bare(kind))
        *given = (constant){given->value / bare_unit(kind, names->units, NULL), kind};
    if (dimension_is_bare(kind) || dimension_agree(kind, given->dimension, &both))
        return true;
    char wanted[UNIT_SIZE], found[UNIT_SIZE];
    bare_unit(kind, names->units, wanted);
    bare_unit(given->dimension, names->units, found);
    return refuse(why, "a value in %s cannot stand for one in %s", found, wanted);
}

static bool read_override(const scope *names, const override *o, constant *value, fault *why) {
    constant from, to;
    if (!expression_any_constant(names, o->from, &from, why) ||
        !expression_any_constant(names, o->to, &to, why))
        return false;
    const bool bare_from = dimension_is_bare(from.dimension);
    if (bare_from != dimension_is_bare(to.dimension) && (bare_from ? from : to).value != 0)
        return refuse(why, "give both ends a unit, or neither");
    const dimension own = bare_from ? to.dimension : from.dimension;
    const dimension kind = dimension_is_bare(value->dimension) ? own : value->dimension;
    if (!take_kind(names, kind, &from, why) || !take_kind(names, kind, &to, why))
        return false;
    /* Rounding to 15 digits gives the values that one would type, and 0 where they pass it. */
    const int steps = o->count - 1;
    *value = o->step == 0 ? from : to;
    if (o->step > 0 && o->step < steps) {
        const double first = from.value * (steps - o->step), second = to.value * o->step;
        value->value = tidy(first) == -tidy(second) ? 0 : tidy((first + second) / steps);
    }
    return is_finite(value->value) || refuse(why, "the values are too large");
}

bool parameter_define(const scope *names, span name, span value, const list *overrides,
                      fault *why) {
    parameter *const p = scope_find(names, name);
    if (!expression_any_constant(names, value, &p->constant, why))
        return false;
    for (int i = overrides->count - 1; i >= 0 && !p->overridden; i--) {
        const override *const o = (const override *)overrides->items + i;
        fault inner = {0};
        p->overridden = span_equal(o->name, name);
        if (p->overridden && !read_override(names, o, &p->constant, &inner))
            return refuse(why, "%s %s: %s", o->flag, p->name, inner.cause);
    }
    p->defined = true;
    return true;
}

bool parameters_check_overrides(const scope *names, const list *overrides, fault *why) {
    for (int i = 0; i < overrides->count; i++) {
        const override *const o = (const override *)overrides->items + i;
        if (scope_find(names, o->name))
            continue;
        char known[200] = "";
        for (int j = 0; j < names->parameters.count; j++)
            snprintf(known + strlen(known), sizeof known - strlen(known), "%s%s",
                     j ? ", " : "; its names are ",
                     ((const parameter *)names->parameters.items)[j].name);
        why->line = 0;
        return refuse(why, "%s: the file has no line \"let %.*s = ...\"%s", o->flag,
                      QUOTED(o->name), known);
    }
    return true;
}
