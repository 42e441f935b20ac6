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
        Levels = [.. filter.Levels.Chunk(Math.Max(1, filter.LevelCount))],
        Shapelets = filter.ShapeletCount > 0 ? [.. filter.Shapelets.Chunk(Filter.States)] : null,
        Normalises = filter.Normalises ? true : null,
        Fade = filter.Fade,
        Readout = [.. filter.A.Chunk(filter.OutputCount)],
    };

    public static FilterBank FromDocuments(FilterDocument[] documents, Preprocessing preprocessing, int scores)
    {
        Filter Read(FilterDocument own)
        {
            var (count, shapelets) = (own.Projections.Length, own.Shapelets ?? []);
            int levels = Math.Clamp(own.Levels.FirstOrDefault()?.Length ?? 0, 1, Filter.MostLevels);
            string block = $"of block {own.Number}";
            Require(
                own.Window > 1e-3 * preprocessing.GridStep && float.IsFinite(own.Window),
                $"the window {block} is out of range");
            Require(own.Stride is >= 1 and <= Filter.LongestStride, $"the stride {block} is out of range");
            Require(own.Fade is null or (> 0 and < 1e30f), $"the fade {block} is out of range");
            Require(
                count + shapelets.Length > 0 && Math.Max(count, shapelets.Length) <= Filter.MostProjections,
                $"the number of projections or shapelets {block} is out of range");
            return new(
                own.Number,
                own.Window,
                own.Stride,
                Flat([own.Mix], 1, preprocessing.InputScalings.Count, $"the mix {block}"),
                Flat(own.Projections, count, Filter.States, $"the matrix of projections {block}"),
                Flat(own.Levels, count, levels, $"the matrix of levels {block}"),
                Flat(own.Readout, scores, (count * levels) + shapelets.Length, $"the read-out {block}"))
            {
                Shapelets = Flat(shapelets, shapelets.Length, Filter.States, $"the matrix of shapelets {block}"),
                Normalises = own.Normalises ?? false,
                Fade = own.Fade,
            };
        }

        return new(preprocessing.GridStep, Array.ConvertAll(documents, Read));
    }
}
