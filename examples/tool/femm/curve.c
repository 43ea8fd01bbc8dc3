#include "curve.h"

#include "../base/real.h"

/* Below this sine of the angle between them, an arc only grazes another curve. FEMM's fillets are
 * tangent to a few digits, and would otherwise cross their neighbours just beside their ends. */
static const double grazing = 1e-3;

double place_distance(place a, place b) {
    return hypot(b.r - a.r, b.z - a.z);
}

static place from_to(place a, place b) {
    return (place){b.r - a.r, b.z - a.z};
}

static place moved(place p, double times, place step) {
    return (place){p.r + times * step.r, p.z + times * step.z};
}

static place to_the_left(place v) {
    return (place){-v.z, v.r};
}

static double dot(place a, place b) {
    return a.r * b.r + a.z * b.z;
}

static double cross(place a, place b) {
    return a.r * b.z - a.z * b.r;
}

static double angle_between(place a, place b) {
    return atan2(cross(a, b), dot(a, b));
}

static double turn_of(curve c) {
    return c.degrees / 180 * PI;
}

box box_join(box a, box b) {
    return (box){{fmin(a.low.r, b.low.r), fmin(a.low.z, b.low.z)},
                 {fmax(a.high.r, b.high.r), fmax(a.high.z, b.high.z)}};
}

bool boxes_meet(box a, box b, double slack) {
    return a.low.z <= b.high.z + slack && b.low.z <= a.high.z + slack &&
           a.low.r <= b.high.r + slack && b.low.r <= a.high.r + slack;
}

/* The cotangent is written so that it is exactly 0 for half a turn. */
place curve_centre(curve c) {
    const place chord = from_to(c.from, c.to);
    const double cotangent = tan((copysign(180, c.degrees) - c.degrees) / 360 * PI);
    return moved(moved(c.from, 0.5, chord), cotangent / 2, to_the_left(chord));
}

double curve_radius(curve c) {
    return place_distance(c.from, c.to) / fabs(2 * sin(turn_of(c) / 2));
}

/* By way of the chord, since the centre of a flat arc is far away and has few digits. */
place curve_at(curve c, double t) {
    const place chord = from_to(c.from, c.to);
    const double half = turn_of(c) / 2;
    const double length = half == 0 ? t : sin(t * half) / sin(half);
    const double angle = (t - 1) * half;
    return moved(moved(c.from, length * cos(angle), chord), length * sin(angle),
                 to_the_left(chord));
}

double curve_fraction(curve c, place p) {
    const place chord = from_to(c.from, c.to);
    if (c.degrees == 0)
        return dot(from_to(c.from, p), chord) / dot(chord, chord);
    const place centre = curve_centre(c);
    return 0.5 + angle_between(from_to(centre, curve_at(c, 0.5)), from_to(centre, p)) / turn_of(c);
}

double curve_distance(curve c, place p) {
    return place_distance(p, curve_at(c, fmin(fmax(curve_fraction(c, p), 0), 1)));
}

static bool spans(curve c, place p) {
    const double t = curve_fraction(c, p);
    return t > 0 && t < 1;
}

box curve_box(curve c) {
    static const place compass[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    box all = box_join((box){c.from, c.from}, (box){c.to, c.to});
    for (int i = 0; i < 4 && c.degrees != 0; i++) {
        const place extreme = moved(curve_centre(c), curve_radius(c), compass[i]);
        if (spans(c, extreme))
            all = box_join(all, (box){extreme, extreme});
    }
    return all;
}

double curve_heading(curve c, double reach) {
    const place chord = from_to(c.from, c.to);
    const double half = turn_of(c) / 2;
    const double bend = asin(reach / place_distance(c.from, c.to) * sin(half));
    return remainder(atan2(chord.z, chord.r) - half + bend, 2 * PI);
}

/* Whether p is in the arc's circle, and not in a sliver between the arc and one of its chords. */
static bool is_in_circle(curve c, double step, place p) {
    if (place_distance(curve_centre(c), p) >= curve_radius(c))
        return false;
    if (step <= 0 || !spans(c, p))
        return true;
    const double chords = ceil(fabs(c.degrees) / step);
    const double first = floor(curve_fraction(c, p) * chords);
    const place a = curve_at(c, first / chords), b = curve_at(c, (first + 1) / chords);
    return cross(from_to(a, b), from_to(a, p)) * c.degrees >= 0;
}

/* Seen from inside its circle, an arc sweeps the way that it turns, even past half a turn. */
double curve_sweep(curve c, double step, place p) {
    const double angle = angle_between(from_to(p, c.from), from_to(p, c.to));
    if (angle * c.degrees < 0 && is_in_circle(c, step, p))
        return angle + copysign(2 * PI, c.degrees);
    return angle;
}

static int lines_meet(curve a, curve b, place at[2]) {
    const place u = from_to(a.from, a.to), v = from_to(b.from, b.to);
    if (fabs(cross(u, v)) <= 1e-9 * sqrt(dot(u, u) * dot(v, v)))
        return 0;
    at[0] = moved(a.from, cross(from_to(a.from, b.from), v) / cross(u, v), u);
    return 1;
}

/* The points of an arc's circle on the line through `foot` along the unit vector `along`. The foot
 * is the line's nearest point to the centre, and the points must be `least` or more from it. */
static int cut_circle(curve arc, place foot, place along, double least, place at[2]) {
    const double radius = curve_radius(arc), height = place_distance(curve_centre(arc), foot);
    const double square = (radius - height) * (radius + height);
    if (!(square > least * least))
        return 0;
    at[0] = moved(foot, -sqrt(square), along);
    at[1] = moved(foot, sqrt(square), along);
    return 2;
}

static place unit_from_to(place a, place b) {
    return moved((place){0, 0}, 1 / place_distance(a, b), from_to(a, b));
}

static int line_meets_circle(curve line, curve arc, place at[2]) {
    const place foot = curve_at(line, curve_fraction(line, curve_centre(arc)));
    return cut_circle(arc, foot, unit_from_to(line.from, line.to), grazing * curve_radius(arc), at);
}

static int circles_meet(curve a, curve b, place at[2]) {
    const place p = curve_centre(a), q = curve_centre(b);
    const double apart = place_distance(p, q), ra = curve_radius(a), rb = curve_radius(b);
    if (apart == 0)
        return 0;
    const place toward = unit_from_to(p, q);
    const place foot = moved(p, (apart + (ra - rb) * (ra + rb) / apart) / 2, toward);
    return cut_circle(a, foot, to_the_left(toward), grazing * ra * rb / apart, at);
}

static int wholes_meet(curve a, curve b, place at[2]) {
    if (a.degrees == 0)
        return b.degrees == 0 ? lines_meet(a, b, at) : line_meets_circle(a, b, at);
    return b.degrees == 0 ? line_meets_circle(b, a, at) : circles_meet(a, b, at);
}

int curve_crossings(curve a, curve b, place at[2]) {
    const int candidates = wholes_meet(a, b, at);
    int count = 0;
    for (int i = 0; i < candidates; i++)
        if (spans(a, at[i]) && spans(b, at[i]))
            at[count++] = at[i];
    return count;
}

/* The integral of r dz along the chord, and the cap between the chord and the arc. */
double curve_area(curve c) {
    const double turn = turn_of(c);
    const double cap = turn == 0 ? 0 : pow(curve_radius(c), 2) * (turn - sin(turn)) / 2;
    return (c.from.r + c.to.r) / 2 * (c.to.z - c.from.z) + cap;
}

/* The integral of ln r dz, by the tanh-sinh rule, which minds no end that is near the axis. */
double curve_area_over_r(curve c) {
    enum { STEPS = 32, POINTS = 3 * STEPS };
    const place chord = from_to(c.from, c.to);
    const double half = turn_of(c) / 2, stretch = half == 0 ? 1 : half / sin(half);
    double sum = 0;
    for (int i = -POINTS; i <= POINTS; i++) {
        const double s = (double)i / STEPS, u = PI / 2 * sinh(s), t = (1 + tanh(u)) / 2;
        const double weight = PI / 4 * cosh(s) / pow(cosh(u), 2) / STEPS;
        const double angle = (2 * t - 1) * half;
        const double slope = stretch * (chord.z * cos(angle) + chord.r * sin(angle));
        sum += weight * slope * log(fmax(curve_at(c, t).r, DBL_MIN));
    }
    return sum;
}
