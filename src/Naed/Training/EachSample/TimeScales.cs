using Naed.Data;

namespace Naed.Training;

/// <summary>A recording has no length that means anything, so its targets set the model's unit of time.</summary>
internal static class TimeScales
{
    /// <summary>In samples; see <see cref="PreprocessingFit.Memory"/>.</summary>
    public static double MemoryFor(SeriesSet data) =>
        data.Task == TaskKind.Simulation ? PreprocessingFit.Duration * HalfLife(data) : Math.Clamp(ShortestStay(data), 16, 2048);

    /// <summary>How long the briefest class lasts: the length of the run that holds its median sample.</summary>
    private static int ShortestStay(SeriesSet data)
    {
        static int Typical(IEnumerable<int> runs)
        {
            long half = runs.Sum(run => (long)run) / 2;
            return runs.Order().First(run => (half -= run) <= 0);
        }

        // A stretch without labels ends no run.
        static IEnumerable<(string Label, int Length)> Runs(IReadOnlyList<LabelSpan> spans) => LabelSpan
            .Runs(spans.Count, i => spans[i].Label)
            .Select(run => (run.Label, spans[run.End - 1].End - spans[run.Start].Start));
        return data.SelectMany(series => Runs(series.Facts.Spans ?? []))
            .GroupBy(run => LabelText.Key(run.Label), run => run.Length)
            .Min(Typical);
    }

    /// <summary>The lag at which the fastest output's autocorrelation is a half: about 1 / omega for an oscillation.</summary>
    private static double HalfLife(SeriesSet data)
    {
        var outputs = NumericTargets.AsChannels(data);
        int longest = Math.Max(1, outputs.Max(series => series.Length) / 8);
        double Of(int output)
        {
            double[][] rows =
            [
                .. outputs.Select(one => ChannelMath.Filled(one, output, double.NaN)).Where(row => !double.IsNaN(row[0])),
            ];
            double deviation = ChannelMath.Moments([.. rows.SelectMany(row => row)]).Deviation;
            double Change(int lag) => rows
                .SelectMany(row => row.Take(100_000).Zip(row.Skip(lag), (a, b) => Math.Pow((a - b) / deviation, 2)))
                .DefaultIfEmpty()
                .Average();

            // White noise adds the same at every lag, and what is smooth grows as its square at first.
            double noise = Math.Clamp(((4 * Change(1)) - Change(2)) / 3, 0, 1), half = 1 + (noise / 2), before = noise;
            for (int lag = 1, last = 0; lag <= longest; last = lag, lag += 1 + (lag / 4))
            {
                double change = Change(lag);
                if (change >= half)
                    return Math.Max(0.5, double.Lerp(last, lag, (half - before) / (change - before)));
                before = change;
            }

            return longest;
        }

        return Enumerable.Range(0, outputs.ChannelNames.Count).Min(Of);
    }
}
