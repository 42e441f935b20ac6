using System.Globalization;
using System.Text.RegularExpressions;
using Naed.Basics;

namespace Naed;

/// <summary>A coefficient that training may not change.</summary>
/// <param name="Equation">The state whose equation it is in, such as <c>h1</c>.</param>
/// <param name="Term">The term or input that it multiplies, as the equations print it: <c>1</c>, <c>h2</c>, <c>x1</c>.</param>
/// <param name="Value">Its value in the data's time unit.</param>
/// <param name="Block">The block; every block if null.</param>
public sealed partial record HeldCoefficient(string Equation, string Term, double Value = 0, int? Block = null)
{
    /// <summary>The state whose equation it is in.</summary>
    public string Equation { get; init => field = Given.NotNull(value); } = Given.NotNull(Equation);

    /// <summary>The term or input that it multiplies.</summary>
    public string Term { get; init => field = Given.NotNull(value); } = Given.NotNull(Term);

    /// <summary>Reads <c>[BLOCK.]STATE:TERM[=VALUE]</c>, such as <c>h1:h2=1</c>.</summary>
    public static HeldCoefficient Parse(string text)
    {
        var match = Pattern().Match(Given.NotNull(text).Trim());
        string number = match.Groups["value"].Success ? match.Groups["value"].Value : "0";
        if (!match.Success || !double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            throw new InputException(
                $"The hold '{text}' is not understood. Write [BLOCK.]STATE:TERM[=VALUE], such as h1:h2=1 or 3.h2:x1.");
        }

        int? block = match.Groups["block"].Success ? int.Parse(match.Groups["block"].Value, CultureInfo.InvariantCulture) : null;
        return new(match.Groups["state"].Value, match.Groups["term"].Value.Trim(), value, block);
    }

    [GeneratedRegex(@"^((?<block>[0-9]{1,6})\.)?(?<state>\w+):(?<term>[^=]+)(=(?<value>.+))?$")]
    private static partial Regex Pattern();
}
