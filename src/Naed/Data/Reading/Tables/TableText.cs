using System.Globalization;
using System.Text;

namespace Naed.Data;

/// <summary>Writes the cells of another format as CSV, so that every table is read by the same rules.</summary>
internal sealed class TableText(ReadContext context)
{
    private readonly System.Buffers.ArrayBufferWriter<byte> utf8 = new();
    private int lines;

    /// <summary>The context in which the text is to be read.</summary>
    public static ReadContext Reading(ReadContext context, int? headerLine = null) => context with
    {
        Options = context.Options with { Separator = ',', HeaderLine = headerLine ?? context.Options.HeaderLine },
    };

    public static string Cell(object? value) => value switch
    {
        null => "",
        DateTime date => date.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
        DateTimeOffset date => Cell(date.UtcDateTime),
        DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
        TimeOnly clock => clock.ToString("O", CultureInfo.InvariantCulture),
        TimeSpan span => Csv.Number(span.TotalSeconds),
        float single => Csv.Number(single),
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        _ => value.ToString() ?? "",
    };

    /// <summary>Adds a row on the next line, or on a later one.</summary>
    public void AddRow(IEnumerable<string?> cells, int line = 0)
    {
        string row = string.Join(',', cells.Select(cell => Quoted(cell ?? "")));
        string text = $"{new string('\n', Math.Max(0, line - 1 - lines))}{row}\n";
        lines = Math.Max(line, lines + 1);
        context.Budget.SpendBytes(Encoding.UTF8.GetByteCount(text), context.File, "unpacked byte");
        Encoding.UTF8.GetBytes(text, utf8);
    }

    public TextFile ToText()
    {
        System.Runtime.InteropServices.MemoryMarshal.TryGetArray(utf8.WrittenMemory, out var bytes);
        return new(bytes);
    }

    private static string Quoted(string cell) => cell.AsSpan().ContainsAny(",\"\r\n")
        ? $"\"{cell.ReplaceLineEndings(" ").Replace("\"", "\"\"")}\""
        : cell;
}
