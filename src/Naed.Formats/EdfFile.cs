using System.Globalization;
using Naed.Data;

namespace Naed.Formats;

/// <summary>Reads EDF, EDF+ and their 24-bit twins BDF and BDF+ (Kemp et al., 1992; Kemp and Olivan, 2003).</summary>
/// <remarks>A header of text fields is followed by records of one duration, each with some samples of every signal.</remarks>
internal sealed class EdfFile(ArraySegment<byte> bytes, ReadContext context)
{
    private const int HeaderPart = 256;

    private readonly ByteCursor file = new(bytes);
    private readonly int size = bytes[0] == 0xff ? 3 : 2;

    public Decoded Read()
    {
        file.Take(184);
        var (headerSize, variant) = (Number(Field(8)), Field(44));
        var (declared, duration, count) = (Number(Field(8)), Number(Field(8)), (int)Number(Field(4)));
        if (count < 1 || headerSize != HeaderPart * (count + 1.0))
            throw new InvalidDataException("the sizes in its header disagree");
        string[] Fields(int width) => [.. Enumerable.Range(0, count).Select(_ => Field(width))];
        string[] names = Fields(16);
        file.Take(count * (80 + 8));
        string[][] ranges = [Fields(8), Fields(8), Fields(8), Fields(8)];
        file.Take(count * 80);
        int[] samples = Array.ConvertAll(Fields(8), text => (int)Number(text));
        file.Take(count * 32);

        // The number of records is -1 until the recording is closed.
        long width = samples.All(n => n > 0)
            ? samples.Sum(n => (long)n)
            : throw new InvalidDataException("a signal has no samples");
        int records = (int)(file.Left / (width * size));
        if (declared > records)
            throw new InvalidDataException($"it has {records} of its {declared} records");
        if (declared < records)
        {
            context.Warn(
                "cut off", context.File, $"was never closed, or goes on after its end. Its {records} whole records are kept.");
        }

        var data = file.Take(records * width * size);
        long[] starts = new long[count];
        for (int c = 1; c < count; c++)
            starts[c] = starts[c - 1] + samples[c - 1];

        int[] notes = [.. Enumerable.Range(0, count).Where(c => names[c] is "EDF Annotations" or "BDF Annotations")];
        var (onsets, annotations) = Annotations(
            records, record => notes.Select(c => data.Slice((int)(((record * width) + starts[c]) * size), samples[c] * size)));
        var digital = StoredArray.Decoder(data, 'i', size, bigEndian: false)!;
        bool interrupted = variant is [_, 'D', 'F', '+', 'D', ..] && onsets.Count == records;
        StoredSignal Of(int c)
        {
            var (low, high, lowest, highest) =
                (Number(ranges[0][c]), Number(ranges[1][c]), Number(ranges[2][c]), Number(ranges[3][c]));
            var (gain, n, start) = (highest != lowest ? (high - low) / (highest - lowest) : 1, samples[c], starts[c]);
            return new(names[c], n / duration, records * n, t =>
                low + (gain * (digital((t / n * width) + start + (t % n)) - lowest)))
            {
                Times = interrupted ? t => onsets[t / n] - onsets[0] + (t % n * duration / n) : null,
            };
        }

        return new DecodedSignals(size == 3 ? "bdf" : "edf", [.. Enumerable.Range(0, count).Except(notes).Select(Of)])
        {
            Tracks = Tracks(annotations),
        };
    }

    private static double Number(string text) =>
        double.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw new InvalidDataException($"'{text}' is no number");

    private static List<AnnotationTrack> Tracks(List<Annotation> all)
    {
        var spans = all.FindAll(own => own.End > own.Start);
        List<Annotation> marks = [.. all.Where(own => own.End <= own.Start).OrderBy(own => own.Start)];
        return
        [
            .. spans.Count == 0 ? [] : new AnnotationTrack[] { new("annotations", new(spans)) { IsDefault = true } },
            .. marks.Count == 0 ? [] : new AnnotationTrack[] { new("events", new(AnnotationTrack.UntilNext(marks))) },
        ];
    }

    // A list is +onset, optionally byte 21 and a duration, and texts that each end in byte 20. A record's first gives its time.
    private static (List<double> Onsets, List<Annotation> All) Annotations(int records, Func<int,
        IEnumerable<ArraySegment<byte>>> of)
    {
        List<double> onsets = [];
        List<Annotation> all = [];
        for (int record = 0; record < records; record++)
        {
            foreach (string list in of(record).SelectMany(
                own => new ByteCursor(own).Text(own.Count).Split('\0', StringSplitOptions.RemoveEmptyEntries)))
            {
                string[] parts = list.Split('\x14'), times = parts[0].Split('\x15');
                if (onsets.Count == record)
                    onsets.Add(Number(times[0]));
                double start = Number(times[0]) - onsets.FirstOrDefault(),
                    end = start + (times is [_, { Length: > 0 } lasts] ? Number(lasts) : 0);
                all.AddRange(
                    parts.Skip(1).Where(text => text.Trim().Length > 0).Select(text => new Annotation(start, end, text)));
            }
        }

        return (onsets, all);
    }

    private string Field(int width) => file.Text(width).Trim(' ', '\0');
}
