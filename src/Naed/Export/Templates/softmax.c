/* All equal if the solution blew up. */
static void naed_softmax(real *probabilities, int best)
{
    real total = 0;
    real top = best < 0 ? 0 : probabilities[best];
    for (int k = 0; k < NAED_CLASSES; k++)
        total += probabilities[k] = best < 0 ? 1 : exp(probabilities[k] - top);
    for (int k = 0; k < NAED_CLASSES; k++)
        probabilities[k] /= total;
}
