#include "engine/curve/local/polygon.h"

slong hs_lower_hull(slong *vertices, const slong *heights, slong length)
{
    slong count = 0;
    for (slong j = 0; j < length; j++) {
        if (heights[j] < 0)
            continue;
        for (; count >= 2; count--) {
            slong a = vertices[count - 2], b = vertices[count - 1];
            if ((heights[b] - heights[a]) * (j - b) < (heights[j] - heights[b]) * (b - a))
                break;
        }
        vertices[count++] = j;
    }
    return count;
}

slong hs_polygon_size(const hs_poly *a, bool units)
{
    slong j = units ? a->length - 1 : 0;
    while (hs_vec_is_zero(hs_poly_coeff(a, j), 1, a->ring->storage))
        j += units ? -1 : 1;
    return j;
}

void hs_polygon_init(hs_polygon *polygon, const hs_poly *a, slong known, bool units)
{
    slong size = hs_polygon_size(a, units), width = FLINT_MIN(known, a->precision);
    slong *heights = flint_malloc(2 * (size + 1) * sizeof(slong)), *vertices = heights + size + 1;
    for (slong j = 0; j <= size; j++) {
        heights[j] = hs_vec_leading_zeros(hs_poly_coeff(a, j), width, a->ring->storage);
        if (heights[j] == width)
            heights[j] = -1;
    }
    slong count = hs_lower_hull(vertices, heights, size + 1);
    *polygon = (hs_polygon){.size = size, .left = size, .known = known};
    polygon->edges = flint_malloc(count * sizeof(hs_edge));
    for (slong k = count - 1; k > 0; k--) {
        slong left = vertices[k - 1], right = vertices[k], rise = heights[left] - heights[right];
        slong common = (slong)n_gcd(right - left, rise);
        hs_edge edge = {left, right, rise / common, (right - left) / common, 0};
        edge.l = edge.m * left + edge.q * heights[left];
        if (edge.l / edge.q >= known)
            break;
        polygon->edges[polygon->count++] = edge;
        polygon->left = left;
        polygon->height = heights[left];
    }
    flint_free(heights);
}

void hs_polygon_clear(hs_polygon *polygon)
{
    flint_free(polygon->edges);
}

slong hs_polygon_last_contact(const hs_polygon *polygon)
{
    for (slong k = polygon->count - 1; k >= 0; k--) {
        const hs_edge *edge = polygon->edges + k;
        if (edge->right > 1)
            return (edge->m + edge->q - 1) / edge->q;
    }
    return 0;
}

bool hs_polygon_has_zero_root(const hs_polygon *polygon)
{
    return polygon->left == 1 &&
           polygon->known - polygon->height > hs_polygon_last_contact(polygon);
}

bool hs_polygon_is_complete(const hs_polygon *polygon)
{
    return polygon->left == 0 || hs_polygon_has_zero_root(polygon);
}

void hs_edge_polynomial(hs_poly *out, const hs_poly *a, const hs_edge *edge)
{
    hs_poly_zeros(out, a->ring, (edge->right - edge->left) / edge->q + 1, 1);
    for (slong k = 0, j = edge->left; j <= edge->right; k++, j += edge->q)
        hs_vec_set(hs_poly_coeff(out, k), hs_poly_entry(a, j, (edge->l - edge->m * j) / edge->q), 1,
                   a->ring->storage);
}
