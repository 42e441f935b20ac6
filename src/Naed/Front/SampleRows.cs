using System.IO.Pipelines;
using Naed.Data;

namespace Naed.Front;

/// <summary>A CSV row for each sample or span, of whole recordings or of a pipe's samples as they come.</summary>
internal abstract class SampleRows(TrainedModel model, TextWriter output)
{
    private string? series;

    /// <summary>The columns after that of the series.</summary>
    protected abstract IEnumerable<string> Header { get; }

    protected virtual bool CanStream => true;

    /// <summary>What a stream must have beside the model's channels.</summary>
    protected virtual IReadOnlyList<string> Outputs => [];

    public void Write(SeriesSet data)
    {
        foreach (var (i, one) in data.Index())
        {
            Start(PredictionWriter.Name(data, i));
            WriteWhole(one);
        }

        End();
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
        if (!isTable || !CanStream)
            return false;

        var feed = new SampleFeed(model.Fitted.Preprocessing, Outputs, model.Fitted.Reading.Complete(options, model.ChannelNames),
            warn);
        using var text = new StreamReader(options.StandardInput);
        try
        {
            foreach (var sample in feed.Read(text).TakeWhile(_ => !cancellation.IsCancellationRequested))
            {
                if (sample.StartsAnew)
                    Start(Csv.Text(sample.Series));
                Push(sample);
                output.Flush();
            }
        }
        finally
        {
            End();
        }

        return true;
    }

    protected abstract void WriteWhole(Series series);

    protected abstract void Push(FedSample sample);

    /// <summary>Writes what is still open of a recording, and makes ready for the next.</summary>
    protected abstract void End();

    protected void Row(double time, params IEnumerable<string> cells) =>
        output.WriteLine($"{series},{Csv.Number(time)},{string.Join(',', cells)}");

    private void Start(string name)
    {
        if (series is null)
            output.WriteLine(string.Join(',', Header.Prepend("series")));
        End();
        series = name;
    }
}
