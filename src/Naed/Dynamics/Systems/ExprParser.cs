using System.Globalization;
using System.Text.RegularExpressions;
using Naed.Basics;

namespace Naed.Dynamics;

/// <summary>Reads a formula such as <c>abs(h2)*h2</c>, with the usual precedence. A space also multiplies.</summary>
internal sealed partial class ExprParser
{
    // This bounds the depth of the recursion too.
    private const int LongestText = 1500;

    private static readonly Dictionary<string, Operator> Functions =
        Enum.GetValues<Operator>().Where(own => own >= Operator.Sin).ToDictionary(Expr.NameOf);

    private readonly string text;
    private readonly Func<string, int> variable;
    private readonly Queue<string> tokens;

    private ExprParser(string text, Func<string, int> variable) =>
        (this.text, this.variable, tokens) = (text, variable, new(Token().Matches(text).Select(match => match.Value)));

    /// <param name="text">The formula.</param>
    /// <param name="variable">The index of a name; negative if there is no such variable.</param>
    public static Expr Parse(string text, Func<string, int> variable)
    {
        var parser = new ExprParser(text, variable);
        var formula = text.Length <= LongestText ? parser.Sum() : throw parser.Error($"it has over {LongestText} characters");
        return parser.tokens.TryPeek(out string? left) ? throw parser.Error($"{Wording.Quote(left)} is out of place") : formula;
    }

    [GeneratedRegex(@"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|[A-Za-z][A-Za-z0-9_]*'*|\*\*|\S")]
    private static partial Regex Token();

    private bool Take(string token) => tokens.TryPeek(out string? next) && next == token && tokens.Dequeue() == token;

    private Expr Sum()
    {
        var sum = Product();
        while (tokens.TryPeek(out string? next) && next is "+" or "-")
            sum = tokens.Dequeue() == "+" ? sum + Product() : sum - Product();
        return sum;
    }

    private Expr Product()
    {
        var product = Signed();
        while (tokens.TryPeek(out string? next) && (next is "*" or "/" or "(" || char.IsAsciiLetter(next[0])))
            product = Take("*") || !Take("/") ? product * Signed() : product / Signed();
        return Finite(product);
    }

    private Expr Signed()
    {
        if (Take("-"))
            return -1 * Signed();
        var atom = Atom();
        return !Take("^") && !Take("**") ? atom
            : Signed() is { Operator: Operator.Number } exponent ? Finite(atom.Raised(exponent.Value))
            : throw Error("an exponent must be a number");
    }

    private Expr Atom()
    {
        if (!tokens.TryDequeue(out string? token))
            throw Error("it ends too early");
        if (token == "(" || (Functions.ContainsKey(token) && Take("(")))
        {
            var inner = Sum();
            return !Take(")")
                ? throw Error("a bracket is not closed")
                : token == "(" ? inner : Finite(inner.Call(Functions[token]));
        }

        return variable(token) is >= 0 and int index ? Expr.Variable(index)
            : token == "pi" ? Math.PI
            : char.IsAsciiLetter(token[0]) ? throw Error($"{Wording.Quote(token)} is no state, input or function")
            : double.TryParse(token, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? Finite(number)
            : throw Error($"{Wording.Quote(token)} is out of place");
    }

    private Expr Finite(Expr part) => double.IsFinite(part.Value) ? part : throw Error("a number in it is not finite");

    private InputException Error(string cause) => new(
        $"The term {Wording.Quote(text)} is not understood: {cause}. Write it with the model's states h1, h2, ..., its inputs " +
        $"by name or as x1, x2, ..., numbers, + - * / ^ and {string.Join(", ", Functions.Keys)}.");
}
