using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using nietras.SeparatedValues;

namespace Naed.Tests;

public sealed class TableExportTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Csv_has_every_coefficient_by_name_and_to_the_bit()
    {
        var classifier = Toy.Model("bank:6");
        classifier.Export(ExportFormat.Csv, folder["m.csv"]);
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromFile(folder["m.csv"]);
        var rows = reader
            .Enumerate(row =>
                (
                    Part: row[0].ToString(),
                    Block: row[1].TryParse<int>(),
                    Equation: row[2].ToString(),
                    Term: row[3].ToString(),
                    Value: row[4].Parse<double>()))
            .ToLookup(row => row.Part);
        Assert.Equal(classifier.Coefficients().Length, rows["dynamics"].Count() + rows["readout"].Count());
        Assert.All(rows["dynamics"], row =>
            Assert.Equal(classifier.Equations[row.Equation, row.Term, row.Block.Value], row.Value));
        Assert.Equal(Toy.Hostile.Order(), rows["readout"].Select(row => Csv.Unguard(row.Equation)).Distinct().Order());
        Assert.DoesNotContain(rows["readout"], row => row.Equation.StartsWith('='));
        Assert.Equal(
            classifier.Fitted.Preprocessing.InputScalings[3].Scale,
            rows["input"].Single(row => row is { Equation: "x2'", Term: "scale" }).Value);
    }

    [Theory]
    [InlineData("bank:6")]
    [InlineData("lstm:1,5")]
    [InlineData("minirocket")]
    public void Safetensors_has_aligned_arrays_without_holes_and_the_labels(string spec)
    {
        var classifier = Toy.Model(spec);
        classifier.Export(ExportFormat.Safetensors, folder["m.safetensors"]);
        byte[] file = File.ReadAllBytes(folder["m.safetensors"]);
        int start = 8 + (int)BitConverter.ToInt64(file), end = 0;
        var header = JsonNode.Parse(file.AsSpan(8..start));
        foreach (var (name, shape, values) in classifier.Fitted.Learned.Arrays)
        {
            Assert.Equal(("F32", end), ((string)header[name]["dtype"], (int)header[name]["data_offsets"][0]));
            Assert.Equal(shape, header[name]["shape"].AsArray().GetValues<long>());
            Assert.Equal(
                values,
                MemoryMarshal.Cast<byte, float>(file.AsSpan(start)[end..(end = (int)header[name]["data_offsets"][1])]).ToArray());
        }

        Assert.Equal((0, file.Length), (start % 8, start + end));
        Assert.Equal(classifier.Labels, JsonNode.Parse((string)header["__metadata__"]["labels"]).AsArray().GetValues<string>());
    }

    [Fact]
    public void What_cannot_be_exported_is_refused_and_no_file_is_left()
    {
        Toy.Model("lstm:1,5").Save(folder["m.json"]);
        Tool.Run("export", folder["m.json"], "--format", "c", "--out", folder["m.c"]).Refused("safetensors");
        Tool.Run("export", folder["m.json"], "--format", "csv", "--out", folder["m.json"]).Refused("would destroy it");
        Tool.Run("export", folder["m.json"], "--format", "tflite", "--out", folder["m.c"]).Refused("tflite");
        Assert.Single(Directory.GetFiles(folder.Root));
    }
}
