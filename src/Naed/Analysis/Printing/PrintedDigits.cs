using MathNet.Numerics.Statistics;
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Analysis;

/// <summary>How many digits printed equations need to reproduce their model.</summary>
/// <remarks>The model is rounded as it would be printed, and run beside the exact one on noise of all time scales.</remarks>
internal static class PrintedDigits
{
    /// <summary>The most are all that single precision has.</summary>
    public const int Fewest = 4, Most = 7;

    // Of the outputs' deviation. The promise is 1%, on signals that the noise only resembles.
    private const double Tolerance = 0.002;

    private const int Probes = 16, LongRun = 5000;

    public static int For(Equations equations)
    {
        if (equations.IsTooLargeToPrint || (equations.Simulation is null && equations.Bank.Form.Custom is not null))
            return Most;
        var probes = Noise(equations);
        double[] exact = Run(Printed(equations, null), probes, error: 0);

        // A scaled target has a deviation of 1 on real data, whatever the noise makes of it.
        double deviation =
            Math.Min(1, exact.Chunk(equations.Labels.Count).Select(row => row[0]).Where(double.IsFinite).StandardDeviation());
        bool Reproduces(int digits) => Run(Printed(equations, digits), probes, 5 * Math.Pow(10, -digits))
            .Zip(exact)
            .All(pair => !double.IsFinite(pair.Second) || Math.Abs(pair.First - pair.Second) <= Tolerance * deviation);
        return Enumerable.Range(Fewest, Most - Fewest).FirstOrDefault(digits => deviation > 0 && Reproduces(digits), Most);
    }

    /// <summary>The digits of an offset, which must be as exact as the changes about it.</summary>
    public static int OfOffset(double offset, double scale, int digits) =>
        (int)Math.Clamp(digits + Math.Ceiling(Math.Log10(Math.Abs(offset) / scale)), digits, 17);

    private static Signal[] Noise(Equations equations)
    {
        var (rng, inputs, step) = (new Rng(0), equations.Preprocessing.InputScalings.Count, equations.Preprocessing.GridStep);
        int nodes = equations.Task.IsEachSample() ? LongRun : (int)Math.Clamp(PreprocessingFit.Duration / step, 2, 4 * LongRun);
        nodes = (int)Math.Clamp(equations.Simulation?.Model.Horizon / step ?? nodes, 2, nodes);
        int count = Math.Clamp(Probes * 500 / nodes, 3, Probes);
        Signal Probe(int p)
        {
            double memory = Math.Exp(-Math.Pow(Math.Min(nodes, PreprocessingFit.Duration / step), -p / (count - 1.0)));
            float[] values = new float[nodes * inputs];
            for (int i = 0; i < values.Length; i++)
            {
                values[i] =
                    (float)(i < inputs
                        ? rng.Normal()
                        : (memory * values[i - inputs]) + (Math.Sqrt(1 - (memory * memory)) * rng.Normal()));
            }

            return new([0, .. Enumerable.Repeat((float)step, nodes - 1)], values);
        }

        return [.. Enumerable.Range(0, count).Select(Probe)];
    }

    // The inputs' definitions are rounded too, which errs by this much in their scale at worst.
    private static double[] Run(IScorer scorer, Signal[] probes, double error)
    {
        var signals =
            Array.ConvertAll(
                probes, own => own with { Values = Array.ConvertAll(own.Values, x => (float)(x * (1 + (error / 4)))) });
        return [.. scorer.Scores(signals, threads: 1).SelectMany(scores => scores)];
    }

    // With null digits, as it is.
    private static IScorer Printed(Equations equations, int? digits)
    {
        if (equations.Simulation?.Model is not { } model)
        {
            var bank = digits is null ? equations.Bank : Rounded(equations, digits.Value);
            return equations.Task == TaskKind.Segmentation ? new FadingModel(bank) : bank;
        }

        var system = model.System.Copy();
        foreach (var entry in system.Entries.Where(entry => digits is not null && system.Printed(entry) != 0))
        {
            double shown = system.Printed(entry);
            bool isOffset = entry.Column == 0 && entry.Row >= system.States && entry.Row < system.Sums;
            system[entry] += (Digits.Round(shown, isOffset ? OfOffset(shown, system.UnitOf(entry), digits!.Value) : digits!.Value)
                - shown) / system.UnitOf(entry);
        }

        // A system without inputs moves only if it starts away from rest.
        return new OutputModel(
            system, model.Spread?.Mean.Select((h, i) => h + (Math.Sqrt(model.Spread.Covariance[i][i]) * (i == 0 ? 1 : 0)))
                .ToArray() ?? model.Rest);
    }

    private static Bank Rounded(Equations equations, int digits)
    {
        float[] As(float[] stored, IEnumerable<double> printed) =>
            [.. stored.Zip(printed, (value, shown) => shown == 0 ? value : (float)(value * Digits.Round(shown, digits) / shown))];
        var (bank, scores) = (equations.Bank, Enumerable.Range(0, equations.Bank.ScoreCount));
        Block Of(Part part)
        {
            int terms = part.Form.TermNames.Count;
            double[][] rows = [.. part.Form.StateNames.Select((_, i) => equations.Rates(part, i))];
            return part.Block with
            {
                Beta = As(part.Block.Beta, rows.SelectMany(row => row[..terms])),
                B = As(part.Block.B, rows.SelectMany(row => row[terms..])),
                A = As(part.Block.A, scores.SelectMany(k => equations.Readout(part, k)).Select(own => own.Value)),
            };
        }

        float Bias(float bias, int k)
        {
            double shown = equations.Offset(k).Last().Value, scale = equations.Scalings?[k].Scale ?? 1;
            return (float)(bias + ((Digits.Round(shown, OfOffset(shown, scale, digits)) - shown) / scale));
        }

        // Rounding the window and the mix stands for that of the equations, which follow from them.
        float[] Each(params float[] values) => Array.ConvertAll(values, value => (float)Digits.Round(value, digits));
        Filter OfWide(Part part) => part.Filter! with
        {
            Window = Each(part.Filter.Window)[0],
            Mix = Each(part.Filter.Mix),
            Projections = Each(part.Filter.Projections),
            Shapelets = Array.ConvertAll(part.Filter.Shapelets, value => (float)Math.Round((double)value, digits)),
            A = Of(part).A,
        };
        return bank with
        {
            Blocks = [.. equations.Parts.Take(bank.Blocks.Count).Select(Of)],
            Wide = bank.Wide is null ? null : new(bank.Wide.Step, [.. equations.Parts.Skip(bank.Blocks.Count).Select(OfWide)]),
            Bias = [.. bank.Bias.Select(Bias)],
            Direct = bank.Direct is { } direct
                ? As(direct, scores.SelectMany(k => equations.Offset(k).SkipLast(1)).Select(own => own.Value))
                : null,
        };
    }
}
