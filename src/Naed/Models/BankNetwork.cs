using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Naed;

/// <summary>A <see cref="Bank"/> while it trains.</summary>
internal sealed class BankNetwork : Network
{
    private readonly Bank start;
    private readonly BankTuning tuning;
    private readonly ForcedOde ode;
    private readonly Generator generator;

    /// <summary>Starts from a model whose read-out is in the form that <paramref name="tuning"/> says: plain or normalised.</summary>
    public BankNetwork(Bank start, BankTuning tuning, Rng rng)
        : base(nameof(BankNetwork))
    {
        (this.start, this.tuning) = (start, tuning);
        generator = new Generator((ulong)rng.Below(int.MaxValue));
        register_module(nameof(ode), ode = start.CreateOde(tuning.Ode));
        using var scope = NewDisposeScope();
        register_parameter("readout", (Parameter)new Parameter(tensor(FeatureMajor(start)).view(-1, start.Classes)).DetachFromDisposeScope());
        register_parameter("bias", (Parameter)new Parameter(tensor(start.Bias)).DetachFromDisposeScope());

        // A held coefficient is never thresholded.
        float[] limits = [.. tuning.StepSizes.Blocks.SelectMany(b => b.Beta.Select(size => size > 0 ? (float)tuning.Sparsity * b.Rate : 0))];
        register_buffer("limits", tensor(limits, ode.Beta.shape).DetachFromDisposeScope());
    }

    public override IEnumerable<Trainable> Trainables =>
    [
        new(ode.Beta, tuning.StepSizes.Gather(b => b.Beta)),
        new(ode.B, tuning.StepSizes.Gather(b => b.B)),
        new(A, FeatureMajor(tuning.StepSizes), tuning.ReadoutDecay),
        new(Bias, tuning.StepSizes.Bias),
    ];

    // [features, classes]
    private Parameter A => get_parameter("readout")!;

    private Parameter Bias => get_parameter("bias")!;

    private Tensor Limits => get_buffer("limits")!;

    public override Tensor forward(SignalBatch input)
    {
        var features = ode.Solve(input);
        if (tuning.Normalised)
        {
            features = nn.functional.batch_norm(features, null!, null!, training: true, eps: FeatureMoments.Epsilon);
            if (tuning.FeatureNoise > 0)
                features = features.add(randn(features.shape, generator: generator).to(features.device), tuning.FeatureNoise);
        }

        return Bias.addmm(features, A);
    }

    public override void Constrain()
    {
        if (tuning.Sparsity > 0)
            ode.Beta.masked_fill_(ode.Beta.abs().lt(Limits), 0);
        if (tuning.Damping is not { } damping)
            return;
        var beta = ode.Beta.detach().cpu();
        var values = FusedSolver.Floats(beta);
        int size = start.Blocks[0].Beta.Length;
        for (int g = 0; g < start.Blocks.Count; g++)
            damping.Enforce(values.Slice(g * size, size), tuning.StepSizes.Blocks[g]);
        ode.Beta.copy_(beta);
    }

    public override IFittedModel Freeze(IEnumerable<IReadOnlyList<Signal>> training)
    {
        using var scope = NewDisposeScope();
        int blocks = start.Blocks.Count;
        float[][] Split(Tensor all) => [.. FusedSolver.Floats(all.detach().cpu().contiguous()).ToArray().Chunk((int)all.numel() / blocks)];
        float[][] beta = Split(ode.Beta), b = Split(ode.B), a = Split(A.view(blocks, -1, start.Classes).transpose(1, 2));
        var bank = new Bank(
            start.Form, [.. start.Blocks.Select((block, g) => block with { Beta = beta[g], B = b[g], A = a[g] })], [.. Bias.detach().cpu().data<float>()]);
        return tuning.Normalised ? FeatureMoments.Of([.. training.SelectMany(batch => bank.Features(batch, tuning.Ode.Threads))]).Fold(bank) : bank;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            generator.Dispose();
        base.Dispose(disposing);
    }

    private static float[] FeatureMajor(Bank bank) =>
    [
        .. from block in bank.Blocks
           from feature in Enumerable.Range(0, bank.Form.Features)
           from k in Enumerable.Range(0, bank.Classes)
           select block.A[(k * bank.Form.Features) + feature],
    ];
}
