using System.Buffers.Binary;
using Naed.Basics;
using Naed.Data;
using NAudio.Codecs;
using NAudio.Wave;

namespace Naed.Formats;

/// <summary>Reads WAV. Whole numbers stay whole, as SciPy gives them: 24 bits fill the top of 32, and 8 have no sign.</summary>
internal static class WavFile
{
    private const int ChunkHeader = 8;

    public static (StoredArray Samples, int Rate) Read(ArraySegment<byte> bytes, ReadContext context)
    {
        var (start, length, whole) = FindSamples(bytes);

        // NAudio trusts the sizes in the header, which a recorder writes last.
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(4), start + length - ChunkHeader);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(start - 4), length);
        using var reader = new WaveFileReader(FileBytes.AsStream(bytes[..(start + length)]));
        var format = reader.WaveFormat;
        int size = format.BlockAlign / format.Channels, frames = length / format.BlockAlign;
        if (format.SampleRate <= 0 || size * format.Channels != format.BlockAlign || (format.BitsPerSample + 7) / 8 > size)
            throw new InvalidDataException("its sizes disagree");
        if (frames == 0)
            throw context.File.Error("holds no samples. Check that the recording was saved.");
        if (!whole)
        {
            context.Warn(
                "cut off",
                context.File,
                $"is cut off, or was never closed. Its {Wording.Count(frames, "whole sample")} are kept.");
        }

        var data = bytes.Slice(start, length);
        var encoding = EncodingOf(format);
        var integers = StoredArray.Decoder(data, size == 1 ? 'u' : 'i', size, bigEndian: false);
        Func<long, double>? numbers = encoding switch
        {
            WaveFormatEncoding.Pcm => size == 3 ? i => 256 * integers!(i) : integers,
            WaveFormatEncoding.IeeeFloat => StoredArray.Decoder(data, 'f', size, bigEndian: false),
            WaveFormatEncoding.ALaw when size == 1 => i => ALawDecoder.ALawToLinearSample(data[(int)i]),
            WaveFormatEncoding.MuLaw when size == 1 => i => MuLawDecoder.MuLawToLinearSample(data[(int)i]),
            _ => null,
        };
        context.Note("samples", $"{8 * size}-bit {encoding}");
        return numbers is null
            ? throw context.File.Error($"holds {8 * size}-bit {encoding} samples, which are not read. Save it as PCM.")
            : (new("", [frames, format.Channels]) { Numbers = numbers }, format.SampleRate);
    }

    // The extensible form names its encoding in the first two bytes of a GUID, after six other bytes.
    private static WaveFormatEncoding EncodingOf(WaveFormat format) =>
        format switch
        {
            WaveFormatExtensible extensible => (WaveFormatEncoding)BitConverter.ToUInt16(extensible.SubFormat.ToByteArray()),
            WaveFormatExtraData { Encoding: WaveFormatEncoding.Extensible } raw => (WaveFormatEncoding)
                BitConverter.ToUInt16(raw.ExtraData, 6),
            _ => format.Encoding,
        };

    private static (int Start, int Length, bool Whole) FindSamples(ReadOnlySpan<byte> bytes)
    {
        for (long at = 12; at + ChunkHeader <= bytes.Length;)
        {
            int start = (int)at + ChunkHeader;
            long size = BinaryPrimitives.ReadUInt32LittleEndian(bytes[(start - 4)..]);
            if (bytes[(int)at..].StartsWith("data"u8))
                return size > 0 && size <= bytes.Length - start ? (start, (int)size, true) : (start, bytes.Length - start, false);
            at = start + size + (size & 1);
        }

        throw new InvalidDataException("it has no chunk of samples");
    }
}
