/* Threads change no bit of a result, and ranks, here played by threads, agree with one process. */
#include "tests/support/methods.h"

#include <pthread.h>

enum { MOST_TASKS = 7, MOST_RANKS = 3, PARTICLES = 5000, ROOM = 32 << 20 };
static unsigned char memory[MOST_RANKS][ROOM];

typedef struct job {
    void (*task)(void *context, int i);
    void *context;
    int i;
} job;

static void *do_job(void *argument) {
    const job *j = argument;
    j->task(j->context, j->i);
    return NULL;
}

static void run_on_threads(int tasks, void (*task)(void *, int), void *context, void *user) {
    pthread_t threads[MOST_TASKS];
    job jobs[MOST_TASKS];
    REQUIRE(tasks <= *(const int *)user);
    for (int i = 0; i < tasks; i++) {
        jobs[i] = (job){task, context, i};
        REQUIRE(pthread_create(&threads[i], NULL, do_job, &jobs[i]) == 0);
    }
    for (int i = 0; i < tasks; i++)
        pthread_join(threads[i], NULL);
}

static void run_scrambled(int tasks, void (*task)(void *, int), void *context, void *seed) {
    const int start = (int)(uniform(seed) * tasks);
    for (int i = tasks; i > 0; i--)
        task(context, (start + i) % tasks);
}

/* A bunch near the axis, of more particles than the library takes in one round. */
static axiscm_particles bunch(void) {
    static double x[3 * PARTICLES], charge[PARTICLES];
    uint64_t seed = 7;
    for (int i = 0; i < 3 * PARTICLES; i++) {
        x[i] = 0.2 * uniform(&seed) + (i % 3 == 2);
        charge[i / 3] = uniform(&seed) / PARTICLES;
    }
    return (axiscm_particles){x, charge, PARTICLES, 0.8, NULL};
}

enum { ADAPTIVE, MAGNET, ITERATIVE, PROBLEMS };

static axiscm_problem busy_problem(int which) {
    axiscm_problem problem =
        which == MAGNET
            ? pose(MAGNETIC RING_IN_CAN "current 1 0.7  1\ncurl_z x*y\norder 2\nsize 0.7\n"
                                        "region 0 0  2 0  0.8 0.7\ncurl_theta r")
            : pose(ELECTRIC RING_IN_CAN "potential 1 0.7  1 + x*y\ndiv x*z\ntolerance 0.1\n%s",
                   which == ITERATIVE ? "order 1\nsize 1\nmodes 2" : "");
    if (which != MAGNET)
        problem.particles = bunch();
    problem.solver = which == ITERATIVE ? AXISCM_CG : AXISCM_DIRECT;
    problem.reusable = which != ADAPTIVE;
    return problem;
}

/* The problem of the next step of a loop. */
static axiscm_problem next_step(axiscm_problem problem) {
    problem.source.user = NULL;
    problem.source.div = NULL, problem.source.div_points = NULL;
    problem.source.curl = NULL, problem.source.curl_points = NULL;
    return problem;
}

static unsigned long long digest_with(axiscm_problem problem, axiscm_threads threads) {
    axiscm_arena arena = axiscm_arena_make(memory[0], ROOM);
    axiscm_field *field;
    problem.threads = threads;
    if (!CHECK(axiscm_solve(&arena, &problem, &field) == AXISCM_OK))
        return 0;
    const unsigned long long first = digest(field);
    problem = next_step(problem);
    if (problem.reusable)
        CHECK(axiscm_resolve(&arena, field, &problem) == AXISCM_OK &&
              axiscm_assess(&arena, field, &problem) <= AXISCM_INACCURATE);
    return 3 * first + digest(field);
}

static void results_are_the_same_to_the_last_bit(void) {
    int counts[] = {1, 2, 3, MOST_TASKS};
    uint64_t seed = 1;
    for (int which = 0; which < PROBLEMS; which++) {
        const axiscm_problem problem = busy_problem(which);
        const unsigned long long wanted = digest_with(problem, (axiscm_threads){0, NULL, NULL});
        for (int *count = counts; count < counts + 4; count++)
            CHECK(digest_with(problem, (axiscm_threads){*count, run_on_threads, count}) == wanted);
        CHECK(digest_with(problem, (axiscm_threads){5, run_scrambled, &seed}) == wanted);
    }
}

static void threads_blame_the_same_point(void) {
    axiscm_problem problem = pose(ELECTRIC CAN "div sqrt(0.9 - x*z)");
    int count = 3;
    CHECK(status_of(&problem) == AXISCM_BAD_INPUT);
    const axiscm_arena alone = *shared_arena();
    problem.threads = (axiscm_threads){count, run_on_threads, &count};
    CHECK(status_of(&problem) == AXISCM_BAD_INPUT);
    CHECK_SAYS(shared_arena()->message, alone.message);
}

typedef struct readers {
    const axiscm_field *field;
    unsigned long long digests[MOST_TASKS];
    size_t failures[MOST_TASKS];
    double u[MOST_TASKS][3 * PARTICLES];
    axiscm_particles points;
} readers;

static void read_field(void *context, int i) {
    readers *all = context;
    all->digests[i] = digest(all->field);
    all->failures[i] = axiscm_eval_points(all->field, PARTICLES, all->points.x, all->u[i], NULL);
}

static void many_threads_read_one_field(void) {
    static readers all;
    const axiscm_problem problem = busy_problem(ITERATIVE);
    int count = 4;
    all.field = solved(&problem);
    all.points = problem.particles;
    REQUIRE(all.field);
    run_on_threads(count, read_field, &all, &count);
    read_field(&all, count);
    for (int i = 0; i < count; i++) {
        CHECK(all.digests[i] == all.digests[count] && all.failures[i] == 0);
        for (int j = 0; j < 3 * PARTICLES; j++)
            CHECK(all.u[i][j] == all.u[count][j]);
    }
}

/* What would be a deadlock under MPI sets `is_broken`: ranks that sum different counts, or one that
 * returns while another sums. */
typedef struct world {
    pthread_mutex_t lock;
    pthread_cond_t turn;
    int count, waiting, gone;
    long round;
    bool is_broken;
    struct member {
        struct world *world;
        axiscm_problem problem;
        axiscm_arena arena;
        axiscm_field *field;
        axiscm_status status;
        double *values;
        size_t value_count;
    } ranks[MOST_RANKS];
} world;

static void add_up(world *w) {
    for (int r = 1; r < w->count; r++)
        w->is_broken |= w->ranks[r].value_count != w->ranks[0].value_count;
    for (size_t i = 0; !w->is_broken && i < w->ranks[0].value_count; i++) {
        double sum = 0;
        for (int r = 0; r < w->count; r++)
            sum += w->ranks[r].values[i];
        for (int r = 0; r < w->count; r++)
            w->ranks[r].values[i] = sum;
    }
    w->waiting = 0;
    w->round++;
    pthread_cond_broadcast(&w->turn);
}

static void sum_over_ranks(size_t count, double *values, void *user) {
    struct member *me = user;
    world *w = me->world;
    pthread_mutex_lock(&w->lock);
    const long round = w->round;
    me->values = values;
    me->value_count = count;
    if (++w->waiting == w->count && !w->gone)
        add_up(w);
    while (w->round == round && !w->gone)
        pthread_cond_wait(&w->turn, &w->lock);
    w->is_broken |= w->round == round;
    pthread_mutex_unlock(&w->lock);
}

static void play_rank(void *context, int rank) {
    world *w = context;
    struct member *me = &w->ranks[rank];
    if (me->field) {
        me->status = axiscm_resolve(&me->arena, me->field, &me->problem);
        if (me->status == AXISCM_OK)
            me->status = axiscm_assess(&me->arena, me->field, &me->problem);
    } else {
        me->status = axiscm_solve(&me->arena, &me->problem, &me->field);
    }
    pthread_mutex_lock(&w->lock);
    w->gone++;
    pthread_cond_broadcast(&w->turn);
    pthread_mutex_unlock(&w->lock);
}

static world the_world = {.lock = PTHREAD_MUTEX_INITIALIZER, .turn = PTHREAD_COND_INITIALIZER};

/* The last of three ranks has no particles. */
static world *share_out(axiscm_problem problem, int count) {
    world *w = &the_world;
    const size_t half = problem.particles.count / 2;
    w->count = count;
    for (int r = 0; r < count; r++) {
        struct member *me = &w->ranks[r];
        *me = (struct member){w, problem, .arena = axiscm_arena_make(memory[r], ROOM)};
        me->problem.ranks = (axiscm_ranks){count, r, sum_over_ranks, me};
        me->problem.particles.count = r < 2 ? half : 0;
        if (r == 1 && half > 0) {
            me->problem.particles.x += 3 * half;
            me->problem.particles.charge += half;
        }
    }
    return w;
}

/* The status that all ranks return. */
static axiscm_status play(world *w) {
    w->waiting = w->gone = 0;
    w->is_broken = false;
    run_on_threads(w->count, play_rank, w, &w->count);
    CHECK(!w->is_broken);
    for (int r = 1; r < w->count; r++)
        CHECK(w->ranks[r].status == w->ranks[0].status);
    return w->ranks[0].status;
}

/* Only one rank solves the mode that these come from. */
static void check_conductors_match(const axiscm_report *report, const axiscm_report *wanted) {
    const int count = wanted->conductor_count;
    const double *matrix = report->capacitance ? report->capacitance : report->inductance;
    const double *same = wanted->capacitance ? wanted->capacitance : wanted->inductance;
    REQUIRE(report->conductor_count == count);
    for (int i = 0; i < count; i++) {
        const axiscm_conductor *a = &report->conductors[i], *b = &wanted->conductors[i];
        CHECK_SMALL(fabs(a->potential - b->potential) + fabs(a->charge - b->charge) +
                        fabs(a->current - b->current) + fabs(a->flux - b->flux),
                    1e-6);
    }
    for (int i = 0; i < count * count; i++)
        CHECK_NEAR(matrix[i], same[i], 1e-7 * same[0]);
}

static void check_ranks_match(world *w, const axiscm_problem *problem) {
    const axiscm_field *reference = solved(problem);
    REQUIRE(play(w) <= AXISCM_INACCURATE && reference);
    const double residual = axiscm_field_report(reference)->residual;
    for (int r = 0; r < w->count; r++) {
        CHECK_SMALL(worst_difference(w->ranks[r].field, reference), 1e-7);
        CHECK_NEAR(axiscm_field_report(w->ranks[r].field)->residual, residual, 1e-7 * residual);
        CHECK(digest(w->ranks[r].field) == digest(w->ranks[0].field));
        check_conductors_match(axiscm_field_report(w->ranks[r].field),
                               axiscm_field_report(reference));
    }
}

static void two_and_three_ranks_match_one(void) {
    for (int i = 0; i <= PROBLEMS; i++) {
        axiscm_problem problem = busy_problem(i % PROBLEMS);
        world *w = share_out(problem, i < 2 ? 3 : 2);
        check_ranks_match(w, &problem);
        problem = next_step(problem);
        for (int r = 0; r < w->count; r++)
            w->ranks[r].problem = next_step(w->ranks[r].problem);
        if (problem.reusable)
            check_ranks_match(w, &problem);
    }
}

/* Mode 0 alone, or mode 1 alone, leaves some ranks nothing to solve. */
static void ranks_share_currents_and_floating_conductors(void) {
    const char *const texts[] = {
        MAGNETIC "outline 0.2 0  2 0  2 2  0.2 2\nhole 0.7 0.7  1.3 0.7  1 1.3\n"
                 "current 1 0.7  2\naxial_current 3\ncurl_z 1",
        MAGNETIC RING_IN_CAN "current 1 0.7  2", MAGNETIC RING_IN_CAN "curl_z x",
        ELECTRIC RING_IN_CAN "charge 1 0.7  2\npotential 2 0  5"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        const axiscm_problem problem = pose("%s\norder 2\nsize 1", texts[i]);
        check_ranks_match(share_out(problem, 3), &problem);
    }
}

static int cancel_in_time(const axiscm_progress *progress, void *calls_left) {
    (void)progress;
    return --*(int *)calls_left == 0;
}

static axiscm_problem quick_problem(void) {
    return pose(ELECTRIC CAN "potential 1 0  x\nparticle 0 0 0.5 0.1\nparticle 0.1 0 0.5 0.1\n"
                             "tolerance 0.1");
}

static void bad_input_on_one_rank_stops_all(void) {
    const double outside[3] = {5, 0, 0}, not_a_number[3] = {NAN, 0, 0};
    axiscm_problem problem = quick_problem();
    problem.reusable = 1;
    for (int i = 0; i < 6; i++) {
        world *w = share_out(problem, 3);
        if (i >= 3)
            REQUIRE(play(w) == AXISCM_OK);
        w->ranks[1].problem.particles.x = i % 3 == 0 ? outside : i % 3 == 1 ? not_a_number : NULL;
        CHECK(play(w) == AXISCM_BAD_INPUT);
        CHECK_SAYS(w->ranks[1].arena.message, "particle");
        CHECK_SAYS(w->ranks[2].arena.message, "another rank");
    }
}

static void one_rank_can_cancel_at_any_time(void) {
    axiscm_status status = AXISCM_CANCELLED;
    for (int calls = 1; status == AXISCM_CANCELLED; calls += 1 + calls / 8) {
        world *w = share_out(quick_problem(), 2);
        int calls_left = calls;
        w->ranks[1].problem.progress = cancel_in_time;
        w->ranks[1].problem.user = &calls_left;
        status = play(w);
        CHECK(status == (calls_left > 0 ? AXISCM_OK : AXISCM_CANCELLED));
    }
}

static void one_rank_can_run_short_of_memory(void) {
    axiscm_status status = AXISCM_NO_MEMORY;
    for (size_t size = 1000; status != AXISCM_OK && size < ROOM; size += size / 4) {
        world *w = share_out(quick_problem(), 2);
        w->ranks[1].arena = axiscm_arena_make(memory[1], size);
        status = play(w);
        CHECK(status <= AXISCM_INACCURATE || status == AXISCM_NO_MEMORY);
        CHECK(status == AXISCM_OK || w->ranks[1].arena.needed > size);
    }
    CHECK(status == AXISCM_OK);
}

int main(void) {
    RUN_BOTH(results_are_the_same_to_the_last_bit);
    RUN(threads_blame_the_same_point);
    RUN(many_threads_read_one_field);
    RUN_BOTH(two_and_three_ranks_match_one);
    RUN_BOTH(ranks_share_currents_and_floating_conductors);
    RUN_BOTH(bad_input_on_one_rank_stops_all);
    RUN_BOTH(one_rank_can_cancel_at_any_time);
    RUN_BOTH(one_rank_can_run_short_of_memory);
    return finish();
}
