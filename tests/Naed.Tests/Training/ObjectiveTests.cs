namespace Naed.Tests;

/// <summary>A task that is no classification goes through the trainer, pruning and validation as they are.</summary>
public class ObjectiveTests
{
    private static readonly SeriesSet Levels = new(Toy.Waves(80, 20, classes: 4).Select((series, i) =>
        series.With(series.Facts with { Target = new Number(i % 4) })));

    [Theory]
    [InlineData("bank:6", null)]
    [InlineData("bank:6", 25)]
    [InlineData("poly:2,1", 9)]
    [InlineData("lstm:1,4", null)]
    [InlineData("minirocket", null)]
    public void A_squared_error_is_learned(string spec, int? size)
    {
        var options = Toy.Quick(spec) with { Steps = 300, Pruning = size is null ? null : new() { MaxParameters = size } };
        var (held, scores) = CrossValidation.Run(CrossValidation.Split(Levels, 1, 0), new SquaredError(), options, null, default);

        // A score that had lost what all scores share, as a logit may, would be constant, and err by 1.1.
        Assert.InRange(
            Math.Sqrt(held.Zip(scores, (series, own) => Math.Pow(((Number)series.Facts.Target).Value - own[0], 2)).Average()),
            0,
            0.4);
    }

    private sealed record Number(float Value) : Target;

    private sealed class SquaredError : IObjective
    {
        public IReadOnlyList<string> ScoreNames { get; } = ["y"];

        public bool ScoresAreLogits => false;

        public void Encode(Target target, float smoothing, Span<float> encoded) => encoded[0] = ((Number)target).Value;

        public float Differentiate(Span<float> scores, ReadOnlySpan<float> target) => (scores[0] -= target[0]) * scores[0] / 2;

        public double Loss(ReadOnlySpan<double> scores, ReadOnlySpan<float> target) => Math.Pow(scores[0] - target[0], 2) / 2;

        public double Merit(ReadOnlySpan<double> scores, ReadOnlySpan<float> target) =>
            -double.MinNumber(Loss(scores, target), 1e9);
    }
}
