/* @drive.c@ */

static void naed_advance_blocks(naed_state *s, real span, long parts, const float *x0, const float *x1)
{
    real gains[NAED_CLASSES] = {0};
    for (int g = 0; g < NAED_BLOCKS; g++) {
        float sums[NAED_AVERAGES + 1] = {0};
        naed_cross(g, span, parts, x0, x1, s->h[g], sums);
        for (int k = 0; k < NAED_CLASSES; k++)
            for (int j = 0; j < NAED_AVERAGES; j++)
                gains[k] += naed_readout[g][k][NAED_STATES + j] * sums[j];
    }
    for (int k = 0; k < NAED_CLASSES; k++)
        naed_add(&s->integrals[k], gains[k]);
    naed_add(&s->duration, span);
}

static real naed_block_score(const naed_state *s, int k)
{
    real score = s->integrals[k].value / s->duration.value;
    for (int g = 0; g < NAED_BLOCKS; g++)
        for (int i = 0; i < NAED_STATES; i++)
            score += naed_readout[g][k][i] * s->h[g][i];
    return score;
}
