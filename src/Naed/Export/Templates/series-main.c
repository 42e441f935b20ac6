/* @csv.c@ */

static double naed_read_number(int last)
{
    char text[NAED_CELL], *end;
    if ((naed_read_cell(text) == ',') == last)
        naed_fail("the number of channels is not the model's");
    double value = text[0] ? strtod(text, &end) : (double)NAN;
    if (text[0] && *end)
        naed_fail("a time or a value is not a number");
    return value;
}

/* The channel of each column: by name if they have the model's names, and otherwise as they stand. */
static void naed_read_header(int *channel)
{
    char text[NAED_CELL], taken[NAED_CHANNELS] = {0};
    int matched = 0, end = ',';
    if (naed_read_cell(text) != ',' || naed_read_cell(text) != ',' || !naed_same_name(text, "label") || naed_read_cell(text) != ',')
        naed_fail("the header must begin with series,label,time, as 'naed convert FILE -' prints it");
    for (int column = 0; end == ','; column++) {
        end = naed_read_cell(text);
        for (int c = 0; c < NAED_CHANNELS && column < NAED_CHANNELS; c++)
            if (!taken[c] && naed_same_name(text, naed_channel_names[c])) {
                channel[column] = c;
                matched += taken[c] = 1;
                break;
            }
    }
    for (int c = 0; c < NAED_CHANNELS && matched < NAED_CHANNELS; c++)
        channel[c] = c;
}

static void naed_print_prediction(const char *name, const real *clock, real *values, long length)
{
    real answer[NAED_CLASSES];
    int best = naed_classify(clock, values, length, answer);
    if (best == NAED_BAD_INPUT)
        naed_fail("the series before this line needs finite values, and increasing times in the unit of the training data");
    naed_print_cell(name);
    naed_print_answer(best, answer);
}

/* The rows of a series must stand together, in the order of their times. */
int main(void)
{
    static char name[NAED_CELL], text[NAED_CELL];
    real *clock = NULL, *values = NULL;
#if DEVICE
    double time = 0;
#endif
    long length = 0, capacity = 0;
    int end, channel[NAED_CHANNELS];
    naed_read_header(channel);
    naed_print_header("series");

    while (naed_line++, (end = naed_read_cell(text)) != EOF || text[0]) {
        if (end == '\n' && !text[0])
            continue;
        if (length > 0 && strcmp(text, name) != 0) {
            naed_print_prediction(name, clock, values, length);
            length = 0;
        }
        strcpy(name, text);
        if (end != ',' || naed_read_cell(text) != ',')
            naed_fail("expected series, label, time and the channels");
        if (length == capacity) {
            capacity = 2 * capacity + 256;
            clock = realloc(clock, (size_t)capacity * sizeof *clock);
            values = realloc(values, (size_t)capacity * NAED_CHANNELS * sizeof *values);
            if (!clock || !values)
                naed_fail("the series does not fit in memory");
        }
#if DEVICE
        double before = time;
        time = naed_read_number(0);
        clock[length] = (float)(time - before);
#else
        clock[length] = naed_read_number(0);
#endif
        for (int c = 0; c < NAED_CHANNELS; c++)
            values[length * NAED_CHANNELS + channel[c]] = (real)naed_read_number(c == NAED_CHANNELS - 1);
        length++;
    }
    if (length > 0)
        naed_print_prediction(name, clock, values, length);
    free(clock);
    free(values);
    return 0;
}
