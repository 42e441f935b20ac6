using Naed.Data;
using Naed.Dynamics;
using Naed.Front;
using Naed.Training;

namespace Naed;

/// <summary>
/// Filters samples as they arrive, as <see cref="Simulator.Filter"/> would. It runs for ever in constant memory, allocates
/// nothing
/// for a sample, needs no libtorch, and is for one thread at a time.
/// </summary>
public sealed class StreamingFilter
{
    private readonly Preprocessing preprocessing;
    private readonly CausalInputs causal;
    private readonly KalmanFilter filter;
    private readonly Scaling[] scalings;
    private readonly double[] before, scaled, outputs, deviations, states;
    private readonly double longestDelay;
    private readonly bool hasInputs;

    // The latest nodes, as far back as the dead times reach.
    private Signal recent;
    private int node;
    private double lastTime;

    internal StreamingFilter(FittedModel model)
    {
        (preprocessing, causal, filter) = (model.Preprocessing, new(model.Preprocessing), FilterPass.FilterOf(model));
        var system = ((OutputModel)model.Learned).System;
        (scalings, longestDelay, hasInputs) =
            ([.. system.Units.Outputs], system.Delays.Max(), preprocessing.Channels is not [NumericTargets.NoInput]);
        (before, states) = (new double[system.Inputs], new double[system.States]);
        (scaled, outputs, deviations) = (new double[system.Outputs], new double[system.Outputs], new double[system.Outputs]);
        int room = 64 + (int)Math.Min(4 * longestDelay / preprocessing.GridStep, 1e6);
        recent = new(new float[room], new float[room * system.Inputs]);
    }

    /// <inheritdoc cref="StreamingClassifier.Samples"/>
    public long Samples { get; private set; }

    /// <summary>Each of <see cref="Simulator.OutputNames"/> at the last sample, without its noise.</summary>
    public ReadOnlySpan<double> Outputs => outputs;

    /// <summary>The standard deviation of each of those.</summary>
    public ReadOnlySpan<double> Deviations => deviations;

    /// <summary>Each of <see cref="Equations.States"/> at the last sample.</summary>
    public ReadOnlySpan<double> States => states;

    /// <summary>Takes a sample that comes one typical interval of the training data after the last.</summary>
    /// <inheritdoc cref="Push(double, ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    public double Push(ReadOnlySpan<double> inputs, ReadOnlySpan<double> measured) =>
        Advance(Samples == 0 ? 0 : lastTime + (preprocessing.Step / preprocessing.TimeScale), preprocessing.Step, inputs,
            measured);

    /// <summary>Takes a sample with its time.</summary>
    /// <param name="time">In the unit of the training data, and later than the last.</param>
    /// <param name="inputs">
    /// One for each of <see cref="TrainedModel.ChannelNames"/>; none for a system without. NaN repeats the last.
    /// </param>
    /// <param name="measured">One for each output, with NaN where it was not measured.</param>
    /// <returns>As one of <see cref="Estimates.Scores"/>.</returns>
    /// <exception cref="InputException">The sample is refused, and the stream is as it was.</exception>
    public double Push(double time, ReadOnlySpan<double> inputs, ReadOnlySpan<double> measured) =>
        Advance(time, preprocessing.Span(0, SampleChecks.Elapsed(time, Samples == 0 ? null : lastTime)), inputs, measured);

    /// <summary>Forgets all samples, for the next recording.</summary>
    public void Reset() => Samples = 0;

    private double Advance(double time, double span, ReadOnlySpan<double> inputs, ReadOnlySpan<double> measured)
    {
        inputs = hasInputs || !inputs.IsEmpty ? inputs : [0];
        SampleChecks.Values(inputs, preprocessing.Channels.Count, "input");
        SampleChecks.Values(measured, scaled.Length, "output");
        (span, node) = Samples == 0 ? (0, -1) : (span, node);
        causal.Values.CopyTo(before);
        causal.Take(span, inputs);
        for (int part = 1, parts = Samples == 0
            ? 1 : (int)Math.Min(preprocessing.Parts(span), SolverGrid.MaxSteps); part <= parts; part++)
        {
            if (++node == recent.Length)
                Forget();
            recent.Steps[node] = (float)(span / parts);
            for (int i = 0; i < before.Length; i++)
                recent.Values[(node * before.Length) + i] = (float)double.Lerp(before[i], causal.Values[i], (double)part / parts);
            if (Samples == 0)
                filter.Reset();
            else
                filter.Predict(recent, node);
        }

        for (int k = 0; k < scaled.Length; k++)
            scaled[k] = scalings[k].Apply(measured[k]);
        filter.Correct(recent, node, scaled);
        filter.Describe(recent, node, outputs, deviations, states);
        (lastTime, Samples) = (time, Samples + 1);
        return filter.Score;
    }

    // The room grows only if samples come at over twice the rate of the training data.
    private void Forget()
    {
        int first = node - 1, width = before.Length;
        for (double reach = 0; first > 0 && reach <= longestDelay; first--)
            reach += recent.Steps[first];
        node -= first;
        var kept = 2 * node <= recent.Length ? recent : new(new float[2 * recent.Length], new float[2 * recent.Values.Length]);
        Array.Copy(recent.Steps, first, kept.Steps, 0, node);
        Array.Copy(recent.Values, first * width, kept.Values, 0, node * width);
        recent = kept;
    }
}
