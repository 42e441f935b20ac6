using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Keeps the outputs that best imitate the whole model's scores, with a new read-out. No equation changes.</summary>
internal sealed class OutputPruning(ImitatedPlan plan, TrainingOptions options, Trainer trainer) : IPruning
{
    private const int Blends = 2000;
    private const double Penalty = 1e-4;

    private (TrainingSet Data, Trained<Bank> Fit)? last;

    public bool IsGradual => false;

    // Its size is known only once its blocks are drawn.
    public (int Full, int Smallest) Extent(TrainingSet data, Rng rng)
    {
        var bank = TrainWhole(data, rng).Model;
        return (bank.Parameters, bank.ScoreCount + new OutputChoice.Prices(bank).Now().Min());
    }

    public long Work(TrainingSet data, int sizes) => 0;

    public Trained<Bank> TrainWhole(TrainingSet data, Rng rng) =>
        (last = last?.Data == data ? last : (data, plan.TrainWhole(data, trainer, rng))).Value.Fit;

    public IEnumerable<Trained<Bank>> Descend(Trained<Bank> whole, TrainingSet data, IReadOnlyList<int> sizes, Rng rng)
    {
        if (sizes.Count == 0 || trainer.Cancelled)
            yield break;
        var bank = whole.Model;
        var transfer = TransferSet.From(bank, data, Blends, rng, options.Threads);
        float[][] features = transfer.Features(bank, options.Threads);
        var chosen = OutputChoice.InOrder(bank, features, transfer.Scores, sizes[0] - bank.ScoreCount, trainer.Cancellation);
        foreach (int size in sizes.TakeWhile(_ => !trainer.Cancelled))
        {
            int[] kept =
            [
                .. chosen.TakeWhile((own, i) => i == 0 || own.Total + bank.ScoreCount <= size).Select(own => own.Feature),
            ];
            var (weights, bias) = LeastSquares.Solve(features, transfer.Scores, kept, Penalty);
            var small = Trimmed(bank.WithReadout(weights, bias), kept);
            yield return new(small, whole.Summary with { Loss = data.Loss(small, options.Threads) });
        }
    }

    // Without the blocks and projections that nothing reads; blocks stand in the order in which they were chosen.
    private static Bank Trimmed(Bank bank, int[] kept)
    {
        var parts = bank.Parts();
        var owners = kept.GroupBy(f => Array.FindLast(parts, part => part.Offset <= f)!).ToList();
        Filter Cut(IGrouping<Part, int> own)
        {
            var filter = own.Key.Filter!;
            int[] projections = [.. own.Select(f => (f - own.Key.Offset) / Filter.LevelCount).Distinct()];
            float[] Of(float[] values, int width) => [.. projections.SelectMany(p => values[(p * width)..((p + 1) * width)])];
            return filter with
            {
                Projections = Of(filter.Projections, Filter.States),
                Levels = Of(filter.Levels, Filter.LevelCount),
                A = [.. filter.A.Chunk(filter.Levels.Length).SelectMany(row => Of(row, Filter.LevelCount))],
            };
        }

        Filter[] filters = [.. owners.Where(own => own.Key.Filter is not null).Select(Cut)];
        return bank with
        {
            Blocks = [.. owners.Where(own => own.Key.Filter is null).Select(own => own.Key.Block)],
            Wide = filters.Length > 0 ? new(bank.Wide!.Step, filters) : null,
        };
    }
}
