using MathNet.Numerics.LinearAlgebra;
using Naed.Analysis;
using Naed.Basics;
using Naed.Dynamics;
using Naed.Training;
using ScottPlot;

namespace Naed.Plots;

/// <summary>What a portrait of one block shows, before anything is drawn.</summary>
internal sealed class BlockView
{
    // More trajectories than this cannot be told apart; those of a bank wind many times.
    private const int MostClasses = 8, MostClassesOfBank = 4;

    // A fast block turns by a radian in each step, so its path is drawn with finer ones.
    private const int SmoothPoints = 1500;

    private readonly Bank bank;
    private readonly double[] offset;

    public BlockView(Classifier classifier, Examples? examples, int? number)
    {
        Equations = classifier.Equations;
        int g = number is { } wanted ? Wording.Find(Equations.Blocks, wanted, "block") : 0;
        Block = Equations.Parts[g];
        bank = Equations.Bank.Only(Block) with { Bias = IsWhole ? Equations.Bank.Bias : new float[Equations.Labels.Count] };
        Field = new VectorField(Equations, Block);

        float[][] features = examples is null ? [] : examples.Features(bank);
        var finite = features.Zip(examples?.Classes ?? []).Where(pair => pair.First.All(float.IsFinite)).ToList();
        float[] OneHot(int k) => [.. Equations.Labels.Select((_, j) => j == k ? 1f : 0)];
        double[] importance = finite.Count > 0 && !IsWhole
            ? Contributions.Of(bank, finite.Select(p => p.First), finite.Select(p => OneHot(p.Second)), centred: true)[0]
            : new double[bank.ScoreCount];
        Classes =
        [
            .. Enumerable
                .Range(0, bank.ScoreCount)
                .OrderByDescending(k => importance[k])
                .Take(IsWhole ? MostClasses : MostClassesOfBank)
                .Order(),
        ];

        // One block of many decides nothing alone, so its scores are measured from their means over the data.
        offset = finite.Count > 0 && !IsWhole
            ? bank.Scores([.. FeatureMoments.Of([.. finite.Select(p => p.First)]).Mean.Select(mean => (float)mean)])
            : new double[bank.ScoreCount];
        Ends = IsWhole ? [.. finite.Select(p => (p.Second, CreateVector.Dense(Array.ConvertAll(p.First, h => (double)h))))] : [];
        Paths =
        [
            .. from example in examples?.Typical ?? []
            where Classes.Contains(example.Class)
            let course = new SeriesResponse(classifier.Fitted, example.Series)
            let states = course
                .States(Block, IsWhole ? 1 : Math.Clamp(SmoothPoints / course.Times.Length, Block.Filter is null ? 1 : 3, 5))
                .TakeWhile(h => h.All(double.IsFinite))
            select (example.Class, states.Select(h => CreateVector.Dense(h)).ToArray()),
        ];
    }

    public Equations Equations { get; }

    public Part Block { get; }

    public VectorField Field { get; }

    /// <summary>Whether the block's final state alone decides the class, as in the paper.</summary>
    public bool IsWhole => Equations.Bank is { Blocks.Count: 1, Wide: null, Form.Outputs.Averages.Count: 0 };

    /// <summary>The classes that are drawn.</summary>
    public IReadOnlyList<int> Classes { get; }

    public IReadOnlyList<(int Class, Vector<double>[] States)> Paths { get; }

    /// <summary>The final states of many series.</summary>
    public IReadOnlyList<(int Class, Vector<double> State)> Ends { get; }

    public IEnumerable<LegendItem> Legend =>
        Classes.Select(k => new LegendItem
        {
            LabelText = Style.ClassName(Equations.Labels[k]),
            FillColor = Style.Colour(Ink(k)),
        });

    /// <summary>The colour of the class that a state favours; white for one that is not drawn.</summary>
    public Color Shade(Vector<double> h)
    {
        double[] scores = Scores(h);
        int best = IsWhole ? Softmax.Best(scores) : Classes.MaxBy(k => scores[k]);
        return Classes.Contains(best) ? Style.Tint(Style.Colour(Ink(best)), 0.14) : Colors.White;
    }

    /// <summary>The class scores if the state stayed at h.</summary>
    public double[] Scores(Vector<double> h)
    {
        double[] scores = bank.Scores(Array.ConvertAll(Block.OutputsAt(h.ToArray()), value => (float)value));
        System.Numerics.Tensors.TensorPrimitives.Subtract(scores, offset, scores);
        return scores;
    }

    /// <summary>Each class keeps its colour from figure to figure, as long as there are enough colours.</summary>
    public int Ink(int k) => bank.ScoreCount <= MostClasses ? k : Classes.ToList().IndexOf(k);
}
