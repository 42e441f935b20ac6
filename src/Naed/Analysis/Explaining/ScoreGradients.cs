using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Modules;
using Naed.Training;
using static TorchSharp.torch;

namespace Naed.Analysis;

/// <summary>For each signal, [nodes, inputs]: the gradient of a weighted sum of its last scores, by the adjoint.</summary>
internal static class ScoreGradients
{
    /// <summary>The signals must lie on the even grid.</summary>
    public static float[][] Of(Bank bank, Signal[] signals, float[][] weights, int threads)
    {
        float[][] gradients = OfBlocks(bank, signals, weights, threads);
        Workers.For(bank.Wide is null ? 0 : signals.Length, threads, s =>
            System.Numerics.Tensors.TensorPrimitives.Add(gradients[s], bank.Wide!.Gradient(signals[s], weights[s]), gradients[s])
        );
        return gradients;
    }

    /// <summary>Without the wide blocks.</summary>
    public static float[][] OfBlocks(Bank bank, Signal[] signals, float[][] weights, int threads)
    {
        if (bank.Blocks.Count == 0)
            return Array.ConvertAll(signals, signal => new float[signal.Values.Length]);
        using var serial = new SerialTorch();
        using var ode = bank.Direct is null
            ? bank.CreateOde(new() { Threads = threads })
            : FadingOde.Create(bank, new() { Threads = threads }, CPU);
        using var scope = NewDisposeScope();
        using var recording = enable_grad();
        var batch = SignalBatch.FromSignals(signals);
        var values = batch.Values.requires_grad_();
        var ofScores = tensor(weights.SelectMany(own => own).ToArray()).view(signals.Length, -1);
        var ofFeatures = ofScores.mm(
            tensor(bank.Bias.SelectMany((_, k) => bank.WeightsOf(k)).ToArray()).view(bank.ScoreCount, -1));
        var (outputs, upstream) = bank.Direct is null
            ? (ode.Solve(batch), ofFeatures)
            : OfFading(bank, ode, batch, signals, ofFeatures);
        var gradient = autograd.grad([outputs], [values], [upstream])[0].contiguous();
        float[] Own(Signal signal, int s)
        {
            float[] own = [.. gradient[s].Floats()[..signal.Values.Length]];
            foreach (var (i, direct) in (bank.Direct ?? []).Index())
                own[^(bank.Inputs - (i % bank.Inputs))] += weights[s][i / bank.Inputs] * direct;
            return own;
        }

        return [.. signals.Select(Own)];
    }

    private static (Tensor States, Tensor Slopes) OfFading(
        Bank bank, ForcedOde ode, SignalBatch batch, Signal[] signals, Tensor ofFeatures)
    {
        var states = FadingOde.States(
            ode, FadingOde.Write(ode, bank.Gather(block => block.Beta), bank.Gather(block => block.B)), batch);
        var averages = new FadingAverages(bank.Form.Outputs, bank.Blocks.Count);
        Tensor rows = ofFeatures.unflatten(1, bank.Blocks.Count, -1).transpose(1, 2).contiguous(), slopes = empty_like(states);
        foreach (var (s, signal) in signals.Index())
        {
            averages.Backward(
                states.detach()[s].Floats(),
                signal.Steps,
                [signal.Length - 1],
                rows[s].Floats(),
                averages.Count,
                slopes[s].Floats());
        }

        return (states, slopes);
    }
}
