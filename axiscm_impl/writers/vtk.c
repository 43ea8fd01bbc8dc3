/* The field as a VTK unstructured grid of tetrahedra, in the legacy or the XML format.
 *
 * In each sector a facet sweeps out a prism. That is three tetrahedra, one for the path of each
 * vertex, less those of vertices on the axis, which go nowhere. */
#include "facets.h"
#include "stream.h"
#include "units.h"

#define AXM_VTK_TETRA 10

typedef struct axm_solid {
    const axiscm_field *field;
    axiscm_units units;
    axm_facet_mesh facets;
    int sectors;
    int *first;  /* [vertex_count + 1] each vertex's points: one a sector, or one on the axis */
    int *beside; /* [vertex_count] the largest facet at each vertex */
    int point_count, cell_count;
} axm_solid;

static int axm_solid_on_axis(const axm_solid *solid, int v) {
    return solid->facets.mesh.rz[axm_at(v, 2)] <= 0;
}

static axiscm_status axm_solid_number(axiscm_arena *arena, axm_solid *solid) {
    const axiscm_mesh *facets = &solid->facets.mesh;
    if (facets->triangle_count > INT_MAX / 15 / solid->sectors) /* five integers a cell */
        return AXM_FAIL(arena, AXISCM_BAD_INPUT,
                        "%d triangles in %d sectors are too many cells for a VTK file: ask for "
                        "fewer sectors or a larger tolerance",
                        facets->triangle_count, solid->sectors);
    solid->first = AXM_SCRATCH(arena, int, facets->vertex_count + 1);
    solid->beside = AXM_SCRATCH_RAW(arena, int, facets->vertex_count);
    if (!solid->first || !solid->beside)
        return AXISCM_NO_MEMORY;
    for (int v = 0; v < facets->vertex_count; v++) {
        solid->first[v + 1] = solid->first[v] + (axm_solid_on_axis(solid, v) ? 1 : solid->sectors);
        solid->beside[v] = -1;
    }
    solid->point_count = solid->first[facets->vertex_count];
    solid->cell_count = 0;
    for (int i = 0; i < 3 * facets->triangle_count; i++) {
        const int v = facets->triangles[i], best = solid->beside[v];
        if (best < 0 || axm_facet_area(facets, i / 3) > axm_facet_area(facets, best))
            solid->beside[v] = i / 3;
        solid->cell_count += axm_solid_on_axis(solid, v) ? 0 : solid->sectors;
    }
    return AXISCM_OK;
}

/* ---- Values at the points */

typedef enum axm_vtk_array { AXM_VTK_POSITION, AXM_VTK_FIELD, AXM_VTK_POTENTIAL } axm_vtk_array;

static int axm_vtk_width(axm_vtk_array array) {
    return array == AXM_VTK_POTENTIAL ? 1 : 3;
}

/* At a flat point of a facet. Only the field itself can be infinite. */
static axiscm_status axm_vtk_value(const axm_solid *solid, axm_vtk_array array, int facet,
                                   const double flat[2], double theta, double value[3]) {
    const axm_store *store = solid->facets.store;
    axm_place place;
    const axiscm_status status = axm_facet_place(&solid->facets, facet, flat, theta, &place);
    if (array == AXM_VTK_FIELD && status != AXISCM_OK)
        return status;
    if (array == AXM_VTK_POTENTIAL) {
        value[0] =
            axm_store_potential(store, &place) * (solid->units.length ? solid->units.metres : 1);
        return AXISCM_OK;
    }
    double v[3] = {place.r, 0, place.z + store->space.domain->geometry.z_origin};
    if (array == AXM_VTK_FIELD)
        axm_store_field(store, &place, v);
    axm_turn_to_cartesian(place.cosine, place.sine, v, value);
    return AXISCM_OK;
}

/* Stands in for the infinite value on an edge: the value in the middle of a facet that touches it.
 * A tip belongs to every sector, so it gets the mean of two opposite ones. */
static void axm_vtk_value_beside(const axm_solid *solid, int v, double theta, double value[3]) {
    const int facet = solid->beside[v], *corners = solid->facets.mesh.triangles + axm_at(facet, 3);
    double middle[2] = {0, 0}, opposite[3] = {0, 0, 0};
    for (int i = 0; i < 6; i++)
        middle[i % 2] += solid->facets.mesh.rz[2 * corners[i / 2] + i % 2] / 3;
    axm_vtk_value(solid, AXM_VTK_FIELD, facet, middle, theta, value);
    if (axm_solid_on_axis(solid, v)) {
        axm_vtk_value(solid, AXM_VTK_FIELD, facet, middle, theta + AXM_PI, opposite);
        for (int c = 0; c < 3; c++)
            value[c] = (value[c] + opposite[c]) / 2;
    }
}

static void axm_vtk_values(axm_stream *out, const axm_solid *solid, axm_vtk_array array) {
    for (int v = 0; v < solid->facets.mesh.vertex_count; v++) {
        const double *flat = solid->facets.mesh.rz + axm_at(v, 2);
        for (int j = 0; j < solid->first[v + 1] - solid->first[v] && !out->failed; j++) {
            const double theta = 2 * AXM_PI * j / solid->sectors;
            double value[3] = {0, 0, 0};
            if (axm_vtk_value(solid, array, solid->beside[v], flat, theta, value) != AXISCM_OK)
                axm_vtk_value_beside(solid, v, theta, value);
            axm_stream_doubles(out, value, axm_vtk_width(array));
        }
    }
}

/* ---- Cells */

static void axm_vtk_corner(axm_stream *out, const axm_solid *solid, int v, int sector) {
    const int point = solid->first[v] + sector % (solid->first[v + 1] - solid->first[v]);
    axm_stream_integer(out, (uint64_t)point, 4);
}

/* Vertices cross a sector one at a time, the highest number first, and each step sweeps out a
 * tetrahedron. The order is the same in every facet, so the faces of neighbours match. */
static void axm_vtk_cells(axm_stream *out, const axm_solid *solid, int counted) {
    const int *triangles = solid->facets.mesh.triangles;
    for (int i = 0; i < 3 * solid->facets.mesh.triangle_count; i++) {
        const int v = triangles[i];
        const int p = triangles[i - i % 3 + (i + 1) % 3], q = triangles[i - i % 3 + (i + 2) % 3];
        for (int j = 0; j < solid->sectors && !axm_solid_on_axis(solid, v) && !out->failed; j++) {
            if (counted)
                axm_stream_integer(out, 4, 4);
            axm_vtk_corner(out, solid, p, j + (p > v));
            axm_vtk_corner(out, solid, q, j + (q > v));
            axm_vtk_corner(out, solid, v, j + 1);
            axm_vtk_corner(out, solid, v, j);
        }
    }
}

static int axm_vtk_has_materials(const axm_solid *solid) {
    return solid->facets.store->space.domain->materials.count > 0;
}

/* Each cell's material, counted from 1; or 0. */
static void axm_vtk_materials(axm_stream *out, const axm_solid *solid) {
    const axm_space *space = &solid->facets.store->space;
    for (int i = 0; i < 3 * solid->facets.mesh.triangle_count; i++) {
        const int number = 1 + axm_filling_of(&space->domain->materials,
                                              space->mesh.root[solid->facets.cell[i / 3]])
                                   ->material;
        for (int j = 0; j < solid->sectors &&
                        !axm_solid_on_axis(solid, solid->facets.mesh.triangles[i]) && !out->failed;
             j++)
            axm_stream_integer(out, (uint64_t)number, 4);
    }
}

/* The integers start, start + step, ..., one for each cell. */
static void axm_vtk_sequence(axm_stream *out, const axm_solid *solid, uint64_t start, uint64_t step,
                             int bytes) {
    for (int i = 0; i < solid->cell_count && !out->failed; i++)
        axm_stream_integer(out, start + step * (uint64_t)i, bytes);
}

/* ---- The two formats
 *
 * Neither has a place for units that every reader shows. So they follow the title, and the field
 * data hold the length's size in metres, under a name such as "metres_per_mm". */

static void axm_vtk_title(axm_stream *out, const axm_solid *solid, const char *title, size_t limit,
                          axm_escape escape) {
    char units[80] = "";
    if (solid->units.length)
        axm_format(units, sizeof units, " (points in %s, u in %s%s)", solid->units.length,
                   axm_field_unit(solid->field),
                   axiscm_field_report(solid->field)->has_potential ? ", potential in V" : "");
    axm_stream_title(out, title, limit - strlen(units), escape);
    axm_stream_text(out, units);
}

static void axm_vtk_legacy(axm_stream *out, const axm_solid *solid, const char *title) {
    axm_stream_text(out, "# vtk DataFile Version 3.0\n");
    axm_vtk_title(out, solid, title, 255, AXM_ESCAPE_NONE);
    axm_stream_text(out, "\nBINARY\nDATASET UNSTRUCTURED_GRID\n");
    if (solid->units.length) {
        axm_stream_format(out, "FIELD FieldData 1\nmetres_per_%s 1 1 double\n",
                          solid->units.length);
        axm_stream_doubles(out, &solid->units.metres, 1);
        axm_stream_text(out, "\n");
    }
    axm_stream_format(out, "POINTS %d double\n", solid->point_count);
    axm_vtk_values(out, solid, AXM_VTK_POSITION);
    axm_stream_format(out, "\nCELLS %d %d\n", solid->cell_count, 5 * solid->cell_count);
    axm_vtk_cells(out, solid, 1);
    axm_stream_format(out, "\nCELL_TYPES %d\n", solid->cell_count);
    axm_vtk_sequence(out, solid, AXM_VTK_TETRA, 0, 4);
    axm_stream_format(out, "\nPOINT_DATA %d\nVECTORS u double\n", solid->point_count);
    axm_vtk_values(out, solid, AXM_VTK_FIELD);
    if (axiscm_field_report(solid->field)->has_potential) {
        axm_stream_text(out, "\nSCALARS potential double 1\nLOOKUP_TABLE default\n");
        axm_vtk_values(out, solid, AXM_VTK_POTENTIAL);
    }
    if (axm_vtk_has_materials(solid)) {
        axm_stream_format(out, "\nCELL_DATA %d\nSCALARS material int 1\nLOOKUP_TABLE default\n",
                          solid->cell_count);
        axm_vtk_materials(out, solid);
    }
    axm_stream_text(out, "\n");
}

/* An array's data open with their length in bytes. */
static void axm_vtu_open(axm_stream *out, const char *attributes, int count, int bytes) {
    axm_stream_format(out, "<DataArray %s format=\"binary\">\n", attributes);
    axm_stream_integer(out, (uint64_t)count * (uint64_t)bytes, 8);
}

static void axm_vtu_close(axm_stream *out) {
    axm_stream_pad(out);
    axm_stream_text(out, "\n</DataArray>\n");
}

static void axm_vtu_values(axm_stream *out, const axm_solid *solid, axm_vtk_array array,
                           const char *name) {
    char attributes[80];
    axm_format(attributes, sizeof attributes,
               "type=\"Float64\" Name=\"%s\" NumberOfComponents=\"%d\"", name,
               axm_vtk_width(array));
    axm_vtu_open(out, attributes, solid->point_count, 8 * axm_vtk_width(array));
    axm_vtk_values(out, solid, array);
    axm_vtu_close(out);
}

static void axm_vtu_units(axm_stream *out, const axiscm_units *units) {
    char attributes[80];
    axm_format(attributes, sizeof attributes,
               "type=\"Float64\" Name=\"metres_per_%s\" NumberOfTuples=\"1\"", units->length);
    axm_stream_text(out, "<FieldData>\n");
    axm_vtu_open(out, attributes, 1, 8);
    axm_stream_doubles(out, &units->metres, 1);
    axm_vtu_close(out);
    axm_stream_text(out, "</FieldData>\n");
}

static void axm_vtk_xml(axm_stream *out, const axm_solid *solid, const char *title) {
    out->base64 = 1;
    axm_stream_text(out, "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" "
                         "version=\"1.0\" byte_order=\"BigEndian\" header_type=\"UInt64\">\n"
                         "<UnstructuredGrid title=\"");
    axm_vtk_title(out, solid, title, SIZE_MAX, AXM_ESCAPE_XML);
    axm_stream_text(out, "\">\n");
    if (solid->units.length)
        axm_vtu_units(out, &solid->units);
    axm_stream_format(out, "<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n<Points>\n",
                      solid->point_count, solid->cell_count);
    axm_vtu_values(out, solid, AXM_VTK_POSITION, "points");
    axm_stream_text(out, "</Points>\n<Cells>\n");
    axm_vtu_open(out, "type=\"Int32\" Name=\"connectivity\"", solid->cell_count, 16);
    axm_vtk_cells(out, solid, 0);
    axm_vtu_close(out);
    axm_vtu_open(out, "type=\"Int32\" Name=\"offsets\"", solid->cell_count, 4);
    axm_vtk_sequence(out, solid, 4, 4, 4);
    axm_vtu_close(out);
    axm_vtu_open(out, "type=\"UInt8\" Name=\"types\"", solid->cell_count, 1);
    axm_vtk_sequence(out, solid, AXM_VTK_TETRA, 0, 1);
    axm_vtu_close(out);
    axm_stream_text(out, "</Cells>\n<PointData Vectors=\"u\">\n");
    axm_vtu_values(out, solid, AXM_VTK_FIELD, "u");
    if (axiscm_field_report(solid->field)->has_potential)
        axm_vtu_values(out, solid, AXM_VTK_POTENTIAL, "potential");
    axm_stream_text(out, "</PointData>\n");
    if (axm_vtk_has_materials(solid)) {
        axm_stream_text(out, "<CellData>\n");
        axm_vtu_open(out, "type=\"Int32\" Name=\"material\"", solid->cell_count, 4);
        axm_vtk_materials(out, solid);
        axm_vtu_close(out);
        axm_stream_text(out, "</CellData>\n");
    }
    axm_stream_text(out, "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
}

static axiscm_status axm_vtk_write(axiscm_arena *arena, const axiscm_field *field,
                                   const axiscm_vtk *vtk, const axiscm_sink *sink) {
    if (!field || !vtk)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the %s is NULL",
                        field ? "VTK descriptor" : "field");
    if (vtk->sectors != 0 && vtk->sectors < 3)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "a VTK file needs 3 sectors or more, not %d",
                        vtk->sectors);
    if (vtk->tolerance < 0 || !axm_finite(vtk->tolerance))
        return AXM_FAIL(arena, AXISCM_BAD_INPUT,
                        "the VTK tolerance must be positive and finite, not %g", vtk->tolerance);
    AXM_TRY(axm_check_units(arena, &vtk->units));

    /* Eight sectors to a wave of the last mode. */
    const int sectors =
        axm_imin(axm_imax(8 * (axiscm_field_report(field)->mode_count - 1), 32), 96);
    axm_solid solid;
    axm_stream out;
    solid.field = field;
    solid.units = vtk->units;
    solid.sectors = vtk->sectors > 0 ? vtk->sectors : sectors;
    AXM_TRY(axm_stream_open(arena, sink, &out));
    AXM_TRY(axm_facets(arena, field, vtk->tolerance > 0 ? vtk->tolerance : 0.01, &solid.facets));
    AXM_TRY(axm_solid_number(arena, &solid));

    const char *title = vtk->title && *vtk->title ? vtk->title : "axiscm " AXISCM_VERSION;
    if (vtk->xml)
        axm_vtk_xml(&out, &solid, title);
    else
        axm_vtk_legacy(&out, &solid, title);
    return axm_stream_close(arena, &out);
}

axiscm_status axiscm_write_vtk(axiscm_arena *arena, const axiscm_field *field,
                               const axiscm_vtk *vtk, const axiscm_sink *sink) {
    if (!arena)
        return AXISCM_BAD_INPUT;
    const axm_mark mark = axm_begin(arena);
    return axm_end(arena, mark, axm_vtk_write(arena, field, vtk, sink));
}
