using Naed.Data;
using Naed.Dynamics;
using Naed.Modules;
using Naed.Training;
using static TorchSharp.torch;

namespace Naed.Analysis;

/// <summary>What a model does along one series, at each of the solver's steps.</summary>
internal sealed class SeriesResponse
{
    private const int MostPrefixes = 100;

    private readonly FittedModel model;

    public SeriesResponse(FittedModel model, Series series)
    {
        (this.model, Signal) = (model, model.Preprocessing.Apply(model.Aligned(series)));
        double time = series.Times[0];
        Times = [.. Signal.Steps.Select(step => time += step / model.Preprocessing.TimeScale)];
    }

    public Signal Signal { get; }

    /// <summary>In the data's unit.</summary>
    public double[] Times { get; }

    public double Duration => Signal.Steps.Sum() / model.Preprocessing.TimeScale;

    public double[] Scores() => model.Scorer.Scores([Signal], 1)[0];

    /// <summary>What the model would say if the series ended at each of up to a hundred times.</summary>
    public IEnumerable<(double Time, double[] Probabilities)> Probabilities()
    {
        int count = Math.Min(MostPrefixes, Signal.Length - 1);
        int[] lengths = [.. Enumerable.Range(1, count).Select(i => 1 + (int)((long)i * (Signal.Length - 1) / count))];
        Signal Prefix(int length) => new(Signal.Steps[..length], Signal.Values[..(length * Signal.Inputs)]);
        var scores = lengths
            .Chunk(32)
            .SelectMany(part => model.Scorer.Scores([.. part.Select(Prefix)], Environment.ProcessorCount));
        return lengths.Zip(scores, (length, own) => (Times[length - 1], Softmax.Probabilities(own)));
    }

    /// <summary>[step][state] of one block, with each step cut into <paramref name="parts"/>.</summary>
    public double[][] States(Part block, int parts)
    {
        var bank = new Bank(block.Form, [block.Block], model.Bank.Bias);
        using var serial = new SerialTorch();
        using var ode = bank.CreateOde(new());
        using var scope = NewDisposeScope();
        using var unrecorded = no_grad();
        return
        [
            .. ode.Trajectory(SignalBatch.FromSignals([Signal]).Refine(parts))
                .contiguous()
                .data<float>()
                .Select(h => (double)h)
                .Chunk(bank.Form.States),
        ];
    }

    /// <summary>
    /// B^T a(t) as [step][input], where a is the adjoint of score[k] - score[rival], for each unit of the data's time.
    /// </summary>
    public double[][] Sensitivity(int k, int rival)
    {
        var bank = model.Bank;
        float[] weights = [.. bank.Bias.Select((_, score) => score == k ? 1f : score == rival ? -1 : 0)];

        // A sample acts through a hat function, whose area is half of the two intervals beside it.
        double Area(int t) => (Signal.Steps[t] + Signal.Steps.ElementAtOrDefault(t + 1)) / 2 / model.Preprocessing.TimeScale;
        float[] ofBlocks = ScoreGradients.OfBlocks(bank, [Signal], [weights], threads: 1)[0];
        double[][] rows = [.. ofBlocks.Chunk(Signal.Inputs).Select((row, t) => Array.ConvertAll(row, value => value / Area(t)))];
        if (bank.Wide is not { } wide)
            return rows;

        // Each sample takes the value at the nearest point of the grid.
        float[] gradient = wide.Gradient(Signal, weights);
        double step = wide.Step / model.Preprocessing.TimeScale;
        int last = (gradient.Length / Signal.Inputs) - 1;
        foreach (var (row, time) in rows.Zip(Times))
        {
            int point = (int)Math.Min(Math.Round((time - Times[0]) / step), last);
            for (int i = 0; i < row.Length; i++)
                row[i] += gradient[(point * row.Length) + i] / (point == 0 || point == last ? step / 2 : step);
        }

        return rows;
    }
}
