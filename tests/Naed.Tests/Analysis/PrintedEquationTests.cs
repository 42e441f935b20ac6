using System.Globalization;
using System.Text.RegularExpressions;
using MathNet.Numerics.Statistics;

namespace Naed.Tests;

/// <summary>
/// What is printed is the model: parsed and integrated, it gives the model's output within 1% of its deviation.
/// </summary>
public class PrintedEquationTests
{
    [Theory]
    [InlineData("poly:2,2")]
    [InlineData("fourier:2,1")]
    [InlineData("bank:3")]
    [InlineData("bank")]
    public void A_classifier_of_signals_far_from_zero(string spec)
    {
        var data = Toy.Waves(24, 50, channels: 2)
            .Map((_, j, value) => (j % 2 == 0 ? 101_325.4 : -7e-6) + (value * (j % 2 == 0 ? 0.2 : 1e-9)));
        Reproduces(Classifier.Train(data, Toy.Quick(spec) with { Design = new() { Outputs = 24 } }), data);
    }

    [Theory]
    [InlineData("Regression", "poly:2,1")]
    [InlineData("Regression", "bank:6")]
    [InlineData("Simulation", "poly:2,3")]
    [InlineData("Simulation", "fourier:2,1")]
    public void A_model_of_numbers(string task, string spec) => Reproduces(
        Recordings.Model(Enum.Parse<TaskKind>(task), spec),
        task == "Regression" ? Recordings.Levels(12, seed: 1) : Recordings.Duffing(seed: 1),
        steps: task == "Regression" ? 3 : 4);

    [Theory]
    [InlineData("bank:3")]
    [InlineData("bank")]
    public void A_model_of_each_samples_label(string spec)
    {
        var wave =
            Series.FromValues([.. Enumerable.Range(0, 400).Select(t => 5000 + Math.Sin(t / 40 % 2 == 0 ? 0.3 * t : 0.9 * t))]);
        var data = new SeriesSet([wave.WithLabels([.. Enumerable.Range(0, 400).Select(t => t / 40 % 2 == 0 ? "slow" : "fast")])]);
        Reproduces(Segmenter.Train(data, new() { Model = spec, Steps = 30, Design = new() { Outputs = 12 } }), data);
    }

    [Fact]
    public void A_sharp_resonance_gets_more_digits_than_a_damped_one()
    {
        static (Simulator Model, SeriesSet Data) With(double damping) =>
            Recordings.Forced((y, v) => (-1.234567 * y) - (damping * v), 2500, 0).WithOutputs("y") is var data
                ? (Simulator.Train(data, new() { Model = "poly:2,1", Steps = 20, Starts = 1 }), data)
                : default;
        var (sharp, damped) = (With(0.004), With(1.5));

        Reproduces(sharp.Model, sharp.Data);
        Assert.InRange(damped.Model.Equations.Digits, 4, sharp.Model.Equations.Digits - 1);
    }

    internal static void Reproduces(TrainedModel model, SeriesSet data, int steps = 1)
    {
        string text = $"{model.Equations}";
        var (printed, names) = (new PrintedModel(text), model.Fitted.Objective.ScoreNames);
        var runs = data.Select(series => printed.Run(series, data.ChannelNames, steps)).ToList();
        IEnumerable<double> Printed(string name) =>
            runs.SelectMany(run => model.Fitted.Task.IsEachSample() ? run[name] : [run[name][^1]]);
        static double Lead(Prediction answer) => Math.Log(answer.Probabilities[0] / answer.Probabilities[1]);
        double[] expected = model switch
        {
            Classifier => [.. model.Fitted.Scores(data, 1).Select(scores => scores[0] - scores[1])],
            Segmenter own => [.. data.SelectMany(own.Predict).Select(Lead)],
            _ => model.Answers(data.With(data.Select(series => series.With(series.Facts with { Target = null })))),
        };
        Close.Within(
            0.01 * expected.StandardDeviation(),
            expected,
            model.Fitted.Task.HasNumbers()
                ? Printed(names[0])
                : Printed($"score[{names[0]}]").Zip(Printed($"score[{names[1]}]"), (a, b) => a - b));

        // LaTeX has the same coefficients.
        static IEnumerable<double> Numbers(string page) =>
            Regex.Matches(page, @"\d+\.\d{3,}(e[+-]?\d+)?").Select(m => double.Parse(m.Value, CultureInfo.InvariantCulture));
        Assert.Equal(Numbers(text), Numbers(Regex.Replace(model.Equations.ToLatex(), @" \\times 10\^\{(-?\d+)\}", "e$1")));
    }
}
