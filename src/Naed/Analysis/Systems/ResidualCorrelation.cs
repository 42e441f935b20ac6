using Naed.Data;
using Naed.Training;

namespace Naed.Analysis;

/// <summary>
/// How a free run's residuals go with the earlier values of an input. What is beyond chance, the model has missed.
/// </summary>
/// <param name="Values">The correlation at the lags 0, 1, ... samples.</param>
/// <param name="Chance">Without any relation, all of them stay below this size in 95 cases of 100.</param>
internal sealed record ResidualCorrelation(double[] Values, double Chance)
{
    private const int MostSamples = 50_000, MostLags = 100;

    public bool IsBeyondChance => Values.Any(value => Math.Abs(value) > Chance);

    /// <summary>[outputs, channels]; null where either does not vary, or the run diverges.</summary>
    public static ResidualCorrelation?[][] Of(FittedModel model, SeriesSet data)
    {
        int outputs = model.Objective.ScoreNames.Count, warmUp = ((NumberObjective)model.Objective).WarmUp, room = MostSamples;
        List<Series> runs =
            [.. data.Where(series => series.Length > warmUp).TakeWhile(series => (room -= series.Length) > -series.Length)
            .Select(series => series.Piece(0, Math.Min(series.Length, MostSamples)))];
        double[][] errors =
            [.. runs.Select(run => SampleAnswers.Outputs(model, run, null)
                .Zip(SampleAnswers.Measured(model, run), (a, b) => double.IsNaN(a) ? double.MaxValue : a - b).ToArray())];
        int lags = Math.Min(MostLags, runs.Select(run => run.Length - warmUp).DefaultIfEmpty().Max() / 4);
        ResidualCorrelation? Between(int k, int c)
        {
            double[][] e = Standardised(errors.Select(run => run.Where((_, i) => i % outputs == k).Skip(warmUp)));
            double[][] x = Standardised(runs.Select(run => ChannelMath.Held(run, c, double.NaN).Skip(warmUp)));
            double count = e.Sum(run => run.Length);
            double At(double[][] late, double[][] early, int lag) => late.Zip(early, (a, b) =>
                a.Length > lag ? System.Numerics.Tensors.TensorPrimitives.Dot<double>(a.AsSpan(lag), b.AsSpan(..^lag)) : 0).Sum()
                    / count;

            // Bartlett's variance, which grows where both signals are smooth; and Bonferroni's bound over the lags.
            double variance = (1 + (2 * Enumerable.Range(1, 3 * lags).Sum(lag => At(e, e, lag) * At(x, x, lag)))) / count;
            double bound = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, 1 - (0.025 / (lags + 1)));
            return At(e, e, 0) > 0 && At(x, x, 0) > 0 && lags > 0
                ? new([.. Enumerable.Range(0, lags + 1).Select(lag => At(e, x, lag))], bound
                    * Math.Sqrt(Math.Max(variance, 1 / count)))
                : null;
        }

        return [.. Enumerable.Range(0, outputs).Select(k => data.ChannelNames.Select((_, c) => Between(k, c)).ToArray())];
    }

    // A gap counts as the mean.
    private static double[][] Standardised(IEnumerable<IEnumerable<double>> runs)
    {
        double[][] values = [.. runs.Select(run => run.ToArray())];
        var (mean, deviation) = ChannelMath.Moments([.. values.SelectMany(run => run).Where(double.IsFinite).DefaultIfEmpty()]);
        bool varies = deviation > 1e-12 * Math.Abs(mean) && deviation < 1e150;
        return Array.ConvertAll(
            values, run => Array.ConvertAll(run, value => varies && double.IsFinite(value) ? (value - mean) / deviation : 0));
    }
}
