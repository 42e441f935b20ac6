using System.Text;
using System.Text.RegularExpressions;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Export;

/// <param name="equations">The model.</param>
/// <param name="device">Null for one file that takes doubles.</param>
internal sealed partial class CExport(Equations equations, DeviceNames? device = null) : ProgramExport(equations, "c")
{
    protected override string Softsign => "naed_softsign";

    private (int Length, int Stride)? Window => device?.Window;

    private int[] Strides => [.. Bank.Filters.Select(own => own.Stride).Distinct().Order()];

    public string Header() => Write("header.h");

    protected override bool Has(string feature) => feature switch
    {
        "DEVICE" => device is not null,
        "EACH_SAMPLE" => IsEachSample,
        "BLOCKS" => Equations.Simulation is not null || Bank.Blocks.Count > 0,
        "WIDE" => Equations.Simulation is null && Bank.Wide is not null,
        "NUMBERS" => Equations.Task.HasNumbers(),
        "PER_SERIES" => Preprocessing.PerSeries,
        "WINDOWS" => Window is not null,
        _ => throw new ArgumentOutOfRangeException(nameof(feature)),
    };

    protected override IEnumerable<string> Part(string mark) => mark switch
    {
        "HEADER" => [$"#include \"{device!.HeaderFile}\""],
        "FOOTPRINT" => Footprint.Lines(Equations, device is null ? sizeof(double) : sizeof(float), Window?.Length),
        "SIZES" => Sizes(),
        _ => Model(),
    };

    // Templates say "real" and "naed_", and call the maths functions for doubles.
    protected override string Finished(string line) => Word().Replace(line, word => (word.Value, device) switch
    {
        ("real", _) => device is null ? "double" : "float",
        (_, null) or (['"' or '\'', ..], _) => word.Value,
        ("naed_", _) => $"{device.Prefix}_",
        ("NAED_", _) => $"{device.Prefix.ToUpperInvariant()}_",
        _ => $"{word.Value}f",
    });

    protected override IEnumerable<string> Model()
    {
        string Scalings(IEnumerable<Scaling> scalings) => List(scalings.Select(s => List([Real(s.Centre), Divisor(s.Scale)])));
        string[] whole = ["sub_steps", "derivatives", "asinh"];
        return
        [
            .. Preprocessing.Settings()
                .Where(own => own.Name != "per_series")
                .Select(own => Define(own.Name, whole.Contains(own.Name) ? Csv.Number(own.Value) : Divisor(own.Value))),
            Define("label_cells", List(Equations.Labels.Select(label => Text(Csv.Text(label))))),
            "",
            $"const char *const naed_labels[NAED_CLASSES] = {List(Equations.Labels.Select(Text))};",
            "",
            "/* Each scaling is a centre and a scale. */",
            $"static const real naed_channel_scalings[NAED_CHANNELS][2] = {Scalings(Preprocessing.ChannelScalings)};",
            $"static const real naed_input_scalings[NAED_INPUTS][2] = {Scalings(Preprocessing.InputScalings)};",
            .. Equations.Task.HasNumbers()
                ? [$"static const real naed_output_scalings[NAED_CLASSES][2] = {Scalings(OutputScalings)};"]
                : Array.Empty<string>(),
            .. Equations.Simulation is { } own ? OfSystem(own.Model) : OfBank(),
        ];
    }

    protected override string Constant(double value) => Single((float)value);

    protected override string Wave(string function) => function + "f";

    [GeneratedRegex("""
        "(\\.|[^"\\])*"|'(\\.|[^'\\])'|\breal\b|\bnaed_|(?<=\b|-D)NAED_|\b(asinh|ceil|exp|fmax|fmin|log|sqrt)(?=\()
        """)]
    private static partial Regex Word();

    private static string Define(string name, string value) => $"#define NAED_{name.ToUpperInvariant()} {value}";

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
            Define("interval", Divisor(Preprocessing.Step / Preprocessing.TimeScale)) + " /* usual in the training data */",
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
        .. Bank.Wide is null
            ? Array.Empty<(string, int)>()
            : [("wide_blocks", Bank.Filters.Count), ("wide_states", Filter.States), ("strides", Strides.Length)],
    ];

    private IEnumerable<string> OfBank() =>
    [
        $"static const float naed_bias[NAED_CLASSES] = {List(Bank.Bias.Select(Single))};",
        .. IsEachSample ? OfEachSample() : [],
        .. Bank.Blocks.Count > 0 ? TrainedBlocks() : [],
        .. Bank.Wide is { } wide ? WideBlocks(wide) : [],
    ];

    private IEnumerable<string> OfSystem(OutputModel model)
    {
        var system = model.Running;
        string Row(double[] row) => List(row.Select(Constant));
        double[] Spline(int k) => system.Rows[system.ProjectionRow(k) + 1];
        var program = new SystemProgram(system, Constant, name =>
            name switch
            {
                "abs" =>
                "fabsf",
                "sqrt" => "naed_root",
                "sign" or "sat" or "spline" => $"naed_{name}",
                _ => $"{name}f"
            });
        return
        [
            $"static const float naed_rest[NAED_STATES] = {Row(model.Rest)};",
            $"static const float naed_delays[NAED_INPUTS] = {Row(system.Delays)};",
            $"static const float naed_shifts[NAED_INPUTS] = {Row(system.Units.InputShifts)};",
            .. system.Curves.Select((_, k) => k).Where(k => Spline(k).Length > 0)
                .Select(k => $"static const float naed_curve{k + 1}[] = {Row(Spline(k))};"),
            "",
            "/* The rate of each state, and then each output, over the terms. */",
            "static const float naed_rows[NAED_STATES + NAED_CLASSES][NAED_TERMS] = {",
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

    private string Real(double value) =>
        device is null ? Number(value)
        : float.IsFinite((float)value) ? Single((float)value)
        : throw BeyondSingle(value);

    private string Divisor(double value) =>
        device is null || float.IsNormal((float)value) ? Real(value) : throw BeyondSingle(value);

    private static InputException BeyondSingle(double value) =>
        new($"The model scales its data by {Csv.Number(value)}, which single precision cannot hold. " +
            "Train on values and times in a handier unit, or use the plain export to C.");

    private static string List(IEnumerable<string> items) => $"{{{string.Join(", ", items)}}}";

    private static string Matrix(IEnumerable<float> values, int columns) =>
        List(values.Chunk(columns).Select(row => List(row.Select(Single))));

    private IEnumerable<string> OfEachSample() =>
    [
        $"#define NAED_FADES {Bank.Form.Outputs.Fades!.Count}",
        $"static const float naed_fades[] = {List(Bank.Form.Outputs.Fades.DefaultIfEmpty().Select(Single))};",
        $"static const float naed_direct[NAED_CLASSES][NAED_INPUTS] = {Matrix(Bank.Direct!, Bank.Inputs)};",
    ];

    private IEnumerable<string> TrainedBlocks()
    {
        IEnumerable<string> Table(string declaration, Func<Block, float[]> part, int columns) =>
            [
                "",
                $"static const float naed_{declaration} = {{",
                .. Bank.Blocks.Select(b => $"    {Matrix(part(b), columns)}, /* block {b.Number} */"),
                "};",
            ];
        return
        [
            .. Table("beta[NAED_BLOCKS][NAED_STATES][NAED_TERMS]", block => block.Beta, FieldTerms.Count),
            .. Table("forcing[NAED_BLOCKS][NAED_STATES][NAED_INPUTS]", block => block.B, Bank.Inputs),
            .. Table("readout[NAED_BLOCKS][NAED_CLASSES][NAED_OUTPUTS]", block => block.A, Bank.Form.Outputs.Count),
            .. Function("terms", FieldTerms),
            .. Function("averaged", Bank.Form.Outputs.Averages),
        ];
    }

    // Only the ramps that a score reads are written, so a pruned model is as small as its count of parameters says.
    private IEnumerable<string> WideBlocks(FilterBank wide)
    {
        int[][] read =
        [
            .. wide.Filters.Select(own => Enumerable.Range(0, own.Levels.Length).Where(own.IsRead).DefaultIfEmpty().ToArray()),
        ];
        var ramps = wide.Filters.SelectMany((own, g) => read[g].Select(f => (Filter: own, Output: f))).ToList();
        var projections = ramps.GroupBy(ramp => (ramp.Filter, Index: ramp.Output / Filter.LevelCount)).ToList();
        string BlockLine(Filter own) =>
            $"    {{{Matrix(own.StepRows(wide.Step).SelectMany(row => row).Select(value => (float)value), Filter.States + 2)}, "
            + $"{List(own.Mix.Select(Single))}, {Array.IndexOf(Strides, own.Stride)}, " +
                $"{projections.Count(p => ReferenceEquals(p.Key.Filter, own))}}}, /* "
            + $"block {own.Number} */";
        string RampLine(Filter own, int f) =>
            $"    {{{Single(own.Levels[f])}, {List(own.A.Chunk(own.Levels.Length).Select(row => Single(row[f])))}}},";
        return
        [
            "",
            Define("grid_step", Real(wide.Step)),
            Define("grid_snap", Real(EvenGrid.Snap)),
            $"static const int naed_strides[NAED_STRIDES] = {List(Strides.Select(stride => Csv.Number(stride)))};",
            "/* Each wide block has one of the strides, and the next so many projections; " +
            "and each projection the next so many ramps. */",
            "static const struct { float step[NAED_WIDE_STATES][NAED_WIDE_STATES + 2], mix[NAED_INPUTS]; int stride, " +
            "projections; } naed_wide[] = {",
            .. wide.Filters.Select(BlockLine),
            "};",
            "static const struct { float c[NAED_WIDE_STATES]; int ramps; } naed_projections[] = {",
            .. projections.Select(p =>
                $"    {{{List(p.Key.Filter.Projections.Skip(p.Key.Index * Filter.States).Take(Filter.States).Select(Single))}, " +
                $"{p.Count()}}},"),
            "};",
            "static const struct { float level, weights[NAED_CLASSES]; } naed_ramps[] = {",
            .. ramps.Select(ramp => RampLine(ramp.Filter, ramp.Output)),
            "};",
        ];
    }

    private static string Single(float value) => Number(value) + "f";

    // Octal escapes end after three digits, and an escaped question mark cannot start a trigraph.
    private static string Text(string text) => $"\"{string.Concat(Encoding.UTF8.GetBytes(text).Select(b =>
        (char)b is < ' ' or > '~' or '"' or '\\' or '?' ? $"\\{Convert.ToString(b, 8).PadLeft(3, '0')}" : $"{(char)b}"))}\"";

    private IEnumerable<string> Function(string name, IReadOnlyList<Term> terms) =>
        [
            "",
            $"static void naed_{name}(const float *h, float *out)",
            "{",
            .. terms.Select((term, j) => $"    out[{j}] = {Expression(term)};"),
            .. terms.Any(term => term.Factors.Count > 0) ? [] : new List<string> { "    (void)h, (void)out;" },
            "}",
        ];
}
