using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Mono.Cecil;
using Naed.Experiments;
using Naed.Plots;
using static TorchSharp.torch;

namespace Naed.Tests;

/// <summary>What holds for every public member of the libraries.</summary>
[Collection(nameof(Alone))]
public sealed class PublicSurfaceTests : IDisposable
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Assembly[] Libraries =
        [typeof(Classifier).Assembly, typeof(Figure).Assembly, typeof(Experiment).Assembly];

    private readonly TempFolder folder = new();

    private static IEnumerable<Type> Types =>
        Libraries.SelectMany(library => library.GetExportedTypes()).Where(type => !type.IsEnum);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_tool_sees_no_internals_and_compiles_no_source_of_the_libraries()
    {
        Assert.DoesNotContain(
            Libraries.SelectMany(library => library.GetCustomAttributes<InternalsVisibleToAttribute>()),
            own => own.AssemblyName == "Naed.Cli");
        using var tool = ModuleDefinition.ReadModule(typeof(Cli.App).Assembly.Location);
        Assert.All(tool.Types.Where(type => type.Namespace.StartsWith("Naed", StringComparison.Ordinal)), type =>
            Assert.Equal("Naed.Cli", type.Namespace));
    }

    [Fact]
    public void No_message_of_the_libraries_has_a_flag_and_every_option_in_one_is_a_member_and_a_flag()
    {
        string help =
            string.Concat(((string[])["train", "predict", "run", "download"]).Select(name => Tool.Run(name, "--help").Output));
        var texts = (from library in Libraries
                     from type in ModuleDefinition.ReadModule(library.Location).GetTypes()
                     where !type.FullName.Contains("Slurm")
                     from method in type.Methods.Where(method => method.HasBody)
                     from text in method.Body.Instructions.Select(step => step.Operand).OfType<string>()
                     select text).ToList();
        Assert.DoesNotContain(texts, text => Regex.IsMatch(text, @"(^|\s)--[a-z]|'naed "));

        var mentions = texts.SelectMany(text => Regex.Matches(text, @"\b(\w+Options|ArchiveCache)\.([A-Z]\w+)"))
            .DistinctBy(m => m.Value).ToList();
        Assert.InRange(mentions.Count, 30, 100);
        Assert.All(mentions, mention =>
        {
            Assert.NotEmpty(Types.Single(type => type.Name == mention.Groups[1].Value).GetMember(mention.Groups[2].Value));
            Assert.Matches(
                Cli.Spelling.AsFlags(mention.Value) is ['-', ..] flag ? $"{flag}[ ,]" : "naed download", help + "naed download");
        });
    }

    [Theory]
    [InlineData("Give ReadOptions.Format = DataFormat.LongCsv.", "Give --input-format long.")]
    [InlineData("ReadOptions.SeriesColumns = [\"a\", \"2\"]", "--series-column a --series-column 2")]
    [InlineData("ReadOptions.DecimalMark = ',' or ReadOptions.DayFirst = false", "--decimal comma or --date-order mdy")]
    [InlineData("TrainingOptions.Augment = false, TrainingOptions.Sparsity = Sparsity.Auto", "--no-augment, --sparsity auto")]
    public void The_tool_spells_an_option_as_its_flag(string library, string tool) =>
        Assert.Equal(tool, Cli.Spelling.AsFlags(library));

    [Fact]
    public void A_member_that_left_its_released_type_is_inherited()
    {
        string[] moved =
            ["Spec", "Explain", "Parameters", "Save", "Equations", "Read", "ChannelNames", "Export", "ExportForDevice",
                "Training"];
        Assert.All([.. moved, "HasEquations"], name => Assert.NotEmpty(typeof(Classifier).GetMember(name)));
        Assert.All([typeof(Evaluation), typeof(NumberEvaluation)], type => Assert.NotEmpty(type.GetMember("Warnings")));
    }

    [Fact]
    public void A_null_gets_an_ArgumentNullException()
    {
        using var scope = NewDisposeScope();
        var (examples, nullability) = (Examples(), new NullabilityInfoContext());
        object Example(Type type) =>
            examples.Find(type.IsInstanceOfType) ?? (type.IsValueType ? Activator.CreateInstance(type) : null);
        object Argument(ParameterInfo parameter) =>
            parameter.HasDefaultValue ? parameter.DefaultValue : Example(parameter.ParameterType);

        // Records that only carry results may be made of anything.
        Type[] results = [typeof(Prediction), typeof(ChannelShare), typeof(LabelledSpan), typeof(FixedPoint)];
        var calls = (from type in Types.Except(results)
                     from method in type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors())
                     where method.GetParameters().All(own => !own.ParameterType.IsByRef && !own.ParameterType.IsByRefLike)
                     from parameter in method.GetParameters()
                     where !parameter.ParameterType.IsValueType
                         && nullability.Create(parameter).WriteState == NullabilityState.NotNull
                     select (type, method, parameter)).ToList();
        Assert.InRange(calls.Count, 150, 1000);
        Assert.All(calls, call =>
        {
            object[] arguments =
                [.. call.method.GetParameters().Select(own => own.Position == call.parameter.Position ? null : Argument(own))];
            object Call() => call.method is ConstructorInfo constructor
                ? constructor.Invoke(arguments)
                : call.method.Invoke(call.method.IsStatic ? null : Example(call.type), arguments);
            var error = Record.Exception(() => (Call() as Task)?.Wait())?.InnerException;
            Assert.True(error is ArgumentNullException, $"{call.type.Name}.{call.method.Name}({call.parameter.Name}): {error}");
        });
    }

    [Fact]
    public void No_property_hands_out_a_list_that_can_be_changed()
    {
        using var scope = NewDisposeScope();
        List<string> open = [];
        void Visit(object value, string path, int depth)
        {
            if (value is (Array or IList { IsReadOnly: false } or IDictionary { IsReadOnly: false }) and not Array { Length: 0 })
                open.Add(path);
            if (value is IEnumerable items and not (string or Tensor) && items.Cast<object>().FirstOrDefault() is { } first
                && depth > 0)
            {
                Visit(first, $"{path}[0]", depth - 1);
            }

            var properties = value?.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance).Where(own =>
                Libraries.Contains(own.DeclaringType.Assembly) && own.DeclaringType.IsPublic && own.GetIndexParameters() is []
                    && !own.PropertyType.IsByRefLike);
            foreach (var property in depth > 0 ? properties ?? [] : [])
                Record.Exception(() => Visit(property.GetValue(value), $"{path}.{property.Name}", depth - 1));
        }

        foreach (object example in Examples().Where(own => Libraries.Contains(own.GetType().Assembly)))
            Visit(example, example.GetType().Name, 4);
        Assert.Empty(open);
    }

    // One object of each type, with models as a file gives them.
    private List<object> Examples()
    {
        static TrainedModel Reloaded(TrainedModel model) =>
            TrainedModel.Load(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(ModelFile.ToJson(model.Fitted))));
        var data = Toy.Awkward();
        var classifier =
            (Classifier)Reloaded(Toy.Model("bank:6").WithValidation(Classifier.Validate(data, new() { Model = "wide:2" })));
        TrainedModel[] others =
        [
            Reloaded(Recordings.Model(TaskKind.Regression, "poly:2,1")),
            Reloaded(Recordings.Model(TaskKind.Simulation, "poly:2,3")),
            Reloaded(Recordings.Model(TaskKind.Segmentation, "bank:10")),
        ];
        var dictionary = TermDictionary.Polynomial(2, 1);
        return
        [
            folder["file.html"], 1, classifier, .. others, data, data[0], classifier.Equations, classifier.Stability,
                classifier.Validation,
            classifier.Training,
            classifier.Predict(data[0]),
            classifier.Explain(data),
            classifier.Evaluate(data),
            classifier.TrainingCurve(),
            classifier.Equations.FixedPoints()[0],
            Toy.Model("lstm:1,5").ToReport(),
            others[1].Evaluate(Recordings.Duffing()),
            Recordings.Duffing(),
            Machines.Pump,
            Machines.Pump.Alarms(Machines.Faulty(AlarmKind.Relation, 2, 1)).MaxBy(alarm => alarm.Score),
            ((Simulator)others[1]).Smooth(Recordings.Duffing()[0]),
            new TrainingOptions { Held = new[] { new HeldCoefficient("h1", "h2") } }, new HeldCoefficient("h1", "h2"),
            new CoefficientBound("h1", "h2"), new InputDelay("u", 1), new SimulationCandidate("poly:1,1", 3, 0.1, true),
            new ReadOptions { Channels = new List<string> { "a" } },
            new PredictionOptions(),
            new TrainingSummary(),
            new ArchiveCache(),
            new ExperimentOptions(), new SlurmOptions(), Experiment.Parse("{data: {generate: oscillator}, models: bank}"),
            dictionary, new ForcedOde(dictionary, 1), zeros(1, 2, 1), new MemoryStream(), new StringWriter(), new[] { "a" },
            new[] { new[] { "a" } }, (Func<Tensor, Tensor>)(h => h),
        ];
    }
}
