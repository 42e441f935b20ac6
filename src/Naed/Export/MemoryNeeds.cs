using Naed.Data;

namespace Naed.Export;

/// <summary>The bytes that exported C needs on a Cortex-M4F. The state's size is exact only for a device.</summary>
internal sealed record MemoryNeeds(int Constants, int Code, int State, int Stack, bool ForDevice, int Channels)
{
    // __flash reaches the first 64 kB, where the vectors and a sketch's own constants lie too.
    private const int MostOnAvr = 60_000;

    /// <summary>For the comment at the head of a file.</summary>
    public IEnumerable<string> Lines(int? window)
    {
        string buffer = window is { } length
            ? $", or {Csv.Number(sizeof(float) * ((length * (Channels + 1.0)) + 1))} for a naed_window"
            : "";
        return
        [
            $" * Flash: up to {Csv.Number(Constants + Code)} bytes on a Cortex-M4F, " +
            $"of which {Csv.Number(Constants)} are constants.",
            $" * RAM: {(ForDevice ? "" : "up to ")}{Csv.Number(State)} bytes for a naed_state{buffer}; " +
                $"and up to {Csv.Number(Stack)} of stack.",
        ];
    }

    /// <summary>Stops a compiler for AVR where its program would run wrongly.</summary>
    public IEnumerable<string> AvrLimit() =>
        !ForDevice ? ["#error \"An AVR has no double precision. Export the model for a device, or for Arduino.\""]
        : Constants > MostOnAvr ? ["#error \"An AVR cannot reach so many constants. Prune the model.\""]
        : [];
}
