/* @csv.c@ */

enum { NAED_MOST_COLUMNS = 4096, NAED_TIME = NAED_CHANNELS, NAED_SERIES, NAED_OTHER };

/* What each column holds. Channels without the model's names are taken as they stand after the time. */
static int naed_read_header(int *part)
{
    char text[NAED_CELL];
    int columns = 0, found[NAED_OTHER + 1] = {0}, named = 0, time = 0;
    for (int end = ','; end == ',' && columns < NAED_MOST_COLUMNS; found[part[columns++]]++) {
        end = naed_read_cell(text);
        part[columns] = naed_same_name(text, "time") ? NAED_TIME : naed_same_name(text, "series") ? NAED_SERIES : NAED_OTHER;
        for (int c = 0; c < NAED_CHANNELS; c++)
            if (!found[c] && naed_same_name(text, naed_channel_names[c]))
                part[columns] = c;
        named += part[columns] < NAED_TIME;
        time = part[columns] == NAED_TIME ? columns : time;
    }
    if (found[NAED_TIME] != 1 || (named < NAED_CHANNELS && columns != time + 1 + NAED_CHANNELS))
        naed_fail("the header must name time and each channel, as 'naed convert FILE -' prints it");
    for (int c = 0; named < NAED_CHANNELS && c < NAED_CHANNELS; c++)
        part[time + 1 + c] = c;
    return columns;
}

int main(void)
{
    static int part[NAED_MOST_COLUMNS];
    static char name[NAED_CELL] = "0", text[NAED_CELL];
    static naed_state s;
    double row[NAED_TIME + 1];
    real answer[NAED_CLASSES];
#if DEVICE
    double before = 0;
#endif
    int columns = naed_read_header(part), end = '\n';
    naed_print_header("series,time");
    for (naed_start(&s); naed_line++, end != EOF; fflush(stdout)) {
        if ((end = naed_read_cell(text)) != ',' && !text[0])
            continue;
        for (int column = 0; column < columns; column++) {
            char *rest_of_cell = text;
            if (column > 0)
                end = naed_read_cell(text);
            if ((end == ',') != (column + 1 < columns))
                naed_fail("the row has not as many cells as the header");
            if (part[column] == NAED_SERIES && strcmp(text, name) != 0)
                strcpy(name, text), naed_start(&s);
            if (part[column] <= NAED_TIME)
                row[part[column]] = text[0] ? strtod(text, &rest_of_cell) : (double)NAN;
            if (part[column] <= NAED_TIME && *rest_of_cell)
                naed_fail("a time or a value is not a number");
        }
#if DEVICE
        float values[NAED_CHANNELS];
        for (int c = 0; c < NAED_CHANNELS; c++)
            values[c] = (float)row[c];
        int best = naed_push(&s, (float)(row[NAED_TIME] - before), values, answer);
        before = row[NAED_TIME];
#else
        int best = naed_push(&s, row[NAED_TIME], row, answer);
#endif
        if (best == NAED_BAD_INPUT)
            naed_fail("the values must be finite, and the times must increase");
        naed_print_cell(name);
        printf(",%.15g", row[NAED_TIME]);
        naed_print_answer(best, answer);
    }
    return 0;
}
