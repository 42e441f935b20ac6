using System.Text;
using Naed.Data;
using ParquetSharp;

namespace Naed.Formats;

/// <summary>Reads a Parquet file as a table whose header is line 1. A list in a cell stays a list.</summary>
internal sealed class ParquetFile(CellGrid cells, ReadContext context)
{
    private const int Batch = 4096;

    private readonly short[] definitions = new short[Batch], repetitions = new short[Batch];

    public static Decoded Read(ArraySegment<byte> bytes, ReadContext context)
    {
        using var properties = ReaderProperties.GetDefaultReaderProperties();
        properties.EnablePageChecksumVerification();
        properties.SetThriftStringSizeLimit(bytes.Count);
        properties.SetThriftContainerSizeLimit(bytes.Count);
        using var reader = new ParquetFileReader(FileBytes.AsStream(bytes), properties, leaveOpen: false);
        using var file = reader.FileMetaData;
        Foresee(reader, file, context);
        var cells = new CellGrid(context) { HeaderLine = 1 };

        // pandas stores an index that has no name under one of its own making.
        var columns = Enumerable.Range(0, file.NumColumns).Select(c => (Index: c, Type: new ParquetType(file.Schema.Column(c))))
            .Where(own => !own.Type.IsIndex || own.Type.IsTime).ToList();
        cells.AddRow(1, columns.Select(own => own.Type.IsIndex ? "time" : own.Type.Name));
        var table = new ParquetFile(cells, context);
        for (int g = 0; g < file.NumRowGroups; g++)
        {
            using var group = reader.RowGroup(g);
            int first = cells.Lines;
            foreach (var (place, (index, type)) in columns.Index())
            {
                using var column = group.Column(index);
                if (table.Read(column, type, first, place) - first != group.MetaData.NumRows)
                    throw new InvalidDataException("a column has another length than its group");
            }
        }

        return new DecodedTables("parquet", [new("", cells)]);
    }

    private static void Foresee(ParquetFileReader reader, FileMetaData file, ReadContext context)
    {
        double pages = 0, values = 0;
        for (int g = 0; g < file.NumRowGroups; g++)
        {
            using var group = reader.RowGroup(g);
            for (int c = 0; c < file.NumColumns; c++)
            {
                using var chunk = group.MetaData.GetColumnChunkMetaData(c);
                (pages, values) =
                    (pages + Math.Abs((double)chunk.TotalUncompressedSize), values + Math.Abs((double)chunk.NumValues));
            }
        }

        context.Budget.Foresee(Math.Max(pages, sizeof(double) * values), context.File);
    }

    // Gives the row after the last.
    private int Read(ParquetSharp.ColumnReader column, ParquetType type, int row, int place) => column switch
    {
        ColumnReader<double> own => Read(own, type, row, place, (r, value) => cells.Set(r, place, value), value => value),
        ColumnReader<float> own => Read(own, type, row, place, (r, value) => cells.Set(r, place, value), value => value),
        ColumnReader<int> own => Read(own, type, row, place, type.Of),
        ColumnReader<long> own => Read(own, type, row, place, type.Of),
        ColumnReader<bool> own => Read(own, type, row, place, value => value),
        ColumnReader<Int96> own => Read(own, type, row, place, ParquetType.Of),
        ColumnReader<ByteArray> own => Read(own, type, row, place, value => type.Of(value.Pointer, value.Length)),
        _ => Read((ColumnReader<FixedLenByteArray>)column, type, row, place, value => type.Of(value.Pointer, type.Size)),
    };

    private int Read<T>(ColumnReader<T> column, ParquetType type, int row, int place, Func<T, object> typed)
        where T : unmanaged => Read(column, type, row, place, (r, value) => cells.Set(r, place, typed(value)), typed);

    // Only values that are not null are stored. A repetition level of 0 starts a row, and a higher one a list within it.
    private int Read<T>(ColumnReader<T> column, ParquetType type, int row, int place, Action<int, T> set, Func<T, object> typed)
        where T : unmanaged
    {
        var (values, list) = (new T[Batch], new StringBuilder());
        int Next() => row++ is var own && own == cells.Lines ? cells.AddRow(own + 1) : own;
        void CloseList()
        {
            if (list.Length > 0)
                cells.Set(Next(), place, list.Append(']', type.Depth).ToString());
            list.Clear();
        }

        while (column.HasNext)
        {
            long levels = column.ReadBatch(Batch, definitions, repetitions, values, out long count);
            if (levels == 0)
                throw new InvalidDataException("a column ends early");
            for (int i = 0, stored = 0; i < levels; i++)
            {
                bool present = type.Defined == 0 || definitions[i] == type.Defined;
                if (present && stored >= count)
                    throw new InvalidDataException("a page lacks values");
                if (type.Depth == 0)
                {
                    if (Next() is var own && present)
                        set(own, values[stored++]);
                    continue;
                }

                int opened = type.Depth - repetitions[i];
                if (repetitions[i] == 0)
                    CloseList();
                else
                    list.Append(']', opened).Append(", ");
                list.Append('[', opened).Append(present ? FormattableString.Invariant($"{typed(values[stored++])}") : "nan");
            }

            context.Budget.Foresee(2.0 * list.Length, context.File);
        }

        CloseList();
        return row;
    }
}
