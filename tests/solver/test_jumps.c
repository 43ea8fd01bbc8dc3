/* A jump of f that no region declares is refused if f flows through it, and never otherwise. */
#include "axiscm_impl/sources/sources.h"
#include "tests/support/check.h"
#include "tests/support/fields.h"

/* Searches the coarse mesh, as a solve does once its residual has stopped falling. */
static axiscm_status search(const char *source, axiscm_arena *arena) {
    const axiscm_problem problem = pose(MAGNETIC TOP_HAT "%s", source);
    const double tolerance = 1e-6;
    axm_call call;
    axm_domain domain;
    axm_survey survey;
    *arena = *shared_arena();
    axm_begin(arena);
    AXM_TRY(axm_call_open(arena, &problem, &call));
    AXM_TRY(axm_domain_make(arena, &problem, &domain));
    AXM_TRY(axm_survey_make(&call, &domain, tolerance, 0, &survey));
    return axm_check_jumps(arena, &problem, &domain, &domain.coarse, &survey, tolerance);
}

static void a_flow_through_a_jump_is_refused_with_its_place_and_size(void) {
    axiscm_arena arena;
    CHECK(search("curl_z 3*step(z - 0.437)", &arena) == AXISCM_NO_SOLUTION);
    CHECK_SAYS(arena.message, "rms of 3 ");
    CHECK_SAYS(arena.message, "z = 0.437");
    CHECK(search("curl_r step(3*r + 4*z - 3.1)", &arena) == AXISCM_NO_SOLUTION);
    CHECK_SAYS(arena.message, "rms of 0.6 ");
    CHECK(search("curl_z x*step(z - 1)", &arena) == AXISCM_NO_SOLUTION); /* along mesh edges */
}

static void the_blame_goes_to_a_source_of_curl(void) {
    axiscm_arena arena;
    CHECK(search("curl_z step(z - 1.6)\nregion 0 1  1 1  1 2  0 2\ndiv x", &arena) != AXISCM_OK);
    CHECK(arena.culprit.input == AXISCM_INPUT_CURL && arena.culprit.index == -1);
    CHECK(search("region 0 1  1 1  1 2  0 2\ncurl_z step(z - 1.6)", &arena) != AXISCM_OK);
    CHECK(arena.culprit.input == AXISCM_INPUT_CURL && arena.culprit.index == 0);
}

static void jumps_that_f_runs_along_pass(void) {
    const char *const sources[] = {
        "curl_z step(r - 0.437)",
        "curl_theta step(z - 0.437)",
        "curl_r 4*step(3*r + 4*z - 3.1)/r\ncurl_z -3*step(3*r + 4*z - 3.1)/r",
        ("curl_r (z - 0.5)*step(0.16 - (r - 1)^2 - (z - 0.5)^2)/r\n"
         "curl_z (1 - r)*step(0.16 - (r - 1)^2 - (z - 0.5)^2)/r"),
        "curl_z 1/sqrt(abs(r - 0.437))",
        "curl_r tanh(1e4*(z - 0.437))/r"};
    for (size_t i = 0; i < sizeof sources / sizeof *sources; i++) {
        axiscm_arena arena;
        if (!CHECK(search(sources[i], &arena) == AXISCM_OK))
            printf("%s\n%s\n", sources[i], arena.message);
    }
}

int main(void) {
    RUN(a_flow_through_a_jump_is_refused_with_its_place_and_size);
    RUN(the_blame_goes_to_a_source_of_curl);
    RUN(jumps_that_f_runs_along_pass);
    return finish();
}
