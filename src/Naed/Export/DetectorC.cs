using Naed.Dynamics;
using Naed.Training;
using static Naed.Export.CText;

namespace Naed.Export;

/// <param name="model">A detector.</param>
/// <param name="device">Null for one file that takes doubles.</param>
internal sealed class DetectorC(FittedModel model, DeviceNames? device = null) : ProgramTemplate, IDeviceCode
{
    /// <summary>Of a row of naed_probes.</summary>
    public const int WordsOfProbe = 9 + Probe.MostPartners;

    private readonly NormalRunning running = (NormalRunning)model.Learned;

    private MemoryNeeds Needs => field ??= Footprint.Of(running, device is null ? sizeof(double) : sizeof(float));

    public string Source() => Write("detector.c");

    public string Header() => Write("header.h");

    public string Sketch() => Write("sketch.ino");

    protected override bool Has(string feature) =>
        feature is "DETECTOR" or "STREAM" || (feature == "DEVICE" && device is not null);

    protected override string Finished(string line) => Renamed(line, device);

    protected override IEnumerable<string> Part(string mark) => mark switch
    {
        "HEADER" => [$"#include \"{device!.HeaderFile}\""],
        "LIBRARY" => [$"#include <{device!.HeaderFile}>"],
        "FOOTPRINT" => Needs.Lines(window: null),
        "AVR_LIMIT" => Needs.AvrLimit(),
        "SIZES" =>
        [
            Define("channel_names", List(model.Preprocessing.Channels.Select(Text))),
            Define("interval", Divisor(running.Interval, device)) + " /* usual in the training data */",
            Define("threshold", Single((float)running.Threshold)),
            Define("channels", $"{running.Clocks.Length}"),
            Define("blocks", $"{running.BlockCount}"),
            Define("indicators", $"{running.Indicators.Length}"),
        ],
        _ => Model(),
    };

    protected override IEnumerable<string> Model()
    {
        static IEnumerable<string> Table(string declaration, IEnumerable<string> rows) =>
            ["", $"static const NAED_FLASH {declaration} = {{", .. rows.Select(row => $"    {row},"), "};"];
        static float[] Numbers(Probe probe) => [.. probe.Codebook.Codes, .. probe.Weights];
        int first = 0;
        string Row(Probe probe) => List(
        [
            $"NAED_{probe.Measure}".ToUpperInvariant(), $"{probe.Channel}", $"{probe.Block}", $"{probe.Stride}",
            $"{probe.Indicators.Length}",
            $"{probe.Codebook.Count}", $"{probe.Partners.Length}",
            List(probe.Partners.DefaultIfEmpty().Select(partner => $"{partner}")),
            Single(probe.Floor), $"naed_numbers + {(first += Numbers(probe).Length) - Numbers(probe).Length}",
        ]);
        return
        [
            Define("limit", Single(ChannelState.Limit)),
            Define("trickle", Single(ChannelState.Trickle)),
            Define("knee", Single(Indicator.Knee)),
            .. Table(
                "struct { real centre, scale, interval; int bridged; } naed_channels[]",
                running.Scalings.Zip(running.Clocks, (scaling, clock) =>
                    List([Real(scaling.Centre, device), Divisor(scaling.Scale, device), Divisor(clock.Interval, device),
                        $"{clock.Bridged}"]))),
            .. Table(
                "float naed_steps[][8][10]",
                Enumerable.Range(0, running.BlockCount).Select(block =>
                    Matrix(ChannelState.StepRows(block).SelectMany(row => row).Select(value => (float)value),
                        Filter.States + 2))),
            .. Table(
                "float naed_numbers[]",
                running.Probes.SelectMany(probe => Numbers(probe).Chunk(Codebook.Width))
                    .Select(row => string.Join(", ", row.Select(Single)))),
            .. Table("naed_probe naed_probes[]", running.Probes.Select(Row)),
            .. Table(
                "struct { float gain, median, spread, onset, weight; int pooled; } naed_indicators[]",
                running.Indicators.Select(own =>
                    List([.. own.Probe.NumbersOf(own.Indicator).Select(Single), own.Indicator.IsPooled ? "1" : "0"]))),
        ];
    }
}
