/* @dot.c@ */

/* The exact step of wide block g: h = Advance h + Before u(last) + After u(now). y holds h, and then u(last). */
static void naed_filter(int g, float *y, const float *x, int is_first)
{
    const float h[] = {y[0], y[1], y[2], y[3], y[4], y[5], y[6], y[7]}, last = y[NAED_WIDE_STATES];
    const NAED_FLASH float(*row)[NAED_WIDE_STATES + 2] = naed_steps[naed_wide[g].step];
    float u = 0;
    NAED_UNROLL
    for (int c = 0; c < NAED_INPUTS; c++)
        u += naed_wide[g].mix[c] * x[c];
    y[NAED_WIDE_STATES] = u;
#if EACH_SAMPLE
    if (is_first)
        y[0] = u;
#endif
    if (is_first)
        return;
    NAED_UNROLL
    for (int i = 0; i < NAED_WIDE_STATES; i++)
        y[i] = NAED_DOT(row[i], h) + row[i][NAED_WIDE_STATES] * last + row[i][NAED_WIDE_STATES + 1] * u;
}

#if RAMPS
/* Adds to each score what the ramps of the projections from p until end give it. */
static void naed_read_ramps(int p, int end, const float *y, real *gains)
{
    const float h[] = {y[0], y[1], y[2], y[3], y[4], y[5], y[6], y[7]};
    for (; p < end; p++) {
        float z = NAED_DOT(naed_projections[p].c, h);
        for (int l = 0; l < NAED_LEVELS; l++) {
            float ramp = naed_ramp(z, naed_projections[p].levels[l]);
            NAED_UNROLL
            for (int k = 0; k < NAED_CLASSES; k++)
                gains[k] += naed_projections[p].weights[l][k] * ramp;
        }
    }
}

#endif
#if SHAPELETS
/* For the shapelets s of block g from j until end, the least |v - s|^2 - |s|^2, where v is the state or its shape. */
static void naed_read_distances(int g, int j, int end, const float *y, float *least)
{
    float v[] = {naed_wide[g].normalises ? 0 : y[0], y[1], y[2], y[3], y[4], y[5], y[6], y[7]}, size = NAED_DOT(v, v);
    float scale = naed_wide[g].normalises ? naed_shape_scale(size) : 1;
    float keep = naed_paces[naed_wide[g].pace].keep;
    for (size *= scale * scale, scale *= 2; j < end; j++)
        least[j] = naed_nearer(least[j], keep, size - scale * NAED_DOT(naed_shapelets[j].s, v));
}

#endif
/* One point of the even grid. Every block steps, and those whose stride has passed are read. */
static void naed_take_point(naed_wide_state *s, const float *x)
{
    real gains[NAED_PACES][NAED_CLASSES] = {{0}};
    for (int g = 0; g < NAED_WIDE_BLOCKS; g++) {
        naed_filter(g, s->y[g], x, s->reads[0].value == 0);
#if RAMPS
        if (s->wait[naed_wide[g].pace] == 0)
            naed_read_ramps(g ? naed_wide[g - 1].projections : 0, naed_wide[g].projections, s->y[g], gains[naed_wide[g].pace]);
#endif
#if SHAPELETS
        if (s->wait[naed_wide[g].pace] == 0)
            naed_read_distances(g, g ? naed_wide[g - 1].shapelets : 0, naed_wide[g].shapelets, s->y[g], s->least);
#endif
    }
    for (int n = 0; n < NAED_PACES; s->wait[n++]--)
        if (s->wait[n] == 0) {
#if EACH_SAMPLE
            for (int k = 0; k < NAED_CLASSES; k++)
                s->ramps[n][k].value = naed_paces[n].keep * s->ramps[n][k].value + gains[n][k];
            s->reads[n].value = naed_paces[n].keep * s->reads[n].value + 1;
#else
            for (int k = 0; k < NAED_CLASSES; k++)
                naed_add(&s->ramps[n][k], gains[n][k]);
            naed_add(&s->reads[n], 1);
#endif
            s->wait[n] = naed_paces[n].stride;
        }
}

static void naed_advance_wide(naed_wide_state *s, real span, long parts, const float *x0, const float *x1)
{
    real length = span / (real)parts / NAED_GRID_STEP;
    if (s->reads[0].value == 0) {
        naed_take_point(s, x0);
        s->ahead = 1;
    }
    for (long part = 0; part < parts; part++, s->ahead -= length)
        for (; s->ahead <= length + NAED_GRID_SNAP; s->ahead += 1) {
            float x[NAED_INPUTS];
            if (s->ahead > length - NAED_GRID_SNAP)
                s->ahead = length;
            for (int c = 0; c < NAED_INPUTS; c++)
                x[c] = x0[c] + (float)(((real)part + s->ahead / length) / (real)parts) * (x1[c] - x0[c]);
            naed_take_point(s, x);
        }
}

static void naed_add_wide_scores(const naed_wide_state *s, real *scores)
{
    for (int n = 0; n < NAED_PACES; n++)
        for (int k = 0; k < NAED_CLASSES; k++)
            scores[k] += s->ramps[n][k].value / s->reads[n].value;
#if SHAPELETS
    for (int j = 0; j < NAED_SHAPELETS; j++) {
        float distance = naed_distance(s->least[j] + NAED_DOT(naed_shapelets[j].s, naed_shapelets[j].s));
        for (int k = 0; k < NAED_CLASSES; k++)
            scores[k] += naed_shapelets[j].weights[k] * distance;
    }
#endif
}
