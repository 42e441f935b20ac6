using MathNet.Numerics.LinearAlgebra;
using Naed.Analysis;
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Training;

namespace Naed;

/// <summary>The paper's two stability theorems for one model, and sharper results beside them.</summary>
/// <remarks>
/// A change eta(t) is one of the scaled inputs that the equations print, and its size is the integral of |eta| over the data's
/// time. The bounds hold for the differential equation; <see cref="Classifier.CheckSolver"/> shows how closely it is solved.
/// </remarks>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Stability : IDisplayable
{
    // Softmax halves distances at least.
    private const double SoftmaxSlope = 0.5;

    private readonly FittedModel model;
    private readonly Bank bank;
    private readonly BlockGrowth[] blocks = [];

    internal Stability(FittedModel model)
    {
        var equations = new Equations(model);
        (this.model, bank) = (model, equations.Bank);
        VectorField[] fields = [.. equations.Parts.Select(part => new VectorField(equations, part))];
        var unbounded = fields.Take(bank.Blocks.Count).Select(field => BlockGrowth.Unbounded(field, bank.Form));
        if (bank.Form.Custom is not null)
        {
            Refusal = "No global bound is known for terms of your own.";
        }
        else if (unbounded.FirstOrDefault(term => term is not null) is { } term)
        {
            Refusal = $"No global bound exists, because the slope of the term {term} grows without limit.";
        }
        else
        {
            blocks = [.. fields.Zip(equations.Parts, (field, part) => new BlockGrowth(field, part.Form))];
        }
    }

    /// <summary>
    /// Whether the dictionary is Lipschitz. If not, only <see cref="EstimatedRadius"/> and
    /// <see cref="Distance"/> answer.
    /// </summary>
    public bool HasGlobalBound => Refusal is null;

    /// <summary>The mean duration of the training series.</summary>
    public double TypicalDuration => PreprocessingFit.Duration / model.Preprocessing.TimeScale;

    internal string? Refusal { get; }

    // Takes off the mean over the classes, which softmax ignores.
    private Matrix<double> Centring => Matrix<double>.Build.DenseIdentity(bank.ScoreCount) - (1.0 / bank.ScoreCount);

    /// <summary>The classifier's Lipschitz constant by each method that applies, the paper's first.</summary>
    /// <param name="duration">Of the series; <see cref="TypicalDuration"/> if null.</param>
    /// <exception cref="InputException">There is no global bound.</exception>
    public IReadOnlyList<LipschitzBound> Lipschitz(double? duration = null) =>
        [
            .. Bounds(duration)
                .Lipschitz(SoftmaxSlope * Centring)
                .Select(bound => new LipschitzBound(bound.Method, bound.Log / Math.Log(10))),
        ];

    /// <summary>No change smaller than this can alter the series' predicted class. It comes from the sharpest bound.</summary>
    /// <exception cref="InputException">There is no global bound.</exception>
    public double Radius(Series series)
    {
        var response = new SeriesResponse(model, series);
        var bounds = Bounds(response.Duration);
        Matrix<double> Contrast(int k, int rival) => Matrix<double>.Build.Dense(1, bank.ScoreCount, (_, j) => j == k ? 1
                : j == rival ? -1
                : 0);
        return NearestBoundary(response, (k, rival) => Math.Exp(bounds.Lipschitz(Contrast(k, rival)).Min(bound => bound.Log)));
    }

    /// <summary>The size of the smallest change that alters the class, to first order. An estimate, not a guarantee.</summary>
    public double EstimatedRadius(Series series)
    {
        var response = new SeriesResponse(model, series);
        return NearestBoundary(response, (k, rival) =>
            response.Sensitivity(k, rival).Max(row => CreateVector.Dense(row).L2Norm()));
    }

    /// <summary>
    /// A bound on the chance that white noise on every input moves the probabilities by a given distance or more.
    /// </summary>
    /// <param name="change">The Euclidean distance.</param>
    /// <param name="noise">
    /// sigma in eta dt = sigma dW. Independent noise of deviation s on samples dt apart has sigma = s sqrt(dt).
    /// </param>
    /// <param name="duration">Of the series; <see cref="TypicalDuration"/> if null.</param>
    /// <exception cref="InputException">There is no global bound.</exception>
    public double TailProbability(double change, double noise, double? duration = null)
    {
        RequirePositive(change, "change");
        RequirePositive(noise, "noise");
        var (bounds, w, n) = (Bounds(duration), SoftmaxSlope * Centring, bank.Inputs);
        double Gaussian(double variance) => 2 * Math.Exp(-Math.Pow(change / noise, 2) / (2 * variance));
        double general = n * Gaussian(n * (duration ?? TypicalDuration) * Math.Exp(2 * bounds.Wiener(w)));
        return Math.Min(
            1,
            bounds.IsLinear && bank is { Wide: null, Form.Outputs.Averages.Count: 0 }
                ? double.MinNumber(general, Gaussian(bounds.Variance(w)))
                : general);
    }

    /// <summary>The size, as the bounds measure it, of the change from one series to another with the same times.</summary>
    public double Distance(Series series, Series changed)
    {
        if (!Given.NotNull(series).Times.SequenceEqual(Given.NotNull(changed).Times))
            throw new InputException("The two series have different times. Give a series and a changed copy of it.");
        SeriesResponse first = new(model, series), second = new(model, changed);
        double[] sizes =
        [
            .. first.Signal
                .Values.Zip(second.Signal.Values, (a, b) => Math.Pow(a - b, 2))
                .Chunk(bank.Inputs)
                .Select(c => Math.Sqrt(c.Sum())),
        ];

        // |eta| is convex on each interval, so the trapezoidal rule errs on the safe side.
        return sizes.Skip(1).Select((size, t) => (first.Times[t + 1] - first.Times[t]) * (size + sizes[t]) / 2).Sum();
    }

    /// <summary>The Lipschitz constants for the typical duration, or why there are none.</summary>
    public override string ToString() => Refusal ??
        "Lipschitz constant for series of duration " +
        $"{Digits.Significant(TypicalDuration)}:{string.Concat(Lipschitz().Select(bound => $"\n  {bound}"))}";

    string IDisplayable.ToHtml() => $"<pre>{Escape.Html(ToString())}</pre>\n";

    private static double NearestBoundary(SeriesResponse response, Func<int, int, double> slope)
    {
        double[] scores = response.Scores();
        if (Softmax.Best(scores) is not (>= 0 and int k))
            return 0;
        return Enumerable.Range(0, scores.Length).Where(rival => rival != k)
            .Min(rival => scores[k] == scores[rival] ? 0 : (scores[k] - scores[rival]) / slope(k, rival));
    }

    private static double RequirePositive(double value, string name) =>
        value > 0 && double.IsFinite(value)
            ? value
            : throw new InputException($"The {name} is {value}, but must be a positive number.");

    private ScoreBounds Bounds(double? duration) =>
        Refusal is null
            ? new(
                bank,
                blocks,
                RequirePositive(duration ?? TypicalDuration, "duration"),
                model.Preprocessing.SolverStep / model.Preprocessing.TimeScale / 2)
            : throw new InputException($"{Refusal} Use the estimated radius, or train a linear or Fourier dictionary.");
}
