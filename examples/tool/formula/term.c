#include "term.h"

#include "../base/real.h"

term term_scale(const formula *f, term a, double factor) {
    if (a.node && factor != 1)
        a.node = program_arithmetic(f->program, OP_MULTIPLY, a.node,
                                    program_constant(f->program, factor));
    return a;
}

static term multiply(const formula *f, operation op, term a, term b) {
    const dimension d =
        dimension_product(a.dimension, dimension_power(b.dimension, op == OP_DIVIDE ? -1 : 1));
    const term product = {program_arithmetic(f->program, op, a.node, b.node), d};
    if (!dimension_is_electrical(d))
        return product;
    return term_scale(f, (term){product.node, dimension_with_constants(d)},
                      length_scale(d.eps0 + d.mu0, f->units));
}

static bool refuse_mixture(const formula *f, dimension a, dimension b) {
    char first[UNIT_SIZE], second[UNIT_SIZE];
    bare_unit(a, f->units, first);
    bare_unit(b, f->units, second);
    return refuse(f->why, "\"%.*s\" mixes two kinds of unit, %s and %s", QUOTED(f->text), first,
                  second);
}

/* A coordinate beside it may leave open whether the unit is V or V/m, say. The one that has the
 * least to do with length is meant, as by bare_unit. */
static void adopt_unit(const formula *f, term *bare, term *other) {
    dimension *const d = &other->dimension;
    if (dimension_is_electrical(*d))
        d->least = d->most = fmin(fmax(0, d->least), d->most);
    *bare = term_scale(f, (term){bare->node, *d}, 1 / bare_unit(*d, f->units, NULL));
}

bool terms_match(const formula *f, term *a, term *b) {
    const dimension s = a->dimension, t = b->dimension;
    if (dimension_is_bare(s) && dimension_is_bare(t))
        a->dimension = (dimension){.least = fmin(s.least, t.least),
                                   .most = fmax(s.most, t.most),
                                   .eps0 = s.eps0 == t.eps0 ? s.eps0 : 0,
                                   .mu0 = s.mu0 == t.mu0 ? s.mu0 : 0};
    else if (dimension_is_bare(s))
        adopt_unit(f, a, b);
    else if (dimension_is_bare(t))
        adopt_unit(f, b, a);
    else if (!dimension_agree(s, t, &a->dimension))
        return refuse_mixture(f, s, t);
    b->dimension = a->dimension;
    return true;
}

term term_arithmetic(const formula *f, operation op, term a, term b) {
    if (!a.node || !b.node)
        return (term){0};
    if (op == OP_MULTIPLY || op == OP_DIVIDE)
        return multiply(f, op, a, b);
    if (!terms_match(f, &a, &b))
        return (term){0};
    return (term){program_arithmetic(f->program, op, a.node, b.node), a.dimension};
}

bool term_check_bare(const formula *f, term a, const char *what) {
    if (!f->units.length || dimension_is_bare(a.dimension))
        return true;
    char name[UNIT_SIZE];
    bare_unit(a.dimension, f->units, name);
    return refuse(f->why, "in \"%.*s\", %s must be a pure number, and is in %s", QUOTED(f->text),
                  what, name);
}

term term_power(const formula *f, term base, term exponent) {
    double n = 0;
    if (!base.node || !exponent.node || !term_check_bare(f, exponent, "an exponent"))
        return (term){0};
    if (!program_is_constant(f->program, exponent.node, &n) &&
        !term_check_bare(f, base, "the base of a power that varies"))
        return (term){0};
    return (term){program_power(f->program, base.node, exponent.node),
                  dimension_power(base.dimension, n)};
}

/* A file without units has "Q/eps0" and "mu0*I" where one with units has Q and I. */
static bool check_constants(const formula *f, dimension d, quantity wanted) {
    if (quantity_dimension(wanted).ampere != 1 || (d.eps0 >= 0 && d.mu0 <= 0))
        return true;
    return refuse(f->why, "with a \"units\" line a %s is in %s: leave %s out of \"%.*s\"",
                  quantity_name(wanted), quantity_symbol(wanted, f->units),
                  d.eps0 < 0 ? "eps0" : "mu0", QUOTED(f->text));
}

static bool refuse_kind(const formula *f, dimension d, quantity wanted) {
    char name[UNIT_SIZE];
    bare_unit(d, f->units, name);
    const char *const symbol = quantity_symbol(wanted, f->units);
    const bool has_factors = memchr(f->text.begin, '*', span_length(f->text)) ||
                             memchr(f->text.begin, '/', span_length(f->text));
    return refuse(f->why, "\"%.*s\" is in %s, and a %s belongs here%s%s%s", QUOTED(f->text), name,
                  quantity_name(wanted), *symbol ? ", as in " : "", symbol,
                  has_factors ? ". A unit belongs to the number before it, and a factor without "
                                "one counts as a pure number"
                              : "");
}

int term_convert(const formula *f, term a, quantity wanted) {
    if (!a.node || !f->units.length)
        return a.node;
    double to_bare = 1;
    dimension both;
    if (dimension_is_bare(a.dimension)) {
        if (!check_constants(f, a.dimension, wanted))
            return 0;
    } else if (dimension_agree(a.dimension, quantity_dimension(wanted), &both)) {
        to_bare = bare_unit(both, f->units, NULL);
    } else {
        return refuse_kind(f, a.dimension, wanted);
    }
    return term_scale(f, a, to_bare / quantity_scale(wanted, f->units)).node;
}
