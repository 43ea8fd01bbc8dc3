/* Any bytes are a FEMM model that converts to a problem file, or are refused with a cause. Changes
 * to a text seldom give a new drawing, so the bytes are also taken as strokes on a small grid,
 * where they cross, touch and overlap in every way. */
#include "examples/tool/input/problem_file.h"
#include "tests/tool/femm_text.h"

enum { GRID = 7, MOST_STROKES = 24 };

static void insist(bool holds) {
    if (!holds)
        abort();
}

static void check_problem(const femm_problem *converted, bool must_parse) {
    const span text = femm_text(converted);
    problem_file file;
    int lines = 0;
    for (const char *c = text.begin; c < text.end; c++)
        lines += *c == '\n';
    insist(lines == converted->origins.count);
    const bool parsed = problem_file_parse(&file, text.begin, span_length(text), &why);
    insist(parsed || (!must_parse && why.cause[0] && why.line <= lines));
    problem_file_free(&file);
}

static void check_model(span bytes, bool must_parse) {
    femm_problem converted;
    why = (fault){0};
    femm_is_model("model", bytes);
    if (femm_convert(&converted, bytes, &why))
        check_problem(&converted, must_parse);
    else
        insist(why.cause[0] && why.line >= 0 && (size_t)why.line <= span_length(bytes) + 1);
    femm_free(&converted);
}

static void draw_surroundings(int kind) {
    const double far = draft.magnetic ? 1 / AXISCM_MU0 : AXISCM_EPS0;
    if (kind == 0) {
        kelvin_boundary();
    } else if (kind == 1) {
        ball(boundary("far", 1 + draft.magnetic, "c0", far / 0.01), 0, 0, 10);
        path(0, 0, "0 -10  0 10");
    } else {
        path(kind == 2, 0, "0 0  6 0  6 6  0 6");
        path(0, 0, "0 0  0 6");
    }
}

/* Two places on the grid, and what to draw with them. */
static void draw_stroke(const uint8_t *v) {
    static const char *const turns[] = {"", "", "a90", "a180"};
    const int r = v[0] % GRID, z = v[0] / GRID % GRID, style = v[2] / 8 % 4;
    char text[64] = "";
    append(text, sizeof text, "%d %d %s %d %d", r, z, turns[style], v[1] % GRID,
           v[1] / GRID % GRID);
    if (v[2] % 8 < 5)
        path(v[2] % 8 == 3, v[2] % 8 == 4 ? 1 + v[2] / 128 : 0, text);
    else if (v[2] % 8 == 5)
        hole(r + 0.3, z + 0.4);
    else if (draft.magnetic)
        coil(r + 0.3, z + 0.4, 1 + v[1] % 2, style % 3, v[1] / 64);
    else
        block(r + 0.3, z + 0.4, 1 + v[1] % 2, 0);
}

static void draw_model(const uint8_t *bytes, size_t size) {
    begin_model(bytes[0] % 2);
    boundary("zero", 0, draft.magnetic ? "A_0" : "Vs", 0);
    if (draft.magnetic)
        substance("all at once", 2, 1e5, 1, "<Sigma> = 1\n");
    else
        dielectric("charged", 2, 1);
    for (int i = 0; i < 2; i++)
        (draft.magnetic ? circuit : conductor)("driven", i, 1);
    draw_surroundings(bytes[0] / 2 % 4);
    block(-1, 0, 1, DEFAULT);
    for (size_t i = 0; i < MOST_STROKES && 3 * i + 3 < size; i++)
        draw_stroke(bytes + 1 + 3 * i);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    check_model((span){(const char *)bytes, (const char *)bytes + size}, false);
    if (size > 0 && bytes[0] != '[') {
        draw_model(bytes, size);
        check_model(span_of(written_model()), true);
    }
    return 0;
}
