using System.IO.Pipelines;
using Naed.Data;
using Naed.Training;

namespace Naed.Cli;

/// <summary>The label of each sample as CSV, or the spans that they form.</summary>
internal sealed class SampleRows(Segmenter model, bool spans, Terminal terminal)
{
    private readonly SpanMerger? merger = spans ? new(model.Fitted) : null;
    private string? series;

    public void Write(SeriesSet data)
    {
        foreach (var (i, one) in data.Index())
        {
            Start(SeriesRows.Name(data, i));
            foreach (var (t, answer) in model.Predict(one).Index())
                Write(one.Times[t], answer.Label, [.. answer.Probabilities]);
        }

        Write(merger?.Close());
    }

    /// <summary>
    /// Answers each row of standard input as it comes. If that cannot be, the options are made to read it whole.
    /// </summary>
    public bool TryStream(ref ReadOptions options)
    {
        var pipe = PipeReader.Create(terminal.In ?? Console.OpenStandardInput());
        var first = pipe.ReadAsync(terminal.Interrupt).AsTask().GetAwaiter().GetResult().Buffer;
        bool isTable = SampleFeed.Suits(first.FirstSpan) && options is { Encoding: null, Format: null or DataFormat.LongCsv };
        pipe.AdvanceTo(first.Start);
        options = options with { StandardInput = pipe.AsStream() };
        if (!isTable || !model.HasEquations)
            return false;

        var (preprocessing, stream) = (model.Fitted.Preprocessing, model.OpenStream());
        var feed = new SampleFeed(preprocessing, model.Fitted.Reading.Complete(options, model.ChannelNames), terminal.Warn);
        double[] probabilities = new double[model.Labels.Count];
        using var text = new StreamReader(options.StandardInput);
        try
        {
            foreach (var sample in feed.Read(text).TakeWhile(_ => !terminal.Interrupt.IsCancellationRequested))
            {
                if (sample.StartsAnew)
                {
                    Start(Csv.Text(sample.Series));
                    stream.Reset();
                }

                int best = stream.Push(sample.Time, sample.Values, probabilities);
                Write(sample.Time, best < 0 ? null : model.Labels[best], probabilities);
                terminal.Out.Flush();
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
            terminal.Out.WriteLine(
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
            terminal.Out.WriteLine(
                string.Join(
                    ',', [series, Csv.Number(time), Csv.Text(label ?? ""), .. probabilities.Select(SeriesRows.Probability)]));
        }
    }

    private void Write(LabelledSpan? span)
    {
        if (span is not null)
            terminal.Out.WriteLine($"{series},{Csv.Number(span.Start)},{Csv.Number(span.End)},{Csv.Text(span.Label)}");
    }
}
