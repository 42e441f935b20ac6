using Naed.Experiments;

namespace Naed.Benchmarks;

internal static class Suites
{
    /// <summary>
    /// The data sets of a config in experiments/, from the download cache or NAED_DATA. Run from the repository's root.
    /// </summary>
    public static (SeriesSet Train, SeriesSet Test)[] Load(string config) =>
    [
        .. Experiment.Load(Path.Combine("experiments", $"{config}.yaml")).Config.Data
            .Select(data => data.Source.Load(0, null) ?? throw new InputException($"{data.Source.Missing}. Set NAED_DATA.")),
    ];

    /// <summary>A path in the folder of recordings, which lies beside NAED_DATA.</summary>
    public static string Recording(string path) =>
        Path.GetFullPath(Path.Combine(Environment.GetEnvironmentVariable("NAED_DATA") ?? ".", "..", "recordings", path));
}
