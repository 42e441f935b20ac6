using Naed.Dynamics;
using Naed.Training;

namespace Naed.Export;

/// <summary>A detector as Python.</summary>
internal sealed class DetectorPython(FittedModel model) : ProgramTemplate
{
    public string Source() => Write("detector.py");

    protected override IEnumerable<string> Model()
    {
        static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";
        static string Row(IEnumerable<float> values) => List(values.Select(Number));
        var running = (NormalRunning)model.Learned;
        string Line(Probe probe) =>
            $"    Probe(\"{$"{probe.Measure}".ToLowerInvariant()}\", {probe.Channel}, {probe.Block}, {probe.Stride}, " +
            $"{Number(probe.Floor)}, " +
            $"{List(probe.Partners.Select(partner => $"{partner}"))},\n          " +
            $"{List(probe.Indicators.Select(own => List([.. probe.NumbersOf(own).Select(Number), $"{own.IsPooled}"])))},\n    " +
            $"      " +
            $"{(probe.IsDistance ? List(probe.Codebook.Codes.Chunk(Codebook.Width).Select(Row)) : Row(probe.Weights))}),";
        return
        [
            $"CHANNELS = {List(model.Preprocessing.Channels.Select(PythonExport.Text))}",
            $"THRESHOLD = {Number(running.Threshold)}",
            $"LIMIT, KNEE = {Number(ChannelState.Limit)}, {Number(Indicator.Knee)}",
            "",
            "# For each channel: its centre, its scale, its usual interval, and the longest usual gap.",
            "SETTINGS = " + List(running.Scalings.Zip(running.Clocks, (scaling, clock) =>
                $"({Number(scaling.Centre)}, {Number(scaling.Scale)}, {Number(clock.Interval)}, {clock.Bridged})")),
            "",
            "# For each block, the rows of its exact step, over its states and the input before and after.",
            "STEPS = " + List(Enumerable.Range(0, running.BlockCount)
                .Select(block => List(ChannelState.StepRows(block).Select(row => List(row.Select(Number)))))),
            "PROBES = [",
            .. running.Probes.Select(Line),
            "]",
        ];
    }
}
