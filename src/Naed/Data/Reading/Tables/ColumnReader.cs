using System.Text.RegularExpressions;

namespace Naed.Data;

/// <summary>Reads a table with one series in each column, whose name without its number is its label.</summary>
internal static partial class ColumnReader
{
    public static FileContent Read(Table table, ColumnRoles roles, ReadContext context)
    {
        var columns = roles.Columns;
        var content = new LongReader(table, roles, context).Read();
        if (content.Series is not [{ Label: null, Facts.Spans: null } whole])
        {
            throw columns.Place.Error(
                "has a column of labels or series, or several recordings, so its columns are no series. Leave out " +
                "ReadOptions.Format."
            );
        }

        Series Of(int column, int channel)
        {
            string? name = table.Header is null ? null : table.Names[column];
            string? label = name is null || context.Options.NoLabels ? null : LabelOf(name);
            var facts = new SeriesFacts(label, name) { Origin = whole.Facts.Origin };
            return context.Factory.FromSamples(
                whole.WithChannels([channel]).Values,
                1,
                whole.Times,
                facts,
                columns.Place.At(column + 1));
        }

        return context.Finish(DataFormat.Columns, [.. columns.Free.Select((c, channel) => (Of(c, channel), columns.Place.Line))]);
    }

    /// <summary>walk for walk_1, walk 2, walk.3 and walk4.</summary>
    public static string LabelOf(string name) => Number().Replace(name, "");

    [GeneratedRegex(@"(?<=.)[\W_]+[0-9]+\)?\z|(?<=\p{L})[0-9]+\z")]
    private static partial Regex Number();
}
