using Naed.Basics;
using Naed.Dynamics;
using Naed.Modules;
using static TorchSharp.torch;

namespace Naed.Training;

/// <summary>
/// Distillation: wide blocks are fitted as a teacher, and trained blocks get a second read-out that imitates it, from their own
/// outputs and the best of the teacher's. It errs on other series than the first, so their weighted sum is better than either.
/// </summary>
internal static class Distiller
{
    // What a wide block is charged beside its numbers, for the work of stepping it.
    private const int Stepping = 8;

    /// <summary>The student, and the teacher's fit; null if it was cancelled, which is looked at between its stages.</summary>
    /// <param name="bank">Trained on the bag.</param>
    /// <param name="held">The series that it has not seen, which weigh the two read-outs.</param>
    /// <param name="data">All of the training data.</param>
    /// <param name="design">The teacher, and how much of it is kept.</param>
    /// <param name="rng">Draws the teacher and the blends.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="cancellation">Ends it early.</param>
    public static (Bank Student, RidgeFit Teacher)? Distil(
        Bank bank, int[] held, TrainingSet data, BankDesign design, Rng rng, int threads, CancellationToken cancellation)
    {
        using var serial = new SerialTorch();
        using var scope = NewDisposeScope();
        var filters = design.Teacher.Draw(data, rng, threads);
        var transfer = TransferSet.From(data, design.TransferSize, rng, threads, without: held);
        var own = WithAverages(bank, design.TaughtAverages);
        var features = transfer.Features(own with { Wide = filters }, threads);
        if (cancellation.IsCancellationRequested)
            return null;
        var rows = transfer.Originals.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        int first = own.FeatureCount, width = first + filters.FeatureCount;
        void Features(int series, Span<float> row)
        {
            if (rows.TryGetValue(series, out int at))
                features.Floats().Slice((at * width) + first, row.Length).CopyTo(row);
            else
                filters.Features(data[series], row);
        }

        var (wide, fit) = WidePlan.Solve(
            design.Teacher,
            filters,
            new(Features, filters.FeatureCount, data.Targets, data.Objective, threads)
            {
                Clusters = data.Clusters,
                MostRows = TransferSet.MostOriginals,
            },
            rng);
        if (cancellation.IsCancellationRequested)
            return null;
        if (!features.narrow(1, 0, first).isfinite().all().item<bool>())
            return (bank, fit);

        var teacher = own.Times(0).Plus(wide);
        var imitation = new Imitation(teacher, features, data.Objective.ScoresAreLogits);
        int[] kept = [.. Enumerable.Range(0, first).Where(f => !own.Form.Outputs.IsFinalState(f % own.Form.Outputs.Count))];
        int[] chosen = Choose(imitation, teacher, kept, design.Outputs, cancellation);
        if (cancellation.IsCancellationRequested)
            return null;
        var taught = imitation.Student(chosen, held.Length > 0 ? [.. transfer.Originals.SelectMany(data.TargetOf)] : null);
        var weighing = new Weighing(data, threads);
        weighing.Add(held, weighing.Scores(taught, held), weighing.Scores(own, held));
        var (ofTaught, ofOwn) = weighing.Best(design.TaughtShare, 1 - design.TaughtShare);
        float[] Sum(float[] scaled, float[] other) => [.. scaled.Zip(other, (a, b) => a + (ofOwn * b))];
        taught = taught.Times(ofTaught);
        return (taught with
        {
            Blocks = [.. taught.Blocks.Zip(own.Blocks, (a, b) => a with { A = Sum(a.A, b.A) })],
            Bias = Sum(taught.Bias, own.Bias),
        }, fit);
    }

    /// <summary>The given features, and up to so many more that imitate the teacher best.</summary>
    public static int[] Choose(
        Imitation imitation, Bank teacher, int[] given, int count, CancellationToken cancellation = default)
    {
        if (count == 0)
            return given;
        var choice = new OutputChoice(imitation, new(teacher, Stepping));
        choice.Take(given);
        choice.Extend(given.Length + Math.Min(count, imitation.MostOutputs), int.MaxValue - 1, cancellation);
        return [.. choice.Chosen.Select(one => one.Feature)];
    }

    // The same scores, with further outputs that nothing reads yet.
    private static Bank WithAverages(Bank bank, IReadOnlyList<Term> averages) => bank with
    {
        Form = new(bank.Form.States, bank.Form.Terms!, [.. bank.Form.Outputs.Averages, .. averages]),
        Blocks =
        [
            .. bank.Blocks.Select(block => block with
            {
                A = [.. block.A.Chunk(bank.Form.Outputs.Count).SelectMany(row => row.Concat(new float[averages.Count]))],
            }),
        ],
    };
}
