using System.Text;
using System.Text.Json;

namespace Naed.Tests;

/// <summary>Writes the formats of instruments by their specifications. Values are [channel][sample].</summary>
internal static class Instruments
{
    /// <summary>Records of one second. A physical value is half its digital one, plus 10.</summary>
    /// <param name="digital">The values.</param>
    /// <param name="notes">The annotations of each record, which begin with its time.</param>
    /// <param name="size">Two bytes for EDF, three for BDF.</param>
    /// <param name="variant">C for a continuous recording, D for an interrupted one.</param>
    public static byte[] Edf(int[][] digital, string[] notes, int size = 2, char variant = 'C')
    {
        const int NoteSamples = 40;
        var (kind, count) = (size == 2 ? "EDF" : "BDF", digital.Length + 1);
        string Each(int width, Func<int, object> signal, object annotations) =>
            string.Concat(
                Enumerable.Range(0, count).Select(c => $"{(c < digital.Length ? signal(c) : annotations)}".PadRight(width)));
        string header = (size == 2 ? "0       " : "\u00ffBIOSEMI") + $"{"X X X X",-80}{"Startdate X X X X",-80}01.01.2000.00.00" +
            $"{256 * (count + 1),-8}{$"{kind}+{variant}",-44}{notes.Length,-8}{1,-8}{count,-4}" +
            Each(16, c => $"lead{c}", $"{kind} Annotations") + Each(80, _ => "", "") + Each(8, _ => "V", "") +
            Each(8, _ => -9990, -1) + Each(8, _ => 10010, 1) + Each(8, _ => -20000, -32768) + Each(8, _ => 20000, 32767) +
            Each(80, _ => "", "") + Each(8, c => digital[c].Length / notes.Length, NoteSamples) + Each(32, _ => "", "");
        var records = notes.SelectMany((note, r) => digital
            .SelectMany(own => own.Chunk(own.Length / notes.Length).ElementAt(r).SelectMany(value => Bytes(value, size)))
            .Concat(Encoding.UTF8.GetBytes(note.PadRight(NoteSamples * size, '\0'))));
        return [.. Encoding.Latin1.GetBytes(header), .. records];
    }

    /// <summary>A header and its file of signals at 4 Hz, with a gain of 2 and a baseline of 4.</summary>
    public static (string Header, byte[] Signals) Wfdb(string name, int[][] digital, int format)
    {
        int[] frames = [.. Enumerable.Range(0, digital[0].Length).SelectMany(t => digital.Select(own => own[t]))];
        var bytes = format switch
        {
            8 => frames.Select((value, i) => (byte)(i < digital.Length ? 0 : value - frames[i - digital.Length])),
            80 => frames.Select(value => (byte)(value + 128)),
            160 => frames.SelectMany(value => Bytes(value + 32768, 2)),
            61 => frames.SelectMany(value => Bytes(value, 2, bigEndian: true)),
            212 => frames.Chunk(2).SelectMany(two => Bytes((two[0] & 0xfff) | ((two[^1] & 0xf00) << 4) | (two[^1] << 16), 3)),
            _ => frames.SelectMany(value => Bytes(value, format / 8)),
        };
        var lines = digital.Select((own, c) => $"{name}.dat {format} 2(4)/mV 12 0 {own[0]} {(short)own.Sum()} 0 lead{c}\n");
        return ($"{name} {digital.Length} 4 {digital[0].Length}\n{string.Concat(lines)}# made up\n", [.. bytes]);
    }

    /// <summary>Waveforms at 4 Hz. The first segment has the metadata and two samples; the second has only the rest.</summary>
    public static byte[] Tdms(int[][] values, bool interleaved = false, bool bigEndian = false)
    {
        byte[] Number(long value, int size = 4) => Bytes(value, size, bigEndian);
        byte[] Text(string text) => [.. Number(text.Length), .. Encoding.ASCII.GetBytes(text)];
        byte[] Channel(int c) =>
        [
            .. Text($"/'rig'/'lead{c}'"), .. Number(20), .. Number(2), .. Number(1), .. Number(2, 8),
            .. Number(1), .. Text("wf_increment"), .. Number(10), .. Number(BitConverter.DoubleToInt64Bits(0.25), 8),
        ];
        IEnumerable<byte> Chunk(int t) => (interleaved
            ? values.Select(own => own[t]).Concat(values.Select(own => own[t + 1]))
            : values.SelectMany(own => own[t..(t + 2)])).SelectMany(value => Number(value, 2));
        byte[] Segment(byte[] head, byte[] data) =>
        [
            .. "TDSm"u8, .. Bytes((head.Length > 0 ? 14 : 8) | (interleaved ? 0x20 : 0) | (bigEndian ? 0x40 : 0), 4),
            .. Number(4713), .. Number(head.Length + data.Length, 8), .. Number(head.Length, 8), .. head, .. data,
        ];
        return
        [
            .. Segment([.. Number(values.Length), .. Enumerable.Range(0, values.Length).SelectMany(Channel)], [.. Chunk(0)]),
            .. Segment([], [.. Enumerable.Range(1, (values[0].Length / 2) - 1).SelectMany(k => Chunk(2 * k))]),
        ];
    }

    public static byte[] EdgeImpulse(int[][] values) => JsonSerializer.SerializeToUtf8Bytes(new
    {
        payload = new
        {
            interval_ms = 250,
            sensors = values.Select((_, c) => new { name = $"lead{c}" }),
            values = values[0].Select((_, t) => values.Select(own => own[t])),
        },
    });

    public static byte[] Bytes(long value, int size, bool bigEndian = false) =>
        [.. Enumerable.Range(0, size).Select(k => (byte)(value >> (8 * (bigEndian ? size - 1 - k : k))))];
}
