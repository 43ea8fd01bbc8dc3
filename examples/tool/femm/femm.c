#include "femm.h"

#include "../input/text.h"
#include "script.h"

#include <stdlib.h>

bool femm_is_model(const char *path, span bytes) {
    enum { ENOUGH = 256 };
    const char *const dot = strrchr(path, '.');
    if (dot && (span_spells(span_of(dot), ".fee") || span_spells(span_of(dot), ".fem")))
        return true;
    fault ignored = {0};
    const size_t length = span_length(bytes) < ENOUGH ? span_length(bytes) : ENOUGH;
    char *const text = text_decode(bytes.begin, length, &ignored);
    if (!text)
        return false;
    const char *const first = text + strspn(text, " \n");
    const bool is_model = span_spells((span){first, first + strcspn(first, " =\n")}, "[Format]");
    free(text);
    return is_model;
}

/* A comment, broken into lines between words. */
static void put_comment(script *out, const char *text) {
    enum { WIDTH = 96 };
    while (*text) {
        size_t length = strlen(text);
        for (size_t i = WIDTH; length > WIDTH && i > 0; i--)
            length = text[i] == ' ' ? i : length;
        put(out, "# %.*s\n", (int)length, text);
        text += length + (text[length] == ' ');
    }
}

static void put_heading(script *out) {
    const device *const dev = out->dev;
    put(out, "# Converted from a FEMM model.\n");
    for (int i = 0; i < dev->remarks.count; i++) {
        char text[sizeof(femm_remark) + 8];
        snprintf(text, sizeof text, "Note: %s.", ((const femm_remark *)dev->remarks.items)[i].text);
        put_comment(out, text);
    }
    put(out, "field %s\nunits %s\n", dev->model->magnetic ? "magnetic" : "electric",
        dev->model->unit);
    for (int i = 0; i < dev->pieces.count; i++)
        put_let(out, ((const piece *)dev->pieces.items)[i].electrode);
    for (int i = 0; i < dev->model->labels.count; i++) {
        const block_label *const label = (const block_label *)dev->model->labels.items + i;
        if (label->circuit && dev->blocks[i].area > 0)
            put_let(out, label->circuit);
    }
}

static bool write_problem(femm_problem *converted, device *dev) {
    script out = {.dev = dev};
    put_heading(&out);
    const bool written = put_walls(&out) && put_regions(&out);
    *converted = (femm_problem){out.text, out.origins, dev->remarks};
    dev->remarks = (list){0};
    free(out.parameters.items);
    return written && (!out.out_of_memory || refuse_memory(dev->why));
}

bool femm_convert(femm_problem *converted, span bytes, fault *why) {
    model m;
    drawing d = {0};
    device dev = {0};
    *converted = (femm_problem){0};
    const bool fine = model_read(&m, bytes, why) && drawing_find_edges(&d, &m, why) &&
                      drawing_find_faces(&d, why) && device_understand(&dev, &m, &d, why) &&
                      write_problem(converted, &dev);
    device_free(&dev);
    drawing_free(&d);
    model_free(&m);
    return fine;
}

void femm_free(femm_problem *converted) {
    free(converted->text.items);
    free(converted->origins.items);
    free(converted->remarks.items);
}
