using Naed.Basics;
using Naed.Dynamics;
using Naed.Modules;
using static TorchSharp.torch;

namespace Naed.Training;

/// <summary>
/// Wide blocks for a label at each sample: fitted to some samples of the recordings, and then cut down by imitation.
/// </summary>
internal static class FadingOutputs
{
    /// <summary>
    /// The chosen outputs; and for some rows, the scores that all outputs gave them while their fold was left out.
    /// </summary>
    public static (Bank Student, Dictionary<int, double[]> HeldOut) Fit(
        BankDesign design, TrainingSet pieces, IReadOnlyList<HeldSample> rows, Rng rng, int threads)
    {
        using var serial = new SerialTorch();
        using var scope = NewDisposeScope();
        var filters = design.Teacher.Draw(pieces, rng, threads);
        int width = filters.FeatureCount;
        var features = empty([rows.Count, width], ScalarType.Float32);
        var recordings = rows.Index().GroupBy(row => (row.Item.Fold, row.Item.Series)).ToList();

        Workers.For(recordings.Count, threads, s =>
        {
            var (first, row) = recordings[s].First();
            float[] grid = EvenGrid.Of(row.Signal, filters.Step);
            int Points(HeldSample own) =>
                Math.Min(1 + (int)((own.Time / filters.Step) + EvenGrid.Snap), grid.Length / filters.Inputs);
            filters.Features(grid, [.. recordings[s].Select(own => Points(own.Item))], features.Floats()[(first * width)..]);
        });
        var ridge = new Ridge(
            (row, copy) => features.Floats().Slice(row * width, width).CopyTo(copy),
            width,
            [.. rows.Select(row => row.Label)],
            new ClassObjective(pieces.Objective.ScoreNames),
            threads)
        {
            Part = 1024,
            Clusters = [.. rows.Index().GroupBy(row => row.Item.Fold, row => row.Index).Select(fold => fold.ToArray())],
            RowsOverlap = true,
        };
        var (teacher, fit) = WidePlan.Solve(design.Teacher, filters, ridge, rng);
        var imitation = new Imitation(teacher, features, logits: true);
        return (imitation.Student(Distiller.Choose(imitation, teacher, [], design.Outputs)), fit.Unseen);
    }
}

/// <summary>One sample of a fold's held-out recordings.</summary>
/// <param name="Fold">Its number.</param>
/// <param name="Series">The recording's number in it.</param>
/// <param name="Signal">The recording.</param>
/// <param name="Time">In model time, from its start.</param>
/// <param name="Label">1 for its class, and 0 for the others.</param>
/// <param name="Worth">How much of one observation it is.</param>
/// <param name="Blocks">The scores of trained blocks that have not seen it.</param>
/// <param name="Direct">Those of a read-out of the present inputs.</param>
internal sealed record HeldSample(
    int Fold, int Series, Data.Signal Signal, double Time, float[] Label, float Worth, double[] Blocks, double[] Direct);
