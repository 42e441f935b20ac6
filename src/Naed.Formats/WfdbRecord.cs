using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Naed.Basics;
using Naed.Data;

namespace Naed.Formats;

/// <summary>
/// Reads a record of PhysioNet's WFDB, by its manual pages header(5) and signal(5): a header and files beside it.
/// </summary>
internal static partial class WfdbRecord
{
    private const double DefaultRate = 250, DefaultGain = 200;

    /// <summary>Any file of the record may be given. One of annotations stands for those alone.</summary>
    public static Decoded Read(ArraySegment<byte> bytes, ReadContext context)
    {
        string header = Path.ChangeExtension(context.Path, "hea"), extension = Path.GetExtension(context.Path).TrimStart('.');
        string[] lines =
        [
            .. Encoding.Latin1.GetString(extension == "hea" ? bytes : FileBytes.Load(header, context.Budget))
                .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Where(line => line[0] != '#'),
        ];
        var record = Matched(RecordLine(), lines.FirstOrDefault(""));
        if (record.Groups["segments"].Success)
        {
            throw context.File.Error(
                "is a WFDB record in segments, which is not read. Give the segments, or join them with xform.");
        }

        double rate = Number(record, "rate") ?? DefaultRate;
        Match[] signals = [.. lines.Skip(1).Take((int)Number(record, "signals")!).Select(line => Matched(SignalLine(), line))];
        if (signals.Length != Number(record, "signals"))
            throw new InvalidDataException("its header lacks signals");
        if (extension != "hea" && !signals.Any(own => own.Groups["file"].Value == Path.GetFileName(context.Path)))
            return new DecodedSignals("wfdb", []) { Tracks = WfdbAnnotations.Tracks(context.Path, rate, context) };
        var files = signals.GroupBy(own => own.Groups["file"].Value);
        string[] annotators = ["atr", context.Options.LabelColumn ?? context.Options.Remembered.LabelColumn ?? "atr"];
        return new DecodedSignals("wfdb",
            [.. files.SelectMany(own => Signals([.. own], rate, Number(record, "frames"), context))])
        {
            Tracks =
            [
                .. annotators.Distinct().Where(own => own.All(char.IsAsciiLetterOrDigit))
                    .Select(own => Path.ChangeExtension(header, own)).Where(File.Exists)
                    .SelectMany(path => WfdbAnnotations.Tracks(path, rate, context)),
            ],
        };
    }

    private static Match Matched(Regex form, string line) =>
        form.Match(line) is { Success: true } match ? match : throw new InvalidDataException($"the line {line}");

    private static double? Number(Match line, string field) =>
        line.Groups[field] is { Success: true } own ? double.Parse(own.ValueSpan, CultureInfo.InvariantCulture) : null;

    // The signals of one file take turns: a frame has some samples of each.
    private static List<StoredSignal> Signals(Match[] lines, double rate, double? declared, ReadContext context)
    {
        string name = lines[0].Groups["file"].Value;
        if (name.Any(char.IsControl))
            throw new InvalidDataException($"the file name {name}");
        if (name != Path.GetFileName(name))
            throw context.File.Error($"names the file {Wording.Quote(name)} in another folder. Put it beside the header.");
        var bytes = FileBytes.Load(Path.Join(Path.GetDirectoryName(context.Path), name), context.Budget);
        int format = (int)Number(lines[0], "format")!;
        var (stored, bits) = Decoder(format, bytes[(int)(Number(lines[0], "offset") ?? 0)..], out long available)
            ?? throw context.File.Error(
            $"has signals in the WFDB format {format}, which is not read. Convert them to format 16 with xform or wfdb-python.");
        int[] shares = Array.ConvertAll(lines, line => Math.Max(1, (int)(Number(line, "share") ?? 1)));
        long width = shares.Sum(share => (long)share), frames = declared > 0 ? (long)declared : available / width;
        if (frames > available / width)
            throw new InvalidDataException($"{name} has {available / width} of {frames} samples");
        List<StoredSignal> signals = [];
        long offset = 0;
        foreach (var (line, share) in lines.Zip(shares))
        {
            var (start, count, skew) = (offset, (int)(frames * share), (long)(Number(line, "skew") ?? 0) * share);
            offset += share;
            Func<long, double> digital = t => stored((t / share * width) + start + (t % share));
            if (format == 8)
                digital = Summed(digital, count, Number(line, "first") ?? Number(line, "zero") ?? 0, context);
            if (declared > 0 && skew == 0 && context.Tryout is null && Number(line, "sum") is { } sum and not 0
                && (short)Enumerable.Range(0, count).Sum(t => (long)digital(t)) != (short)(long)sum)
            {
                throw context.File.Error(
                    $"signal {signals.Count + 1} in {Wording.Quote(name)} does not match its checksum, so " +
                    "it is damaged. Fetch it again.");
            }

            // The least value marks a gap.
            double gain = Number(line, "gain") is { } own and not 0 ? own : DefaultGain,
                gap = format == 8 ? double.NaN : -(1L << (bits - 1));
            double baseline = Number(line, "baseline") ?? Number(line, "zero") ?? 0;
            double Physical(long t) =>
                t + skew < count && digital(t + skew) is var value && value != gap ? (value - baseline) / gain : double.NaN;
            signals.Add(new(line.Groups["name"].Value, rate * share, count, Physical));
        }

        return signals;
    }

    private static (Func<long, double>, int Bits)? Decoder(int format, ArraySegment<byte> bytes, out long count)
    {
        int bits = format switch { 8 or 80 => 8, 212 => 12, 16 or 61 or 160 => 16, 24 or 32 => format, _ => 0 };
        count = bits == 0 ? 0 : 8L * bytes.Count / bits;
        var plain = StoredArray.Decoder(bytes, format is 80 or 160 ? 'u' : 'i', bits / 8, bigEndian: format == 61)!;

        // Two samples in three bytes, whose middle one has the upper bits of both.
        double Packed(long i) => (int)(i / 2 * 3) is var at && i % 2 == 0
            ? ((bytes[at + 1] << 28) >> 20) | bytes[at]
            : ((bytes[at + 1] >> 4 << 28) >> 20) | bytes[at + 2];
        return bits == 0
            ? null
            : (format == 212 ? Packed : format is 80 or 160 ? i => plain(i) - (1 << (bits - 1)) : plain, bits);
    }

    // Format 8 stores differences.
    private static Func<long, double> Summed(Func<long, double> step, int count, double level, ReadContext context)
    {
        DataLimits.CheckShape(count, 1, context.File);
        double[] levels = [.. Enumerable.Range(0, count).Select(t => level += step(t))];
        return t => levels[t];
    }

    [GeneratedRegex(
        @"^[^\s/]+(/(?<segments>[0-9]+))?\s+(?<signals>[0-9]{1,6})" +
        @"(\s+(?<rate>[0-9.eE+-]+)(/\S+)?(\s+(?<frames>[0-9]{1,15})(\s.*)?)?)?\z")]
    private static partial Regex RecordLine();

    // file format[xshare][:skew][+offset] gain[(baseline)][/unit] resolution zero first sum block name; each may be the last.
    [GeneratedRegex(
        """
            ^(?<file>\S+) \s+ (?<format>[0-9]{1,3}) (x(?<share>[0-9]{1,6}))? (:(?<skew>[0-9]{1,9}))? (\+(?<offset>[0-9]{1,9}))?
            (\s+ (?<gain>[0-9.eE+-]+) (\((?<baseline>-?[0-9]+)\))? (/\S*)? (\s+[0-9]+ (\s+(?<zero>-?[0-9]+) (\s+(?<first>-?[0-9]+)
            (\s+(?<sum>-?[0-9]{1,15}) (\s+[0-9]+ (\s+(?<name>.*))? )? )? )? )? )? )? \z
            """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex SignalLine();
}
