using Naed.Basics;
using Naed.Data;
using Naed.Storage;
using Naed.Training;

namespace Naed;

/// <summary>A model that gives a label to each sample, from that sample and those before it alone.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Segmenter : TrainedModel
{
    internal Segmenter(FittedModel fitted, int? threads = null)
        : base(fitted, TaskKind.Segmentation, threads)
    {
    }

    /// <inheritdoc cref="Classifier.Labels"/>
    public IReadOnlyList<string> Labels => Fitted.Objective.ScoreNames;

    /// <inheritdoc cref="TrainedModel.Train"/>
    public static new Segmenter Train(
        SeriesSet data,
        TrainingOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) =>
        (Segmenter)TrainedModel.Train(data.For(TaskKind.Segmentation), options, progress, cancellation);

    /// <inheritdoc cref="TrainedModel.Validate"/>
    /// <returns>The held-out scores, whose <see cref="Scorecard.Validation"/> has the interval.</returns>
    public static new SampleEvaluation Validate(
        SeriesSet data,
        TrainingOptions? options = null,
        int? folds = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) =>
        (SampleEvaluation)TrainedModel.Validate(data.For(TaskKind.Segmentation), options, folds, progress, cancellation).Scores;

    /// <inheritdoc cref="TrainedModel.Load(string, TermDictionary?)"/>
    public static Segmenter Load(string path) => new(ModelFile.Load(path, null));

    /// <inheritdoc cref="TrainedModel.Load(Stream, TermDictionary?)"/>
    public static Segmenter Load(Stream stream) => new(ModelFile.Load(stream, null));

    /// <inheritdoc cref="TrainedModel.WithThreads"/>
    public new Segmenter WithThreads(int count) => (Segmenter)base.WithThreads(count);

    /// <inheritdoc cref="TrainedModel.WithValidation"/>
    public new Segmenter WithValidation(Validation validation) => (Segmenter)base.WithValidation(validation);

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
    public new SampleEvaluation Evaluate(SeriesSet data) => (SampleEvaluation)base.Evaluate(data);
}
