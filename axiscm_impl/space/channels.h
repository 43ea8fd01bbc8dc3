/* A real field is a sum of channels. Channel 0 is mode 0, and channels 2k - 1 and 2k are mode k:
 *
 *     u_r, u_z, g, f_theta  go with  t = 1 / sqrt(2 pi),   cos(k theta) / sqrt(pi),  sin / sqrt(pi)
 *     u_theta, f_r, f_z     go with  s = 1 / sqrt(2 pi),  -sin(k theta) / sqrt(pi),  cos / sqrt(pi)
 *
 * These are orthonormal, t' = k s and s' = -k t. So with v for u_theta's coefficient, every channel
 * has the real operators
 *
 *     div    = d_r u_r + (u_r - k v) / r + d_z u_z      curl_r = k u_z / r - d_z v
 *     curl_z = d_r v + (v - k u_r) / r                  curl_theta = d_z u_r - d_r u_z
 */
#ifndef AXM_CHANNELS_H
#define AXM_CHANNELS_H

#include "../base/base.h"

#define AXM_SQRT_PI 1.77245385090551602730
#define AXM_SQRT_2PI 2.50662827463100050242
#define AXM_SQRT_HALF 0.70710678118654752440

static inline int axm_mode_of(int channel) {
    return (channel + 1) / 2;
}

static inline int axm_first_channel(int mode) {
    return mode > 0 ? 2 * mode - 1 : 0;
}

/* The channels' functions at one angle, for one mode after another. */
typedef struct axm_phase {
    double cosine, sine; /* of theta */
    double c, s;         /* of k theta, over sqrt(pi) */
} axm_phase;

static inline axm_phase axm_phase_start(double cosine, double sine) {
    const axm_phase h = {cosine, sine, 1 / AXM_SQRT_PI, 0};
    return h;
}

static inline void axm_phase_next(axm_phase *h) {
    const double c = h->c;
    h->c = c * h->cosine - h->s * h->sine;
    h->s = h->s * h->cosine + c * h->sine;
}

/* From (v_r, v_theta, v_z) at an angle; u may be v. */
static inline void axm_turn_to_cartesian(double cosine, double sine, const double v[3],
                                         double u[3]) {
    const double radial = v[0];
    u[0] = cosine * radial - sine * v[1];
    u[1] = sine * radial + cosine * v[1];
    u[2] = v[2];
}

/* The largest value around a ring of a mode whose channels have this sum of squares. */
static inline double axm_amplitude(int k, double power) {
    return sqrt(power) / (k == 0 ? AXM_SQRT_2PI : AXM_SQRT_PI);
}

/* A bound on |u| around a ring, from its channels u[channel][3]. */
static inline double axm_ring_bound(const double *u, int channels) {
    double bound = 0;
    for (int k = 0; axm_first_channel(k) < channels; k++) {
        double power = 0;
        for (int i = 3 * axm_first_channel(k); i < 3 * (2 * k + 1); i++)
            power += u[i] * u[i];
        bound += axm_amplitude(k, power);
    }
    return bound;
}

#endif
