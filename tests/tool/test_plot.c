/* The picture kit: its PNG files read back, its lines against closed forms, and its files. */
#define _XOPEN_SOURCE 700
#include "examples/plot/axis.h"
#include "examples/plot/deflate.h"
#include "examples/plot/plane.h"
#include "tests/support/methods.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#ifndef _WIN32
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#endif

static char png[1000], other[1000]; /* names beside the program */
static unsigned char file[1 << 20], unpacked[8 << 20];

static size_t read_file(const char *name) {
    FILE *stream = fopen(name, "rb");
    const size_t size = stream ? fread(file, 1, sizeof file - 1, stream) : 0;
    if (stream)
        fclose(stream);
    file[size] = '\0';
    return size;
}

/* ---- Inflating, as RFC 1951 reads, for blocks with codes of their own */

static const unsigned char *packed;
static size_t bit;

static int bits(int count) {
    int value = 0;
    for (int i = 0; i < count; i++, bit++)
        value |= (packed[bit / 8] >> bit % 8 & 1) << i;
    return value;
}

typedef struct code_book {
    int words[16], symbols[320]; /* the number of words of each length; symbols by their words */
} code_book;

static code_book book_of(const int *lengths, int count) {
    code_book book = {{0}, {0}};
    for (int length = 1, n = 0; length < 16; length++)
        for (int symbol = 0; symbol < count; symbol++)
            if (lengths[symbol] == length) {
                book.words[length]++;
                book.symbols[n++] = symbol;
            }
    return book;
}

static int decode(const code_book *book) {
    for (int length = 1, word = 0, passed = 0; length < 16; length++) {
        word = 2 * word + bits(1);
        if (word < book->words[length])
            return book->symbols[passed + word];
        word -= book->words[length];
        passed += book->words[length];
    }
    return 256;
}

static size_t inflate_block(size_t size) {
    static const int order[] = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
    const int literal_count = 257 + bits(5), distance_count = 1 + bits(5), used = 4 + bits(4);
    int lengths[320] = {0};
    for (int i = 0; i < used; i++)
        lengths[order[i]] = bits(3);
    const code_book third = book_of(lengths, 19);
    for (int i = 0; i < literal_count + distance_count; i++)
        lengths[i] = decode(&third);
    const code_book literals = book_of(lengths, literal_count);
    const code_book distances = book_of(lengths + literal_count, distance_count);
    for (int s; (s = decode(&literals)) != 256 && size + 258 < sizeof unpacked;) {
        if (s < 256) {
            unpacked[size++] = (unsigned char)s;
            continue;
        }
        int length = s == 285 ? 258 : s - 254;
        if (s >= 265 && s < 285)
            length = 3 + ((4 + (s - 261) % 4) << (s - 261) / 4) + bits((s - 261) / 4);
        const int d = decode(&distances);
        const size_t back =
            1 + (size_t)(d < 4 ? d : ((2 + d % 2) << (d / 2 - 1)) + bits(d / 2 - 1));
        for (; length > 0 && back <= size; length--, size++)
            unpacked[size] = unpacked[size - back];
    }
    return size;
}

static size_t inflate(const unsigned char *stream) {
    size_t size = 0;
    packed = stream + 2;
    bit = 0;
    for (int last = 0; !last;) {
        last = bits(1);
        last |= !CHECK(bits(2) == 2);
        size = inflate_block(size);
    }
    return size;
}

static void deflate_round_trips(void) {
    static unsigned char data[200000];
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof data; i++) { /* noise, then skewed bytes, then repeats */
        const double x = uniform(&seed);
        data[i] = (unsigned char)(i < 40000 ? 256 * x : -log2(x + 1e-30));
        data[i] = i > 120000 && x < 0.99 ? data[i - 32768] : data[i];
    }
    const size_t sizes[] = {0, 1, 5, 32768, sizeof data};
    for (int i = 0; i < 5; i++) {
        size_t size;
        unsigned char *stream = deflate_bytes(data, sizes[i], 32768, &size);
        REQUIRE(stream);
        CHECK(inflate(stream) == sizes[i] && memcmp(unpacked, data, sizes[i]) == 0);
        CHECK(size == 2 + (bit + 7) / 8 + 4);
        CHECK(i < 4 || size < sizes[i] / 2);
        free(stream);
    }
    size_t size; /* Adler-32: a = 1 + 97 + 98 + 99, b = 98 + 196 + 295 */
    unsigned char *stream = deflate_bytes((const unsigned char *)"abc", 3, 1, &size);
    CHECK(stream && memcmp(stream + size - 4, "\x02\x4d\x01\x27", 4) == 0);
    free(stream);
}

static void png_holds_the_pixels(void) {
    canvas c;
    REQUIRE(canvas_make(&c, 300, 40));
    canvas_text(&c, (pixel){5, 20}, "θ = 10⁻³ \xff\x80 漢\n%s",
                (text_style){.size = 20, .ink = 0xc08010});
    CHECK(!canvas_save(&c, png));
    const size_t size = read_file(png);
    CHECK(memcmp(file, "\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\x2c\0\0\0\x28\x08\x02\0\0\0", 29) == 0);
    CHECK(size > 60 && memcmp(file + size - 8, "IEND\xae\x42\x60\x82", 8) == 0);
    CHECK(inflate(file + 41) == 40 * 901);
    int inked = 0;
    for (int i = 0; i < 300 * 40; i++) {
        const unsigned char *rgb = unpacked + 3 * i + i / 300 + 1;
        CHECK(c.pixels[i] == (colour)(rgb[0] << 16 | rgb[1] << 8 | rgb[2]));
        inked += c.pixels[i] == 0xc08010;
    }
    CHECK(inked > 200);
    canvas_free(&c);
}

/* ---- What is drawn */

static double luma(colour c) {
    return 0.299 * (c >> 16) + 0.587 * (c >> 8 & 255) + 0.114 * (c & 255);
}

static void colour_maps_are_ordered_in_grey(void) {
    for (int i = 0; i < 32; i++) {
        CHECK(luma(colour_sequential(i / 32.0)) < luma(colour_sequential((i + 1) / 32.0)));
        CHECK((luma(colour_diverging(i / 32.0)) < luma(colour_diverging((i + 1) / 32.0))) ==
              (i < 16));
    }
}

static void units_and_steps_are_round(void) {
    char text[80];
    axis_label(text, sizeof text, "E", "V/m", power_for(3e6));
    CHECK(strcmp(text, "E (MV/m)") == 0);
    axis_label(text, sizeof text, "r", "mm", power_for(4e-12));
    CHECK(strcmp(text, "r (10⁻¹² mm)") == 0);
    axis_label(text, sizeof text, "E", "V/mm", power_for(3e3));
    CHECK(strcmp(text, "E (kV/mm)") == 0);
    CHECK_NEAR(round_step(0.021), 0.05, 1e-15);
    CHECK_NEAR(round_step(200), 200, 1e-12);
}

static double edge_peak(double r, double z, void *user) {
    (void)user;
    return 1 / sqrt(hypot(r - 1, z - 1));
}

static const double top_hat[] = {0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2};

/* Beyond 0.3 % of the area 3, in a sector of 3 pi / 2, rho^(-1/2) is below 4.02. */
static void a_peak_is_cut_and_contours_are_true(void) {
    const plot_panel panel = {.scalar = edge_peak, .outline = {top_hat, 6}};
    plane p;
    shades s;
    canvas c;
    REQUIRE(!plane_make(&p, &panel, 400, 400) && !shades_make(&s, &p) && canvas_make(&c, 400, 400));
    CHECK(s.clipped_high && !s.clipped_low && !s.diverging);
    CHECK_NEAR(s.high, 4.02, 0.2);
    CHECK(isnan(p.value[100 * 400 + 300]) && !isnan(p.value[300 * 400 + 300]));

    const double step = stroke_contours(&c, &p, p.value, 1, 3);
    int count = 0;
    for (int j = 0; j < 400; j++) {
        for (int i = 0; i < 400; i++) {
            const double rho = hypot(i - 199.5, j - 199.5) / 200;
            const double level = step * round(1 / sqrt(rho) / step);
            count += c.stencil[j * 400 + i] && CHECK_NEAR(rho, 1 / (level * level), 1.2 / 200);
        }
    }
    CHECK(count > 5000);
    canvas_free(&c);
    plane_free(&p);
}

/* u = (y, x, 0) + (0, 0, 1) in a can of radius 1, from V = -x y - z on its wall. */
static double saddle(const double x[3], void *user) {
    (void)user;
    return -x[0] * x[1] - x[2];
}

static axiscm_field *saddle_field(void) {
    static unsigned char memory[16 << 20];
    static const double can[] = {0, 0, 1, 0, 1, 1, 0, 1};
    const axiscm_electrode wall = {.r = 1, .z = 0, .profile = saddle};
    const axiscm_problem problem = {.outline = {can, 4},
                                    .electrodes = &wall,
                                    .electrode_count = 1,
                                    .order = 3,
                                    .size = 0.6,
                                    .method = tested_method};
    axiscm_arena arena = axiscm_arena_make(memory, sizeof memory);
    axiscm_field *field = NULL;
    CHECK(axiscm_solve(&arena, &problem, &field) == AXISCM_OK);
    return field;
}

static void check_quantities(plot_panel panel, double x, double y, double z, pixel direction) {
    const double r = hypot(x, y);
    const double truth[] = {hypot(r, 1), y, x, 1, 2 * x * y / r, (x * x - y * y) / r, -x * y - z};
    for (int q = PLOT_MAGNITUDE; q <= PLOT_POTENTIAL; q++) {
        plane p;
        panel.quantity = (plot_quantity)q;
        panel.lines = PLOT_FIELD_LINES;
        REQUIRE(!plane_make(&p, &panel, 20, 20));
        const int at = 2 * 20 + 4; /* at s = -0.55, a quarter below the top */
        CHECK_NEAR(p.value[at], truth[q], 1e-6);
        CHECK_NEAR(p.direction[at].x, direction.x / hypot(direction.x, direction.y), 1e-6);
        CHECK_NEAR(p.direction[at].y, direction.y / hypot(direction.x, direction.y), 1e-6);
        plane_free(&p);
    }
}

static void planes_show_the_field(void) {
    const axiscm_field *field = saddle_field();
    REQUIRE(field);
    check_quantities((plot_panel){.field = field, .theta = 1}, -0.55 * cos(1), -0.55 * sin(1), 0.75,
                     (pixel){-0.55 * sin(2), -1});
    check_quantities((plot_panel){.field = field, .across = 1, .z = 0.3}, -0.55, 0.75, 0.3,
                     (pixel){0.75, 0.55});
    for (int q = PLOT_Z; q <= PLOT_POTENTIAL; q += PLOT_POTENTIAL - PLOT_Z) {
        const plot_panel in_units = {
            .field = field, .quantity = (plot_quantity)q, .field_factor = 3, .volts = 5};
        plane p;
        REQUIRE(!plane_make(&p, &in_units, 20, 20));
        CHECK_NEAR(p.value[2 * 20 + 4], q == PLOT_Z ? 3 : -5 * 0.75, 1e-5);
        plane_free(&p);
    }
    const plot_panel panels[] = {
        {.field = field, .lines = PLOT_EQUIPOTENTIALS, .mesh = 1, .title = "A"},
        {.field = field, .lines = PLOT_FIELD_LINES, .across = 1, .quantity = PLOT_THETA},
        {.scalar = edge_peak, .outline = {top_hat, 6}, .lines = PLOT_CONTOURS}};
    CHECK(!plot_panels(png, "Three", panels, 3, 3));
    CHECK(10 * read_file(png) < inflate(file + 41));
    const char *failure = plot_field(png, &(plot_panel){.field = field, .across = 1, .z = 2});
    CHECK(failure && strstr(failure, "misses the body"));
}

/* The lines of a vortex are circles, so each crosses the middle row twice at one distance. */
static void field_lines_close_and_keep_apart(void) {
    enum { N = 301, MIDDLE = 150 };
    static pixel direction[N * N];
    static double value[N * N];
    static int owner[N * N];
    for (int j = 0; j < N; j++) {
        for (int i = 0; i < N; i++) {
            const double x = i - MIDDLE, y = j - MIDDLE, r = hypot(x, y);
            direction[j * N + i] = r < MIDDLE ? (pixel){-y / r, x / r} : (pixel){NAN, NAN};
        }
    }
    canvas c;
    REQUIRE(canvas_make(&c, N, N));
    CHECK(stroke_field_lines(&c, &(plane){.width = N,
                                          .height = N,
                                          .value = value,
                                          .direction = direction,
                                          .owner = owner}) == 5);
    for (int radius = 15; radius < MIDDLE; radius += 15) {
        for (int degrees = 0; degrees < 360; degrees++) {
            const long i = MIDDLE + lround(radius * cos(degrees * PLOT_PI / 180));
            const long j = MIDDLE + lround(radius * sin(degrees * PLOT_PI / 180));
            CHECK((c.stencil[j * N + i] > 0) == (radius % 30 == 15));
        }
    }
    canvas_free(&c);
}

static void charts_skip_what_they_cannot_show(void) {
    const double x[] = {0, 10, 100, NAN}, y[] = {1, 1e-3, -1, 1};
    plot_series series = {"one point", x, y, 4, 0};
    const plot_chart chart = {.series = &series, .series_count = 1};
    CHECK(!plot_curves(png, &chart));
    series.count = 1;
    CHECK(plot_curves(png, &chart));
}

/* ---- Files */

static void other_names_are_refused(void) {
    CHECK(!plot_check_name("a.PNG") && !plot_check_name("b.d/picture"));
    CHECK(plot_check_name("a.jpg") && plot_check_name("a.png.svg") && plot_check_name("a."));
    CHECK(plot_field(other, &(plot_panel){.scalar = edge_peak, .outline = {top_hat, 6}}));
    CHECK(access(other, F_OK) != 0);
}

/* Also checks that no draft stays behind. */
static const char *write_text(const char *name, const char *text, int keep) {
    plot_file out;
    char draft[1100] = "";
    if (!plot_file_open(&out, name)) {
        snprintf(draft, sizeof draft, "%s", out.draft ? out.draft : "");
        plot_file_write(strlen(text), text, &out);
    }
    const char *failure = plot_file_close(&out, keep);
    CHECK(access(draft, F_OK) != 0);
    return failure;
}

static int holds(const char *name, const char *text) {
    return read_file(name) > 0 && strcmp((const char *)file, text) == 0;
}

static void files_appear_whole_or_not_at_all(void) {
    CHECK(!write_text(png, "old", 1) && holds(png, "old"));
    CHECK(!write_text(png, "abandoned", 0) && holds(png, "old"));
    CHECK(write_text("no such folder/a", "text", 1) && write_text(".", "text", 1));
#ifndef _WIN32
    struct rlimit limit;
    REQUIRE(getrlimit(RLIMIT_FSIZE, &limit) == 0);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, limit.rlim_max});
    const char *failure = write_text(png, "too long", 1);
    setrlimit(RLIMIT_FSIZE, &limit);
    CHECK(failure && strcmp(failure, strerror(EFBIG)) == 0 && holds(png, "old"));

    struct stat status;
    REQUIRE(symlink(strrchr(png, '/') ? strrchr(png, '/') + 1 : png, other) == 0);
    chmod(png, 0600);
    CHECK(!write_text(other, "through a link", 1) && holds(png, "through a link"));
    CHECK(stat(png, &status) == 0 && (status.st_mode & 0777) == 0600);
    remove(png); /* the link now leads nowhere */
    CHECK(plot_file_is_same(png, other));
    CHECK(!write_text(other, "anew", 1) && holds(png, "anew"));
    CHECK(lstat(other, &status) == 0 && S_ISLNK(status.st_mode));
    remove(other);
    CHECK(!plot_file_is_same(png, other));

    REQUIRE(symlink(strrchr(other, '/') ? strrchr(other, '/') + 1 : other, other) == 0);
    failure = write_text(other, "in a circle", 1);
    CHECK(failure && strcmp(failure, strerror(ELOOP)) == 0);
    remove(other);

    char heard[8] = "";
    REQUIRE(mkfifo(other, 0600) == 0);
    const int reader = open(other, O_RDONLY | O_NONBLOCK);
    CHECK(!write_text(other, "piped", 1) && read(reader, heard, 7) == 5 && !strcmp(heard, "piped"));
    close(reader);
#endif
}

int main(int argc, char **argv) {
    snprintf(png, sizeof png, "%s.png", argc > 0 ? argv[0] : "test");
    snprintf(other, sizeof other, "%s.jpg", argc > 0 ? argv[0] : "test");
    remove(other);
    RUN(deflate_round_trips);
    RUN(png_holds_the_pixels);
    RUN(colour_maps_are_ordered_in_grey);
    RUN(units_and_steps_are_round);
    RUN(a_peak_is_cut_and_contours_are_true);
    RUN_BOTH(planes_show_the_field);
    RUN(field_lines_close_and_keep_apart);
    RUN(charts_skip_what_they_cannot_show);
    RUN(other_names_are_refused);
    RUN(files_appear_whole_or_not_at_all);
    remove(png);
    remove(other);
    return finish();
}
