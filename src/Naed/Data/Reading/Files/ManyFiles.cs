using Naed.Basics;

namespace Naed.Data;

/// <summary>A file's content, with what its path says of it.</summary>
internal sealed record FilePart(DataFile File, FileContent Content);

/// <summary>Reads files in parallel, and holds them to one layout and one set of channels.</summary>
/// <param name="source">The folder, pattern or single file.</param>
/// <param name="contextOf">A new context for each reading of a file.</param>
/// <param name="options">The user's.</param>
/// <param name="warn">Hears of files that are left out or in doubt.</param>
internal sealed class ManyFiles(string source, Func<DataFile, ReadContext> contextOf, ReadOptions options, Action<string> warn)
{
    private const int MostNamed = 20;

    private readonly List<(DataFile File, InputException Error)> faults = [];
    private List<DataFile> listed = [];

    public List<FilePart> Read(List<DataFile> files)
    {
        listed = files;
        var parts = WithOneLayout(ReadEach(files, context => context));
        if (parts.Count > 0)
            parts = WithSameChannels(files[0].Channel is null ? parts : ChannelFiles.Join(Settled(parts), contextOf(files[0])));
        parts = Settled(parts);
        foreach (var part in parts.Where(part => part.File.IsUnusual).DistinctBy(part => part.File).Take(MostNamed))
            warn($"{part.File.Path}: is used, though few files here are of its type. If it is no recording, remove it.");
        foreach (
            var kinds in parts.Select(part => (part, Kind: part.Content.Noted("samples"))).DistinctBy(p => p.Kind).Skip(1).Take(1)
        )
        {
            warn($"{kinds.part.Content.Source}: its samples are stored otherwise than those of {parts[0].Content.Source}, " +
                "so their scales may differ. Save all files in one format.");
        }

        return parts;
    }

    private List<FilePart> ReadEach(List<DataFile> files, Func<ReadContext, ReadContext> adjust)
    {
        var results = new (IReadOnlyList<FileContent>? Contents, InputException? Error)[files.Count];
        Workers.For(files.Count, Environment.ProcessorCount, i =>
        {
            var context = adjust(contextOf(files[i]));
            try
            {
                results[i].Contents = DataFileReader.Read(context);
            }
            catch (InputException error) when (context.OneOfMany)
            {
                results[i].Error = context.Budget.Overrun(new(source)) is { } overrun ? throw overrun : error;
            }
        });
        faults.AddRange(
            files.Zip(results).Where(pair => pair.Second.Error is not null).Select(pair => (pair.First, pair.Second.Error!)));
        return
        [
            .. files.Zip(results).SelectMany(pair => pair.Second.Contents?.Select(own => new FilePart(pair.First, own)) ?? []),
        ];
    }

    // A file of a few rows has a misleading shape, so it is read again as most others were.
    private List<FilePart> WithOneLayout(List<FilePart> parts)
    {
        static (bool, string?) Layout(FilePart part) => (part.Content.RowsAreSamples, part.Content.Noted("axes"));
        var guesses = parts.FindAll(part => part.Content.LayoutIsGuess);
        if (guesses.Count == 0)
            return parts;
        var (samples, axes) = guesses.CountBy(Layout).MaxBy(layout => layout.Value).Key;
        var odd = guesses.Where(part => Layout(part) != (samples, axes)).Select(part => part.File).Distinct().ToList();
        var again = ReadEach(odd, context =>
                context with
                {
                    RowsAreSamples = samples,
                    Options = context.Options with { Axes = axes ?? context.Options.Axes },
                })
            .ToLookup(part => part.File);
        return [.. parts.GroupBy(part => part.File).SelectMany(own => odd.Contains(own.Key) ? again[own.Key] : own)];
    }

    private List<FilePart> WithSameChannels(List<FilePart> parts)
    {
        static string Signature(FilePart part) =>
            string.Join('\n', part.Content.Channels.Order(StringComparer.OrdinalIgnoreCase));
        var usual = parts.GroupBy(Signature, StringComparer.OrdinalIgnoreCase).MaxBy(same => same.Count())!.First().Content;
        List<FilePart> kept = [];
        bool told = false;
        foreach (var part in parts)
        {
            var (own, place) = (part.Content, new InputPlace(part.Content.Source));
            string both = $"the channels {Wording.List(own.Channels)}, but {usual.Source} has {Wording.List(usual.Channels)}";
            if (own.Channels.Count == usual.Channels.Count && ChannelChoice.Find(own.Channels, usual.Channels) is { } order)
            {
                kept.Add(part with { Content = own.WithChannels(order) });
            }
            else if (own.Channels.Count == usual.Channels.Count && !part.File.IsUnusual && DifferOnlyInName(own, usual))
            {
                kept.Add(part with { Content = own with { Channels = usual.Channels } });
                if (!told)
                    warn($"{place}: has {both}. Here and in files like it they are taken in the order in which they stand.");
                told = true;
            }
            else
            {
                bool shared = ChannelChoice.AreNamed(own.Channels) && own.Channels.Intersect(usual.Channels).Any();
                string remedy = shared ? "Name those that all share with ReadOptions.Channels."
                    : own.Source != part.File.Path && part.File.Channel is null ? "Choose sheets with ReadOptions.Sheet."
                    : "Give every file the same channels.";
                faults.Add((part.File, place.Error($"has {both}. {remedy}")));
            }
        }

        return kept;
    }

    private static bool DifferOnlyInName(FileContent own, FileContent usual)
    {
        static string Letters(string name) => string.Concat(name.Where(char.IsLetter));
        return !ChannelChoice.AreNamed(own.Channels)
            || !ChannelChoice.AreNamed(usual.Channels)
            || own.Noted("variables") is not null
            || own.Channels.Select(Letters).SequenceEqual(usual.Channels.Select(Letters), StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>Refuses the first fault that may not be passed over, and names the others.</summary>
    private List<FilePart> Settled(List<FilePart> parts)
    {
        if (parts.Count == 0)
            throw faults[0].Error;
        if (!options.SkipBadFiles && faults.FindAll(fault => !fault.File.IsUnusual) is [var first, ..] serious)
        {
            string others = serious.Count > 1 ? $"this and {Wording.Count(serious.Count - 1, "more file")}" : "it";
            string remedy = $"To go on without {others}, give ReadOptions.SkipBadFiles.";
            var sensors = Directory.Exists(source) ? new PathRivals(source, listed).AsSensors() : [];
            throw new InputException(
                $"{first.Error.Message} {remedy}", new OpenQuestion(new(first.File.Path), [.. sensors], remedy, first.Error));
        }

        foreach (var (_, error) in faults.Take(MostNamed))
            warn($"{error.Message} It is left out.");
        if (faults.Count > MostNamed)
        {
            warn($"{source}: also left out: " +
                $"{Escape.Plain(string.Join(", ", faults.Skip(MostNamed).Select(fault => fault.File.Path)))}.");
        }

        faults.Clear();
        return parts;
    }
}
