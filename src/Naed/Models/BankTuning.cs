namespace Naed;

/// <summary>How a bank is trained.</summary>
internal sealed record BankTuning
{
    public OdeOptions Ode { get; init; } = new();

    public TorchSharp.torch.Device Device { get; init; } = TorchSharp.torch.CPU;

    /// <summary>
    /// The same shape as the model: each coefficient's step size as a multiple of the learning rate, 0 to hold it.
    /// </summary>
    public required Bank StepSizes { get; init; }

    /// <summary>Whether the read-out sees features normalised over the batch.</summary>
    public bool Normalised { get; init; }

    /// <summary>The deviation of the noise added to the normalised features, so that no single one is relied on.</summary>
    public double FeatureNoise { get; init; }

    public double ReadoutDecay { get; init; }

    public Damping? Damping { get; init; }

    /// <summary>Entries of beta smaller than this, in their block's time unit, become zero after each step.</summary>
    public double Sparsity { get; init; }
}
