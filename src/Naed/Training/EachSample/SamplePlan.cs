using Naed.Data;
using Naed.Modules;

namespace Naed.Training;

/// <summary>A plan for a target at each sample. Long recordings fill a batch as overlapping pieces.</summary>
internal abstract class SamplePlan(TrainingOptions options) : ModelPlan(options)
{
    private const int UsualPieces = 512;

    public static SamplePlan Choose(TrainingOptions options, TaskKind task)
    {
        bool simulates = task == TaskKind.Simulation;
        SamplePlan plan = options.Model.Kind switch
        {
            ModelKind.Rnn or ModelKind.Lstm or ModelKind.Cfn or ModelKind.Ncde => new SampleBaselinePlan(options),
            var kind when simulates && (options.ModelIsOpen || kind is ModelKind.Poly or ModelKind.Fourier or ModelKind.Curves) =>
                new SystemPlan(
                options),
            ModelKind.Bank or ModelKind.Auto when !simulates => new FadingPlan(
                options with
                {
                    Model = options.ModelIsOpen ? ModelSpec.Bank : options.Model,
                }),
            _ => throw new InputException(
                $"The model {options.Model} cannot give {task.Describe()}. Leave out TrainingOptions.Model, or choose "
                    + $"{(simulates ? "poly, fourier, curves" : "bank")}, rnn, lstm, cfn or ncde; with ReadOptions.Window, " +
                        "every model can score windows."),
        };
        if (simulates && options.Pruning is not null)
        {
            throw new InputException(
                "A simulation is made smaller by TrainingOptions.Sparsity, and is not pruned. Give TrainingOptions.Sparsity = " +
                "Sparsity.Auto.");
        }

        return simulates || (options.Pruning is null && options.Sparsity == default && options.Held.Count == 0)
            ? plan
            : throw new InputException(
                "A model of each sample's label is not pruned, thresholded or held. Choose its size with bank:BLOCKS.");
    }

    /// <summary>The number of samples in a stretch of model time.</summary>
    public static int Samples(TrainingSet data, double time) =>
        (int)Math.Clamp(Math.Round(time / data.Preprocessing.Step), 1, 1e8);

    /// <summary>
    /// Pieces of about this length, whose first third only lets the state settle. Every target is scored in some piece.
    /// </summary>
    public static TrainingSet Pieces(TrainingSet data, int length)
    {
        var recordings = data.Series;
        length = Math.Max(Math.Min(length, recordings.Max(series => series.Length) / 2), 12);
        int stride = (int)Math.Clamp(recordings.Sum(series => (long)series.Length) / UsualPieces, 1, 2 * length / 3);
        IEnumerable<Series> Cut(Series series)
        {
            int count = Math.Min(length, series.Length), last = series.Length - count;
            for (int start = 0; start < last + stride; start += stride)
            {
                var piece = series.Piece(Math.Min(start, last), count);
                int runIn = start == 0 ? 0 : count / 3;
                Target? target = piece.Facts.Target switch
                {
                    SampleLabels own when own.WithoutFirst(runIn) is { Spans.Count: > 0 } rest => rest,
                    SampleNumbers own
                        when own.WithoutFirst(runIn) is var rest && rest.Values.Span.ContainsAnyExcept(double.NaN) => rest,
                    _ => null,
                };
                if (target is not null)
                    yield return piece.With(piece.Facts with { Target = target });
            }
        }

        return data.With(recordings.With(recordings.SelectMany(Cut)));
    }
}
