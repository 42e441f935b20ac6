using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Naed.Dynamics;

internal enum FactorKind
{
    /// <summary>h^p / p!</summary>
    Power,

    /// <summary>cos(p pi h)</summary>
    Cos,

    /// <summary>sin(p pi h)</summary>
    Sin,

    /// <summary>softsign(h - p), where softsign(z) = z / (1 + |z|): a smooth step at the level p.</summary>
    Softsign,

    /// <summary>1 / (1 + |h - p|)^2, which occurs only as the derivative of a softsign.</summary>
    SoftsignSlope,
}

/// <summary>A function of one state coordinate h, with one parameter p.</summary>
internal readonly partial record struct Factor(int Coordinate, FactorKind Kind, double Parameter)
{
    /// <summary>The derivative as scale * factor; a null factor is the constant 1.</summary>
    public (double Scale, Factor? Factor) Derivative => Kind switch
    {
        FactorKind.Power => (1, Parameter == 1 ? null : this with { Parameter = Parameter - 1 }),
        FactorKind.Cos => (-Math.PI * Parameter, this with { Kind = FactorKind.Sin }),
        FactorKind.Sin => (Math.PI * Parameter, this with { Kind = FactorKind.Cos }),
        FactorKind.Softsign => (1, this with { Kind = FactorKind.SoftsignSlope }),
        _ => throw new UnreachableException("No second derivative is ever taken."),
    };

    private string Function => Kind.ToString().ToLowerInvariant();

    public double Evaluate(double h) => Kind switch
    {
        FactorKind.Power => Math.Pow(h, Parameter) / Factorial((int)Parameter),
        FactorKind.Cos => double.CosPi(Parameter * h),
        FactorKind.Sin => double.SinPi(Parameter * h),
        FactorKind.Softsign => (h - Parameter) / (1 + Math.Abs(h - Parameter)),
        _ => 1 / Math.Pow(1 + Math.Abs(h - Parameter), 2),
    };

    public static double Factorial(int n) => n <= 1 ? 1 : n * Factorial(n - 1);

    /// <summary>The factor's name, with <paramref name="state"/> standing for its coordinate.</summary>
    public string Format(string state) =>
        Kind switch
        {
            FactorKind.Power when Parameter == 1 => state,
            FactorKind.Power => string.Create(CultureInfo.InvariantCulture, $"{state}^{Parameter}/{Factorial((int)Parameter):R}"),
            FactorKind.Cos or FactorKind.Sin => string.Create(
                CultureInfo.InvariantCulture,
                $"{Function}({Parameter:R}pi {state})"),
            _ when Parameter == 0 => $"{Function}({state})",
            _ => string.Create(
                CultureInfo.InvariantCulture,
                $"{Function}({state}{(Parameter < 0 ? '+' : '-')}{Math.Abs(Parameter):R})"),
        };

    /// <summary>The factor of that name, or null.</summary>
    public static Factor? Parse(string name)
    {
        var match = Pattern().Match(name);
        var kind = match.Groups["f"].Success
            ? Enum.Parse<FactorKind>(match.Groups["f"].Value, ignoreCase: true)
            : FactorKind.Power;
        string number = match.Groups["p"].Success ? match.Groups["p"].Value : kind == FactorKind.Power ? "1" : "0";
        if (!match.Success || !double.TryParse(number, CultureInfo.InvariantCulture, out double p) || !double.IsFinite(p))
            return null;
        int coordinate = int.Parse(match.Groups["h"].Value, CultureInfo.InvariantCulture) - 1;
        return kind switch
        {
            FactorKind.Softsign => new(coordinate, kind, 0 - p),
            FactorKind.Power when p > Terms.MaxDegree => null,
            _ => p > 0 ? new(coordinate, kind, p) : null,
        };
    }

    [GeneratedRegex(
        """
        ^( h(?<h>[1-9][0-9]{0,3}) (\^(?<p>[0-9]+)/[0-9.E+]+)?
         | (?<f>cos|sin) \( (?<p>[0-9.E+-]+) pi[ ]h(?<h>[1-9][0-9]{0,3}) \)
         | (?<f>softsign) \( h(?<h>[1-9][0-9]{0,3}) (?<p>[+-][0-9.E+-]+)? \) )$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Pattern();
}
