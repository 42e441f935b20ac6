using Google.Protobuf;
using Naed.Data;
using Naed.Storage;
using Naed.Training;
using Onnx;
using static Naed.Export.OnnxValue;
using ElementType = Onnx.TensorProto.Types.DataType;

namespace Naed.Export;

/// <summary>A classifier or a regressor as an ONNX model of standard operators, from raw values to answers.</summary>
internal sealed class OnnxExport(FittedModel model, Equations equations)
{
    // Operator set 13 with its own version of the file format, which runtimes have read since 2020.
    private const int OperatorSet = 13, FormatVersion = 7;

    public static OnnxExport Of(FittedModel model)
    {
        if (model.Task == TaskKind.Detection || model.Task.IsEachSample())
        {
            throw new InputException(
                "The export to ONNX gives one answer for a whole series, and this model answers at each sample, from a state " +
                "that it carries on. Use the format c, arduino or python, which stream.");
        }

        var equations = Exporter.EquationsOf(model);
        return equations.Bank.Form.Terms is not null ? new(model, equations) : throw ProgramExport.OwnTerms();
    }

    public void Write(Stream stream)
    {
        var (settings, values) = (model.Preprocessing, new OnnxValue(""));
        string output = equations.Task.HasNumbers() ? "numbers" : "probabilities";
        var file = new ModelProto
        {
            IrVersion = FormatVersion,
            OpsetImport = { new OperatorSetIdProto { Version = OperatorSet } },
            ProducerName = "Naed",
            DocString = "values: [batch, samples, channels] in the training data's units, at the interval in the metadata. " +
                $"NaN is a gap, or padding at the end. {output}: a column for each of the labels in the metadata.",
            MetadataProps = { Metadata().Select(own => new StringStringEntryProto { Key = own.Key, Value = own.Value }) },
            Graph = OnnxGraph.Of(
                "naed",
                [new(values, ElementType.Float, "batch", "samples", settings.Channels.Count) { Name = "values" }],
                [new(Answers(new(settings, values)), ElementType.Float, "batch", equations.Labels.Count) { Name = output }]),
        };
        stream.Write(file.ToByteArray());
    }

    private IEnumerable<(string Key, string Value)> Metadata()
    {
        var settings = model.Preprocessing;
        return
        [
            ("labels", ModelJson.List(equations.Labels)),
            ("channels", ModelJson.List(settings.Channels)),
            ("interval", Csv.Number(settings.Step / settings.TimeScale)),
            ("model", model.Spec),
            .. DeviceNames.WindowOf(model) is var (length, stride)
                ? [("window", Csv.Number(length)), ("stride", Csv.Number(stride))]
                : Array.Empty<(string, string)>(),
        ];
    }

    private OnnxValue Answers(OnnxSignal signal)
    {
        var bank = equations.Bank;
        var scores = Floats(bank.Bias, bank.ScoreCount).As(ElementType.Double);
        if (bank.Blocks.Count > 0)
            scores += new OnnxBlocks(bank, signal, (float)model.Preprocessing.GridStep).Scores();
        if (bank.Wide is not null)
            scores += new OnnxFilters(bank, signal).Scores();

        // As in predict, a solution that blew up gives equal probabilities, or no number.
        var isFinite = scores.Apply("Abs").Sum(1) < Real(float.MaxValue);
        var answers = equations.Scalings is { } targets
            ? isFinite.Choose(OnnxSignal.Unscaled(scores, targets), Real(double.NaN)).As(ElementType.Float)
            : isFinite.Choose(scores, Real(0)).As(ElementType.Float).Apply("Softmax");
        return signal.IsValid.Choose(answers, OnnxValue.Of(float.NaN));
    }
}
