using Naed.Basics;

namespace Naed.Analysis;

/// <summary>Equations as plain text.</summary>
internal static class EquationText
{
    private const int Width = 110;

    /// <summary>The inputs, the first <paramref name="blocks"/> blocks and the read-out.</summary>
    public static string Write(Equations equations, int blocks) =>
        "Inputs\n"
        + string.Concat(InputDefinitions.Of(equations).Select(definition => $"  {definition}\n"))
        + string.Concat(
            EquationSheet.Of(equations, blocks).Select(part => $"\n{part.Heading}\n{string.Concat(part.Formulas.Select(Lines))}")
        );

    private static string Lines(Formula formula)
    {
        string label = Escape.Plain(formula.Label);
        string left = formula.State is { } state
            ? (formula.Defines ? $"{state} =" : $"d{state}/dt =")
            : $"{(formula.IsTarget ? label : $"score[{label}]")} {(formula.Adds ? "+=" : "=")}";
        List<string> lines = [$"  {left}"];
        foreach (var (i, (negative, size, name)) in formula.Terms.Index())
        {
            string sign = i == 0 ? (negative ? " -" : " ") : (negative ? " - " : " + ");
            string part = sign + (name == "1" ? size : size == "1" ? Escape.Plain(name) : $"{size} {Escape.Plain(name)}");
            if (i > 0 && lines[^1].Length + part.Length > Width)
                lines.Add(new string(' ', Math.Min(left.Length, 20)));
            lines[^1] += part;
        }

        return string.Join('\n', lines) + (formula.Terms.Count == 0 ? " 0\n" : "\n");
    }
}
