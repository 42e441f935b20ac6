using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>The default bank's settings, the same for all data. docs/bank.md shows what each is worth.</summary>
internal sealed record BankDesign
{
    /// <summary>If null: 48; for a large set 64, or two for each class up to 128.</summary>
    public int? Blocks { get; init; }

    /// <summary>The terms of each block's vector field, h1 and h2 first.</summary>
    public IReadOnlyList<Term> Field { get; init; } = [Term.Linear(0), Term.Linear(1), new Term()];

    public IReadOnlyList<Term> Averages { get; init; } = Terms.Steps(2, 2, -2);

    public PreprocessingFit Preprocessing { get; init; } = new() { Derivatives = 1, Asinh = true, PerSeries = null };

    /// <summary>The root mean square of |h| that each block starts with, so that it reaches the averaged terms' levels.</summary>
    public double Amplitude { get; init; } = 4;

    /// <summary>Each block starts on the signal or on one derivative of it; its other inputs are weaker by this factor.</summary>
    public double CrossTalk { get; init; } = 0.1;

    /// <summary>The slowest block's rate, in model time.</summary>
    public double Slowest { get; init; } = 2 / PreprocessingFit.Duration;

    /// <summary>The fastest block's rate times the solver's step.</summary>
    public double Fastest { get; init; } = 1.2;

    public int Steps { get; init; } = 200;

    public int BatchSize { get; init; } = 32;

    public double LearningRate { get; init; } = 0.05;

    /// <summary>
    /// Beyond this many series the remedies for scarce data fade, final states join the read-out and training lengthens.
    /// </summary>
    public int Plenty { get; init; } = 500;

    /// <summary>The least step size of the final states' weights, which overfit scarce data.</summary>
    public double FinalStates { get; init; }

    /// <summary>Its jitter is in units of the noise that the training data has already.</summary>
    public Augmentation Augmentation { get; init; } = new(Stretch: 0.1, Warp: 0.2, Crop: 0.05, Gain: 0.1, Jitter: 4);

    public double LabelSmoothing { get; init; } = 0.1;

    public double FeatureNoise { get; init; } = 0.3;

    /// <summary>The usual weight of the read-out that imitates the teacher; 0 for no teaching.</summary>
    public float TaughtShare { get; init; } = 0.6f;

    /// <summary>Smaller and smoother than the wide model, since the bank cannot follow finer detail.</summary>
    public WideDesign Teacher { get; init; } = new() { Blocks = 64, Softness = 0.1 };

    /// <summary>The outputs that teaching adds. They cost nothing while the blocks train.</summary>
    public IReadOnlyList<Term> TaughtAverages { get; init; } = Terms.Steps(2, 0, 5, -5);

    /// <summary>The blends of training series that the teacher scores.</summary>
    public int Blends { get; init; } = 1000;

    /// <summary>A number depends on the very sizes and timing that a class is spared, and takes longer to pin down.</summary>
    public BankDesign ForNumbers() => this with
    {
        Augmentation = Augmentation.Scaled(0),
        Preprocessing = Preprocessing with { Asinh = false },
        FeatureNoise = 0.2,
        Steps = 3 * Steps,
    };
}
