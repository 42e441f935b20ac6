using MathNet.Numerics.Statistics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>A series, and the loss at each of its targets: 1 for a wrong label, or the squared error.</summary>
internal sealed record SeriesLosses(Series Series, float[] Losses);

/// <summary>Scores models, each on aligned data of its own, as if they were one.</summary>
internal sealed class Scoring(IReadOnlyList<(FittedModel Model, SeriesSet Data)> parts, int threads)
{
    private const int MostShortRuns = 300;

    private readonly IReadOnlyList<string> names = parts[0].Model.Objective.ScoreNames;

    /// <summary>In place of a simulation's own.</summary>
    public Func<FittedModel, SeriesSet, int?> WarmUp { get; init; } = (_, _) => null;

    /// <summary>Of a simulation's forecasts; null for a free run.</summary>
    public int? Horizon { get; init; }

    /// <summary>Filled by <see cref="Score"/>. Squared errors are in units of the largest target's scale.</summary>
    public List<SeriesLosses> Losses { get; } = [];

    public static Scorecard Of(FittedModel model, SeriesSet data, int threads, int? warmUp = null, int? horizon = null)
    {
        if (model.Task == TaskKind.Detection)
            return AlarmEvaluation.Of(model, model.Aligned(data), threads, centred: false, normal: null);
        Tasks.Require(data, model.Task);
        data = model.Aligned(data);
        var card = new Scoring([(model, data)], threads) { WarmUp = (_, _) => warmUp, Horizon = horizon }
            .Score([.. DataMatch.Warnings(data, model.Preprocessing)]);
        card.TrainedShare = model.TrainedOn?.ShareOf(data);
        return card;
    }

    /// <summary>
    /// A stretch from the middle of a recording does not start at rest, so it gets a warm-up even if none was asked for.
    /// </summary>
    public static int? WarmUpOfStretches(FittedModel model, SeriesSet held) =>
        model.Objective is NumberObjective { Task: TaskKind.Simulation, WarmUp: 0 }
        && held.Any(one => one.Facts.Stretch?.Offset > 0)
            ? (int)Math.Min(Math.Max(10, ShootingData.Period / model.Preprocessing.Step), held.Min(one => one.Length) / 3)
            : null;

    public Scorecard Score(List<string> warnings) => parts[0].Model.Task.HasNumbers() ? OfNumbers(warnings) : OfLabels(warnings);

    private Scorecard OfLabels(List<string> warnings)
    {
        List<double> delays = [];
        (string Truth, Prediction Answer)[] Answers(Series series, Prediction[] own)
        {
            (string Truth, Prediction Answer)[] answers = series.Label is { } label
                ? [(label, own[0])]
                : [.. (series.Facts.Spans ?? []).SelectMany(span => own[span.Start..span.End], (span, one) => (span.Label, one))];
            Losses.Add(new(series, Array.ConvertAll(answers, one => LabelText.Same(one.Truth, one.Answer.Label) ? 0f : 1)));
            delays.AddRange(SampleEvaluation.Delays(series, own));
            return answers;
        }

        var all = parts.Count == 1 ? parts[0].Data : parts[0].Data.With(parts.SelectMany(part => part.Data));
        var predictions = parts.SelectMany(part => part.Model.Objective is ClassObjective objective
            ? part.Model.Scores(part.Data, threads).Select(scores => new[] { objective.Decode(scores) })
            : part.Data.Select(series => SampleAnswers.Labels(part.Model, series)));
        var evaluation = Evaluation.Of(names, all, all.Zip(predictions, Answers).SelectMany(answers => answers), warnings);
        return parts[0].Model.Task.IsEachSample()
            ? new SampleEvaluation(evaluation, delays.Count, delays.RemoveAll(double.IsNaN), delays.Median())
            : evaluation;
    }

    private NumberEvaluation OfNumbers(List<string> warnings)
    {
        List<(double, double, double)>[] answers = [.. names.Select(_ => new List<(double, double, double)>())];
        List<(double, double)>[] held = [.. names.Select(_ => new List<(double, double)>())];
        double unit = ((NumberObjective)parts[0].Model.Objective).Scalings.Max(scaling => scaling.Scale);
        foreach (var (model, data) in parts)
        {
            var (objective, warmUp) = ((NumberObjective)model.Objective, WarmUp(model, data));
            var scores = model.Task == TaskKind.Regression ? model.Scores(data, threads) : null;
            foreach (var (s, series) in data.Index().Where(own => own.Item.Facts.Target is not null))
            {
                double[] outputs = scores is not null ? objective.Decode(scores[s])
                    : Horizon is { } ahead ? SampleAnswers.Forecasts(model, series, ahead)
                    : SampleAnswers.Outputs(model, series, warmUp);
                double[] measured = series.Target is { } target ? [target] : SampleAnswers.Measured(model, series);
                long first = (long)(warmUp ?? objective.WarmUp) * names.Count;
                double[]? last = Horizon is { } steps ? LastKnown(measured, steps) : null;
                int[] scored = [.. Enumerable.Range(0, outputs.Length)
                    .Where(i => i >= first && !double.IsNaN(measured[i] + (last?[i] ?? 0)))];
                foreach (int i in scored)
                {
                    answers[i % names.Count].Add((measured[i], outputs[i], objective.Means[i % names.Count]));
                    if (last is not null)
                        held[i % names.Count].Add((measured[i], last[i]));
                }

                Losses.Add(new(series, Array.ConvertAll(scored, i => (float)Math.Pow((outputs[i] - measured[i]) / unit, 2))));
            }
        }

        warnings.AddRange(Horizon is null ? Drift(answers) : []);
        var card = NumberEvaluation.Of(names, parts[0].Data.Source, answers, warnings);
        card.OfLastValues = Horizon is null ? [] : Array.ConvertAll(held, Errors.Of);
        return card;
    }

    // [samples, outputs]: the latest value that is at least so many samples old; NaN if there is none.
    private double[] LastKnown(double[] measured, int steps)
    {
        double[] last = new double[measured.Length];
        for (long i = 0, from = -(long)steps * names.Count; i < last.Length; i++, from++)
            last[i] = from < 0 ? double.NaN : double.IsNaN(measured[from]) ? last[i - names.Count] : measured[from];
        return last;
    }

    private string ShortPredictions(int samples)
    {
        var errors = (from part in parts
                      from series in part.Data
                      from first in Enumerable.Range(0, series.Length / samples)
                      select (part.Model, Piece: series.Piece(first * samples, samples))).Take(MostShortRuns)
            .SelectMany(own => SampleAnswers.Outputs(own.Model, own.Piece, samples / 3, leaks: false)
                .Zip(SampleAnswers.Measured(own.Model, own.Piece), (answer, truth) => (Truth: truth, Answer: answer))
                .Skip(samples / 3 * names.Count))
            .Where(pair => !double.IsNaN(pair.Truth)).ToList();
        return errors.Count == 0 ? ""
            : $" Over {samples - (samples / 3)} samples after {samples / 3} measured ones, the equation's RMSE is " +
                $"{Basics.Digits.Significant(Errors.Of(errors).Rmse)}.";
    }

    // The fit's own loss is that of stretches, each from its best initial state.
    private IEnumerable<string> Drift(List<(double Truth, double Answer, double)>[] answers)
    {
        var (model, data) = parts[0];
        if (model is not { Learned: OutputModel system, Objective: NumberObjective objective }
            || answers.Any(own => own.Count == 0))
        {
            yield break;
        }

        if (system.FewValues is { } few)
        {
            yield return $"The model was fitted to only {few} measured values, so it was kept small, and other terms may fit " +
                "them as " +
                "well. Record more before relying on its equation.";
        }

        if (system.Horizon is { } horizon)
        {
            int samples = (int)Math.Clamp(horizon / model.Preprocessing.Step, 3, 1e8);
            yield return $"{system.WhyShort} It was fitted and judged on short predictions. {data.Source}: " +
                $"the scores are those of a free run{(system.Leak > 0 ? ", drawn to the mean" : "")}.{ShortPredictions(samples)}";
            yield break;
        }

        double error = answers
            .Zip(objective.Scalings, (own, scaling) => own.Average(one => Math.Pow((one.Answer - one.Truth) / scaling.Scale, 2)))
            .Average();
        if (error > Math.Max(0.01, 50 * model.Summary.Loss))
        {
            yield return $"{data.Source}: the free run errs far more than the stretches that the model was fitted on. " +
                (objective.WarmUp == 0 ? "If a recording does not start at rest, give TrainingOptions.WarmUp. " : "") +
                "The equation may lack a slow effect, or an effect of inputs unlike those that it was trained on.";
        }
    }
}
