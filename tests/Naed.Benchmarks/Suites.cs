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
}
