using Naed.Dynamics;
using Naed.Modules;
using static Naed.Storage.ModelFile;

namespace Naed.Storage;

/// <summary>From the named arrays of a model file to a baseline.</summary>
internal static class BaselineStorage
{
    public static IScorer FromArrays(string spec, NamedArray[] arrays, int inputs, int classes, bool eachSample)
    {
        var model = ModelSpec.Parse(spec);
        Require(!model.IsNaed, "the equations are missing");
        Require(arrays.All(array => array is not null), "an array is missing");
        foreach (var (name, shape, values) in arrays)
        {
            bool fits = shape.All(size => size > 0) && shape.Aggregate(1.0, (count, size) => count * size) == values.Length;
            Require(fits && values.All(float.IsFinite), $"'{name}' is not finite numbers of its shape");
        }

        Require(!eachSample || model.Kind != ModelKind.MiniRocket, "MiniRocket is no model of each sample");
        if (model.Kind == ModelKind.MiniRocket)
            return ToMiniRocket(arrays, inputs, classes);

        // Every size is an axis of some array, so a damaged spec is refused before it can ask for much memory.
        Require(
            model.Sizes.All(size => size <= arrays.Length || arrays.Any(array => array.Shape.Contains(size))),
            $"the arrays are not those of {spec}");
        var architecture = new Architecture(model, inputs, classes) { EachSample = eachSample };
        RequireLayout(arrays, architecture.Layout);
        return new Baseline(architecture, arrays);
    }

    private static MiniRocket ToMiniRocket(NamedArray[] arrays, int inputs, int classes)
    {
        Require(arrays is [{ Shape: [_, 2] }, ..], "the dilations are missing");
        Require(
            arrays[0].Values.All(value => value is >= 1 and <= 1e7f && float.IsInteger(value)),
            "a dilation is not a whole number");
        (int Dilation, int Levels)[] scales = [.. arrays[0].Values.Chunk(2).Select(pair => ((int)pair[0], (int)pair[1]))];
        long kernels = RocketTransform.Kernels.Count, features = kernels * scales.Sum(scale => (long)scale.Levels);
        RequireLayout(
            arrays,
            [
                ("dilations", [scales.Length, 2]), ("channels", [scales.Length * kernels, inputs]), ("thresholds", [features]),
                ("readout", [classes, features]), ("bias", [classes]),
            ]);
        int[][] channels =
        [
            .. arrays[1].Values.Chunk(inputs).Select(mask => Enumerable.Range(0, inputs).Where(c => mask[c] != 0).ToArray()),
        ];
        Require(channels.All(used => used.Length > 0), "a kernel has no channel");
        return new(new(inputs, scales, channels, arrays[2].Values), arrays[3].Values, arrays[4].Values);
    }

    private static void RequireLayout(NamedArray[] arrays, (string Name, long[] Shape)[] expected)
    {
        Require(arrays.Length == expected.Length, $"there are {arrays.Length} arrays, not {expected.Length}");
        foreach (var (array, (name, shape)) in arrays.Zip(expected))
        {
            Require(
                array.Name == name && array.Shape.SequenceEqual(shape),
                $"'{array.Name}' is not '{name}', {string.Join(" by ", shape)}");
        }
    }
}
