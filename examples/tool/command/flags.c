#include "flags.h"

#include <string.h>

const flag flags[FLAG_COUNT] = {
    {"--tolerance", "T", "the largest relative error of the field (default 1e-4)"},
    {"--modes", "N", "stop at mode N; otherwise the sources decide"},
    {"--order", "P", "a fixed mesh with elements of order P"},
    {"--size", "H", "a fixed mesh with triangles of size H, graded at corners"},
    {"--method", "NAME", "auto (the default), field or potential"},
    {"--uniform", NULL, "a fixed mesh without grading"},
    {"--no-complement", NULL, "a fixed mesh of plain nodal elements, to show what goes wrong"},
    {"--structured", NULL, "start from halved rectangles; the sides must run along r and z"},
    {"--solver", "NAME", "direct (the default), or cg: slower, in less memory"},
    {"--max-unknowns", "N", "stop refining at N unknowns in one mode"},
    {"--threads", "N", "default: all cores"},
    {"--memory", "BYTES", "such as 500M or 2G; default: as much as the problem needs"},
    {"--cross-check", NULL, "solve by both methods, and report their largest difference"},
    {"--forces", NULL, "find the force on each conductor and region"},
    {"--probe", "x,y,z", "one more point at which to report the field; may be repeated"},
    {"--set", "NAME=VALUE", "override the file's \"let NAME\"; may be repeated"},
    {"--sweep", "RANGE", "NAME=FROM:TO:COUNT: one row of results for each value of a let"},
    {"--convert", NULL, "print a FEMM model (.fee or .fem) as a problem file"},
    {"--json", NULL, "print one JSON object in place of the table"},
    {"--vtk", "FILE", "write the 3D field for ParaView, as .vtk or .vtu"},
    {"--sketch", "FILE", "draw the geometry in a PNG file, and do not solve"},
    {"--window", "SPEC", "r0,z0,r1,z1: the part that --sketch or --plot shows"},
    {"--plot", "FILE", "draw the field in a PNG file"},
    {"--show", "WHAT", "magnitude (the default), x, y, z, r, theta or potential"},
    {"--draw", "LINES", "field-lines, equipotentials, contours or none"},
    {"--mesh", NULL, "draw the mesh too"},
    {"--at-theta", "ANGLE", "the plane through the axis at this angle in radians (default 0)"},
    {"--at-z", "Z", "or the plane across the axis at this height"},
    {"--csv", "FILE", "write the field at evenly spaced points; default: over the meridian"},
    {"--line", "SPEC", "x0,y0,z0,x1,y1,z1,n: n points from one end to the other"},
    {"--grid", "SPEC", "x0,x1,nx,y0,y1,ny,z0,z1,nz: a plane or a box of points"},
    {"--cylindrical", NULL, "r, theta, z in place of x, y, z, in SPEC and in the file"},
    {"--help", NULL, "print this"},
    {"--version", NULL, "print the version"},
};

flag_id flag_parent(flag_id id) {
    if (id > FLAG_PLOT && id < FLAG_CSV)
        return FLAG_PLOT;
    return id > FLAG_CSV && id < FLAG_HELP ? FLAG_CSV : id;
}

bool flag_names_file(flag_id id) {
    return flags[id].value && strcmp(flags[id].value, "FILE") == 0;
}

void flags_print_help(FILE *out) {
    fputs("usage: axiscm FILE [flags]\n\n"
          "Solves curl u = f, div u = g in the body of revolution that FILE describes, such as\n\n"
          "  units mm\n"
          "  let gap = 6\n"
          "  outline 0 0  20 0  20 40  0 40    # r z of each vertex of a can\n"
          "  conductor circle 18-gap 20  2     # a ring of round wire\n"
          "  potential 18-gap 20  5 kV\n"
          "  probe 17 0 20\n\n"
          "FILE may also be an axisymmetric static model from FEMM, a .fee or .fem file.\n"
          "A FILE may be - for standard input or output. Flags override the file's settings.\n\n",
          out);
    for (int id = 0; id < FLAG_COUNT; id++) {
        const int indent = (int)flag_parent((flag_id)id) == id ? 2 : 4;
        const int width = fprintf(out, "%*s%s %s", indent, "", flags[id].name,
                                  flags[id].value ? flags[id].value : "");
        fprintf(out, "%*s%s\n", 23 - width, "", flags[id].help);
    }
    fputs("\nExit status: 0 solved; 1 valid, but not solved or not written; 2 bad input.\n", out);
}
