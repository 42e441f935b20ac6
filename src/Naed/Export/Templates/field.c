/* k = beta Xi(h + by * along) + u */
static void naed_field(int g, const float *h, float by, const float *along, const float *u, float *k)
{
    float point[NAED_STATES], xi[NAED_TERMS];
    for (int i = 0; i < NAED_STATES; i++)
        point[i] = h[i] + by * along[i];
    naed_terms(point, xi);
    for (int i = 0; i < NAED_STATES; i++) {
        k[i] = u[i];
        for (int j = 0; j < NAED_TERMS; j++)
            k[i] += naed_beta[g][i][j] * xi[j];
    }
}
