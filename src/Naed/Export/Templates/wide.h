typedef struct {
    float y[NAED_WIDE_BLOCKS][NAED_WIDE_STATES + 1]; /* h, then its input at the last point of the grid */
#if SHAPELETS
    float least[NAED_SHAPELETS];
#endif
#if EACH_SAMPLE
    struct { real value; } reads[NAED_PACES], ramps[NAED_PACES][NAED_CLASSES];
#else
    naed_sum reads[NAED_PACES], ramps[NAED_PACES][NAED_CLASSES];
#endif
    int wait[NAED_PACES]; /* points until the blocks of each pace are read again */
    real ahead;           /* from the last sample to the next point, in steps of the grid */
} naed_wide_state;
