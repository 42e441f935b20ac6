using Naed.Basics;

namespace Naed.Data;

/// <summary>Reads the tables of a workbook or a Parquet file.</summary>
internal static class SheetReader
{
    public static List<FileContent> Read(DecodedTables file, ReadContext context)
    {
        var sheets = file.Sheets;
        var heeds = Heeded.Table | (file.Format == "excel" ? Heeded.Sheets : Heeded.None);
        if (context.Options.Sheet is { } wanted && heeds.HasFlag(Heeded.Sheets))
        {
            string[] names = [.. sheets.Select(sheet => sheet.Name)];
            int[] chosen = ChannelChoice.MatchAll(names, [wanted]) ?? throw context.File.Error(
                $"has no sheet {Wording.Quote(wanted)}. Choose ReadOptions.Sheet from: {Wording.List(names)}.");
            sheets = [.. chosen.Select(index => sheets[index])];
        }

        // A sheet of words is a note.
        var notes = sheets.FindAll(sheet => !sheet.Cells.HasNumbers && sheets.Exists(other => other.Cells.HasNumbers));
        if (notes.Count > 0)
        {
            string names = Wording.List([.. notes.Select(sheet => sheet.Name)]);
            context.Warn("notes", context.File, $"left out for want of numbers: the sheet {names}.");
        }

        FileContent Named(FileContent content) => content.Named(file.Format) with { Heeds = heeds };
        if (sheets.Except(notes).ToList() is [var only])
            return [Named(TableReader.Read(only.Cells, context))];
        var contents = sheets.Except(notes).Select(sheet => Named(ReadOneOfMany(sheet, context))).ToList();
        return [contents[0] with { Warnings = [.. context.Warnings, .. contents[0].Warnings] }, .. contents[1..]];
    }

    private static FileContent ReadOneOfMany(Sheet sheet, ReadContext context)
    {
        try
        {
            return TableReader.Read(sheet.Cells, context.Part($"{context.Path}:{Escape.Plain(sheet.Name)}"));
        }
        catch (InputException error)
        {
            throw new InputException(
                $"{error.Message} If this sheet holds no data, choose those that do with ReadOptions.Sheet.", error);
        }
    }
}
