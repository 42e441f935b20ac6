using Naed.Data;
using Naed.Modules;
using static Naed.Modules.Scalars;
using static TorchSharp.torch;

namespace Naed;

/// <summary>Series of unequal lengths and times, padded into tensors. Its tensors belong to the current dispose scope.</summary>
public sealed class SignalBatch
{
    /// <summary>Gathers the tensors. What lies beyond a series' length is ignored, even NaN.</summary>
    /// <param name="values">[series, samples, channels]. Gradients flow back to it.</param>
    /// <param name="times">[series, samples], or [samples] for all series; never decreasing.</param>
    /// <param name="lengths">[series], the number of real samples in each; all of them if null.</param>
    public SignalBatch(Tensor values, Tensor times, Tensor? lengths = null)
    {
        ArgumentNullException.ThrowIfNull(values);
        ArgumentNullException.ThrowIfNull(times);
        if (values.dim() != 3 || values.numel() == 0)
            throw new InputException($"Values must have the shape [series, samples, channels], but have {Shape(values)}.");
        long series = values.shape[0], samples = values.shape[1];
        if (!times.shape.SequenceEqual([series, samples]) && !times.shape.SequenceEqual([samples]))
            throw new InputException($"Times must have the shape [{series}, {samples}] or [{samples}], but have {Shape(times)}.");
        if (lengths is not null && !lengths.shape.SequenceEqual([series]))
            throw new InputException($"Lengths must have the shape [{series}], but have {Shape(lengths)}.");

        using var scope = NewDisposeScope();
        var grid = times.detach().to(values.device).expand(series, samples);
        var steps = grid.diff(dim: 1, prepend: grid.narrow(1, 0, 1)).to(values.dtype);
        if (lengths is not null)
        {
            if ((lengths.lt(Constant(1)) | lengths.gt(tensor(samples))).any().item<bool>())
                throw new InputException($"Every length must be between 1 and the {samples} samples given.");
            var padding = Counting(samples, values.device).ge(lengths.to(values.device).unsqueeze(1));
            steps = steps.masked_fill(padding, Constant(0));
            values = values.masked_fill(padding.unsqueeze(2), Constant(0)).MoveToOuterDisposeScope();
        }

        if (!(steps.ge(Constant(0)) & steps.isfinite()).all().item<bool>())
        {
            throw new InputException(
                "Times must be finite and must not decrease. Sort each series by time, and give its length if it is padded.");
        }

        (Values, Steps) = (values, steps.MoveToOuterDisposeScope());
    }

    private SignalBatch((Tensor Values, Tensor Steps) tensors) => (Values, Steps) = tensors;

    /// <summary>[series, samples, channels].</summary>
    internal Tensor Values { get; }

    /// <summary>
    /// [series, samples]: the time since the sample before. It is 0 for the first and for padding, which stops the state.
    /// </summary>
    internal Tensor Steps { get; }

    internal static SignalBatch FromSteps(Tensor values, Tensor steps) => new((values, steps));

    internal static SignalBatch FromSignals(IReadOnlyList<Signal> signals)
    {
        int length = signals.Max(s => s.Length);
        Tensor steps = empty([signals.Count, length], ScalarType.Float32);
        Tensor values = empty([signals.Count, length, signals[0].Inputs], ScalarType.Float32);
        Signal.Pad(signals, steps.Floats(), values.Floats());
        return FromSteps(values, steps);
    }

    internal static string Shape(Tensor tensor) => $"[{string.Join(", ", tensor.shape)}]";

    /// <summary>The same piecewise-linear signals with every interval cut into equal parts.</summary>
    internal SignalBatch Refine(int parts)
    {
        long intervals = Values.shape[1] - 1;
        if (parts == 1 || intervals == 0)
            return this;
        var fractions = Counting(parts, Values.device).Plus(1).div(Constant(parts)).to(Values.dtype).unsqueeze(1);
        var inner = Values.narrow(1, 0, intervals).unsqueeze(2).lerp(Values.narrow(1, 1, intervals).unsqueeze(2), fractions);
        var steps = Steps.narrow(1, 1, intervals).div(Constant(parts)).repeat_interleave(parts, dim: 1);
        return FromSteps(cat([Values.narrow(1, 0, 1), inner.flatten(1, 2)], 1), cat([Steps.narrow(1, 0, 1), steps], 1));
    }
}
