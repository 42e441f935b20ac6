using System.Text.RegularExpressions;
using Naed.Basics;

namespace Naed.Data;

/// <summary>Gives the arrays of a file their parts, as <see cref="Columns"/> does for a table.</summary>
internal sealed partial class ArrayVariables
{
    private readonly List<StoredArray> free;
    private readonly ReadContext context;

    public ArrayVariables(List<StoredArray> arrays, ReadContext context)
    {
        (free, this.context) = (arrays.FindAll(array => array.Count > 0), context);
        var (options, remembered) = (context.Options, context.Options.Remembered);
        foreach (string name in options.IgnoreColumns)
            Take(name);
        // One list of targets is read as labels would be. Several, or a matrix, are outputs beside the channels.
        Outputs = [.. options.WantedTargets.Select(own => Take(name => name.Equals(own, StringComparison.OrdinalIgnoreCase)))
            .OfType<StoredArray>()];
        var labels = Outputs is [{ IsVector: true } target] && Outputs.Remove(target) ? target
            : options.WantedTargets.Count > 0 ? null
            : Take(options.LabelColumn) ?? Take(name => name == remembered.LabelColumn);
        Groups = Take(options.GroupColumn)
            ?? Take(name => name == remembered.GroupColumn || ColumnNames.IsPerson(name.TrimEnd('s')));
        Times = Take(options.TimeColumn)
            ?? Take(name => ColumnNames.Is(name, [.. ColumnNames.Time, .. ColumnNames.TimeIfAlone, "timestamps"]));
        Times ??= free.Count > 1 && free.Find(array => array.IsSeconds) is { } dates && free.Remove(dates) ? dates : null;
        Rate = FindRate(isAlone: arrays.Exists(array => array.Name == ""));
        ChannelNames = free.Find(array => array.Numbers is null && array.IsVector && ChannelsName().IsMatch(Short(array)));

        // Beside x of its own shape, y is an axis.
        var usual = free.FindAll(array =>
            LabelName().IsMatch(Short(array))
            && options.WantedTargets.Count == 0
            && !options.Channels.Contains(array.Name)
            && free.Count > 1
            && !free.Exists(x =>
                Short(x) is ("x" or "X") && x.Shape.SequenceEqual(array.Shape) && Short(array) is ("y" or "Y") && x.Cells is null)
        );
        free.RemoveAll(usual.Contains);
        Data = ChooseData();
        string PartOf(StoredArray array) => Part().Match(array.Name).Value.ToLowerInvariant();
        usual.RemoveAll(array => PartOf(array) != PartOf(Data[0]));
        if (labels is null && usual is [var first, var second, ..] && !options.NoLabels)
        {
            throw OpenQuestion.Ask(
                context.File,
                $"both {first} and {second} may hold the labels.",
                usual.Select(own => Advice.Column(Role.Label, own.Name).If(Wording.Quote(own.Name), Role.Label)),
                "Name one with ReadOptions.LabelColumn.");
        }

        Labels = options.NoLabels ? null : labels ?? usual.FirstOrDefault();
    }

    /// <summary>One array, or several of one shape, whose channels stand side by side.</summary>
    public List<StoredArray> Data { get; }

    /// <summary>
    /// The name of each of <see cref="Data"/>; what a pattern leaves open is dropped, since it differs by file.
    /// </summary>
    public List<string> DataNames { get; } = [];

    /// <summary>Measured outputs, with the samples of the data.</summary>
    public List<StoredArray> Outputs { get; }

    public bool ChannelsChosen { get; private set; }

    public StoredArray? Labels { get; }

    public StoredArray? Groups { get; }

    public StoredArray? Times { get; }

    public StoredArray? ChannelNames { get; }

    public double? Rate { get; }

    /// <summary>The labels of a file that holds nothing else, or has them under a usual name.</summary>
    public static string[] OnlyLabels(List<StoredArray> arrays, ReadContext context) =>
        (arrays.Count == 1 ? arrays : arrays.FindAll(array => LabelName().IsMatch(Short(array)))) is [var only]
            ? AsLabels(only, context)
            : throw context.File.Error("has no single array of labels. Save them alone, or under the name y.");

    /// <summary>A vector as text, or the position of the 1 in each row of a one-hot matrix.</summary>
    public static string[] AsLabels(StoredArray array, ReadContext context)
    {
        RequireReadable(array, context);
        DataLimits.Check(array.Shape.DefaultIfEmpty().Max(), DataLimits.SeriesCount, "label", context.File);
        if (array.IsVector)
            return [.. Enumerable.Range(0, (int)array.Count).Select(i => array.TextAt(i))];
        InputException Unfit() =>
            context.File.Error($"the array {array} is no list of labels. Name one with ReadOptions.LabelColumn.");
        string Hot(int row)
        {
            int[] set =
            [
                .. Enumerable
                    .Range(0, array.Shape[1])
                    .Where(k => array.Numbers!((row * array.Stride(0)) + (k * array.Stride(1))) != 0),
            ];
            return set is [int only] ? Csv.Number(only) : throw Unfit();
        }

        return array is { Shape: [int rows, _], Numbers: not null } ? [.. Enumerable.Range(0, rows).Select(Hot)] : throw Unfit();
    }

    public static void RequireReadable(StoredArray array, ReadContext context)
    {
        if (array.Unreadable is { } what)
        {
            throw context.File.Error(
                $"{(array.Name == "" ? "" : $"{array} ")}holds {what}. Save it as a plain array of numbers or text.");
        }
    }

    public static void RequireSamples(StoredArray array, ReadContext context)
    {
        RequireReadable(array, context);
        if (!HoldsSamples(array))
            throw context.File.Error($"the array {array} holds no samples. Name one of numbers.");
    }

    private static string Short(StoredArray array) => array.Name[(array.Name.LastIndexOf('.') + 1)..];

    private static bool HoldsSamples(StoredArray array) =>
        (array.Numbers is not null && array.Count > 1)
        || array.Cells?.All(cell => cell.Numbers is not null && cell.Count > 1) == true;

    private StoredArray? Take(Func<string, bool> fits) =>
        free.Count > 1
        && free.Find(array => (fits(Short(array)) || fits(array.Name)) && !context.Options.Channels.Contains(array.Name))
            is { } found
        && free.Remove(found)
            ? found
            : null;

    private StoredArray? Take(string? name) => name is null ? null
        : Take(own => own.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw context.File.Error($"has no variable {Wording.Quote(name)} beside its data. It holds {Listed(free)}.");

    private static string Listed(IEnumerable<StoredArray> arrays) => Wording.List([.. arrays.Select(array => array.ToString())]);

    // A bare "rate" may be that of a shaft or a heart, so any plainer name comes first.
    private double? FindRate(bool isAlone)
    {
        static bool IsVague(StoredArray array) => Short(array).Equals("rate", StringComparison.OrdinalIgnoreCase);
        var fields = free.Where(array => array is { Count: 1, Numbers: not null })
            .Select(own => (Array: own, Hz: RateName().IsMatch(Short(own)) ? own.Numbers!(0)
                : IntervalName().IsMatch(Short(own)) ? Digits.Round(1 / own.Numbers!(0), 12) : 0))
            .Where(own => own.Hz is > 1e-12 and < 1e15).OrderBy(own => IsVague(own.Array)).DistinctBy(own => (float)own.Hz)
            .ToList();
        if (fields is [var (first, rate), .. var others] && !isAlone && Times is null
            && context.Options is { Rate: null, ModelChannels: [] }
            && (others.Count > 0 || IsVague(first)))
        {
            context.Decide(new("rate", $"{Digits.Significant(rate, 6)} Hz")
            {
                Place = context.File,
                Reason = $"{Wording.Quote(first.Name)} is read as the sample rate, {Digits.Significant(rate, 6)} Hz.",
                Confirm = Advice.Rate(rate),
                Rivals = [.. others.Select(own => Advice.Rate(own.Hz).If($"it is {Wording.Quote(own.Array.Name)}"))],
            });
        }

        return fields.Count > 0 ? fields[0].Hz : null;
    }

    private List<StoredArray> ChooseData()
    {
        string[] names = [.. free.Select(array => array.Name)], shortNames = [.. free.Select(Short)];
        List<StoredArray> chosen = [];
        foreach (string pattern in context.ChannelPatterns)
        {
            int[] matches =
            [
                .. ChannelChoice.Match(names, pattern, false).Union(ChannelChoice.Match(shortNames, pattern, false)),
            ];
            chosen.AddRange(matches.Select(i => free[i]));
            DataNames.AddRange(
                matches.Select(i => matches.Length == 1 && pattern.Trim('*', '?', '_') is { Length: > 0 } stem ? stem : names[i])
            );
            ChannelsChosen = matches.Length > 0;
            if (!ChannelsChosen)
                break;
        }

        if (!ChannelsChosen)
        {
            chosen = Largest();
            DataNames.Clear();
            DataNames.AddRange(chosen.Select(array => array.Name));
        }

        chosen.ForEach(array => RequireReadable(array, context));
        return chosen.Find(array => !HoldsSamples(array)) is { } odd
            ? throw context.File.Error(
                $"the array {odd} holds no samples. Choose ReadOptions.Channels from: {Listed(free.Where(HoldsSamples))}.")
            : chosen;
    }

    private List<StoredArray> Largest()
    {
        var candidates = free.FindAll(HoldsSamples);
        if (candidates.Count == 0)
        {
            free.ForEach(array => RequireReadable(array, context));
            throw context.File.Error("holds no array of samples. Check that the data were saved.");
        }

        if (candidates.DistinctBy(array => Part().Match(array.Name).Value, StringComparer.OrdinalIgnoreCase).Count() > 1)
        {
            throw OpenQuestion.Ask(
                context.File, $"holds several parts of a data set: {Listed(candidates)}.", AsData(candidates),
                "Name one with ReadOptions.Channels.");
        }

        var largest = candidates.MaxBy(array => array.Cells?.Sum(cell => cell.Count) ?? array.Count)!;
        var alike = candidates.FindAll(array =>
            array.Shape.SequenceEqual(largest.Shape) && array.Cells is null == largest.Cells is null);
        var others = free.Where(array => HoldsSamples(array) || array.Unreadable is not null).Except(alike).ToList();
        if (others.Count > 0 || alike.Count > 1)
        {
            context.Decide(new("variables", Wording.List([.. alike.Select(array => array.Name)]))
            {
                Place = context.File,
                Reason = $"{Listed(alike)} {(alike.Count > 1 ? "are read as channels" : "is read")}" +
                    $"{(others.Count > 0 ? $", and not {Listed(others)}" : "")}. ReadOptions.Channels chooses.",
                Rivals =
                [
                    .. others.Where(own => own.IsVector && context.GuessesLabels).Take(3)
                        .Select(own => Advice.Column(Role.Label, own.Name).If(Wording.Quote(own.Name), Role.Label)),
                ],
            });
        }

        return alike;
    }

    private static IEnumerable<Rival> AsData(List<StoredArray> arrays) =>
        arrays.Take(4).Select(array => Advice.Channels(array.Name).If($"{Wording.Quote(array.Name)} is the data"));

    [GeneratedRegex(
        @"^((train|test|val(id)?)_?)?(y|labels?|targets?|class(es)?)(_?(train|test|val(id)?))?\z",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LabelName();

    [GeneratedRegex(@"train|test|(?<=[xy_])val(id)?\z|^val(id)?_", RegexOptions.IgnoreCase)]
    private static partial Regex Part();

    [GeneratedRegex(@"^(fs|sf|sr|s?rate|sfreq|sampl(e|ing)_?(rate|freq(uency)?))\z", RegexOptions.IgnoreCase)]
    private static partial Regex RateName();

    [GeneratedRegex(@"^(ts|dt|delta_?t|sampl(e|ing)_?(interval|period))\z", RegexOptions.IgnoreCase)]
    private static partial Regex IntervalName();

    [GeneratedRegex(@"^(ch|chan|channel|column)s?(_?names)?\z", RegexOptions.IgnoreCase)]
    private static partial Regex ChannelsName();
}
