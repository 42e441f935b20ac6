using System.Numerics.Tensors;
using System.Text.Json.Serialization;

namespace Naed.Data;

/// <summary>z = (value - Centre) / Scale.</summary>
internal sealed record Scaling(double Centre, double Scale)
{
    public double Apply(double value) => (value - Centre) / Scale;

    public void Apply(Span<double> values)
    {
        TensorPrimitives.Subtract(values, Centre, values);
        TensorPrimitives.Divide(values, Scale, values);
    }
}

/// <summary>Turns a series into a model's inputs. Fitted to the training data once, and saved with the model.</summary>
/// <remarks>In order: fill gaps, scale each channel, standardise the series, differentiate, scale each input, compress.</remarks>
internal sealed record Preprocessing
{
    /// <summary>The smallest amplitude that a series is divided by, in units of the scaled channels.</summary>
    public const double AmplitudeFloor = 1e-9;

    /// <summary>The channels of the data.</summary>
    public required IReadOnlyList<string> Channels { get; init => field = [.. value]; }

    /// <summary>Model time for one unit of the data's time.</summary>
    public required double TimeScale { get; init; }

    /// <summary>The typical sample interval, in model time.</summary>
    public required double Step { get; init; }

    /// <summary>Longer intervals are cut into equal parts, so that the solver stays stable across them.</summary>
    public required double MaxStep { get; init; }

    /// <summary>A longer pause counts as this long, in model time. Null sets no limit.</summary>
    public double? LongestInterval { get; init; }

    /// <summary>Solver steps for each interval or part.</summary>
    public required int SubSteps { get; init; }

    /// <summary>How many time derivatives of each channel are inputs too.</summary>
    public required int Derivatives { get; init; }

    /// <summary>Whether each series loses its own means and amplitude, which become constant inputs instead.</summary>
    public required bool PerSeries { get; init; }

    /// <summary>Whether each scaled input z is replaced by asinh(z), which tames heavy tails.</summary>
    public required bool Asinh { get; init; }

    /// <summary>Whether a sample's inputs use nothing later: a gap holds the last value, and the first derivative is 0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Causal { get; init; }

    /// <summary>One for each channel. A channel with no values stands at its centre.</summary>
    public required IReadOnlyList<Scaling> ChannelScalings { get; init; }

    /// <summary>One for each input.</summary>
    public required IReadOnlyList<Scaling> InputScalings { get; init; }

    /// <summary>What the training data spanned. Null in a model of format 1.</summary>
    public DataRange? Range { get; init; }

    /// <summary>The range, or else a generous one from the scalings.</summary>
    [JsonIgnore]
    public DataRange KnownRange => Range ?? new(
        [.. ChannelScalings.Select(s => s.Centre - (5 * s.Scale))],
        [.. ChannelScalings.Select(s => s.Centre + (5 * s.Scale))],
        new double[Channels.Count],
        Step / TimeScale / 2,
        1.5 * Step / TimeScale);

    /// <summary>The solver's step across a typical interval, before sub-steps.</summary>
    [JsonIgnore]
    public double SolverStep => Step / SolverGrid.Parts(Step, MaxStep);

    /// <summary>The step of the even grid on which wide blocks see the inputs.</summary>
    [JsonIgnore]
    public double GridStep => SolverStep / SubSteps;

    /// <summary>The single numbers that another program needs to repeat this preprocessing.</summary>
    public (string Name, double Value)[] Settings() =>
    [
        ("time_scale", TimeScale), ("step", Step), ("max_step", MaxStep), ("sub_steps", SubSteps), ("derivatives", Derivatives),
        ("per_series", PerSeries ? 1 : 0), ("asinh", Asinh ? 1 : 0), ("amplitude_floor", AmplitudeFloor),
        ("step_slack", SolverGrid.Slack), ("most_steps", SolverGrid.MaxSteps),
        ("longest_interval", LongestInterval ?? float.MaxValue),
    ];

    /// <summary>The model time that passes between two samples.</summary>
    public double Span(double earlier, double later) =>
        Math.Min((later - earlier) * TimeScale, LongestInterval ?? double.MaxValue);

    /// <summary>
    /// x1, x2, ...; then x1', x2', ... for the derivatives; then, if per series, level1, level2, ... and amplitude.
    /// </summary>
    public IEnumerable<string> InputNames()
    {
        var channels = Enumerable.Range(1, Channels.Count);
        var varying = Enumerable
            .Range(0, Derivatives + 1)
            .SelectMany(order => channels.Select(c => $"x{c}{new string('\'', order)}"));
        return PerSeries ? [.. varying, .. channels.Select(c => $"level{c}"), "amplitude"] : varying;
    }

    /// <summary>x[ax]' for x1', if that channel has a short plain name of its own. Any other term stays as it is.</summary>
    public string NamedInput(string term)
    {
        string stem = term.TrimEnd('\'');
        return stem is ['x', .. var digits] && digits.All(char.IsAsciiDigit) && int.TryParse(digits, out int number)
            && Channels.ElementAtOrDefault(number - 1) is { Length: > 0 and <= 24 } name && name != stem
            && name.All(c => char.IsLetterOrDigit(c) || c is '_' or '.' or ' ') && Channels.Count(other => other == name) == 1
            ? $"x[{name}]{term[stem.Length..]}"
            : term;
    }

    /// <summary>The other way.</summary>
    public string NumberedInput(string term) => InputNames().FirstOrDefault(input => NamedInput(input) == term, term);

    public Signal Apply(Series series) => SolverGrid.Sample(series.Times, Inputs(series), this);

    /// <summary>Each input, with one value for each sample.</summary>
    public double[][] Inputs(Series series)
    {
        double[][] inputs = UnscaledInputs(series);
        for (int i = 0; i < inputs.Length; i++)
        {
            InputScalings[i].Apply(inputs[i]);
            if (Asinh)
                ChannelMath.Asinh(inputs[i]);
        }

        return inputs;
    }

    public double Squash(double scaled) => Asinh ? Math.Asinh(scaled) : scaled;

    /// <summary>The solver's steps across an interval of model time.</summary>
    public double Parts(double span) => SubSteps * SolverGrid.Parts(span, MaxStep);

    /// <summary>The channels without gaps, scaled.</summary>
    public double[][] ScaledChannels(Series series) =>
        [
            .. ChannelScalings.Select(
                (scaling, c) =>
                {
                    double[] values = Causal
                        ? ChannelMath.Held(series, c, scaling.Centre)
                        : ChannelMath.Filled(series, c, scaling.Centre);
                    scaling.Apply(values);
                    return values;
                }),
        ];

    /// <summary>Each input before its own scaling, with one value for each sample.</summary>
    public double[][] UnscaledInputs(Series series)
    {
        List<double[]> inputs = [.. ScaledChannels(series)];
        double[] constants = [];
        if (PerSeries)
        {
            double amplitude = Math.Max(ChannelMath.Amplitude(inputs), AmplitudeFloor);
            constants = [.. inputs.Select(values => values.Average()), Math.Log(amplitude)];
            inputs = [.. inputs.Select((values, c) => Array.ConvertAll(values, value => (value - constants[c]) / amplitude))];
        }

        for (int i = 0; i < Derivatives * Channels.Count; i++)
            inputs.Add(ChannelMath.Derivative(inputs[i], series.Times, this));
        return [.. inputs, .. constants.Select(value => Enumerable.Repeat(value, series.Length).ToArray())];
    }
}
