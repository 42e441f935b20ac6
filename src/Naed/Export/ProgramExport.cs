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
        Bank.Form.Terms
        ?? throw new InputException(
            "The model has terms of its author's own, which cannot be written as a program. Use the format csv or safetensors.");

    protected bool IsEachSample => equations.Task.IsEachSample();

    /// <summary>From a score to its number; no change for classes.</summary>
    protected IEnumerable<Scaling> OutputScalings => equations.Scalings ?? [.. equations.Labels.Select(_ => new Scaling(0, 1))];

    public string Write() => Write($"{(IsEachSample ? "samples" : "model")}.{extension}");

    /// <summary>A number inside a term.</summary>
    protected virtual string Constant(double value) => Number(value);

    protected virtual string Wave(string function) => function;

    protected virtual string Softsign => "softsign";

    protected string Expression(Term term) =>
        term.Factors.Count == 0 ? Constant(1) : string.Join(" * ", term.Factors.Select(Expression));

    private string Expression(Factor factor)
    {
        var (h, p) = ($"h[{factor.Coordinate}]", factor.Parameter);
        return factor.Kind switch
        {
            FactorKind.Power when p == 1 => h,
            FactorKind.Power => $"{string.Join(" * ", Enumerable.Repeat(h, (int)p))} / {Constant(Factor.Factorial((int)p))}",
            FactorKind.Softsign => $"{Softsign}({h} {(p < 0 ? '+' : '-')} {Constant(Math.Abs(p))})",
            _ => $"{Wave(factor.Kind == FactorKind.Cos ? "cos" : "sin")}({Constant(Math.PI * p)} * {h})",
        };
    }
}
