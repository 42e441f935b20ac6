using Naed.Basics;
using Naed.Data;
using NAudio.Codecs;
using NAudio.Wave;

namespace Naed.Formats;

/// <summary>Reads WAV as RIFF, RIFX or RF64. Whole numbers stay whole, as SciPy gives them: 24 bits fill the top of 32.</summary>
/// <remarks>The chunks are read here, since a recorder writes their sizes last, and NAudio trusts them.</remarks>
internal static class WavFile
{
    public static Decoded Read(ArraySegment<byte> bytes, ReadContext context)
    {
        bool big = bytes[3] == 'X';
        var (format, data, whole) = Chunks(new(bytes[12..]) { BigEndian = big });
        var encoding = (WaveFormatEncoding)format.Unsigned(2);
        var (channels, rate) = ((int)format.Unsigned(2), format.Unsigned(4));
        format.Take(4);
        var (frameSize, bits) = ((int)format.Unsigned(2), (int)format.Unsigned(2));

        // The extensible form names its encoding at the start of a GUID, after eight other bytes.
        if (encoding == WaveFormatEncoding.Extensible && format.Take(8).Count > 0)
            encoding = (WaveFormatEncoding)format.Unsigned(4);
        int size = frameSize / Math.Max(channels, 1);
        if (rate is 0 or > int.MaxValue || size == 0 || size * channels != frameSize || (bits + 7) / 8 > size)
            throw new InvalidDataException("its sizes disagree");
        int frames = data.Count / frameSize;
        if (frames == 0)
            throw context.File.Error("holds no samples. Check that the recording was saved.");
        if (!whole)
        {
            context.Warn(
                "cut off", context.File,
                $"is cut off, or was never closed. Its {Wording.Count(frames, "whole sample")} are kept.");
        }

        var integers = StoredArray.Decoder(data, size == 1 ? 'u' : 'i', size, big);
        Func<long, double>? numbers = encoding switch
        {
            WaveFormatEncoding.Pcm => size == 3 ? i => 256 * integers!(i) : integers,
            WaveFormatEncoding.IeeeFloat => StoredArray.Decoder(data, 'f', size, big),
            WaveFormatEncoding.ALaw when size == 1 => i => ALawDecoder.ALawToLinearSample(data[(int)i]),
            WaveFormatEncoding.MuLaw when size == 1 => i => MuLawDecoder.MuLawToLinearSample(data[(int)i]),
            _ => null,
        };
        context.Note("samples", $"{8 * size}-bit {encoding}");
        return numbers is null
            ? throw context.File.Error($"holds {8 * size}-bit {encoding} samples, which are not read. Save it as PCM.")
            : new DecodedArrays(
                "wav", [new("", [frames, channels]) { Numbers = numbers }, new("fs", []) { Numbers = _ => rate }]);
    }

    private static (ByteCursor Format, ArraySegment<byte> Data, bool Whole) Chunks(ByteCursor file)
    {
        ByteCursor? format = null;
        long? longSize = null;
        while (true)
        {
            var (name, size) = (file.Text(4), file.Unsigned(4));
            if (name == "data")
            {
                size = size == uint.MaxValue ? longSize ?? size : size;
                bool whole = size > 0 && size <= file.Left;
                return (format ?? throw new InvalidDataException("it has no format"), file.Take(whole ? size : file.Left), whole);
            }

            var chunk = new ByteCursor(file.Take(size + (size & 1))) { BigEndian = file.BigEndian };
            if (name == "fmt ")
                format = chunk;
            else if (name == "ds64" && chunk.Take(8).Count > 0)
                longSize = chunk.Unsigned(8);
        }
    }
}
