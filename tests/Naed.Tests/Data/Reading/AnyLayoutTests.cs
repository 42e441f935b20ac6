using System.Text;

namespace Naed.Tests;

/// <summary>One data set is written in many layouts, namings and formats. Each is read right, or offers how.</summary>
public sealed class AnyLayoutTests : IDisposable
{
    private const int Seeds = 30, MostOptions = 3;

    private static readonly string[][] ClassNames =
        [["walk", "sit", "run"], ["Speed_1", "Speed_2", "Off"], ["0", "1", "2"], ["5", "40", "90"], ["a1", "a2", "b1"]];

    private static readonly string[][] ChannelNames =
        [["ax", "ay", "az"], ["x1", "x2", "x3"], ["Flow (l/s)", "Pressure", "Temp"], ["ch0", "ch1", "ch2"]];

    private readonly TempFolder folder = new();
    private Random random;
    private (string Label, int[][] Values)[] truth;
    private string[] channels;
    private string separator;

    public static TheoryData<string> Layouts { get; } =
    [
        "long", "long with bookkeeping", "recording", "label first", "label last", "folders", "file names", "rows are channels",
        "file for each channel", "labels by name", "spans", "edf", "wfdb", "tdms", "edge impulse",
    ];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Layouts))]
    public void A_reading_is_right_or_offers_the_options_that_make_it_right(string layout)
    {
        for (int seed = 0; seed < Seeds; seed++)
        {
            random = new(seed);
            var (classes, length) = (Pick(ClassNames)[..random.Next(2, 4)], 2 * random.Next(12, 40));
            channels = Pick(ChannelNames)[..(layout.StartsWith("label ", StringComparison.Ordinal) ? 1 : random.Next(2, 4))];
            separator = Pick(",", ";", "\t");
            int[] Wave()
            {
                var (level, pace, phase) = (random.Next(-200, 200), 0.1 + (0.4 * random.NextDouble()), 6 * random.NextDouble());
                return [.. Enumerable.Range(0, length)
                    .Select(t => level + (int)(300 * Math.Sin((pace * t) + phase)) + random.Next(40))];
            }

            truth = [.. Enumerable.Range(0, random.Next(9, 20))
                .Select(i => (classes[i % classes.Length], channels.Select(_ => Wave()).ToArray()))];
            string[] words = Write(layout, $"set{seed}");
            var attempt = new Attempt(words[0], words[1..]);
            Assert.True(LeadsToTruth(attempt, MostOptions), $"seed {seed}: {attempt}");
        }
    }

    private static IEnumerable<int[]> Samples(int[][] values) =>
        values[0].Select((_, t) => Array.ConvertAll(values, own => own[t]));

    private bool LeadsToTruth(Attempt attempt, int options) =>
        attempt.Set?.Select(one =>
            $"{one.Label} {one.Channels} {string.Join(' ', one.Values.ToArray().Select(v => Math.Round(v, 6) + 0))}").Order()
            .SequenceEqual(truth.Select(one =>
                $"{one.Label} {channels.Length} {string.Join(' ', Samples(one.Values).SelectMany(row => row))}").Order()) == true
        || (options > 0 && attempt.Offered().Any(next => LeadsToTruth(next, options - 1)));

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private string Table(IEnumerable<IEnumerable<object>> rows) =>
        string.Concat(rows.Select(row => $"{string.Join(separator, row)}\n"));

    private string[] Write(string layout, string name)
    {
        var (label, series, time) =
            (Pick("label", "Class", "activity", "state"), Pick("id", "trial", "run"), Pick("time", "t", "step"));
        var (header, mark) = (Pick(true, false), Pick('-', '.', '_'));
        string One(IEnumerable<IEnumerable<object>> rows, string end = "") => folder.Write($"{name}{end}.csv", Table(rows));
        byte[] Recording(int[][] values) =>
            Encoding.UTF8.GetBytes(
                Table([.. header ? [channels] : Array.Empty<object[]>(), .. Samples(values).Select(row => row.Cast<object>())]));
        string Files(Func<string, int, string> path, Func<int[][], int, byte[]> content)
        {
            foreach (var (i, one) in truth.Index())
                File.WriteAllBytes(folder.Write($"{name}/{path(one.Label, i)}", ""), content(one.Values, i));
            return folder[name];
        }

        var samples =
            truth.SelectMany((one, i) => Samples(one.Values).Select((row, t) => (one.Label, i, t, Row: row.Cast<object>())));
        int[][] Digital(int[][] values, int zero) =>
            [.. values.Select(own => Array.ConvertAll(own, value => (2 * value) + zero))];
        int length = truth[0].Values[0].Length;
        return layout switch
        {
            "long" =>
                [One([[series, time, .. channels, label], .. samples.Select(s => (object[])[s.i, s.t, .. s.Row, s.Label])])],
            "long with bookkeeping" =>
            [
                One([
                    ["n", label, "code", series, .. channels],
                    .. samples.Select(
                        (s, n) => (object[])[n, s.Label, 7 + Array.FindIndex(truth, one => one.Label == s.Label), s.i, .. s.Row]),
                ]),
            ],
            "recording" => [One([[time, .. channels, label], .. samples.Select((s, n) => (object[])[n, .. s.Row, s.Label])])],
            "label first" => [One(truth.Select(one => (object[])[one.Label, .. one.Values[0]]))],
            "label last" => [One(truth.Select(one => (object[])[.. one.Values[0], one.Label]))],
            "folders" => [Files((own, i) => $"{own}/{i}.csv", (values, _) => Recording(values))],
            "file names" => [Files((own, i) => $"{own}{mark}{i}.csv", (values, _) => Recording(values))],
            "rows are channels" =>
            [
                Files((own, i) => $"{own}/r{i}.csv", (values, _) =>
                    Encoding.UTF8.GetBytes(Table(values.Select(row => row.Cast<object>())))),
            ],
            "file for each channel" =>
            [
                channels.Select((_, c) => One(truth.Select(one => one.Values[c].Cast<object>()), $"/s{c}")).ToList()[0]
                    .Replace("s0.csv", "{channel}.csv"),
                "--labels", One(truth.Select((one, i) => header ? (object[])[one.Label] : [i % 4, one.Label, 100]), "-labels"),
            ],
            "labels by name" =>
            [
                Files((_, i) => $"rec{i}.csv", (values, _) => Recording(values)),
                "--labels",
                One([["file", label], .. truth.Select((one, i) => (object[])[$"rec{i}", one.Label]).Reverse()], "-labels"),
            ],
            "spans" =>
            [
                One([channels, .. samples.Select(s => s.Row)]),
                "--labels", One(
                    truth.Select((one, i) => header
                        ? (object[])[i * length, ((i + 1) * length) - 1, one.Label]
                        : [one.Label, i * length, ((i + 1) * length) - 1]),
                    "-labels"),
            ],
            "edf" => [Files((own, i) => $"{own}/{i}.edf", (values, _) => Instruments.Edf(Digital(values, -20), ["+0\x14\x14"]))],
            "wfdb" =>
            [
                new[]
                {
                    Files(
                        (own, i) => $"{own}/r{i}.dat", (values, i) => Instruments.Wfdb($"r{i}", Digital(values, 4), 16).Signals),
                    Files((own, i) => $"{own}/r{i}.hea", (values, i) =>
                        Encoding.UTF8.GetBytes(Instruments.Wfdb($"r{i}", Digital(values, 4), 16).Header)),
                }[0],
            ],
            "tdms" => [Files((own, i) => $"{own}/{i}.tdms", (values, _) => Instruments.Tdms(values, header))],
            _ => [Files((own, i) => $"{own}.{i}f3k.json", (values, _) => Instruments.EdgeImpulse(values))],
        };
    }
}
