using Naed.Dynamics;

namespace Naed.Export;

/// <summary>The back end of a <see cref="StepProgram"/> for C and Python: statements over beta, dt, u, h and q.</summary>
internal sealed class StepText(BlockShape shape, bool inC)
{
    // A value that is used once stands in its user's formula, while that stays readable.
    private const int LongestFormula = 44;

    private readonly List<string> lines = [];

    private enum Binding
    {
        Sum,
        Product,
        Atom,
    }

    /// <summary>The body of a function, for a program laid out as <see cref="StepWriter.Alone"/>.</summary>
    public IEnumerable<string> Lines(StepProgram program)
    {
        // Everything is worked out before anything is overwritten.
        var stores = Array.ConvertAll(
            program.Translate<Formula>(Apply), own => (Place: Place(own.Store), Value: Named(own.Value)));
        return lines.Concat(stores.Select(own => $"{own.Place} = {own.Value.Text}"))
            .Select(line => $"    {line}{(inC ? ";" : "")}");
    }

    private Formula Apply(Instruction instruction, Formula[] operands, int users)
    {
        string At(int operand, Binding least) =>
            operands[operand] is var own && own.Binding >= least ? own.Text : $"({own.Text})";
        string Product(char sign) => $"{At(0, Binding.Product)} {sign} {At(1, Binding.Atom)}";
        Formula formula = instruction.Operation switch
        {
            Operation.Constant => new(inC ? CText.Single(instruction.Number) : ProgramTemplate.Number(instruction.Number)),
            Operation.Broadcast or Operation.Load => new(Place(instruction)),
            Operation.Add => new($"{operands[0].Text} + {At(1, Binding.Product)}", Binding.Sum),
            Operation.Subtract => new($"{operands[0].Text} - {At(1, Binding.Product)}", Binding.Sum),
            Operation.Multiply => new(Product('*'), Binding.Product),
            Operation.Divide => new(Product('/'), Binding.Product),
            Operation.MultiplyAdd => new($"{operands[2].Text} + {Product('*')}", Binding.Sum),
            Operation.Negate => new($"-{At(0, Binding.Atom)}", Binding.Product),
            Operation.Abs => new($"{(inC ? "fabsf" : "abs")}({operands[0].Text})"),
            Operation.Round => new($"{(inC ? "roundf" : "round")}({operands[0].Text})"),
            _ => throw new ArgumentOutOfRangeException(nameof(instruction)),
        };
        return operands.Length > 0 && (users > 1 || formula.Text.Length > LongestFormula) ? Named(formula) : formula;
    }

    private Formula Named(Formula formula)
    {
        if (formula.Text.StartsWith('t') && formula.Text.Skip(1).All(char.IsAsciiDigit))
            return formula;
        string name = $"t{lines.Count + 1}";
        lines.Add($"{(inC ? "const float " : "")}{name} = {formula.Text}");
        return new(name);
    }

    private string Place(Instruction access) => access.Region switch
    {
        Region.Coefficients => $"beta[{access.Slot / shape.Terms.Count}][{access.Slot % shape.Terms.Count}]",
        Region.Signal => "dt",
        Region.Nodes => $"u[{access.Slot}]",
        Region.States => $"h[{access.Slot}]",
        _ => $"q[{access.Slot}]",
    };

    private sealed record Formula(string Text, Binding Binding = Binding.Atom);
}
