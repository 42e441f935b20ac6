using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Modules;
using static TorchSharp.torch;

namespace Naed.Training;

/// <summary>A <see cref="Bank"/> while it trains. Its values are every block's beta, every block's B, then A and b.</summary>
internal sealed class BankNetwork : INetwork<Bank>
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
    public BankNetwork(Bank start, IObjective objective, BankTuning tuning, Rng rng)
    {
        (this.start, this.tuning) = (start, tuning);
        (betaSize, forcingSize) = (start.Blocks[0].Beta.Length, start.Blocks[0].B.Length);
        readoutStart = start.Blocks.Count * (betaSize + forcingSize);
        (Values, StepSizes) = (CoefficientMap.Of(start, value => value).Flatten(), tuning.StepSizes.Flatten());
        Decay = new float[Values.Length];
        Decay.AsSpan(readoutStart..^start.ScoreCount).Fill((float)tuning.ReadoutDecay);

        ode = start.CreateOde(tuning.Ode, tuning.Device);
        coefficients = [ode.Beta, ode.B];
        readout = new(start.FeatureCount, objective, tuning.Normalised, (float)tuning.FeatureNoise, rng.Fork());
        Constrain();
    }

    public Device Device => tuning.Device;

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

        start.Form.Outputs.Finish(features.Floats(), batch.Durations);
        double loss = readout.Differentiate(features.Floats(), batch, Values.AsSpan(readoutStart), gradient[readoutStart..]);
        start.Form.Outputs.Finish(features.Floats(), batch.Durations);
        if (double.IsFinite(loss))
            HostMemory.Read(autograd.grad([outputs], coefficients, [features.to(tuning.Device)]), gradient);
        return loss;
    }

    public void Constrain()
    {
        for (int g = 0; g < start.Blocks.Count; g++)
        {
            var (sizes, rate) = (tuning.StepSizes.Blocks[g].Beta, start.Blocks[g].Rate);
            var beta = Values.AsSpan(g * betaSize, betaSize);
            for (int i = 0; tuning.Sparsity > 0 && i < betaSize; i++)
            {
                if (sizes[i] > 0 && Math.Abs(beta[i]) < (float)tuning.Sparsity * rate)
                    beta[i] = 0;
            }

            tuning.Damping?.Enforce(beta, sizes, rate);
        }
    }

    public Bank Freeze(IEnumerable<IReadOnlyList<Signal>> training)
    {
        int count = start.Blocks.Count, width = start.Form.Outputs.Count;
        float[] Part(int first, int size) => Values.AsSpan(first, size).ToArray();
        var blocks = start.Blocks.Select(
            (block, g) =>
                block with
                {
                    Beta = Part(g * betaSize, betaSize),
                    B = Part((count * betaSize) + (g * forcingSize), forcingSize),
                    A =
                    [
                        .. Enumerable
                            .Range(0, start.ScoreCount)
                            .SelectMany(k => Part(readoutStart + (((k * count) + g) * width), width)),
                    ],
                });
        var bank = new Bank(start.Form, [.. blocks], Values[^start.ScoreCount..]);
        return tuning.Normalised
            ? FeatureMoments.Of([.. training.SelectMany(batch => bank.Features(batch, tuning.Ode.Threads))]).Fold(bank)
            : bank;
    }

    public void Dispose() => ode.Dispose();
}

/// <summary>How a bank is trained.</summary>
internal sealed record BankTuning
{
    public OdeOptions Ode { get; init; } = new();

    public TorchSharp.torch.Device Device { get; init; } = TorchSharp.torch.CPU;

    /// <summary>Each as a multiple of the learning rate; 0 holds its coefficient.</summary>
    public required CoefficientMap StepSizes { get; init; }

    /// <summary>Whether the read-out sees features normalised over the batch.</summary>
    public bool Normalised { get; init; }

    /// <summary>The deviation of the noise added to the normalised features, so that no single one is relied on.</summary>
    public double FeatureNoise { get; init; }

    public double ReadoutDecay { get; init; }

    public Damping? Damping { get; init; }

    /// <summary>Entries of beta smaller than this, in their block's time unit, become zero after each step.</summary>
    public double Sparsity { get; init; }
}
