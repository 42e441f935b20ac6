using Naed.Basics;
using Naed.Data;

namespace Naed.Formats;

/// <summary>Reads TDMS, by NI's "TDMS File Format Internal Structure": segments, each of metadata and chunks of values.</summary>
internal sealed class TdmsFile(ArraySegment<byte> bytes, ReadContext context)
{
    private const long HasMetadata = 2, NewList = 4, HasValues = 8, Interleaved = 0x20, BigEndian = 0x40;
    private const long NoValues = uint.MaxValue, SameIndex = 0, LongestIndex = 28, FormatScaler = 0x1269;

    private readonly OrderedDictionary<string, TdmsChannel> objects = [];
    private OrderedDictionary<TdmsChannel, bool> listed = [];

    /// <summary>Waveforms are signals. Channels without a time step are arrays, one of which may be the time.</summary>
    public Decoded Read()
    {
        for (var file = new ByteCursor(bytes); file.Left > 0;)
            Segment(file);
        var channels = objects.Values.Where(own => own.Values.Count > 0).ToList();
        bool oneGroup = channels.DistinctBy(own => own.Names[0]).Count() == 1;
        string Name(TdmsChannel own) => oneGroup ? own.Names[^1] : string.Join('.', own.Names);
        if (channels.TrueForAll(own => own.Number("wf_increment") > 0))
        {
            return new DecodedSignals("tdms", channels.ConvertAll(own => new StoredSignal(
                Name(own), Digits.Round(1 / own.Number("wf_increment")!.Value, 12), own.Values.Count, own.Scaled(context))));
        }

        return new DecodedArrays("tdms", channels.ConvertAll(own =>
            new StoredArray(Name(own), [own.Values.Count])
            {
                Numbers = own.Scaled(context),
                IsSeconds = own.Type == TdmsChannel.Timestamp,
            }));
    }

    private void Segment(ByteCursor file)
    {
        file.BigEndian = false;
        long flags = file.Text(4) == "TDSm" ? file.Unsigned(4) : throw new InvalidDataException("a segment has no tag");
        file.BigEndian = (flags & BigEndian) != 0;
        var (_, length, metadata) = (file.Take(4), file.Unsigned(8), file.Unsigned(8));
        if (length == -1)
            context.Warn("cut off", context.File, "was never closed. Its whole chunks of samples are kept.");
        var segment = new ByteCursor(file.Take(length == -1 ? file.Left : length)) { BigEndian = file.BigEndian };
        var head = new ByteCursor(segment.Take(metadata)) { BigEndian = file.BigEndian };
        if ((flags & NewList) != 0)
            listed = [];
        for (long left = (flags & HasMetadata) != 0 ? head.Unsigned(4) : 0; left > 0; left--)
            Metadata(head);
        TdmsChannel[] active = [.. listed.Where(own => own.Value && own.Key.Count > 0).Select(own => own.Key)];
        if ((flags & HasValues) != 0 && active.Length > 0)
            Chunks(segment, active, (flags & Interleaved) != 0, closed: length != -1);
    }

    private void Metadata(ByteCursor head)
    {
        string path = head.Text(head.Unsigned(4));
        if (!objects.TryGetValue(path, out var own))
            objects[path] = own = new(path);
        long index = head.Unsigned(4);
        listed[own] = index != NoValues;
        if (index is > LongestIndex and not (NoValues or FormatScaler))
            throw new InvalidDataException("it has digital lines, or an unknown index");
        if (index is not (NoValues or SameIndex))
            own.ReadIndex(head, daqmx: index == FormatScaler);
        for (long left = head.Unsigned(4); left > 0; left--)
            own.ReadProperty(head);
    }

    // DAQmx data are rows of a buffer, like interleaved data, but each channel states its own place in a row.
    private void Chunks(ByteCursor segment, TdmsChannel[] channels, bool interleaved, bool closed)
    {
        long[] widths = channels[0].BufferWidths;
        bool inRows = widths.Length > 0 || (interleaved && channels.Length > 1);
        long rows = channels[0].Count, rowSize = widths.Length > 0 ? widths.Sum() : channels.Sum(own => (long)own.Size);
        long size = checked(inRows ? rows * rowSize : channels.Sum(own => own.Bytes));
        if (size <= 0 || (inRows && channels.Any(own => own.Count != rows)))
            throw new InvalidDataException("its channels' sizes disagree");
        while (segment.Left >= size || (closed && segment.Left > 0))
        {
            // The last chunk of rows may be short.
            if (segment.Left < size && inRows && widths.Length < 2 && segment.Left % rowSize == 0)
                (rows, size) = (segment.Left / rowSize, segment.Left);
            var chunk = segment.Take(size);
            long start = 0;
            foreach (var own in channels)
            {
                var (at, stride) = widths.Length > 0
                    ? ((rows * widths[..own.Buffer].Sum()) + own.Offset, widths[own.Buffer])
                    : (start, inRows ? rowSize : own.Size);
                own.Add(chunk[checked((int)at)..], stride, inRows ? rows : own.Count, segment.BigEndian, context);
                start += inRows ? own.Size : own.Bytes;
            }
        }
    }
}
