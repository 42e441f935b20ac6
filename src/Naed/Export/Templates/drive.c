/* Block g across one sample interval, in equal steps, while the inputs go linearly from x0 to x1. */
static void naed_cross(int g, real span, long parts, const float *x0, const float *x1, float *h, float *q)
{
    float from[NAED_STATES] = {0}, to[NAED_STATES] = {0}, u[2 * NAED_STATES];
    for (int i = 0; i < NAED_STATES; i++) {
        for (int c = 0; c < NAED_INPUTS; c++) {
            from[i] += naed_forcing[g][i][c] * x0[c];
            to[i] += naed_forcing[g][i][c] * x1[c];
        }
        u[NAED_STATES + i] = from[i];
    }
#if EACH_SAMPLE
    if (parts == 0)
        naed_settle(naed_beta[g], from, h, q);
#endif
    for (long part = 1; part <= parts; part++) {
        for (int i = 0; i < NAED_STATES; i++) {
            u[i] = u[NAED_STATES + i];
            u[NAED_STATES + i] = from[i] + (float)part / (float)parts * (to[i] - from[i]);
        }
        naed_step(naed_beta[g], (float)(span / (real)parts), u, h, q);
    }
}
