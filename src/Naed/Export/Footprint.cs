using Naed.Data;
using Naed.Dynamics;

namespace Naed.Export;

/// <summary>
/// The memory that exported C needs. Data is counted; code and stack are bounds, which tests hold on a Cortex-M4F.
/// </summary>
/// <param name="equations">The model.</param>
/// <param name="real">The bytes of a value.</param>
internal sealed class Footprint(Equations equations, int real)
{
    private const int Word = 4;

    private readonly Bank bank = equations.Bank;
    private readonly int channels = equations.Preprocessing.Channels.Count;
    private readonly WideTables wide = new(equations.Bank);

    private int Constants =>
        (
            Word
            * (
                bank.Bias.Length
                + (bank.Direct?.Length ?? 0)
                + bank.Blocks.Sum(own => own.Beta.Length + own.B.Length + own.A.Length)))
        + (Word * wide.Words)
        + (2 * real * (channels + bank.Inputs))
        + LabelBytes(equations);

    // With the maths library. An instruction of the step takes up to twelve bytes, with its loads and spills.
    private int Code => (real == Word ? 5500 : 12000) + (bank.Wide is null ? 0 : 2500) + (bank.Blocks.Count == 0
        ? 0
        : 12 * new StepWriter(bank.Form.Shape(bank.Inputs)).Alone().Code.Count(own => own.A >= 0));

    private int State => Aligned(
        WideState + ((real + Word) * bank.Inputs) + Word + (equations.Task.IsEachSample()
            ? Word * bank.Blocks.Count * bank.Form.Outputs.Count
            : (Word * bank.Blocks.Count * bank.Form.States) + (2 * real * (bank.ScoreCount + 1) * Math.Sign(bank.Blocks.Count))
                + (real * (channels + 1))),
        real);

    // Sums that fade need no second part against rounding.
    private int WideState => bank.Wide is null
        ? 0
        : (Word * ((bank.Filters.Count * (Filter.States + 1)) + wide.Shapelets + wide.Paces.Length))
            + (real * (((equations.Task.IsEachSample() ? 1 : 2) * (bank.ScoreCount + 1) * wide.Paces.Length) + 1));

    // A series is classified in a state on the stack.
    private int Stack =>
        500 + (equations.Task.IsEachSample() ? 0 : State)
            + (real * ((5 * bank.Inputs) + (bank.ScoreCount * (wide.Paces.Length + 1))))
        + (Word * ((16 * bank.Form.States) + (2 * bank.Form.Outputs.Count) + bank.Form.Terms!.Count));

    public static MemoryNeeds Of(Equations equations, int real)
    {
        if (equations.Simulation?.System is not { } system)
        {
            var own = new Footprint(equations, real);
            return new(own.Constants, own.Code, own.State, own.Stack, real == Word, own.channels);
        }

        var (m, n, channels) = (system.States, system.Inputs, equations.Preprocessing.Channels.Count);
        int operations = system.Terms.Sum(term => term.Name.Length) + (4 * system.Curves.Length * system.FirstTerm);
        return new(
            (Word * (system.Rows.Sum(row => row.Length) + m + n)) + (2 * real * (channels + n + system.Outputs)) +
            LabelBytes(equations),
            (real == Word ? 6000 : 12000) + (system.IsLinear ? 0 : 9000) + (16 * operations),
            Aligned((Word * (m + n + 2 + ((n + 1) * SystemProgram.History(system)))) + (real * n), real),
            600 + (real * 2 * n) + (Word * ((6 * m) + n + system.Columns + system.Outputs)),
            real == Word,
            channels);
    }

    public static MemoryNeeds Of(NormalRunning model, int real)
    {
        var (channels, blocks, indicators) = (model.Clocks.Length, model.BlockCount, model.Indicators.Length);
        int numbers = model.Probes.Sum(probe => probe.Codebook.Codes.Length + probe.Weights.Length)
            + (blocks * Filter.States * (Filter.States + 2));
        int ofChannel = Aligned((Word * (((Filter.States + 1) * blocks) + Filter.States + 6)) + (2 * real), real);
        return new(
            (Word * (numbers + (DetectorC.WordsOfProbe * model.Probes.Length) + (6 * indicators))) + (4 * real * channels),
            real == Word ? 5000 : 10000,
            Aligned((channels * ofChannel) + (Word * ((2 * indicators) + 2)), real),
            400 + (Word * Probe.MostTerms),
            real == Word,
            channels);
    }

    private static int LabelBytes(Equations equations) =>
        equations.Labels.Sum(label => Word + System.Text.Encoding.UTF8.GetByteCount(label) + 1);

    // With doubles come the time and some padding.
    private static int Aligned(int bytes, int real) => real == Word ? bytes : bytes + (4 * real);
}
