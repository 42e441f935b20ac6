using Naed;
using Naed.Benchmarks;

Dictionary<string, Action> reports = new()
{
    ["kernel"] = KernelReport.Print,
    ["reading"] = ReadBenchmarks.Print,
    ["recordings"] = RecordingsReport.Print,
    ["fitting"] = FittingReport.Print,
    ["serving"] = ServingReport.Print,
    ["scaling"] = ScalingReport.Print,
    ["memory"] = MemoryReport.Print,
    ["wide-memory"] = MemoryReport.OfWide,
    ["stream"] = StreamReport.Print,
    ["freezes"] = FreezeReport.Print,
    ["activity"] = ActivityReport.Print,
    ["labelled"] = RivalReport.OfRecordings,
    ["long-and-many"] = RivalReport.OfShapesOfData,
    ["calibration"] = CalibrationReport.Print,
    ["coverage"] = CoverageReport.Print,
    ["report"] = ReportCostReport.Print,
    ["systems"] = SystemsReport.OfRealSystems,
    ["linear-systems"] = SystemsReport.OfLinearModels,
    ["odebench"] = SystemsReport.OfTextbookEquations,
    ["anomalies"] = DetectorReport.OfArchives,
    ["false-alarms"] = DetectorReport.OfFalseAlarms,
    ["faults"] = DetectorReport.OfFaults,
    ["detector-speed"] = DetectorReport.OfSpeed,
    ["archive"] = ArchiveReport.Print,
    ["ablation"] = Ablation.OfBank,
    ["wide-ablation"] = Ablation.OfWide,
};
if (args is not [var name, ..] || !reports.TryGetValue(name, out var print))
{
    Console.Error.WriteLine($"Name one report: {string.Join(", ", reports.Keys)}. Those on archive data need NAED_DATA.");
    return 2;
}

TorchRuntime.Load();
print();
return 0;
