using TorchSharp;
using static TorchSharp.torch;

namespace Naed;

/// <summary>One start: a network, its optimiser and its own stream of batches.</summary>
internal sealed class Run : IDisposable
{
    /// <summary>The steps over which the loss is averaged, for the curve and for the best point so far.</summary>
    public const int Window = 20;

    // After this many blow-ups in a row, going back has not helped.
    private const int Patience = 12;

    private readonly Network network;
    private readonly TrainingSet data;
    private readonly Recipe recipe;
    private readonly BatchSampler batches;
    private readonly Adam optimiser;
    private readonly Tensor lastSound, best;
    private readonly List<double> curve = [];
    private double windowLoss, bestLoss = double.PositiveInfinity, caution = 1;
    private int steps, failuresInARow;

    public Run(Network network, TrainingSet data, Recipe recipe, Rng rng)
    {
        (this.network, this.data, this.recipe) = (network, data, recipe);
        batches = new BatchSampler(data, recipe, rng);
        optimiser = new Adam([.. network.Trainables]);
        using var scope = NewDisposeScope();
        (lastSound, best) = (optimiser.Read().DetachFromDisposeScope(), optimiser.Read().DetachFromDisposeScope());
    }

    public int UndoneSteps { get; private set; }

    /// <summary>The mean loss of each window of steps.</summary>
    public IReadOnlyList<double> Curve => curve;

    public bool GaveUp => failuresInARow >= Patience;

    /// <summary>Trains with a rate that falls to zero, until done, cancelled or given up.</summary>
    public void Train(int count, Action<double> onStep, CancellationToken cancellation)
    {
        using var serial = new SerialTorch();
        using var recording = enable_grad();
        for (int step = 0; step < count && !GaveUp && !cancellation.IsCancellationRequested; step++)
            onStep(Step(recipe.LearningRate * (1 + double.CosPi((double)step / count)) / 2));
    }

    /// <summary>The model as it stands and its training loss; the best earlier one instead, if it is to be tried and is better.</summary>
    public (IFittedModel Model, double Loss) Result(bool tryEarlier, int threads)
    {
        using var serial = new SerialTorch();
        using var scope = NewDisposeScope();
        (IFittedModel Model, double Loss) Measure()
        {
            var model = network.Freeze(data.Sample());
            return (model, data.Loss(model, threads));
        }

        var (result, kept) = (Measure(), optimiser.Read());
        if (tryEarlier || double.IsInfinity(result.Loss))
        {
            optimiser.Write(best);
            if (Measure() is var earlier && earlier.Loss < result.Loss)
                return earlier;
            optimiser.Write(kept);
        }

        return result;
    }

    public void Dispose()
    {
        optimiser.Dispose();
        lastSound.Dispose();
        best.Dispose();
        network.Dispose();
    }

    private double Step(double rate)
    {
        using var scope = NewDisposeScope();
        var (signals, classes) = batches.Next(lastSound.device);
        var values = optimiser.Read();
        var loss = nn.functional.cross_entropy(network.call(signals), classes, label_smoothing: recipe.LabelSmoothing);
        double value = loss.ToDouble();
        if (!double.IsFinite(value) || !optimiser.TryStep(loss, values, caution * rate, recipe.ClipNorm))
        {
            // Undo the step that led here and go on more slowly; if that keeps failing, go back to the best point.
            optimiser.Write(++failuresInARow > Patience / 2 ? best : lastSound);
            optimiser.Stop();
            caution /= 2;
            UndoneSteps++;
            return double.NaN;
        }

        using (no_grad())
            network.Constrain();
        lastSound.copy_(values);
        (failuresInARow, caution) = (0, Math.Min(1, caution * 1.05));
        windowLoss += value / Window;
        if (++steps % Window == 0)
        {
            if (windowLoss < bestLoss)
                (bestLoss, _) = (windowLoss, best.copy_(values));
            curve.Add(windowLoss);
            windowLoss = 0;
        }

        return value;
    }
}
