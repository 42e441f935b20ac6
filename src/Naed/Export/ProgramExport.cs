using Naed.Data;
using Naed.Dynamics;

namespace Naed.Export;

/// <summary>What the Python and C exports of equations share.</summary>
internal abstract class ProgramExport(Equations equations, string extension) : ProgramTemplate
{
    protected Equations Equations => equations;

    protected Bank Bank => equations.Bank;

    protected Preprocessing Preprocessing => equations.Preprocessing;

    protected IReadOnlyList<Term> FieldTerms =>
        Bank.Form.Terms ?? throw OwnTerms();

    protected bool IsEachSample => equations.Task.IsEachSample();

    /// <summary>From a score to its number; no change for classes.</summary>
    protected IEnumerable<Scaling> OutputScalings => equations.Scalings ?? [.. equations.Labels.Select(_ => new Scaling(0, 1))];

    public static InputException OwnTerms() =>
        new("The model has terms of its author's own, which cannot be written as a program. Use the format csv or safetensors.");

    public string Source() => Write($"{(IsEachSample ? "samples" : "model")}.{extension}");

    /// <summary>The statements of a block's step, or of its start in a model of each sample.</summary>
    /// <param name="program">Which of them.</param>
    /// <param name="timeUnit">The program's, in model time.</param>
    protected IEnumerable<string> Statements(Func<StepWriter, StepProgram> program, double timeUnit = 1)
    {
        var outputs = Bank.Form.Outputs;
        var shape = new BlockShape(
            Bank.Inputs, FieldTerms, outputs with { Fades = outputs.Fades?.Select(tau => (float)(tau / timeUnit)).ToList() });
        return new StepText(shape, inC: extension == "c").Lines(program(new(shape)));
    }
}
