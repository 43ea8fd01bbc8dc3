/* Legendre functions of real degree, and the exponents of a cone. */
#include "singular.h"

enum { AXM_SERIES_TERMS = 100 }; /* the terms fall at least like 2^-n */

/* psi(x) + Euler's constant, for x > 0: the recurrence up to 16, then the asymptotic series. */
static double axm_harmonic_number(double x) {
    double sum = 0.57721566490153286061;
    while (x < 16)
        sum -= 1 / x++;
    const double y = 1 / (x * x);
    return sum + log(x) - 0.5 / x -
           y * (1.0 / 12 - y * (1.0 / 120 - y * (1.0 / 252 - y * (1.0 / 240 - y / 132))));
}

/* The m-th derivative of P_nu = F(-nu, nu + 1; 1; s) is a multiple of F(m - nu, m + nu + 1; m + 1;
 * s), with s = (1 - x) / 2 <= 1/2. */
static void axm_legendre_regular(double nu, double s, int less_one, double p[4]) {
    double term = 1; /* of the third derivative's series, from which the others' terms follow */
    const double at_one[4] = {1, nu * (nu + 1) / 2, (nu - 1) * nu * (nu + 1) * (nu + 2) / 8,
                              (nu - 2) * (nu - 1) * nu * (nu + 1) * (nu + 2) * (nu + 3) / 48};
    double sum[4] = {0, 0, 0, 0};
    for (int n = 0; n < AXM_SERIES_TERMS && fabs(term) > 1e-17; n++) {
        const double once = term / (n + 1), twice = once / (n + 2);
        sum[3] += term;
        sum[2] += once;
        sum[1] += twice;
        sum[0] += twice / (n + 3);
        term *= (n + 3 - nu) * (n + 4 + nu) * s / ((n + 4) * (n + 1));
    }
    /* Integrate from x = 1, where x - 1 = -2 s. */
    const double h = -2 * s;
    p[3] = at_one[3] * sum[3];
    p[2] = at_one[2] + h * at_one[3] * sum[2];
    p[1] = at_one[1] + h * (at_one[2] + h * at_one[3] * sum[1]);
    p[0] = at_one[0] - less_one + h * (at_one[1] + h * (at_one[2] / 2 + h * at_one[3] * sum[0]));
}

/* For x < 0, with w = (1 + x) / 2 < 1/2, the logarithmic solution at x = -1:
 *
 *     P_nu(x) = sum of (cos(pi nu) c_n + sin(pi nu) / pi (c_n (log w + 2 H_nu) + d_n)) w^n.
 *
 * c_n are the coefficients of F(-nu, nu + 1; 1; w), and d_n their derivatives as all three
 * parameters and n move together. The higher derivatives follow from Legendre's equation. */
static void axm_legendre_logarithmic(double nu, double s, double w, int less_one, double p[4]) {
    const double nearest = floor(nu + 0.5), sign = fmod(nearest, 2) == 0 ? 1 : -1;
    const double sine = sign * sin(AXM_PI * (nu - nearest)) / AXM_PI;
    const double rest = sine * (log(w) + 2 * axm_harmonic_number(nu + 1));
    const double factor = sign * cos(AXM_PI * (nu - nearest)) + rest;
    double c = 1, d = 0, value = 0, slope = 0;
    for (int n = 0; n < AXM_SERIES_TERMS && fabs(c) + fabs(d) > 1e-18 * w; n++) {
        const double term = factor * c + sine * d, next = w / ((n + 1) * (n + 1));
        const double rising = (n - nu) * (n + nu + 1);
        value += n == 0 && less_one ? rest - 2 * pow(sin(AXM_PI * nu / 2), 2) : term;
        slope += n * term + sine * c;
        d = next * (rising * d + (2 * n + 1 - 2 * rising / (n + 1)) * c);
        c *= next * rising;
    }
    const double x = w - s, sin_squared = 4 * s * w, degree = nu * (nu + 1);
    p[0] = value;
    p[1] = slope / (2 * w);
    p[2] = (2 * x * p[1] - degree * p[0]) / sin_squared;
    p[3] = (4 * x * p[2] - (degree - 2) * p[1]) / sin_squared;
}

void axm_legendre(double nu, double sin2, double cos2, double p[4]) {
    nu = axm_max(nu, -nu - 1); /* the same function */
    if (sin2 <= 0.5)
        axm_legendre_regular(nu, sin2, 0, p);
    else
        axm_legendre_logarithmic(nu, sin2, cos2, 0, p);
}

double axm_legendre_less_one(double nu, double sin2, double cos2) {
    double p[4];
    if (sin2 <= cos2)
        axm_legendre_regular(nu, sin2, 1, p);
    else
        axm_legendre_logarithmic(nu, sin2, cos2, 1, p);
    return p[0];
}

/* A multiple of P_nu^m, or of its derivative in phi, on the wall. */
static double axm_cone_wall_value(double nu, double aperture, int m, int dirichlet) {
    const double sine = sin(aperture / 2), cosine = cos(aperture / 2);
    double p[4];
    axm_legendre(nu, sine * sine, cosine * cosine, p);
    if (dirichlet)
        return p[m];
    return m == 0 ? p[1] : nu * (nu + 1) * p[0] - cos(aperture) * p[1];
}

/* Roots are about 1 apart or more, and the least (of a needle of 1e-100 radians) is above 1e-3. */
int axm_cone_exponents(double aperture, int m, int dirichlet, double limit, double nu[2]) {
    const int steps = 7;
    int count = 0;
    for (int step = 0; step < steps && count < 2; step++) {
        double low = axm_max(limit * step / steps, 1e-3), high = limit * (step + 1) / steps;
        const int positive = axm_cone_wall_value(low, aperture, m, dirichlet) > 0;
        if (positive == (axm_cone_wall_value(high, aperture, m, dirichlet) > 0))
            continue;
        while (high - low > 2 * DBL_EPSILON) {
            const double middle = (low + high) / 2;
            if (positive == (axm_cone_wall_value(middle, aperture, m, dirichlet) > 0))
                low = middle;
            else
                high = middle;
        }
        nu[count++] = (low + high) / 2;
    }
    return count;
}
