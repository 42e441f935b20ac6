using Naed.Basics;
using Naed.Training;

namespace Naed;

/// <summary>The errors of some predictions, in the target's unit. They are infinite if the solution blew up.</summary>
/// <param name="Rmse">The root of the mean squared error.</param>
/// <param name="Mae">The mean absolute error.</param>
/// <param name="RSquared">1 less the squared error over the variance of these targets; not finite if they have none.</param>
public sealed record Errors(double Rmse, double Mae, double RSquared)
{
    /// <summary>The three figures.</summary>
    public override string ToString() =>
        $"RMSE {Digits.Significant(Rmse)}, MAE {Digits.Significant(Mae)}, R squared {Digits.Fixed(RSquared)}";

    internal static Errors Of(List<(double Truth, double Answer)> pairs)
    {
        double[] errors =
        [
            .. pairs.Select(pair => double.IsNaN(pair.Answer) ? double.PositiveInfinity : Math.Abs(pair.Answer - pair.Truth)),
        ];
        var (mae, spread) = errors.All(double.IsFinite) ? Data.ChannelMath.Moments(errors) : (double.PositiveInfinity, 0);
        double rmse = double.Hypot(mae, spread),
            deviation = Data.ChannelMath.Moments([.. pairs.Select(pair => pair.Truth)]).Deviation;
        return new(rmse, mae, 1 - Math.Pow(rmse / deviation, 2));
    }

    internal static Errors Pooled(IReadOnlyList<Errors> each) =>
        each.Count == 1
            ? each[0]
            : new(Math.Sqrt(each.Average(e => e.Rmse * e.Rmse)), each.Average(e => e.Mae), each.Average(e => e.RSquared));
}

/// <summary>How a <see cref="Regressor"/> or a <see cref="Simulator"/> did. Gaps and the warm-up are not scored.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class NumberEvaluation : IScorecard
{
    private readonly IReadOnlyList<string> names;
    private readonly Errors[] ofMeans;

    /// <summary>Each answer comes with the mean that its model was trained on.</summary>
    internal NumberEvaluation(
        IReadOnlyList<string> names,
        string source,
        List<(double Truth, double Answer, double Mean)>[] answers,
        IEnumerable<string> doubts)
    {
        foreach (var (name, _) in names.Zip(answers).Where(target => target.Second.Count == 0))
        {
            throw new InputException(
                $"{source}: has no value of {Wording.Quote(name)} to score. Give more samples, or a shorter --warm-up.");
        }

        this.names = names;
        ByTarget = [.. answers.Select(own => Errors.Of(own.ConvertAll(one => (one.Truth, one.Answer))))];
        ofMeans = [.. answers.Select(own => Errors.Of(own.ConvertAll(one => (one.Truth, one.Mean))))];
        (Model, Mean) = (Errors.Pooled(ByTarget), Errors.Pooled(ofMeans));
        Warnings = double.IsFinite(Model.Rmse)
            ? [.. doubts]
            : [.. doubts, $"{source}: the solution blew up, so its error is infinite. Try a lower degree, or --sparsity auto."];
    }

    /// <summary>The model's errors; as means over the targets if there are several.</summary>
    public Errors Model { get; }

    /// <summary>Those of always answering with the mean of the training data.</summary>
    public Errors Mean { get; }

    /// <summary>The model's errors for each target.</summary>
    public IReadOnlyList<Errors> ByTarget { get; }

    /// <summary>A solution that blew up, and channels, values or times unlike those of the training data.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>How the data was split, if this is a validation.</summary>
    public string? Split { get; internal init; }

    IReadOnlyList<(string Key, double Value)> IScorecard.Figures =>
    [
        ("rmse", Model.Rmse), ("mae", Model.Mae), ("r_squared", Model.RSquared),
        ("mean_rmse", Mean.Rmse), ("mean_mae", Mean.Mae), ("mean_r_squared", Mean.RSquared),
    ];

    TextTable IScorecard.Table => new(
        ["target", "answer", "RMSE", "MAE", "R squared"],
        names.SelectMany((name, k) => new[] { Row(name, "the model's", ByTarget[k]), Row(name, "the mean", ofMeans[k]) }));

    /// <summary>The model's errors, and the mean's RMSE.</summary>
    public override string ToString() => $"{Model}; the mean has RMSE {Digits.Significant(Mean.Rmse)}";

    private static string[] Row(string name, string answer, Errors errors) =>
        [name, answer, Digits.Significant(errors.Rmse), Digits.Significant(errors.Mae), Digits.Fixed(errors.RSquared)];
}
