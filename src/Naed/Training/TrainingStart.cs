using System.Diagnostics;
using Naed.Dynamics;
using Naed.Modules;
using static TorchSharp.torch;

namespace Naed.Training;

/// <summary>One start: a network, its optimiser and its own stream of batches.</summary>
internal sealed class TrainingStart<TModel>(
    INetwork<TModel> network,
    BatchSampler batches,
    LossGauge gauge,
    double learningRate,
    double clipNorm) : IDisposable
    where TModel : IScorer
{
    // After this many blow-ups in a row, going back has not helped.
    private const int Patience = 12;

    private readonly Adam optimiser = new(network.Values, network.StepSizes, network.Decay);
    private readonly Checkpoint best = new(network.Values, gauge.Validation is null ? null : () => gauge.Measure(network).Loss);
    private readonly float[] first = [.. network.Values];
    private readonly float[] lastSound = [.. network.Values], present = [.. network.Values], gradient = [.. network.Values];
    private readonly List<float> curve = [];
    private double firstLoss = double.NaN;
    private double windowLoss, caution = 1;
    private int steps, failuresInARow;

    public double LearningRate => learningRate;

    public int UndoneSteps { get; private set; }

    /// <summary>The mean loss of each window of steps.</summary>
    public IReadOnlyList<float> Curve => curve;

    public TrainingOutcome Outcome { get; private set; }

    /// <summary>Trains with a rate that falls to zero along a cosine, sooner if the time would not last.</summary>
    public void Train(int count, double seconds, ProgressMeter meter, CancellationToken cancellation)
    {
        using var serial = new SerialTorch();
        using var recording = enable_grad();
        var clock = Stopwatch.StartNew();
        int step = 0;
        for (best.Forgive(); step < count && failuresInARow < Patience && !best.Overfitting; step++)
        {
            // The first tenth of the time is free, so that a limit which is never near changes nothing.
            double byTime = ((clock.Elapsed.TotalSeconds / seconds) - 0.1) / 0.9, bySteps = (double)step / count;
            if (byTime > bySteps)
                Outcome = TrainingOutcome.OutOfTime;
            if (byTime >= 1 || cancellation.IsCancellationRequested)
                break;
            meter.Step(Step(learningRate * (1 + double.CosPi(Math.Max(byTime, bySteps))) / 2));
        }

        meter.Skip(count - step);
        if (failuresInARow >= Patience)
            Outcome = TrainingOutcome.BlewUp;
        else if (best.Overfitting && Outcome != TrainingOutcome.OutOfTime)
            Outcome = TrainingOutcome.StoppedEarly;
        else if (Outcome == TrainingOutcome.StoppedEarly)
            Outcome = TrainingOutcome.Completed;
    }

    /// <summary>The model as it stands and its loss; an earlier one instead, if that is to be tried and is better.</summary>
    public (TModel Model, double Loss) Result(bool tryEarlier)
    {
        var result = gauge.Measure(network);
        if (!tryEarlier && Outcome != TrainingOutcome.BlewUp && double.IsFinite(result.Loss))
            return result;
        float[] chosen = [.. network.Values];
        double Try(float[] earlier)
        {
            earlier.CopyTo(network.Values, 0);
            var measured = gauge.Measure(network);
            if (measured.Loss < result.Loss)
                (result, chosen) = (measured, earlier);
            return measured.Loss;
        }

        // The first values too, since a window's mean loss does not vouch for the point at its end. Their loss cannot change.
        Try(best.Best);
        if (!(firstLoss >= result.Loss))
            firstLoss = Try(first);
        chosen.CopyTo(network.Values, 0);
        return result;
    }

    public void Dispose() => network.Dispose();

    private double Step(double rate)
    {
        double loss;
        using (NewDisposeScope())
            loss = network.Differentiate(batches.Next(), gradient);
        network.Values.CopyTo(present, 0);
        if (!double.IsFinite(loss) || !optimiser.TryStep(gradient, caution * rate, clipNorm))
        {
            Undo();
            return double.NaN;
        }

        network.Constrain();
        present.CopyTo(lastSound, 0);
        (failuresInARow, caution) = (0, Math.Min(1, caution * 1.05));
        windowLoss += loss / Recipe.StepsInWindow;
        if (++steps % Recipe.StepsInWindow == 0)
        {
            curve.Add((float)windowLoss);
            best.Consider(windowLoss);
            windowLoss = 0;
        }

        return loss;
    }

    // Goes back to before the step that led here, and on more slowly; if that keeps failing, back to the best point.
    private void Undo()
    {
        if (++failuresInARow > Patience / 2)
            best.Best.CopyTo(network.Values, 0);
        else
            lastSound.CopyTo(network.Values, 0);
        optimiser.Stop();
        caution /= 2;
        UndoneSteps++;
    }
}
