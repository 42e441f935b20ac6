using Naed.Basics;

namespace Naed.Analysis;

/// <summary>Equations as LaTeX, for a document that uses amsmath.</summary>
internal static class EquationLatex
{
    // Of the plain names, as a measure of the typeset width
    private const int Width = 64;

    public static string Write(Equations equations)
    {
        var typeset = Symbols.Typesetter(Symbol);
        var inputs = InputDefinitions
            .Of(equations)
            .Select(definition => $"\\\\\n\\texttt{{{Escape.Latex(definition)}}}");
        var parts = EquationSheet.Of(equations, int.MaxValue).Select(part => part.Formulas.Count == 0
            ? $"\n\\noindent {Escape.Latex(part.Heading)}\n"
            : $"\n\\noindent {Escape.Latex(part.Heading)}:\n\\begin{{align*}}\n" +
            $"{string.Join(" \\\\\n", part.Formulas.Select(formula => Lines(formula, typeset)))}\n\\end{{align*}}\n");
        return $"% Needs \\usepackage{{amsmath}}.\n\\noindent Inputs:{string.Concat(inputs)}\n{string.Concat(parts)}";
    }

    private static string Lines(Formula formula, Func<string, string> typeset)
    {
        string label = $@"\text{{{Escape.Latex(formula.Label)}}}";
        string line = formula.State is { } state
            ? (formula.Defines ? $"{typeset(state)} &=" : $@"\frac{{d{typeset(state)}}}{{dt}} &=")
            : $@"{(formula.IsTarget ? label : $@"\mathrm{{score}}[{label}]")} &{(formula.Adds ? @"\mathrel{+}=" : "=")}";
        int used = 0;
        foreach (var (i, (negative, size, name)) in formula.Terms.Index())
        {
            if (i > 0 && used + name.Length + size.Length + 3 > Width)
                (line, used) = (line + " \\\\\n  &\\quad{}", 0);
            var (digits, power) = Symbols.Number(size, name);
            line += (negative ? " - " : i > 0 ? " + " : " ") + digits + (power is null ? "" : $@" \times 10^{{{power}}}");
            line += name == "1" ? "" : (digits == "" ? "" : @"\,") + typeset(name);
            used += name.Length + size.Length + 3;
        }

        return formula.Terms.Count == 0 ? line + " 0" : line;
    }

    private static string Symbol((SymbolKind, string, string) symbol) => symbol switch
    {
        (SymbolKind.Variable, var letter, "") => letter,
        (SymbolKind.Variable, "level", var index) => $@"\mathrm{{level}}_{{{index}}}",
        (SymbolKind.Variable, var letter, var index) => $"{letter}_{{{index}}}",
        (SymbolKind.Exponent, var power, _) => $"^{{{power}}}{{}}",
        (SymbolKind.Pi, _, _) => @"\pi ",
        (SymbolKind.Function, var function, _) => $@"\operatorname{{{function}}}",
        (SymbolKind.Product, _, _) => @"\,",
        (_, var text, _) => "0123456789.+-/()' ".Contains(text, StringComparison.Ordinal)
            ? text
            : $@"\text{{{Escape.Latex(text)}}}",
    };
}
