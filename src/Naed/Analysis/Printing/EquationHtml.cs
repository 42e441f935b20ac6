using Naed.Basics;

namespace Naed.Analysis;

/// <summary>Equations as HTML that needs no script, font or style sheet.</summary>
internal static class EquationHtml
{
    public static string Write(Equations equations, int blocks) =>
        Inputs(equations) + Parts(EquationSheet.Of(equations, blocks));

    public static string Inputs(Equations equations) =>
        $"<p>Inputs</p>\n<pre>{Escape.Html(string.Join('\n', InputDefinitions.Of(equations)))}</pre>\n";

    public static string Parts(params IEnumerable<(string Heading, IReadOnlyList<Formula> Formulas)> parts)
    {
        var typeset = Symbols.Typesetter(Symbol);
        return string.Concat(parts.SelectMany(part =>
            part.Formulas.Select(formula => Line(formula, typeset)).Prepend($"<p>{Escape.Html(part.Heading)}</p>\n")));
    }

    private static string Line(Formula formula, Func<string, string> typeset)
    {
        string label = $"<bdi>{Escape.Html(Escape.Plain(formula.Label))}</bdi>";
        string left = formula.State is { } state
            ? (formula.Defines ? $"{typeset(state)} =" : $"d{typeset(state)}/d<i>t</i> =")
            : $"{(formula.IsTarget ? label : $"score[{label}]")} {(formula.Adds ? "+=" : "=")}";
        var terms = formula.Terms.Select(
            (term, i) =>
            {
                var (digits, power) = Symbols.Number(term.Size, term.Name);
                string sign = term.IsNegative ? (i > 0 ? "− " : "−") : (i > 0 ? "+ " : "");
                string factor =
                    (power is null ? "" : $"×10<sup>{power.Replace('-', '−')}</sup>")
                    + (term.Name == "1" ? "" : $" {typeset(term.Name)}");
                return $"<span style=\"white-space:nowrap\">{sign}{digits}{factor}</span>";
            });
        return $"<div style=\"font-family:serif;margin:.3em 0 .3em 4em;text-indent:-3em\">{left} " +
            $"{string.Join(' ', terms.DefaultIfEmpty("0"))}</div>\n";
    }

    private static string Symbol((SymbolKind, string, string) symbol) => symbol switch
    {
        (SymbolKind.Variable, var letter, var index) => $"<i>{letter}</i>{(index == "" ? "" : $"<sub>{index}</sub>")}",
        (SymbolKind.Exponent, var power, _) => $"<sup>{power}</sup>",
        (SymbolKind.Pi, _, _) => "π",
        (SymbolKind.Product, _, _) => " ",
        (_, var text, _) => Escape.Html(text).Replace('-', '−').Replace("&#39;", "′", StringComparison.Ordinal),
    };
}
