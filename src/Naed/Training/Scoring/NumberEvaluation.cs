using Naed.Basics;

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
public sealed class NumberEvaluation : Scorecard
{
    internal NumberEvaluation(IReadOnlyList<string> names, Errors[] ofModel, Errors[] ofMeans, IEnumerable<string> warnings)
        : base(warnings) =>
        (TargetNames, ByTarget, OfMeans, Model, Mean) =
            ([.. names], [.. ofModel], ofMeans, Errors.Pooled(ofModel), Errors.Pooled(ofMeans));

    /// <summary>The model's errors; as means over the targets if there are several.</summary>
    public Errors Model { get; }

    /// <summary>Those of always answering with the mean of the training data.</summary>
    public Errors Mean { get; }

    /// <summary>Those of holding the last value that a forecast knew; null unless these are forecasts.</summary>
    public Errors? LastValue => OfLastValues.Count > 0 ? Errors.Pooled(OfLastValues) : null;

    /// <summary>The name of each of <see cref="ByTarget"/>.</summary>
    public IReadOnlyList<string> TargetNames { get; }

    /// <summary>The model's errors for each target.</summary>
    public IReadOnlyList<Errors> ByTarget { get; }

    /// <summary>How the data was split, if this is a validation.</summary>
    public string? Split => Validation?.Split;

    /// <inheritdoc/>
    public override IReadOnlyList<(string Name, double Value)> Figures =>
    [
        ("rmse", Model.Rmse), ("mae", Model.Mae), ("r_squared", Model.RSquared),
        ("mean_rmse", Mean.Rmse), ("mean_mae", Mean.Mae), ("mean_r_squared", Mean.RSquared),
        .. LastValue is { } last ? [("last_value_rmse", last.Rmse)] : Array.Empty<(string, double)>(),
    ];

    /// <inheritdoc/>
    public override TextTable Table => new(
        ["target", "answer", "RMSE", "MAE", "R squared"],
        TargetNames.SelectMany((name, k) => new[] { Row(name, "the model's", ByTarget[k]), Row(name, "the mean", OfMeans[k]) }
            .Concat(OfLastValues.Skip(k).Take(1).Select(errors => Row(name, "the last value", errors)))));

    internal IReadOnlyList<Errors> OfLastValues { get; set; } = [];

    internal IReadOnlyList<Errors> OfMeans { get; }

    internal override double Chance => Mean.Rmse;

    internal override double Skill => ByTarget.Select((_, k) => SkillAt(k)).Average();

    internal override string Summary => $"{Model}; the mean has RMSE {Digits.Significant(Mean.Rmse)}" +
        (LastValue is { } last ? $", and holding the last value {Digits.Significant(last.Rmse)}" : "");

    /// <summary>Each answer comes with the mean that its model was trained on.</summary>
    internal static NumberEvaluation Of(
        IReadOnlyList<string> names,
        string source,
        List<(double Truth, double Answer, double Mean)>[] answers,
        List<string> warnings)
    {
        foreach (var (name, _) in names.Zip(answers).Where(target => target.Second.Count == 0))
        {
            throw new InputException(
                $"{source}: has no value of {Wording.Quote(name)} to score. Give more samples, or a shorter " +
                "TrainingOptions.WarmUp.");
        }

        Errors[] ofModel = [.. answers.Select(own => Errors.Of(own.ConvertAll(one => (one.Truth, one.Answer))))];
        if (!ofModel.All(errors => double.IsFinite(errors.Rmse)))
        {
            warnings.Add(
                $"{source}: the solution blew up, so its error is infinite. Try a lower degree, or TrainingOptions.Sparsity = " +
                "Sparsity.Auto.");
        }

        return new(names, ofModel, [.. answers.Select(own => Errors.Of(own.ConvertAll(one => (one.Truth, one.Mean))))], warnings);
    }

    internal double SkillAt(int target) => 1 - Math.Pow(ByTarget[target].Rmse / OfMeans[target].Rmse, 2);

    private static string[] Row(string name, string answer, Errors errors) =>
        [name, answer, Digits.Significant(errors.Rmse), Digits.Significant(errors.Mae), Digits.Fixed(errors.RSquared)];
}
