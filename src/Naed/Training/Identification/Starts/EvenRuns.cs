namespace Naed.Training;

/// <summary>The stretches of some data on an even grid and without gaps, for the regressions that give a fit its start.</summary>
/// <param name="Runs">For each stretch, [samples][outputs, then all inputs], scaled.</param>
/// <param name="Step">In model time.</param>
internal sealed record EvenRuns(double[][][] Runs, double Step)
{
    public int Samples => Runs.Sum(run => run.Length);

    /// <summary>Each sample is the mean of so many of the data's, so that the step is about the one wanted.</summary>
    public static EvenRuns Of(ShootingData data, double step, IReadOnlyList<double> delays)
    {
        int every = (int)Math.Max(1, Math.Round(step / data.SampleStep));
        double[][] Run(ShootingInterval own)
        {
            var (p, n, time) = (own.Outputs, own.Signal.Inputs, 0.0);
            double[] times = [.. own.Signal.Steps[own.From..own.To].Select((dt, t) => time += t > 0 ? dt : 0)];
            int count = (int)((time / data.SampleStep) + 1.001) / every;
            double[] Channel(float[] values, int width, int c, double delay)
            {
                int[] known =
                    [.. Enumerable.Range(0, times.Length).Where(t => !float.IsNaN(values[((own.From + t) * width) + c]))];
                double[] even = new double[count];
                for (int i = 0, at = 0; i < count * every && known.Length > 0; i++)
                {
                    double wanted = (i * data.SampleStep) - delay;
                    while (at + 2 < known.Length && times[known[at + 1]] < wanted)
                        at++;
                    var (a, b) = (known[at], known[Math.Min(at + 1, known.Length - 1)]);
                    double share = a == b ? 0 : Math.Clamp((wanted - times[a]) / (times[b] - times[a]), 0, 1);
                    even[i / every] += double.Lerp(
                        values[((own.From + a) * width) + c], values[((own.From + b) * width) + c], share) / every;
                }

                return even;
            }

            double[][] channels =
            [
                .. Enumerable.Range(0, p).Select(k => Channel(own.Targets, p, k, 0)),
                .. Enumerable.Range(0, n).Select(c => Channel(own.Signal.Values, n, c, delays[c])),
            ];
            return [.. Enumerable.Range(0, count).Select(t => Array.ConvertAll(channels, channel => channel[t]))];
        }

        return new([.. data.Stretches.Select(Run)], every * data.SampleStep);
    }
}
