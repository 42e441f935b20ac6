using Naed.Data;
using static TorchSharp.torch;

namespace Naed;

/// <summary>Builds data sets from tensors.</summary>
public static class SeriesTensors
{
    /// <summary>Copies a tensor of any real type, on any device. NaN is a gap, or padding at the end.</summary>
    /// <param name="values">[series, samples] or [series, samples, channels], as <see cref="ForcedOde"/> takes it.</param>
    /// <param name="labels">One for each series, or null.</param>
    public static SeriesSet ToSeriesSet(this Tensor values, IReadOnlyList<string>? labels = null)
    {
        ArgumentNullException.ThrowIfNull(values);
        if (values.dim() is not (2 or 3) || values.numel() == 0 || values.is_complex())
        {
            throw new InputException(
                $"The tensor is {values.dtype} {SignalBatch.Shape(values)}. Give real numbers as [series, " +
                "samples] or [series, samples, channels].");
        }

        DataLimits.Check(values.numel(), DataLimits.Values, "value", new("The tensor"));
        using var scope = NewDisposeScope();
        var byChannel = values.detach().cpu().reshape(values.shape[0], values.shape[1], -1).transpose(1, 2);
        return ArrayReader.ReadSet((int)values.shape[0], i =>
        {
            using var own = NewDisposeScope();
            return [.. byChannel[i].to(ScalarType.Float64).contiguous().data<double>().ToArray().Chunk((int)values.shape[1])];
        }, labels);
    }
}
