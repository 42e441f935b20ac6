using System.Reflection;
using Naed.Data;
using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace Naed.Formats;

/// <summary>Reads a Parquet file as a table whose header is line 1. A list in a cell stays a list.</summary>
internal static class ParquetFile
{
    private static readonly MethodInfo Typed = typeof(ParquetFile).GetMethod(
        nameof(Cells),
        BindingFlags.NonPublic | BindingFlags.Static
    )!;

    public static async Task<Sheet> ReadAsync(ArraySegment<byte> bytes, ReadContext context)
    {
        ParquetSizes.CheckFooter(bytes);
        await using var reader = await ParquetReader.CreateAsync(FileBytes.AsStream(bytes));
        long unpacked = ParquetSizes.CheckPages(bytes, reader.Metadata!, context);

        // The text then takes the place of the pages in the budget.
        context.Budget.SpendBytes(unpacked - bytes.Count, context.File, "unpacked byte");
        context.Budget.SpendBytes(-unpacked, context.File);

        // pandas stores an index that has no name under one of its own making.
        DataField[] fields = [.. reader.Schema.DataFields.Where(field => !IsIndex(field) || IsTime(field))];
        var table = new TableText(context);
        table.AddRow(
            fields.Select(field =>
                IsIndex(field) ? "time"
                : field.MaxRepetitionLevel > 0 ? field.Path.FirstPart
                : field.Path.ToString()));
        for (int g = 0; g < reader.RowGroupCount; g++)
        {
            using var group = reader.OpenRowGroupReader(g);
            List<RawColumnData> columns = [];
            foreach (var field in fields)
                columns.Add(await group.ReadRawColumnDataBaseAsync(field));
            var cursors = fields
                .Zip(columns, (field, column) =>
                    (
                        (IEnumerable<string>)
                            Typed.MakeGenericMethod(column.GetType().GenericTypeArguments).Invoke(null, [field, column])!
                    ).GetEnumerator())
                .ToList();
            for (long row = 0; row < group.RowCount; row++)
            {
                table.AddRow(
                    cursors.Select(cursor =>
                        cursor.MoveNext() ? cursor.Current : throw new InvalidDataException("a column ends early")));
            }

            columns.ForEach(column => column.Dispose());
        }

        return new("", table.ToText());
    }

    private static bool IsIndex(DataField field) => field.Name.StartsWith("__index_level_", StringComparison.Ordinal);

    private static bool IsTime(DataField field) => field.ClrType == typeof(DateTime);

    // Only the values that are not null are stored. A repetition level of 0 starts a row, and a higher one a list within it.
    private static IEnumerable<string> Cells<T>(DataField field, RawColumnData<T> column)
        where T : struct
    {
        int count = field.MaxDefinitionLevel > 0 ? column.DefinitionLevels.Length : column.Values.Length,
            depth = field.MaxRepetitionLevel;
        var list = new System.Text.StringBuilder();
        for (int i = 0, stored = 0; i < count; i++)
        {
            bool present = field.MaxDefinitionLevel == 0 || column.DefinitionLevels[i] == field.MaxDefinitionLevel;
            string cell = present ? TableText.Cell(column.Values[stored++]) : "";
            if (depth == 0)
            {
                yield return cell;
                continue;
            }

            int closed = depth - (i + 1 < count ? column.RepetitionLevels[i + 1] : 0);
            list.Append('[', depth - column.RepetitionLevels[i]).Append(cell.Length > 0 ? cell : "nan").Append(']', closed);
            if (closed < depth)
            {
                list.Append(", ");
                continue;
            }

            yield return list.ToString();
            list.Clear();
        }
    }
}
