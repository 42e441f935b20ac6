using Naed.Dynamics;

namespace Naed.Training;

/// <summary>The noise levels under which a filter's innovations on the training data are most likely.</summary>
/// <remarks>
/// Only their ratios are searched for, in logarithms and in ever finer steps. The common factor follows from the innovations,
/// whose mean square must be 1.
/// </remarks>
internal static class NoiseFit
{
    // Measured samples, from a few places in the data.
    private const int MostSamples = 3000, Places = 4;

    // Of the scaled variables: single precision tells no finer.
    private const double Least = 1e-14;

    public static NoiseLevels Of(SystemFit fit, StateSpread spread)
    {
        var (system, stretches) = (fit.Model, Stretches(fit.Over.Data.Stretches));
        int m = system.States, p = system.Outputs;
        NoiseLevels Levels(double[] logs)
        {
            double[] levels = Array.ConvertAll(logs, log => Math.Clamp(Math.Exp(log), Least, 1e6));
            return new(levels[..m], levels[m..]);
        }

        double[] best = [.. spread.Covariance.Select((row, i) => Math.Log(1e-2 * (row[i] + 1e-6) * (spread.Noise + Least))),
            .. Enumerable.Repeat(Math.Log(spread.Noise + Least), p)];
        var filter = new KalmanFilter(system, spread, Levels(best));
        double lowest = double.PositiveInfinity;
        bool Try(Func<int, double> move)
        {
            double[] logs = [.. best.Select((log, i) => log + move(i))];
            filter.Noise = Levels(logs);
            var (cost, factor) = Deviance(filter, stretches, p);
            if (!(cost < lowest - 0.1))
                return false;
            (lowest, best) = (cost, [.. logs.Select(log => log + Math.Log(factor))]);
            return true;
        }

        Try(_ => 0);
        foreach (double step in new[] { 4, 2, 1, 0.5 })
        {
            // All states together, and then each level by itself.
            foreach (int which in Enumerable.Range(-1, 1 + m + (p > 1 ? p : 0)).Where(_ => !fit.Over.Data.MustStop))
            {
                int Walk(double by) =>
                    Enumerable.Range(0, 6).TakeWhile(_ => Try(i => i == which || (which < 0 && i < m) ? by : 0)).Count();
                _ = Walk(step) > 0 || Walk(-step) > 0;
            }
        }

        // The coefficients were fitted to this data, which took about their number off its deviance, and new data has their
        // errors as further process noise. So that is raised as far as this number allows.
        double allowed = lowest + fit.Size;
        double[] Raised(double by) => [.. best.Select((log, i) => log + (i < m ? by : 0))];
        double raise = 0;
        foreach (double step in new[] { 16, 8, 4, 2, 1, 0.5, 0.25 })
        {
            filter.Noise = Levels(Raised(raise + step));
            raise += Deviance(filter, stretches, p).Cost <= allowed ? step : 0;
        }

        return Levels(Raised(raise));
    }

    private static ShootingInterval[] Stretches(ShootingInterval[] all)
    {
        int places = (int)Math.Clamp(Math.Ceiling(MostSamples / all.Average(own => (double)own.Length)),
            Math.Min(Places, all.Length), all.Length);
        return
        [
            .. from i in Enumerable.Range(0, places)
               let own = all[(int)(((2L * i) + 1) * all.Length / (2 * places))]
               let nodes = (double)MostSamples / places * own.Targets.Length / own.Signal.Length * own.Length / Math.Max(
                   1, own.Known)
               select own with { To = (int)Math.Min(own.To, own.From + Math.Ceiling(nodes)) },
        ];
    }

    // -2 log likelihood at the best common factor. The first samples only tell the state, so they do not count.
    private static (double Cost, double Factor) Deviance(KalmanFilter filter, ShootingInterval[] stretches, int outputs)
    {
        double count = 0, squares = 0, logs = 0;
        double[] measured = new double[outputs];
        foreach (var stretch in stretches)
        {
            filter.Reset();
            for (int t = stretch.From, seen = 0; t < stretch.To; t++)
            {
                if (t > stretch.From)
                    filter.Predict(stretch.Signal, t);
                System.Numerics.Tensors.TensorPrimitives.ConvertChecked<float,
                    double>(stretch.Targets.AsSpan(t * outputs, outputs), measured);
                filter.Correct(stretch.Signal, t, measured);
                var own = filter.Innovations;
                if (seen >= Math.Min(filter.Mean.Length, stretch.Known / 2))
                    (count, squares, logs) = (count + own.Count, squares + own.Squares, logs + own.Logs);
                seen += own.Count;
            }
        }

        double factor = Math.Max(squares / count, 1e-6);
        return (logs + (count * Math.Log(factor)), factor);
    }
}
