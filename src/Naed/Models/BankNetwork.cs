using TorchSharp;
using static TorchSharp.torch;

namespace Naed;

/// <summary>A <see cref="Bank"/> while it trains. Its values are every block's beta, every block's B, then A and b.</summary>
internal sealed class BankNetwork : INetwork
{
    private readonly Bank start;
    private readonly BankTuning tuning;
    private readonly ForcedOde ode;
    private readonly Tensor[] coefficients;
    private readonly Readout readout;
    private readonly int betaSize, forcingSize, readoutStart;

    /// <summary>
    /// Starts from a model whose read-out is in the form that <paramref name="tuning"/> says: plain or normalised.
    /// </summary>
    public BankNetwork(Bank start, BankTuning tuning, Rng rng)
    {
        (this.start, this.tuning) = (start, tuning);
        (betaSize, forcingSize) = (start.Blocks[0].Beta.Length, start.Blocks[0].B.Length);
        readoutStart = start.Blocks.Count * (betaSize + forcingSize);
        (Values, StepSizes) = (Flatten(start), Flatten(tuning.StepSizes));
        Decay = new float[Values.Length];
        Decay.AsSpan(readoutStart..^start.Classes).Fill((float)tuning.ReadoutDecay);

        ode = start.CreateOde(tuning.Ode);
        ode.to(tuning.Device);
        coefficients = [ode.Beta, ode.B];
        readout = new(
            start.Blocks.Count * start.Form.Features,
            start.Classes,
            tuning.Normalised,
            (float)tuning.FeatureNoise,
            rng.Fork());
        Constrain();
    }

    public float[] Values { get; }

    public float[] StepSizes { get; }

    public float[] Decay { get; }

    public double Differentiate(Batch batch, Span<float> gradient)
    {
        using var scope = NewDisposeScope();
        HostMemory.Write(Values, coefficients);
        var outputs = ode.StatesAndIntegrals(batch.Signals);
        var features = empty(outputs.shape, ScalarType.Float32, CPU);
        HostMemory.Read([outputs], features.Floats());

        // Dividing by the duration is its own transpose.
        start.Form.IntegralsToAverages(features.Floats(), batch.Durations);
        double loss = readout.Differentiate(features.Floats(), batch, Values.AsSpan(readoutStart), gradient[readoutStart..]);
        start.Form.IntegralsToAverages(features.Floats(), batch.Durations);
        if (double.IsFinite(loss))
            HostMemory.Read(autograd.grad([outputs], coefficients, [features.to(tuning.Device)]), gradient);
        return loss;
    }

    public void Constrain()
    {
        for (int g = 0; g < start.Blocks.Count; g++)
        {
            var sizes = tuning.StepSizes.Blocks[g];
            var beta = Values.AsSpan(g * betaSize, betaSize);
            for (int i = 0; tuning.Sparsity > 0 && i < betaSize; i++)
            {
                if (sizes.Beta[i] > 0 && Math.Abs(beta[i]) < (float)tuning.Sparsity * sizes.Rate)
                    beta[i] = 0;
            }

            tuning.Damping?.Enforce(beta, sizes);
        }
    }

    public IFittedModel Freeze(IEnumerable<IReadOnlyList<Signal>> training)
    {
        int count = start.Blocks.Count, width = start.Form.Features;
        float[] Part(int first, int size) => Values.AsSpan(first, size).ToArray();
        var blocks = start.Blocks.Select((block, g) => block with
        {
            Beta = Part(g * betaSize, betaSize),
            B = Part((count * betaSize) + (g * forcingSize), forcingSize),
            A = [.. Enumerable.Range(0, start.Classes).SelectMany(k => Part(readoutStart + (((k * count) + g) * width), width))],
        });
        var bank = new Bank(start.Form, [.. blocks], Values[^start.Classes..]);
        return tuning.Normalised
            ? FeatureMoments.Of([.. training.SelectMany(batch => bank.Features(batch, tuning.Ode.Threads))]).Fold(bank)
            : bank;
    }

    public void Dispose() => ode.Dispose();

    private static float[] Flatten(Bank bank) => [.. bank.Arrays.SelectMany(array => array.Values)];
}
