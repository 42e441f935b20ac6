using System.Text.RegularExpressions;
using Naed.Data;
using Naed.Dynamics;
using static Naed.Export.CText;

namespace Naed.Export;

/// <param name="equations">The model.</param>
/// <param name="device">Null for one file that takes doubles.</param>
internal sealed partial class CExport(Equations equations, DeviceNames? device = null)
    : ProgramExport(equations, "c"), IDeviceCode
{
    private MemoryNeeds Needs => field ??= Footprint.Of(Equations, device is null ? sizeof(double) : sizeof(float));

    private (int Length, int Stride)? Window => device?.Window;

    private WideTables Wide => field ??= new(Bank);

    public string Header() => Write("header.h");

    public string Sketch() => Write("sketch.ino");

    protected override bool Has(string feature) => feature switch
    {
        "DEVICE" => device is not null,
        "DETECTOR" => false,
        "EACH_SAMPLE" or "STREAM" => IsEachSample,
        "BLOCKS" => Equations.Simulation is not null || Bank.Blocks.Count > 0,
        "WIDE" => Equations.Simulation is null && Bank.Wide is not null,
        "RAMPS" => Has("WIDE") && Wide.Projections > 0,
        "SHAPELETS" => Has("WIDE") && Wide.Shapelets > 0,
        "NUMBERS" => Equations.Task.HasNumbers(),
        "PER_SERIES" => Preprocessing.PerSeries,
        "WINDOWS" => Window is not null,
        _ => throw new ArgumentOutOfRangeException(nameof(feature)),
    };

    protected override IEnumerable<string> Part(string mark) => mark switch
    {
        "HEADER" => [$"#include \"{device!.HeaderFile}\""],
        "LIBRARY" => [$"#include <{device!.HeaderFile}>"],
        "FOOTPRINT" => Needs.Lines(Window?.Length),
        "AVR_LIMIT" => Needs.AvrLimit(),
        "SIZES" => Sizes(),
        _ => Model(),
    };

    protected override string Finished(string line) => Renamed(line, device);

    protected override IEnumerable<string> Model()
    {
        string Scalings(IEnumerable<Scaling> scalings) =>
            List(scalings.Select(s => List([Real(s.Centre, device), Divisor(s.Scale, device)])));
        string[] whole = ["sub_steps", "derivatives", "asinh"];
        return
        [
            .. Preprocessing.Settings()
                .Where(own => own.Name != "per_series")
                .Select(own => Define(own.Name, whole.Contains(own.Name) ? Csv.Number(own.Value) : Divisor(own.Value, device))),
            Define("label_cells", List(Equations.Labels.Select(label => Text(Csv.Text(label))))),
            "",
            $"const char *const naed_labels[NAED_CLASSES] = {List(Equations.Labels.Select(Text))};",
            "",
            "/* Each scaling is a centre and a scale. */",
            $"static const NAED_FLASH real naed_channel_scalings[NAED_CHANNELS][2] = {Scalings(Preprocessing.ChannelScalings)};",
            $"static const NAED_FLASH real naed_input_scalings[NAED_INPUTS][2] = {Scalings(Preprocessing.InputScalings)};",
            .. Equations.Task.HasNumbers()
                ? [$"static const NAED_FLASH real naed_output_scalings[NAED_CLASSES][2] = {Scalings(OutputScalings)};"]
                : Array.Empty<string>(),
            .. Equations.Simulation is { } own ? OfSystem(own.Model) : OfBank(),
        ];
    }

    private static string Constant(double value) => Single((float)value);

    [GeneratedRegex(@"sqrt|\d\.\d+(e-?\d+)?")]
    private static partial Regex OfDoubles();

    private static string InC(string formula) =>
        OfDoubles().Replace(formula, "$0f").Replace("min(", "naed_min(").Replace("max(", "naed_max(");

    private IEnumerable<string> Sizes()
    {
        (string Name, int Count)[] counts =
        [
            ("channels", Preprocessing.Channels.Count),
            ("classes", Equations.Labels.Count),
            .. Window is var (length, stride) ? [("window", length), ("stride", stride)] : Array.Empty<(string, int)>(),
            ("numbers", Equations.Task.HasNumbers() ? 1 : 0),
            ("per_series", Preprocessing.PerSeries ? 1 : 0),
            ("inputs", Preprocessing.InputScalings.Count),
            .. Equations.Simulation?.System is { } system
                ? [("blocks", 1), ("states", system.States), ("terms", system.Columns), ("outputs", system.States),
                    ("history", SystemProgram.History(system))]
                : SizesOfBank(),
        ];
        return
        [
            Define("channel_names", List(Preprocessing.Channels.Select(Text))),
            Define("interval", Divisor(Preprocessing.Step / Preprocessing.TimeScale, device)) +
            " /* usual in the training data */",
            .. counts.Select(own => Define(own.Name, Csv.Number(own.Count))),
        ];
    }

    private (string, int)[] SizesOfBank() =>
    [
        ("blocks", Bank.Blocks.Count),
        ("states", Bank.Form.States),
        ("terms", FieldTerms.Count),
        ("averages", Bank.Form.Outputs.Averages.Count),
        ("outputs", Bank.Form.Outputs.Count),
        .. Bank.Wide is null ? [] : Wide.Sizes,
    ];

    private IEnumerable<string> OfBank() =>
    [
        $"static const NAED_FLASH float naed_bias[NAED_CLASSES] = {List(Bank.Bias.Select(Single))};",
        .. IsEachSample ? OfEachSample() : [],
        .. Bank.Blocks.Count > 0 ? TrainedBlocks() : [],
        .. Bank.Wide is { } wide ? WideBlocks(wide.Step) : [],
    ];

    private static IEnumerable<string> OfSystem(OutputModel model)
    {
        var system = model.Running;
        string Row(double[] row) => List(row.Select(Constant));
        double[] Spline(int k) => system.Rows[system.ProjectionRow(k) + 1];
        var program = new SystemProgram(system, Constant, name =>
            name switch
            {
                "abs" => "fabsf",
                "sqrt" => "naed_root",
                "sign" or "sat" or "spline" => $"naed_{name}",
                _ => $"{name}f"
            });
        return
        [
            $"static const NAED_FLASH float naed_rest[NAED_STATES] = {Row(model.Rest)};",
            $"static const NAED_FLASH float naed_delays[NAED_INPUTS] = {Row(system.Delays)};",
            $"static const NAED_FLASH float naed_shifts[NAED_INPUTS] = {Row(system.Units.InputShifts)};",
            .. system.Curves.Select((_, k) => k).Where(k => Spline(k).Length > 0)
                .Select(k => $"static const NAED_FLASH float naed_curve{k + 1}[] = {Row(Spline(k))};"),
            "",
            "/* The rate of each state, and then each output, over the terms. */",
            "static const NAED_FLASH float naed_rows[NAED_STATES + NAED_CLASSES][NAED_TERMS] = {",
            .. system.Rows[..system.Sums].Select(row => $"    {Row(row)},"),
            "};",
            "",
            "/* v is the states, and then the inputs. */",
            "static void naed_terms(const float *v, float *out)",
            "{",
            .. program.Columns(k => $"naed_curve{k + 1}, {Spline(k).Length}").Select((column, j) => $"    out[{j}] = {column};"),
            "}",
        ];
    }

    private IEnumerable<string> OfEachSample() =>
    [
        $"static const NAED_FLASH float naed_direct[NAED_CLASSES][NAED_INPUTS] = {Matrix(Bank.Direct!, Bank.Inputs)};",
    ];

    private IEnumerable<string> TrainedBlocks()
    {
        IEnumerable<string> Table(string declaration, Func<Block, float[]> part, int columns) =>
            [
                "",
                $"static const NAED_FLASH float naed_{declaration} = {{",
                .. Bank.Blocks.Select(b => $"    {Matrix(part(b), columns)}, /* block {b.Number} */"),
                "};",
            ];
        return
        [
            "",
            $"/* The terms of beta: {string.Join(", ", Bank.Form.TermNames)}. */",
            $"/* The outputs: {string.Join(", ", Bank.Form.Outputs.Names)}. */",
            .. Table("beta[NAED_BLOCKS][NAED_STATES][NAED_TERMS]", block => block.Beta, FieldTerms.Count),
            .. Table("forcing[NAED_BLOCKS][NAED_STATES][NAED_INPUTS]", block => block.B, Bank.Inputs),
            .. Table("readout[NAED_BLOCKS][NAED_CLASSES][NAED_OUTPUTS]", block => block.A, Bank.Form.Outputs.Count),
            .. Function(
                "Naed's own step of one block, by RK4, in place. u is B x at both ends, and q is what is averaged.",
                "step", "float dt, ", writer => writer.Alone()),
            .. IsEachSample
                ? Function("Where a constant u = B x would leave a block in the end.", "settle", "", writer => writer.Settled())
                : [],
        ];
    }

    private IEnumerable<string> WideBlocks(double step)
    {
        IEnumerable<string> Table(string comment, string declaration, IEnumerable<string> rows) => rows.Any()
            ? ["", $"/* {comment} */", $"static const NAED_FLASH {declaration} = {{", .. rows.Select(row => $"    {row},"), "};"]
            : [];
        string Row(IEnumerable<float> values) => List(values.Select(Single));
        var (tables, classes) = (Wide, Bank.ScoreCount);
        return
        [
            "",
            Define("grid_step", Real(step, device)),
            Define("grid_snap", Real(EvenGrid.Snap, device)),
            "static inline float naed_min(float a, float b) { return a < b ? a : b; }",
            "static inline float naed_max(float a, float b) { return a > b ? a : b; }",
            .. FormulaText.OfOutputs.Select(own =>
                $"static inline float naed_{own.Name}({string.Join(", ", own.Arguments.Select(name => $"float {name}"))}) " +
                $"{{ return {InC(own.Value)}; }}"),
            .. Table(
                "How often blocks are read, and how much of the past a read keeps.",
                "struct { int stride; float keep; } naed_paces[]",
                tables.Paces.Select(pace => $"{{{pace.Stride}, {Single(pace.Keep)}}}")),
            .. Table(
                "[Advance Before After] for each window.",
                "float naed_steps[][NAED_WIDE_STATES][NAED_WIDE_STATES + 2]",
                tables.Steps.Select(rows => Matrix(rows, Filter.States + 2))),
            .. Table(
                "A block's projections and shapelets follow those of the block before it, and end here.",
                "struct { float mix[NAED_INPUTS]; int step, pace, normalises, projections, shapelets; } naed_wide[]",
                tables.Blocks.Select(own => $"{{{Row(own.Mix)}, {string.Join(", ", own.Indices)}}} /* block {own.Number} */")),
            .. Table(
                "The ramps of c . h - level.",
                "struct { float c[NAED_WIDE_STATES], levels[NAED_LEVELS], weights[NAED_LEVELS][NAED_CLASSES]; } " +
                    "naed_projections[]",
                tables.OfProjections.Select(own => List([Row(own.C), Row(own.Levels), Matrix(own.Weights, classes)]))),
            .. Table(
                "The stored states.",
                "struct { float s[NAED_WIDE_STATES], weights[NAED_CLASSES]; } naed_shapelets[]",
                tables.OfShapelets.Select(own => List([Row(own.State), Row(own.Weights)]))),
        ];
    }

    private IEnumerable<string> Function(string comment, string name, string step, Func<StepWriter, StepProgram> program) =>
    [
        "",
        $"/* {comment} */",
        $"static void naed_{name}(const NAED_FLASH float beta[][NAED_TERMS], {step}const float *u, float *h, float *q)",
        "{",
        .. Statements(program),
        .. Bank.Form.Outputs.Count > Bank.Form.States ? Array.Empty<string>() : ["    (void)q;"],
        "}",
    ];
}
