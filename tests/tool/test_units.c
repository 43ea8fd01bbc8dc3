/* Units and names in a problem file. The library must get u in SI, and lengths in the file's unit.
 */
#include "examples/tool/input/parameters.h"
#include "problem_text.h"

#define MM "units mm\n" CAN
#define MAGNETIC MM "field magnetic\n"

/* The potential of the first electrode at z = 3 mm, in volts. */
static double volts(void) {
    const axiscm_electrode *const e = file.problem.electrodes;
    return 1e-3 * (e->value + (e->profile ? e->profile((double[]){2, 0, 3}, e->user) : 0));
}

/* The height of the first probe, in mm. */
static double height(void) {
    return ((const double *)file.probes.items.items)[2];
}

/* At z = 3 mm, in C/m^3. */
static double charge_density(void) {
    return div_at(&file.problem.source, 0, 0, 3) / 1e-3 * AXISCM_EPS0;
}

/* Along theta, in the last region if there is one, in A/m^2. */
static double current_density(void) {
    const axiscm_problem *const p = &file.problem;
    const axiscm_source *const s =
        p->region_count ? &p->regions[p->region_count - 1].source : &p->source;
    double f[3] = {NAN, NAN, NAN};
    if (s->curl_points)
        s->curl_points(1, (double[]){1, 0, 3}, f, s->user);
    return f[1] / 1e-3 / AXISCM_MU0;
}

static double coulombs(void) {
    const axiscm_problem *const p = &file.problem;
    return (p->particles.count ? *p->particles.charge : p->electrodes->value) * 1e-6 * AXISCM_EPS0;
}

static double amperes(void) {
    return file.problem.electrodes->value * 1e-3 / AXISCM_MU0;
}

typedef struct meaning {
    const char *text;
    double (*read)(void);
    double wanted;
} meaning;

static void check_meanings(const meaning *cases, size_t count) {
    for (const meaning *c = cases; c < cases + count; c++) {
        const double value = parse(c->text) ? c->read() : NAN;
        if (!CHECK_NEAR(value / c->wanted, 1, 1e-14))
            printf("%s\n  %s\n", c->text, why.cause);
    }
}

static void numbers_take_their_units(void) {
    static const meaning cases[] = {
        {MM "probe 0 0 25 um", height, 0.025},
        {MM "probe 0 mm 0mm 25\xC2\xB5m", height, 0.025},
        {MM "probe (0 mm, 0, 2 in + 1 mil)", height, 50.8254},
        {MM "probe 0 0 1 cm + 3", height, 13},
        {MM "probe 0 0 sqrt(4 cm^2)", height, 20},
        {MM "probe 0 0 max(1 m, 5)/2", height, 500},
        {CAN "probe 0 0 1 m\nUNITS: MM", height, 1000},
        {MM "potential 2 2 5000", volts, 5000},
        {MM "potential 2 mm 0.2 cm -5 kV", volts, -5000},
        {MM "potential 2 2 5 mV", volts, 5e-3},
        {MM "potential 2 2 5 MV", volts, 5e6},
        {MM "charge 2 2 3 nC", coulombs, 3e-9},
        {MM "particle 0 0 1 3e-9", coulombs, 3e-9},
        {MAGNETIC "current 2 2 1.5 kA", amperes, 1500},
        {MAGNETIC "axial_current 7", amperes, 7},
        {MM "charge_density 2e-3", charge_density, 2e-3},
        {MM "charge_density 2 nC/cm^3", charge_density, 2e-3},
        {MM "charge_density 2 nC * cm**-3", charge_density, 2e-3},
        {MAGNETIC "current_density_theta 3 A/mm2", current_density, 3e6},
        {MAGNETIC "current_density_y 3 A / mm\xC2\xB2", current_density, 3e6},
        {MAGNETIC "region 1 0  1 2  1.5 2  1.5 1\nampere_turns 100*3 A", current_density, 4e8},
    };
    check_meanings(cases, sizeof cases / sizeof *cases);
}

static void formulas_keep_track_of_units(void) {
    static const meaning cases[] = {
        {MM "potential 2 2 100*z", volts, 300},
        {MM "potential 2 2 5 kV * (1 - z/20)", volts, 4250},
        {MM "potential 2 2 5 kV * z / 2 cm", volts, 750},
        {MM "potential 2 2 1 MV/m * z + 100", volts, 3100},
        {MM "potential 2 2 (1 kV/mm + 1e6) * (z - 1 mm)", volts, 4000},
        {MM "let k = 1/(4*pi*eps0)\npotential 2 2 k * 1 pC / z", volts, 2.995850595390267},
        {MM "charge 2 2 4*pi*eps0 * 1 kV * 1 cm", coulombs, 1.1126500562018527e-9},
        {MM "charge_density 1e-3 * exp(1 - z/(3 mm))", charge_density, 1e-3},
        {MM "charge_density 6 nC / (2 mm * (1 mm)^2)", charge_density, 3},
        {MM "div 2e-3/eps0", charge_density, 2e-3},
        {MM "div 2 mC/m^3 / eps0", charge_density, 2e-3},
        {MM "div 1 V/mm^2", charge_density, 1e6 * AXISCM_EPS0},
        {MAGNETIC "curl_theta mu0*3e6", current_density, 3e6},
        {MAGNETIC "curl_theta mu0 * 3 A/mm^2", current_density, 3e6},
        {MAGNETIC "curl_theta 10 G/mm", current_density, 1 / AXISCM_MU0},
    };
    check_meanings(cases, sizeof cases / sizeof *cases);
}

static void names_stand_for_their_values(void) {
    static const meaning cases[] = {
        {CAN "let a = 2\nlet b: a^2 + 1\nprobe 0 0 b", height, 5},
        {CAN "let m = 2\nprobe 0 1 m", height, 2},
        {MM "let d = 1\nlet D = 2 cm\nprobe 0 0 D - d", height, 19},
        {MM "let Z = 4\npotential 2 2 Z*z", volts, 12},
        {MM "let V = 100 V\npotential 2 2 V", volts, 100},
        {MM "let H = 4\nlet E0 = 2 kV/mm\npotential 2 2 E0 * z^2/H", volts, 4500},
    };
    check_meanings(cases, sizeof cases / sizeof *cases);
}

static void doubtful_units_and_names_are_refused(void) {
    static const refusal cases[] = {
        {CAN "probe 0 0 5 mm", 2, "add a line such as \"units mm\""},
        {"outline 0 0  2mm 0  0 1", 1, "add a line such as \"units mm\""},
        {CAN "charge_density 1", 2, "needs a line such as \"units mm\""},
        {"units kV\n" CAN, 1, "not a unit of length"},
        {MM "units m", 3, "a second \"units\""},
        {MM "probe 0 0 5 kV", 3, "is in V, and a length belongs here"},
        {MM "potential 2 2 5 mm", 3, "is in mm, and a potential belongs here"},
        {MM "potential 2 2 5 kV/mm", 3, "is in V/m"},
        {MM "potential 2 5 kV", 3, "missing"},
        {MM "potential 2 2 5 mv", 3, "Capitals matter"},
        {MM "probe 0 5 Mm 0", 3, "unknown unit \"Mm\""},
        {MM "probe 0 0 5 ft", 3, "unknown unit \"ft\""},
        {MM "probe 0 0 1/4 in", 3, "the number before it"},
        {MM "probe 0 0 (1 + 2) mm", 3, "expected an operator"},
        {MM "probe 0 0 1,5 mm", 3, "decimal comma"},
        {MM "probe 0 0 1 mm + 1 V", 3, "mixes two kinds of unit, mm and V"},
        {MM "tolerance 1 mm", 3, "a pure number belongs here"},
        {MM "div exp(2 mm)", 3, "the argument of exp"},
        {MM "div 2^(1 V)", 3, "an exponent"},
        {MM "charge_density 1 nC/8", 3, "is in C,"},
        {MM "charge_density 1 nC/m^2 * z", 3, "a charge density belongs here"},
        {MM "charge 2 2 1e-9/eps0", 3, "leave eps0 out"},
        {MAGNETIC "current 2 2 mu0*10", 4, "leave mu0 out"},
        {MM "current_density_z 1", 3, "needs \"field magnetic\""},
        {MAGNETIC "ampere_turns 1", 4, "after the \"region\""},
        {MM "let m = 2\nprobe 0 1 m 1", 4, "could be the unit or the name from line 3"},
        {MM "let V = 2\npotential 2 2 5 V", 4, "could be the unit or the name"},
        {MM "let m = 2\npotential 2 2 5 kV/m * z", 4, "could be the unit or the name"},
        {CAN "let r = 1", 2, "already has a meaning"},
        {CAN "let Size = 1", 2, "already has a meaning"},
        {CAN "let 2a = 1", 2, "let NAME = FORMULA"},
        {CAN "let a-b = 1", 2, "let NAME = FORMULA"},
        {CAN "let a =", 2, "let NAME = FORMULA"},
        {CAN "let a = x", 2, "must be a constant"},
        {CAN "let a = 1\nlet a = 2", 3, "the first is line 2"},
        {CAN "let a = a", 2, "no value until after line 2"},
        {CAN "div R\nlet R = 1", 2, "no value until after line 3"},
        {CAN "let gap = 1\ndiv Gap", 3, "capitals matter"},
        {CAN "gap = 1", 2, "write \"let gap = ...\""},
    };
    check_refusals(cases, sizeof cases / sizeof *cases);
}

static bool parse_with(const char *text, const char *from, const char *to, int step) {
    override range = {"--sweep", NULL, span_of("a"), span_of(from), span_of(to), 7, step};
    problem_file_free(&file);
    return problem_file_parse_with(&file, text, strlen(text), &(list){&range, 1, 1}, &why);
}

static void overrides_take_the_kind_of_their_line(void) {
    const char *const length = MM "let a = 25 um\nlet b = 2*a\nprobe 0 0 b";
    const char *const field = MM "let a = 1 kV/mm\npotential 2 2 a*z";
    CHECK(parse_with(length, "3", "9", 0) && height() == 6);
    CHECK(parse_with(length, "0", "6 cm", 1) && height() == 20);
    CHECK(parse_with(length, "-0.1", "0.2", 2) && height() == 0);
    CHECK(parse_with(length, "0.1", "0.7", 2) && height() == 0.6);
    CHECK(parse_with(field, "1", "2e6", 6) && fabs(volts() - 6000) < 1e-9);
    CHECK(!parse_with(length, "1 V", "2 V", 0) &&
          strstr(why.cause, "V cannot stand for one in mm"));
    CHECK(!parse_with(field, "1", "5 kV/mm", 0) && strstr(why.cause, "both ends"));
    CHECK(!parse_with(MM "let A = 1", "1", "2", 0) && strstr(why.cause, "its names are A"));
}

int main(void) {
    RUN(numbers_take_their_units);
    RUN(formulas_keep_track_of_units);
    RUN(names_stand_for_their_values);
    RUN(doubtful_units_and_names_are_refused);
    RUN(overrides_take_the_kind_of_their_line);
    problem_file_free(&file);
    return finish();
}
