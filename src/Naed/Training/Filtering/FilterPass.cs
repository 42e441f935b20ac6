using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>A Kalman filter through one whole recording, whose channels are in the model's order.</summary>
internal sealed class FilterPass
{
    private readonly FittedModel model;
    private readonly KalmanFilter filter;
    private readonly Signal signal;
    private readonly int[] nodes;
    private readonly int m, p;
    private readonly double[] measured, scores, one;

    // The outputs, their deviations and the states.
    private readonly double[][] rows;

    public FilterPass(FittedModel model, Series series)
    {
        var scalings = ((NumberObjective)model.Objective).Scalings;
        (this.model, filter, signal) = (model, FilterOf(model), model.Preprocessing.Apply(series));
        (nodes, m, p) = (SolverGrid.Nodes(series.Times, model.Preprocessing), filter.Mean.Length, scalings.Count);
        measured = [.. SampleAnswers.Measured(model, series).Select((value, i) => scalings[i % p].Apply(value))];
        (scores, one) = (new double[series.Length], new double[(2 * p) + m]);
        rows = Array.ConvertAll(one, _ => new double[series.Length]);
    }

    public static KalmanFilter FilterOf(FittedModel model) => model.Learned switch
    {
        OutputModel { Spread: { } spread, Noise: { } noise } own => new(own.System, spread, noise),
        OutputModel =>
            throw new InputException("The model file has no noise levels, which a filter needs. Train the model again."),
        _ => throw new InputException(
            $"The model {model.Spec} is a baseline, and has no equation to filter by. Leave out TrainingOptions.Model."),
    };

    /// <summary>Each sample by the outputs up to so many samples before it; by its own too, for 0.</summary>
    public Estimates Ahead(int horizon)
    {
        var ahead = FilterOf(model);
        void RunOn(int from, int to)
        {
            for (int node = nodes[from] + 1; node <= nodes[to]; node++)
                ahead.Predict(signal, node);
        }

        ahead.Reset();
        for (int t = 0; t < Math.Min(horizon, nodes.Length); t++)
        {
            RunOn(Math.Max(0, t - 1), t);
            Note(ahead, t);
        }

        Forwards((_, t) =>
        {
            if (t < 0 || horizon >= nodes.Length - t)
                return;
            ahead.Set(filter.Mean, filter.Covariance);
            RunOn(t, t + horizon);
            Note(ahead, t + horizon);
        });
        return Result();
    }

    /// <summary>Each sample by all outputs (Rauch, Tung and Striebel, 1965).</summary>
    public Estimates Smoothed()
    {
        var kept = new (double[] Mean, double[] Covariance)[nodes[^1] + 1];
        Forwards((node, _) => kept[node] = ([.. filter.Mean], [.. filter.Covariance]));
        for (int node = nodes[^1], t = nodes.Length - 1; node >= 0; node--)
        {
            if (node < nodes[^1])
                Smooth(kept[node], kept[node + 1], node);
            if (node != nodes[t])
                continue;
            filter.Set(kept[node].Mean, kept[node].Covariance);
            Note(filter, t--);
        }

        return Result();
    }

    // With G = P F' inverse(predicted P): h += G (later h - predicted h), and P += G (later P - predicted P) G'.
    private void Smooth((double[] Mean, double[] Covariance) now, (double[] Mean, double[] Covariance) later, int node)
    {
        filter.Set(now.Mean, now.Covariance);
        if (!filter.Predict(signal, node + 1))
            return;
        double[] factor = [.. filter.Covariance], gain = new double[m * m], moved = new double[m * m];
        Triangular.Factor(factor, m);
        for (int i = 0; i < m; i++)
        {
            var g = gain.AsSpan(i * m, m);
            for (int j = 0; j < m; j++)
                g[j] = System.Numerics.Tensors.TensorPrimitives.Dot(now.Covariance.AsSpan(i * m, m), filter.Transition(j));
            Triangular.Forward(factor, m, g);
            Triangular.Backward(factor, m, g);
            for (int j = 0; j < m; j++)
            {
                now.Mean[i] += g[j] * (later.Mean[j] - filter.Mean[j]);
                for (int k = 0; k < m; k++)
                    moved[(i * m) + k] += g[j] * (later.Covariance[(j * m) + k] - filter.Covariance[(j * m) + k]);
            }
        }

        for (int i = 0; i < m * m; i++)
        {
            now.Covariance[i] += System.Numerics.Tensors.TensorPrimitives.Dot<double>(
                moved.AsSpan(i / m * m, m), gain.AsSpan(i % m * m, m));
        }
    }

    // Stops at each node, with its sample or -1.
    private void Forwards(Action<int, int> after)
    {
        filter.Reset();
        for (int node = 0, t = 0; t < nodes.Length; node++)
        {
            if (node > 0)
                filter.Predict(signal, node);
            if (node == nodes[t])
            {
                filter.Correct(signal, node, measured.AsSpan(t * p, p));
                scores[t] = filter.Score;
            }

            after(node, node == nodes[t] ? t++ : -1);
        }
    }

    private void Note(KalmanFilter from, int t)
    {
        from.Describe(signal, nodes[t], one.AsSpan(0, p), one.AsSpan(p, p), one.AsSpan(2 * p));
        for (int i = 0; i < one.Length; i++)
            rows[i][t] = one[i];
    }

    private Estimates Result() => new(rows[..p], rows[p..(2 * p)], rows[(2 * p)..], scores);
}
