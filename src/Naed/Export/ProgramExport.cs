using System.Globalization;
using System.Text.RegularExpressions;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Export;

/// <summary>What the Python and C exports share: a template, into which the model's numbers and terms are put.</summary>
internal abstract partial class ProgramExport(Equations equations, string extension)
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

    protected string Write(string template) => string.Join('\n', Lines(template).Select(Finished)) + "\n";

    /// <summary>Always with a point or an exponent, so that C does not take it for an integer.</summary>
    protected static string Number<T>(T value)
        where T : System.Numerics.IFloatingPoint<T> =>
        value.ToString("R", CultureInfo.InvariantCulture) is var text && text.AsSpan().ContainsAny('.', 'E') ? text : text + ".0";

    /// <summary>The lines that define the model.</summary>
    protected abstract IEnumerable<string> Model();

    /// <summary>The lines that a mark in capitals stands for.</summary>
    protected virtual IEnumerable<string> Part(string mark) => Model();

    /// <summary>Whether the lines after <c>#if</c> and this name are kept.</summary>
    protected virtual bool Has(string feature) => false;

    protected virtual string Finished(string line) => line;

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

    // A line such as /* @csv.c@ */ stands for another template, and one with @MODEL@ for generated lines.
    private IEnumerable<string> Lines(string template)
    {
        using var reader = new StreamReader(typeof(ProgramExport).Assembly.GetManifestResourceStream(template)!);
        return Chosen(reader.ReadToEnd().ReplaceLineEndings("\n").TrimEnd().Split('\n'))
            .SelectMany(line => Inclusion().Match(line).Groups[1].Value switch
            {
                "" => [line],
                var mark when !mark.Contains('.') => Part(mark),
                var other => Lines(other),
            });
    }

    // Each #if is settled here, so that the reader meets only this model's code. #ifdef and #ifndef are left to the compiler.
    private IEnumerable<string> Chosen(string[] lines)
    {
        var open = new Stack<bool?>();
        foreach (string line in lines)
        {
            string[] words = line.Split(' ');
            if (words[0] is "#if" or "#ifdef" or "#ifndef")
                open.Push(words[0] == "#if" ? Has(words[1].TrimStart('!')) != words[1].StartsWith('!') : null);
            bool settled = words[0] is "#if" or "#else" or "#endif" && open.Peek() is not null;
            if (!settled && !open.Contains(false))
                yield return line;
            if (words[0] == "#else")
                open.Push(!open.Pop());
            if (words[0] == "#endif")
                open.Pop();
        }
    }

    [GeneratedRegex(@" @([\w.-]+)@")]
    private static partial Regex Inclusion();
}
