using System.Globalization;
using System.Text.RegularExpressions;
using Naed.Basics;

namespace Naed;

/// <summary>The range that a coefficient of a simulation must keep to, in the printed units.</summary>
/// <param name="Equation">The state whose equation it is in, such as <c>h2</c>.</param>
/// <param name="Term">The term or input that it multiplies, as the equations print it.</param>
/// <param name="Low">Its least value.</param>
/// <param name="High">Its greatest.</param>
public sealed partial record CoefficientBound(
    string Equation, string Term, double Low = double.NegativeInfinity, double High = double.PositiveInfinity)
{
    /// <summary>The state whose equation it is in.</summary>
    public string Equation { get; init => field = Given.NotNull(value); } = Given.NotNull(Equation);

    /// <summary>The term or input that it multiplies.</summary>
    public string Term { get; init => field = Given.NotNull(value); } = Given.NotNull(Term);

    /// <summary>Reads <c>STATE:TERM=LOW..HIGH</c>, of which either end may be left out, such as <c>h2:h2=..0</c>.</summary>
    public static CoefficientBound Parse(string text)
    {
        var match = Pattern().Match(Given.NotNull(text).Trim());
        double End(string name, double open) => match.Groups[name].Value.Trim() is not "" and var own
            ? double.TryParse(own, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN
            : open;
        var (low, high) = (End("low", double.NegativeInfinity), End("high", double.PositiveInfinity));
        return match.Success && !double.IsNaN(low) && !double.IsNaN(high)
            ? new(match.Groups["state"].Value, match.Groups["term"].Value.Trim(), low, high)
            : throw new InputException(
                $"The bound {Wording.Quote(text)} is not understood. Write STATE:TERM=LOW..HIGH, such as h2:h1=-5..-1 or " +
                "h2:h2=..0.");
    }

    [GeneratedRegex(@"^(?<state>\w+):(?<term>[^=]+)=(?<low>.*?)\.\.(?<high>.*)$")]
    private static partial Regex Pattern();
}
