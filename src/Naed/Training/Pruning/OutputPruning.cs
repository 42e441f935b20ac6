using Naed.Basics;
using Naed.Dynamics;
using Naed.Modules;

namespace Naed.Training;

/// <summary>Keeps the outputs that best imitate the whole model's scores, with a new read-out. No equation changes.</summary>
/// <param name="train">Fits the whole model, and tells the trainer what to expect.</param>
/// <param name="options">For the threads.</param>
/// <param name="trainer">For cancellation.</param>
/// <param name="keepsTrainedBlock">Whether one trained block stays, whatever it is worth.</param>
internal sealed class OutputPruning(Func<TrainingSet, Rng, Trained<Bank>> train, TrainingOptions options, Trainer trainer,
    bool keepsTrainedBlock = false) : IPruning
{
    private const int Signals = 2000, MostOutputs = 768;

    private (TrainingSet Data, Trained<Bank> Fit)? last;

    public bool IsGradual => false;

    // Its size is known only once its blocks are drawn.
    public (int Full, int Smallest) Extent(TrainingSet data, Rng rng)
    {
        var bank = TrainWhole(data, rng).Model;
        return (bank.Parameters, bank.ScoreCount + Candidates(bank).Min(new OutputPrices(bank).Of));
    }

    public long Work(TrainingSet data, int sizes) => 0;

    public Trained<Bank> TrainWhole(TrainingSet data, Rng rng) =>
        (last = last?.Data == data ? last : (data, train(data, rng))).Value.Fit;

    public IEnumerable<Trained<Bank>> Descend(Trained<Bank> whole, TrainingSet data, IReadOnlyList<int> sizes, Rng rng)
    {
        if (sizes.Count == 0 || trainer.Cancelled)
            return [];
        using var serial = new SerialTorch();
        using var scope = TorchSharp.torch.NewDisposeScope();
        var (bank, transfer) = (whole.Model, TransferSet.From(data, Signals, rng, options.Threads));
        var imitation = new Imitation(bank, transfer.Features(bank, options.Threads), data.Objective.ScoresAreLogits);
        var choice = new OutputChoice(imitation, new(bank));
        if (keepsTrainedBlock)
            choice.TakeBest([.. Candidates(bank)], sizes[^1] - bank.ScoreCount);
        choice.Extend(Math.Min(MostOutputs, imitation.MostOutputs), sizes[0] - bank.ScoreCount, trainer.Cancellation);
        Trained<Bank> Within(int size)
        {
            var kept = choice.Chosen.TakeWhile((own, i) => i == 0 || own.Total + bank.ScoreCount <= size);
            var small = imitation.Student([.. kept.Select(own => own.Feature)]);
            return new(small, whole.Summary with { Loss = data.Loss(small, options.Threads) });
        }

        return [.. sizes.TakeWhile(_ => !trainer.Cancelled).Select(Within)];
    }

    // For the first output.
    private IEnumerable<int> Candidates(Bank bank) =>
        Enumerable.Range(0, keepsTrainedBlock ? bank.BlockFeatureCount : bank.FeatureCount);
}
