using System.Text;
using ExcelDataReader;
using Naed.Data;

namespace Naed.Formats;

/// <summary>Reads the sheets of .xlsx, .xlsb and .xls that have any cells. A sheet's rows keep their numbers as lines.</summary>
internal static class Workbook
{
    // ExcelDataReader asks for Windows-1252 before it reads anything.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static List<Sheet> Read(ArraySegment<byte> bytes, ReadContext context)
    {
        // The library would unpack any amount. The text of the sheets then takes the place of their XML in the budget.
        if (bytes[0] == 'P')
            context.Budget.SpendBytes(-ZipMembers.Unpack(bytes, context).Sum(member => (long)member.Bytes.Count), context.File);
        using var reader = ExcelReaderFactory.CreateReader(FileBytes.AsStream(bytes));
        List<Sheet> sheets = [];
        do
        {
            DataLimits.Check((long)reader.RowCount * reader.FieldCount, DataLimits.Values, "cell", context.File);
            var table = new TableText(context);
            bool hasCells = false, hasNumbers = false;
            for (int line = 1; reader.Read(); line++)
            {
                if (Enumerable.Range(0, reader.FieldCount).All(reader.IsDBNull))
                    continue;
                string[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(c => CellOf(reader, c))];
                table.AddRow(cells, line);
                (hasCells, hasNumbers) = (
                    true,
                    hasNumbers || cells.Any(cell => NumberText.IsNumber(cell) || ListReader.IsList(cell)));
            }

            if (hasCells)
                sheets.Add(new(reader.Name, table.ToText(), hasNumbers));
        }
        while (reader.NextResult());

        return sheets.Count > 0
            ? sheets
            : throw context.File.Error("is a workbook without any cells. Check that the data were saved.");
    }

    // A time of day is stored as one on the day before 1900.
    private static string CellOf(IExcelDataReader reader, int column) => TableText.Cell(
        reader.GetValue(column) is DateTime { Year: < 1900 } clock ? TimeOnly.FromDateTime(clock) : reader.GetValue(column));
}
