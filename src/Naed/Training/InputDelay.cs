using System.Globalization;
using Naed.Basics;

namespace Naed;

/// <summary>The known dead time of an input to a simulation. With 0, none is looked for.</summary>
/// <param name="Input">The channel.</param>
/// <param name="Time">In the unit of the data's times.</param>
public sealed record InputDelay(string Input, double Time)
{
    /// <summary>The channel.</summary>
    public string Input { get; init => field = Given.NotNull(value); } = Given.NotNull(Input);

    /// <summary>Reads <c>INPUT=TIME</c>, such as <c>heater=12</c>.</summary>
    public static InputDelay Parse(string text) =>
        Given.NotNull(text).LastIndexOf('=') is > 0 and int at
        && double.TryParse(text.AsSpan(at + 1), NumberStyles.Float, CultureInfo.InvariantCulture, out double time)
            ? new(text[..at].Trim(), time)
            : throw new InputException(
                $"The delay {Wording.Quote(text)} is not understood. Write INPUT=TIME in the unit of the data's times, such as " +
                "heater=12.");
}
