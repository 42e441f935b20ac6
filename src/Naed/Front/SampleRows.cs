using System.IO.Pipelines;
using Naed.Data;
using Naed.Training;

namespace Naed.Front;

/// <summary>The label of each sample as CSV, or the spans that they form.</summary>
internal sealed class SampleRows(Segmenter model, bool spans, TextWriter output)
{
    private readonly SpanMerger? merger = spans ? new(model.Fitted) : null;
    private string? series;

    public void Write(SeriesSet data)
    {
        foreach (var (i, one) in data.Index())
        {
            Start(PredictionWriter.Name(data, i));
            foreach (var (t, answer) in model.Predict(one).Index())
                Write(one.Times[t], answer.Label, [.. answer.Probabilities]);
        }

        Write(merger?.Close());
    }

    /// <summary>
    /// Answers each row of standard input as it comes. If that cannot be, the options are made to read it whole.
    /// </summary>
    public bool TryStream(ref ReadOptions options, Action<string> warn, CancellationToken cancellation)
    {
        var pipe = PipeReader.Create(options.StandardInput ?? Console.OpenStandardInput());
        var first = pipe.ReadAsync(cancellation).AsTask().GetAwaiter().GetResult().Buffer;
        bool isTable = SampleFeed.Suits(first.FirstSpan) && options is { Encoding: null, Format: null or DataFormat.LongCsv };
        pipe.AdvanceTo(first.Start);
        options = options with { StandardInput = pipe.AsStream() };
        if (!isTable || !model.HasEquations)
            return false;

        var (preprocessing, stream) = (model.Fitted.Preprocessing, model.OpenStream());
        var feed = new SampleFeed(preprocessing, model.Fitted.Reading.Complete(options, model.ChannelNames), warn);
        double[] probabilities = new double[model.Labels.Count];
        using var text = new StreamReader(options.StandardInput);
        try
        {
            foreach (var sample in feed.Read(text).TakeWhile(_ => !cancellation.IsCancellationRequested))
            {
                if (sample.StartsAnew)
                {
                    Start(Csv.Text(sample.Series));
                    stream.Reset();
                }

                int best = stream.Push(sample.Time, sample.Values, probabilities);
                Write(sample.Time, best < 0 ? null : model.Labels[best], probabilities);
                output.Flush();
            }
        }
        finally
        {
            Write(merger?.Close());
        }

        return true;
    }

    private void Start(string name)
    {
        if (series is null)
        {
            output.WriteLine(
                spans ? "series,start,end,label" : string.Join(',', ["series,time,label", .. model.Labels.Select(Csv.Text)]));
        }

        Write(merger?.Close());
        series = name;
    }

    private void Write(double time, string? label, double[] probabilities)
    {
        if (merger is not null)
        {
            Write(merger.Push(time, probabilities));
        }
        else
        {
            output.WriteLine(
                string.Join(
                    ',', [series, Csv.Number(time), Csv.Text(label ?? ""),
                        .. probabilities.Select(PredictionWriter.Probability)]));
        }
    }

    private void Write(LabelledSpan? span)
    {
        if (span is not null)
            output.WriteLine($"{series},{Csv.Number(span.Start)},{Csv.Number(span.End)},{Csv.Text(span.Label)}");
    }
}
