using Naed.Basics;

namespace Naed.Data;

/// <summary>What an axis of an array counts.</summary>
internal enum Axis
{
    Series,
    Channels,
    Samples,
}

/// <summary>Works out what each axis of an array counts.</summary>
/// <param name="context">The reading under way.</param>
/// <param name="labels">The labels that go with the array, if it has any.</param>
/// <param name="channelCount">The number of channels, if their names or a model tell it.</param>
internal sealed class ArrayAxes(ReadContext context, string[]? labels, int? channelCount)
{
    private const int MostChannelsOfLongRecording = 256;

    public bool Guessed { get; private set; }

    public static Axis[] Parse(string text)
    {
        var names = Enum.GetValues<Axis>().ToDictionary(axis => Spell([axis]));
        string[] words = text.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries);
        return words.All(names.ContainsKey) && words.Distinct().Count() == words.Length && words.Contains("samples")
            ? Array.ConvertAll(words, word => names[word])
            : throw new InputException(
                $"ReadOptions.Axes {Wording.Quote(text)} is not understood. List samples and any of series and channels, such " +
                "as " +
                "samples,channels.");
    }

    public static string Spell(IEnumerable<Axis?> axes) => string.Join(',', axes.OfType<Axis>()).ToLowerInvariant();

    /// <summary>One for each axis; null for one of length 1 that counts nothing.</summary>
    public Axis?[] Of(StoredArray array, bool isOneSeries)
    {
        int[] shape = array.DeclaredShape,
            all = [.. Enumerable.Range(0, shape.Length)],
            longer = [.. all.Where(a => shape[a] > 1)];
        Axis?[] On(int[] axes, Axis[] parts) =>
            [.. all.Select(a => Array.IndexOf(axes, a) is >= 0 and int i ? parts[i] : (Axis?)null)];
        Axis[]? given = (context.Options.Axes ?? context.Options.Remembered.Axes) is { } text ? Parse(text) : null;
        given = isOneSeries ? given?.Where(axis => axis != Axis.Series).ToArray() : given;
        if (given is not null && (given.Length == all.Length || given.Length == longer.Length))
            return On(given.Length == all.Length ? all : longer, given);
        if (longer.Length > 3 || (isOneSeries && longer.Length > 2) || (context.Options.Axes is not null && longer.Length > 1))
        {
            throw context.File.Error(
                $"the array {array} has {longer.Length} axes, which "
                    + (
                        given is null
                            ? "is too many. Save it as series, channels and samples."
                            : "ReadOptions.Axes does not fit. Name each of them."));
        }

        if (longer.Length <= 1)
            return On(longer, [Axis.Samples]);
        int[] used = all.Length == 3 && !isOneSeries ? all : longer;
        int[] sizes = Array.ConvertAll(used, a => shape[a]);
        Axis[] guess = sizes is [int rows, int columns] ? OfMatrix(rows, columns, isOneSeries) : OfCube(sizes);
        Guessed = true;
        Axis[] other = guess switch
        {
            [Axis.Series, Axis.Samples] => [Axis.Samples, Axis.Channels],
            [_, _] => isOneSeries ? [.. guess.Reverse()] : [Axis.Series, Axis.Samples],
            _ => [.. guess.Select(axis => axis == Axis.Series ? axis : axis == Axis.Samples ? Axis.Channels : Axis.Samples)],
        };
        string chosen = Spell(guess.Cast<Axis?>());
        Axis[][] others = guess is [_, _] && !isOneSeries
            ? [other, [Axis.Channels, Axis.Samples], [Axis.Samples, Axis.Series]]
            : [other];
        context.Decide(new("axes", chosen)
        {
            Place = context.File,
            Reason = $"an array of {string.Join(" x ", sizes)} is read as {chosen}.",
            Confirm = Advice.Axes(chosen),
            Rivals =
            [
                .. others.Select(order => Spell(order.Cast<Axis?>())).Distinct().Where(order => order != chosen)
                    .Select(order =>
                        Advice.Axes(order).If($"it is {order}") with { Fits = set => set[0].Length > set[0].Channels / 4 }),
            ],
        });
        return On(used, guess);
    }

    private Axis[] OfMatrix(int rows, int columns, bool isOneSeries)
    {
        var (few, many) = (Math.Min(rows, columns), Math.Max(rows, columns));
        bool channelsFirst = channelCount == rows != (channelCount == columns) ? channelCount == rows : rows < columns;
        Axis[] recording = channelsFirst ? [Axis.Channels, Axis.Samples] : [Axis.Samples, Axis.Channels];
        int? count = labels?.Length ?? context.LabelCount;
        if (isOneSeries || (channelCount > 1 && (channelCount == rows || channelCount == columns)))
            return recording;
        if (count == rows || count == columns)
        {
            // Classes that come back after long runs are those of samples.
            int runs = labels is null ? many : LabelSpan.Runs(labels.Length, i => labels[i]).Count;
            bool ofSamples = count == many && few <= RowLayout.MostChannels
                && (context.Options.Window is not null || (8 * runs <= many && runs > labels!.Distinct().Count()));
            return ofSamples ? recording : count == rows ? [Axis.Series, Axis.Samples] : [Axis.Samples, Axis.Series];
        }

        bool slender = (few <= RowLayout.MostChannels && (context.ExpectsRecording || many >= 10 * few))
            || (few <= MostChannelsOfLongRecording && many >= 100 * few);
        return slender && channelCount != 1 ? recording : [Axis.Series, Axis.Samples];
    }

    private Axis[] OfCube(int[] sizes)
    {
        int series = Math.Max(0, Array.IndexOf(sizes, labels?.Length ?? context.LabelCount ?? -1));
        int[] rest = [.. Enumerable.Range(0, 3).Where(a => a != series)];
        int channels = rest.MinBy(a => sizes[a] == channelCount ? 0 : sizes[a]);
        return [.. Enumerable.Range(0, 3).Select(a => a == series ? Axis.Series : a == channels ? Axis.Channels : Axis.Samples)];
    }
}
