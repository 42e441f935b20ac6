using System.Formats.Cbor;
using System.Text.Json;
using Naed.Data;

namespace Naed.Formats;

/// <summary>Reads Edge Impulse's data acquisition format, as JSON or CBOR. Its signature is not checked.</summary>
/// <remarks>The payload has interval_ms, sensors with names, and values: a list for each sample, or one number.</remarks>
internal sealed class EdgeImpulseFile
{
    private readonly List<string> sensors = [];
    private readonly List<double> values = [];
    private double milliseconds;
    private int? width;

    public static Decoded Read(ArraySegment<byte> bytes)
    {
        var file = new EdgeImpulseFile();
        if (FileFormats.IsSensorJson(bytes))
            file.ReadJson(bytes.AsSpan().StartsWith("\ufeff"u8) ? bytes[3..] : bytes);
        else
            file.ReadCbor(new(bytes, CborConformanceMode.Lax));
        int count = file.sensors.Count;
        if (count == 0 || (file.width ?? count) != count || !(file.milliseconds > 0))
            throw new InvalidDataException("it needs interval_ms, and a value for each sensor");
        StoredSignal Of(string name, int c) =>
            new(name, 1000 / file.milliseconds, file.values.Count / count, t => file.values[((int)t * count) + c]);
        return new DecodedSignals("edge impulse", [.. file.sensors.Select(Of)]);
    }

    private static void Entries(CborReader reader, Func<string, Action?> readerOf)
    {
        for (reader.ReadStartMap(); reader.PeekState() != CborReaderState.EndMap;)
            (readerOf(reader.ReadTextString()) ?? (() => reader.SkipValue()))();
        reader.ReadEndMap();
    }

    private static void Items(CborReader reader, Action read)
    {
        for (reader.ReadStartArray(); reader.PeekState() != CborReaderState.EndArray;)
            read();
        reader.ReadEndArray();
    }

    private static double Number(CborReader reader)
    {
        var state = reader.PeekState();
        if (state != CborReaderState.Null)
        {
            return state is CborReaderState.UnsignedInteger or CborReaderState.NegativeInteger
                ? reader.ReadInt64()
                : reader.ReadDouble();
        }

        reader.ReadNull();
        return double.NaN;
    }

    private void ReadJson(ArraySegment<byte> bytes)
    {
        static double Value(JsonElement cell) => cell.ValueKind == JsonValueKind.Null ? double.NaN : cell.GetDouble();
        using var json = JsonDocument.Parse(bytes.AsMemory());
        var payload = json.RootElement.GetProperty("payload");
        milliseconds = payload.GetProperty("interval_ms").GetDouble();
        sensors.AddRange(
            payload.GetProperty("sensors").EnumerateArray().Select(own => own.GetProperty("name").GetString() ?? ""));
        foreach (var row in payload.GetProperty("values").EnumerateArray())
        {
            Sample(
                () => values.AddRange(row.ValueKind == JsonValueKind.Array ? row.EnumerateArray().Select(Value) : [Value(row)]));
        }
    }

    private void ReadCbor(CborReader reader)
    {
        void Value() => values.Add(Number(reader));
        void Row() => Sample(reader.PeekState() == CborReaderState.StartArray ? () => Items(reader, Value) : Value);
        void Sensor() => Entries(reader, key => key == "name" ? () => sensors.Add(reader.ReadTextString()) : null);
        Entries(reader, outer => outer != "payload" ? null : () => Entries(reader, key => key switch
        {
            "interval_ms" => () => milliseconds = Number(reader),
            "sensors" => () => Items(reader, Sensor),
            "values" => () => Items(reader, Row),
            _ => null,
        }));
    }

    private void Sample(Action read)
    {
        int before = values.Count;
        read();
        if ((width ??= values.Count - before) != values.Count - before)
            throw new InvalidDataException("its samples differ in width");
    }
}
