// Scores one series with an exported classifier, through ML.NET and without Naed.
// The arguments are the ONNX file, and a CSV file with a row for each sample, a column for each channel, and no header.
using System.Globalization;
using System.Text.Json;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.OnnxRuntime;

string[][] rows = [.. File.ReadLines(args[1]).Select(line => line.Split(','))];
var series = new Recording([.. rows.SelectMany(row => row).Select(cell => float.Parse(cell, CultureInfo.InvariantCulture))]);

// ML.NET wants the shape in advance: [batch, samples, channels].
int[] shape = [1, rows.Length, rows[0].Length];
var schema = SchemaDefinition.Create(typeof(Recording));
schema["values"].ColumnType = new VectorDataViewType(NumberDataViewType.Single, shape);

var context = new MLContext();
var data = context.Data.LoadFromEnumerable([series], schema);
var scorer = context.Transforms.ApplyOnnxModel(args[0], new Dictionary<string, int[]> { ["values"] = shape });
float[] probabilities = scorer.Fit(data).Transform(data).GetColumn<float[]>("probabilities").Single();

using var session = new InferenceSession(args[0]);
string[] labels = JsonSerializer.Deserialize<string[]>(session.ModelMetadata.CustomMetadataMap["labels"])!;
foreach (var (label, probability) in labels.Zip(probabilities))
    Console.WriteLine(FormattableString.Invariant($"{label},{probability:F5}"));

internal sealed record Recording([property: ColumnName("values")] float[] Values);
