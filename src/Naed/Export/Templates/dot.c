/* a . b over the eight states. It is written out, since a loop would cost a small processor more than the products. */
#define NAED_DOT(a, b) ((a)[0] * (b)[0] + (a)[1] * (b)[1] + (a)[2] * (b)[2] + (a)[3] * (b)[3] \
                        + (a)[4] * (b)[4] + (a)[5] * (b)[5] + (a)[6] * (b)[6] + (a)[7] * (b)[7])
