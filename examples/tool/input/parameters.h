/* The values of "let" lines, and those that the command line puts in their place. */
#ifndef TOOL_PARAMETERS_H
#define TOOL_PARAMETERS_H

#include "../formula/scope.h"

/* --set has one value. --sweep has `count` of them, of which `step` is the present one, from 0. */
typedef struct override {
    const char *flag;
    char *text; /* that the spans point into */
    span name, from, to;
    int count, step;
} override;

/* Parts "NAME = FORMULA". The name is empty if the text does not start with one. */
span parameter_split(span text, span *value);

/* Gives a declared name its value: that of the last override for it, or else of the formula. */
bool parameter_define(const scope *names, span name, span value, const list *overrides, fault *why);

/* Refuses an override of a name that the file does not declare. */
bool parameters_check_overrides(const scope *names, const list *overrides, fault *why);

#endif
