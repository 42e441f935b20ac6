using System.Text;
using ExcelDataReader;
using Naed.Data;

namespace Naed.Formats;

/// <summary>Reads the sheets of .xlsx, .xlsb and .xls that have any cells. A sheet's rows keep their numbers as lines.</summary>
internal static class Workbook
{
    // ExcelDataReader asks for Windows-1252 before it reads anything.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Decoded Read(ArraySegment<byte> bytes, ReadContext context)
    {
        // The library would unpack any amount. The cells then take the place of their XML in the budget.
        if (bytes[0] == 'P')
            context.Budget.SpendBytes(-ZipMembers.Unpack(bytes, context).Sum(member => (long)member.Bytes.Count), context.File);
        using var reader = ExcelReaderFactory.CreateReader(FileBytes.AsStream(bytes));
        List<Sheet> sheets = [];
        do
        {
            DataLimits.Check((long)reader.RowCount * reader.FieldCount, DataLimits.Values, "cell", context.File);
            var cells = new CellGrid(context);
            for (int line = 1; reader.Read(); line++)
            {
                if (!Enumerable.Range(0, reader.FieldCount).All(reader.IsDBNull))
                    cells.AddRow(line, Enumerable.Range(0, reader.FieldCount).Select(c => Typed(reader.GetValue(c))));
            }

            if (cells.Lines > 0)
                sheets.Add(new(reader.Name, cells));
        }
        while (reader.NextResult());

        return sheets.Count > 0
            ? new DecodedTables("excel", sheets)
            : throw context.File.Error("is a workbook without any cells. Check that the data were saved.");
    }

    // A time of day is stored as one on the day before 1900, and runs on into that year after midnight.
    private static object? Typed(object? value) =>
        value is DateTime clock && clock < new DateTime(1900, 3, 1) && clock - new DateTime(1899, 12, 31) is { Ticks: >= 0 } since
            ? FormattableString.Invariant($"{(int)since.TotalHours:00}:{clock:mm:ss.FFFFFFF}")
            : value;
}
