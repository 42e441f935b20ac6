using Naed.Basics;
using Naed.Data;
using Naed.Storage;
using Naed.Training;

namespace Naed;

/// <summary>A model that gives a label to each sample, from that sample and those before it alone.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Segmenter : TrainedModel
{
    internal Segmenter(FittedModel fitted)
        : base(fitted.For(TaskKind.Segmentation))
    {
    }

    /// <inheritdoc cref="Classifier.Labels"/>
    public IReadOnlyList<string> Labels => Fitted.Objective.ScoreNames;

    /// <inheritdoc cref="Classifier.Train"/>
    public static Segmenter Train(
        SeriesSet data,
        TrainingOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) =>
        new(Scorecards.Fit(data, TaskKind.Segmentation, options ?? new(), progress, cancellation));

    /// <summary>Tells how well <see cref="Train"/> will do on new data, as <see cref="Classifier.Validate"/> does.</summary>
    public static SampleEvaluation Validate(
        SeriesSet data,
        TrainingOptions? options = null,
        int? folds = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) =>
        (SampleEvaluation)Scorecards.Validate(data, TaskKind.Segmentation, options ?? new(), folds, progress, cancellation);

    /// <inheritdoc cref="Classifier.Load(string, TermDictionary?)"/>
    public static Segmenter Load(string path) => new(ModelFile.Load(path, null));

    /// <inheritdoc cref="Classifier.Load(Stream, TermDictionary?)"/>
    public static Segmenter Load(Stream stream) => new(ModelFile.Load(stream, null));

    /// <summary>The answer at each sample.</summary>
    public IReadOnlyList<Prediction> Predict(Series series) => SampleAnswers.Labels(Fitted, Fitted.Aligned(series));

    /// <summary>The same answers merged into spans, without flicker.</summary>
    public IReadOnlyList<LabelledSpan> Spans(Series series)
    {
        var merger = new SpanMerger(Fitted);
        var ended = Predict(series).Select((answer, t) => merger.Push(series.Times[t], [.. answer.Probabilities])).ToList();
        return [.. ended.Append(merger.Close()).OfType<LabelledSpan>()];
    }

    /// <summary>Starts to label a stream.</summary>
    /// <exception cref="InputException">The model is a baseline.</exception>
    public StreamingSegmenter OpenStream() => new(Fitted);

    /// <summary>Scores the answers against the labels of the samples that have one.</summary>
    public SampleEvaluation Evaluate(SeriesSet data) => (SampleEvaluation)Scorecards.Of(Fitted, data, Environment.ProcessorCount);
}
