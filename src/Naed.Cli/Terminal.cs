using System.Text.Json;
using System.Text.Json.Nodes;

namespace Naed.Cli;

/// <summary>
/// Where a command writes: results to <paramref name="Out"/>, progress and warnings to <paramref name="Error"/>.
/// </summary>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="Interactive">Whether a person is watching standard error, so that progress may redraw itself.</param>
/// <param name="Interrupt">Set by Ctrl+C.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool Interactive, CancellationToken Interrupt)
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    /// <summary>Standard input; the process's own if null.</summary>
    public Stream? In { get; init; }

    public void Warn(string message) => Error.WriteLine($"warning: {Spelling.AsFlags(message)}");

    public void Warn(IEnumerable<string> messages)
    {
        foreach (string message in messages)
            Warn(message);
    }

    public void WriteJson(JsonObject result) => Out.WriteLine(result.ToJsonString(Indented));
}
