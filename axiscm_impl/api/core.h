/* ---- Versions, limits, statuses and memory -----------------------------------------------------
 *
 * Conventions of the whole API
 *   Units     The equations carry none: curl u = f, div u = g. Lengths are in any one unit L; if u
 *             is in U, then f and g are in U/L. In SI, g = rho / AXISCM_EPS0 and f = AXISCM_MU0 J.
 *   Points    x[3] is Cartesian (x, y, z), and z is the axis. A point of the meridian is (r, z).
 *             Angles are in radians.
 *   Modes     u = (2 pi)^(-1/2) sum over k of u^k(r, z) exp(i k theta), in cylindrical components.
 *             A complex number is two doubles, the real part first.
 *   Structs   Start every descriptor from zero: a zero field means its default. Later versions add
 *             fields at the end, so compile all of a program with one version of this file.
 *   Arrays    [3 count] beside a pointer is its length. Indices count from 0, but messages count
 *             vertices, holes, electrodes and the like from 1.
 *   Lifetime  Inputs are read only during the call. Results live in the memory of the arena that
 *             made them, and cannot be moved or copied.
 *   NULL      The NULL result of a failed call, passed on, gives AXISCM_BAD_INPUT. A function
 *             without an arena leaves no message, and does not check the caller's arrays for NULL.
 *   Threads   There is no global state. An arena serves one call at a time. Any number of threads
 *             may read one result through const pointers.
 *   Order     Arguments come as: arena, object, inputs, outputs.
 */
#ifndef AXISCM_API_CORE_H
#define AXISCM_API_CORE_H

#include <stddef.h>

#define AXISCM_VERSION_MAJOR 1
#define AXISCM_VERSION_MINOR 0
#define AXISCM_VERSION_PATCH 0
#define AXISCM_VERSION "1.0.0"

#define AXISCM_EPS0 8.8541878188e-12 /* F/m, CODATA 2022 */
#define AXISCM_MU0 1.25663706127e-6  /* H/m, CODATA 2022 */

/* Input past a limit is refused with AXISCM_BAD_INPUT. */
#define AXISCM_MAX_VERTICES 100000   /* of all polygons together */
#define AXISCM_MAX_ORDER 16          /* of the elements */
#define AXISCM_MAX_MODES 4096        /* modes 0 to 4095 */
#define AXISCM_MAX_UNKNOWNS 50000000 /* of one mode */
#define AXISCM_MAX_THREADS 1024

/* Define AXISCM_NO_FIELD_METHOD or AXISCM_NO_POTENTIAL_METHOD to leave that method out of the code.
 * The other then takes every problem that it can. The calls for one mode alone go with the field
 * method. */

/* Define AXISCM_ASSERT(condition) to have the library check its own invariants. */

/* Define AXISCM_STATIC to keep every function private to the file that holds the implementation. */
#if defined(AXISCM_STATIC) && defined(__GNUC__)
#define AXISCM_API static __attribute__((unused))
#elif defined(AXISCM_STATIC)
#define AXISCM_API static
#elif defined(__cplusplus)
#define AXISCM_API extern "C"
#else
#define AXISCM_API extern
#endif

typedef enum axiscm_status {
    AXISCM_OK = 0,
    AXISCM_INACCURATE = 1,     /* tolerance not reached; the best field so far is returned */
    AXISCM_CANCELLED = 2,      /* the progress callback asked to stop */
    AXISCM_NO_MEMORY = 3,      /* the arena is too small: see its `needed` */
    AXISCM_BAD_INPUT = 4,      /* see the arena's `message` and `culprit` */
    AXISCM_NO_SOLUTION = 5,    /* no field has these sources */
    AXISCM_NO_CONVERGENCE = 6, /* conjugate gradients gave up */
    AXISCM_OUTSIDE = 7,        /* the point is not in the domain */
    AXISCM_SINGULAR = 8,       /* the point is on an edge or tip where the result is infinite */
    AXISCM_WRITE_FAILED = 9    /* a writer's callback reported a failure */
} axiscm_status;

/* A few words for a status, as a string constant. */
AXISCM_API const char *axiscm_status_name(axiscm_status status);

/* The inputs that a message can blame. */
typedef enum axiscm_input {
    AXISCM_INPUT_NONE = 0,
    AXISCM_INPUT_OUTLINE = 1,
    AXISCM_INPUT_HOLE = 2,
    AXISCM_INPUT_SYMMETRY = 3,
    AXISCM_INPUT_REGION = 4, /* a region's polygon */
    AXISCM_INPUT_DIV = 5,    /* index is the region's, or -1 for the problem's own source */
    AXISCM_INPUT_CURL = 6,   /* likewise */
    AXISCM_INPUT_ELECTRODE = 7,
    AXISCM_INPUT_PARTICLE = 8,
    AXISCM_INPUT_MESH = 9,    /* index is the triangle's */
    AXISCM_INPUT_MATRIX = 10, /* of a sparse solver; index is the column's */
    AXISCM_INPUT_VECTOR = 11, /* its b, or an x that overflows; index is the entry's */
    AXISCM_INPUT_SHEET = 12,
    AXISCM_INPUT_MATERIAL = 13,
    AXISCM_INPUT_MAGNET = 14,
    AXISCM_INPUT_COIL = 15,
    AXISCM_INPUT_SPACE = 16, /* open space, with its plane and its reach */
    AXISCM_INPUT_APPLIED = 17
} axiscm_input;

typedef struct axiscm_culprit {
    axiscm_input input;
    int index;  /* which hole, region, electrode, triangle...; from 0, or -1 */
    int vertex; /* which vertex of that polygon, as the caller numbered them; from 0, or -1 */
} axiscm_culprit;

/* All the memory that the library uses, and the account of the last call that was given it.
 *
 * A call that returns no result leaves `used` and every earlier result as they were. To free
 * results, copy the struct before making them and assign the copy back afterwards. */
typedef struct axiscm_arena {
    size_t size;            /* bytes in all */
    size_t used;            /* bytes that hold results */
    size_t peak;            /* the most bytes ever in use, scratch included */
    size_t needed;          /* if memory ran short, a size to try next, else 0. Meshes and factors
                               show their size late, so the next try may ask for more. SIZE_MAX says that no
                               arena will do, as the mesh itself is too large. */
    axiscm_culprit culprit; /* the input that `message` is about */
    char message[320];      /* why the last call did not return AXISCM_OK, else "" */
    struct {                /* not part of the API */
        unsigned char *base;
        size_t ends[2];
        int kept_end;
        axiscm_status status;
    } internal;
    int has_place;   /* nonzero if `message` is about one place in the meridian */
    double place[2]; /* its r and z */
} axiscm_arena;

/* An arena over `size` bytes at `memory`, which needs no alignment and no initial value, and must
 * outlive the results. If `memory` is NULL the arena is empty. */
AXISCM_API axiscm_arena axiscm_arena_make(void *memory, size_t size);

#endif
