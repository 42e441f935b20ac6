using Naed.Data;
using Naed.Dynamics;
using static Naed.Storage.BankStorage;
using static Naed.Storage.ModelFile;

namespace Naed.Storage;

/// <summary>Between wide blocks and their part of the model file.</summary>
internal static class FilterStorage
{
    public static FilterDocument ToDocument(Filter filter) => new()
    {
        Number = filter.Number,
        Window = filter.Window,
        Stride = filter.Stride,
        Mix = filter.Mix,
        Projections = [.. filter.Projections.Chunk(Filter.States)],
        Levels = [.. filter.Levels.Chunk(Filter.LevelCount)],
        Readout = [.. filter.A.Chunk(filter.Levels.Length)],
    };

    public static FilterBank FromDocuments(FilterDocument[] documents, Preprocessing preprocessing, int scores)
    {
        Filter Read(FilterDocument own)
        {
            int count = own.Projections.Length;
            string block = $"of block {own.Number}";
            Require(
                own.Window > 1e-3 * preprocessing.GridStep && float.IsFinite(own.Window),
                $"the window {block} is out of range");
            Require(own.Stride is >= 1 and <= Filter.LongestStride, $"the stride {block} is out of range");
            Require(count is >= 1 and <= Filter.MostProjections, $"the number of projections {block} is out of range");
            return new(
                own.Number,
                own.Window,
                own.Stride,
                Flat([own.Mix], 1, preprocessing.InputScalings.Count, $"the mix {block}"),
                Flat(own.Projections, count, Filter.States, $"the matrix of projections {block}"),
                Flat(own.Levels, count, Filter.LevelCount, $"the matrix of levels {block}"),
                Flat(own.Readout, scores, count * Filter.LevelCount, $"the read-out {block}"));
        }

        return new(preprocessing.GridStep, Array.ConvertAll(documents, Read));
    }
}
