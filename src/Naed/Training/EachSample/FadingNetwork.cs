using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Modules;
using static TorchSharp.torch;

namespace Naed.Training;

/// <summary>
/// A <see cref="FadingModel"/> while it trains. Its values are every block's beta, every block's B, then the read-out of the
/// normalised outputs and inputs, and the bias.
/// </summary>
internal sealed class FadingNetwork : INetwork<FadingModel>
{
    // Neighbouring samples tell the same, so a piece is scored at about this many.
    private const int RowsInPiece = 32;

    private const int BetaSize = 6;

    private readonly Bank start;
    private readonly BankTuning tuning;
    private readonly ForcedOde ode;
    private readonly FadingAverages averages;
    private readonly Readout readout;
    private readonly bool readsBlocks;
    private readonly int blocks, inputs, width, readoutStart;

    /// <summary>Unless it <paramref name="readsBlocks"/>, only the weights of the present inputs train.</summary>
    public FadingNetwork(Bank start, IObjective objective, BankTuning tuning, bool readsBlocks, Rng rng)
    {
        (this.start, this.tuning, blocks, inputs) = (start, tuning, start.Blocks.Count, start.Inputs);
        (this.readsBlocks, averages) = (readsBlocks, new(start.Form.Outputs, blocks));
        (width, readoutStart) = (averages.Count + inputs, blocks * (BetaSize + (2 * inputs)));
        float[] sizes =
        [
            .. Enumerable.Range(0, start.ScoreCount * width).Select(i => readsBlocks || i % width >= averages.Count ? 1f : 0),
        ];
        Values =
        [
            .. start.Gather(block => block.Beta),
            .. start.Gather(block => block.B),
            .. new float[sizes.Length],
            .. start.Bias,
        ];
        StepSizes = [.. tuning.StepSizes.Flatten()[..readoutStart], .. sizes, .. start.Bias.Select(_ => 1f)];
        Decay = new float[Values.Length];
        Decay.AsSpan(readoutStart, sizes.Length).Fill((float)tuning.ReadoutDecay);

        ode = FadingOde.Create(start, tuning.Ode, tuning.Device);
        readout = new(width, objective, normalised: true, (float)tuning.FeatureNoise, rng.Fork());
        Constrain();
    }

    public Device Device => tuning.Device;

    public float[] Values { get; }

    public float[] StepSizes { get; }

    public float[] Decay { get; }

    /// <summary>Where the frozen read-out's normalisation is measured: after a piece's run-in.</summary>
    public static int[] NodesForMoments(int length) =>
        [.. Enumerable.Range(3, 6).Select(part => part * (length - 1) / 8).Distinct()];

    public double Differentiate(Batch batch, Span<float> gradient)
    {
        using var scope = NewDisposeScope();
        int count = batch.Durations.Length, length = (int)batch.Signals.Steps.shape[1], scores = start.ScoreCount, passed = 0;
        int[][] nodes = [.. Enumerable.Range(0, count).Select(s => Scored(batch.Targets, s * length, length, scores))];
        int[] firstRows = Array.ConvertAll(nodes, own => (passed += own.Length) - own.Length);
        using var rows = new Scratch((long)passed * width);
        float[] targets = new float[passed * scores];
        Tensor steps = batch.Signals.Steps.cpu(), values = batch.Signals.Values.cpu();
        Span<float> RowsOf(int series) => rows.Span[(firstRows[series] * width)..];
        Span<float> Of(Tensor tensor, int series) => tensor.Floats().Slice(series * (int)tensor.stride(0), (int)tensor.stride(0));
        rows.Span.Clear();
        for (int s = 0; s < count; s++)
        {
            foreach (var (r, t) in nodes[s].Index())
            {
                Of(values, s).Slice(t * inputs, inputs).CopyTo(RowsOf(s)[((r * width) + averages.Count)..]);
                batch.Targets.AsSpan(((s * length) + t) * scores, scores).CopyTo(targets.AsSpan((firstRows[s] + r) * scores));
            }
        }

        var ofRows = batch with { Targets = targets, Durations = new float[passed] };
        gradient[..readoutStart].Clear();
        if (!readsBlocks)
            return readout.Differentiate(rows.Span, ofRows, Values.AsSpan(readoutStart), gradient[readoutStart..]);

        var (states, constants) = States(batch.Signals);
        Tensor path = states.detach().cpu(), upstream = empty_like(path);
        void ForEach(Action<int> work) => Workers.For(count, tuning.Ode.Threads, work, linger: true);
        ForEach(s => averages.Forward(Of(path, s), Of(steps, s), nodes[s], RowsOf(s), width));
        double loss = readout.Differentiate(rows.Span, ofRows, Values.AsSpan(readoutStart), gradient[readoutStart..]);
        if (!double.IsFinite(loss))
            return loss;

        ForEach(s => averages.Backward(Of(path, s), Of(steps, s), nodes[s], RowsOf(s), width, Of(upstream, s)));
        var slopes = autograd.grad([states], [ode.Beta, constants, ode.B], [upstream.to(Device)]);
        HostMemory.Read([cat([slopes[0], slopes[1]], 2), slopes[2]], gradient);
        return loss;
    }

    // The slowest rate of decay is in model time, so that every block settles within a piece's run-in.
    public void Constrain()
    {
        for (int g = 0; g < blocks; g++)
        {
            tuning.Damping?.Enforce(
                Values.AsSpan(g * BetaSize, BetaSize), tuning.StepSizes.Blocks[g].Beta, Math.Max(1, start.Blocks[g].Rate / 25));
        }
    }

    public FadingModel Freeze(IEnumerable<IReadOnlyList<Signal>> training)
    {
        var (mean, spread) = FeatureMoments.Of([.. training.SelectMany(batch => batch.Chunk(32)).SelectMany(Features)]);
        int scores = start.ScoreCount, outputs = start.Form.Outputs.Count;
        double Weight(int k, int feature) => Values[readoutStart + (k * width) + feature] / spread[feature];
        float[] Part(int columns, Func<int, int> featureOf) =>
            [.. Enumerable.Range(0, scores * columns).Select(i => (float)Weight(i / columns, featureOf(i % columns)))];
        Block Trained(Block block, int g) => block with
        {
            Beta = Values[(g * BetaSize)..][..BetaSize],
            B = Values[((blocks * BetaSize) + (2 * g * inputs))..][..(2 * inputs)],
            A = Part(outputs, output => (output * blocks) + g),
        };
        float[] bias = [.. Values[^scores..].Select((b, k) => (float)(b - mean.Select((own, f) => own * Weight(k, f)).Sum()))];
        return new(new(start.Form, [.. start.Blocks.Select(Trained)], bias) { Direct = Part(inputs, i => averages.Count + i) });
    }

    public void Dispose() => ode.Dispose();

    private static int[] Scored(float[] targets, int first, int length, int scores)
    {
        int[] known = [.. Enumerable.Range(0, length).Where(t => !float.IsNaN(targets[(first + t) * scores]))];
        int stride = Math.Max(1, known.Length / RowsInPiece);
        return [.. known.Where((_, i) => i % stride == 0)];
    }

    private List<float[]> Features(Signal[] signals)
    {
        using var scope = NewDisposeScope();
        using var unrecorded = no_grad();
        var batch = SignalBatch.FromSignals(signals);
        var path = States(SignalBatch.FromSteps(batch.Values.to(Device), batch.Steps.to(Device))).States.cpu();
        List<float[]> features = [];
        foreach (var (s, signal) in signals.Index())
        {
            int[] nodes = NodesForMoments(signal.Length);
            float[] rows = new float[nodes.Length * width];
            averages.Forward(path[s].Floats(), signal.Steps, nodes, rows, width);
            foreach (var (r, t) in nodes.Index())
                signal.Values.AsSpan(t * inputs, inputs).CopyTo(rows.AsSpan((r * width) + averages.Count));
            features.AddRange(rows.Chunk(width));
        }

        return features;
    }

    private (Tensor States, Tensor Constants) States(SignalBatch signals)
    {
        var constants = FadingOde.Write(ode, Values[..(blocks * BetaSize)], Values[(blocks * BetaSize)..readoutStart]);
        return (FadingOde.States(ode, constants, signals), constants);
    }
}
