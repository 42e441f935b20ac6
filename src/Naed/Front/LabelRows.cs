using Naed.Data;
using Naed.Training;

namespace Naed.Front;

/// <summary>The label of each sample, or the spans that they form.</summary>
internal sealed class LabelRows(Segmenter model, bool spans, TextWriter output) : SampleRows(model, output)
{
    private readonly SpanMerger? merger = spans ? new(model.Fitted) : null;
    private readonly double[] streamed = new double[model.Labels.Count];
    private StreamingSegmenter? stream;

    protected override IEnumerable<string> Header =>
        spans ? ["start", "end", "label"] : ["time", "label", .. model.Labels.Select(Csv.Text)];

    protected override bool CanStream => model.HasEquations;

    protected override void WriteWhole(Series series)
    {
        foreach (var (t, answer) in model.Predict(series).Index())
            Write(series.Times[t], answer.Label, [.. answer.Probabilities]);
    }

    protected override void Push(FedSample sample)
    {
        int best = (stream ??= model.OpenStream()).Push(sample.Time, sample.Values, streamed);
        Write(sample.Time, best < 0 ? null : model.Labels[best], streamed);
    }

    protected override void End()
    {
        Write(merger?.Close());
        stream?.Reset();
    }

    private void Write(double time, string? label, double[] probabilities)
    {
        if (merger is not null)
            Write(merger.Push(time, probabilities));
        else
            Row(time, probabilities.Select(PredictionWriter.Probability).Prepend(Csv.Text(label ?? "")));
    }

    private void Write(LabelledSpan? span)
    {
        if (span is not null)
            Row(span.Start, Csv.Number(span.End), Csv.Text(span.Label));
    }
}
