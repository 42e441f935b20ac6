using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>The default bank's settings, the same for all data. docs/bank.md shows what each is worth.</summary>
internal sealed record BankDesign
{
    public const int MostBlocks = 48;

    /// <summary>The trained ones, where series are few.</summary>
    public int Blocks { get; init; } = 4;

    /// <summary>How many of the teacher's outputs are kept.</summary>
    public int Outputs { get; init; } = 256;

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

    public int Steps { get; init; } = 100;

    public int BatchSize { get; init; } = 32;

    public double LearningRate { get; init; } = 0.05;

    /// <summary>
    /// Beyond this many series the remedies for scarce data fade, final states join the read-out, training lengthens and the
    /// model grows.
    /// </summary>
    public int Plenty { get; init; } = 500;

    /// <summary>Its jitter is in units of the noise that the training data has already.</summary>
    public Augmentation Augmentation { get; init; } = new(Stretch: 0.1, Warp: 0.2, Crop: 0.05, Gain: 0.1, Jitter: 4);

    public double LabelSmoothing { get; init; } = 0.1;

    public double FeatureNoise { get; init; } = 0.3;

    /// <summary>The usual weight of the read-out that imitates the teacher; 0 for no teaching.</summary>
    public float TaughtShare { get; init; } = 0.9f;

    /// <summary>Smaller and smoother than the wide model, so that a few outputs can follow it.</summary>
    public WideDesign Teacher { get; init; } = new() { Blocks = 48, Softness = 0.1, Emphasis = 1 };

    /// <summary>The outputs that teaching adds. They cost nothing while the blocks train.</summary>
    public IReadOnlyList<Term> TaughtAverages { get; init; } = [];

    /// <summary>The teacher scores at least so many signals: training series, and blends of them.</summary>
    public int TransferSize { get; init; } = 1200;

    /// <summary>
    /// For so many series: trained blocks in proportion, and by the fourth root their batches, the teacher and its outputs.
    /// Trained blocks then count for more.
    /// </summary>
    public BankDesign For(int series)
    {
        if (Outputs == 0 || series <= Plenty)
            return this;
        double plenty = (double)series / Plenty, growth = Math.Min(2, Math.Pow(plenty, 0.25));
        return this with
        {
            Blocks = Math.Max(Blocks, (int)Math.Min(MostBlocks, Blocks * plenty)),
            Outputs = (int)(growth * Outputs),
            BatchSize = (int)(growth * BatchSize),
            TaughtShare = (float)(TaughtShare / growth),
            Teacher = Teacher with { Blocks = (int)Math.Round(growth * Teacher.Blocks / FilterGroup.Lanes) * FilterGroup.Lanes },
        };
    }

    /// <summary>So many trained blocks and no wide one. They train longer, count for more, and get more outputs.</summary>
    public BankDesign TrainedOnly(int blocks) => this with
    {
        Blocks = blocks,
        Outputs = 0,
        Steps = 2 * Steps,
        TaughtShare = Math.Min(TaughtShare, 0.6f),
        TaughtAverages = Terms.Steps(2, 0, 5, -5),
    };

    /// <summary>
    /// A number depends on the very sizes and timing that a class is spared, and takes longer to pin down. Trained
    /// blocks do more for it.
    /// </summary>
    public BankDesign ForNumbers() => this with
    {
        Blocks = MostBlocks,
        TaughtShare = Math.Min(TaughtShare, 0.5f),
        Teacher = Teacher.ForNumbers(),
        Augmentation = Augmentation.Scaled(0),
        Preprocessing = Preprocessing with { Asinh = false },
        FeatureNoise = 0.2,
        Steps = 3 * Steps,
    };
}
