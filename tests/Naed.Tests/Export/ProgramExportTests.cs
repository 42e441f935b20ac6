using System.Globalization;

namespace Naed.Tests;

/// <summary>Runs the exported programs.</summary>
public sealed class ProgramExportTests : IDisposable
{
    private static readonly Lazy<Classifier> PrunedBank =
        new(() =>
            Classifier.Train(
                Toy.Awkward(12), Toy.Quick("bank") with { Steps = 20, Pruning = new() { MaxParameters = 2000 } }));

    private readonly TempFolder folder = new();

    public static MatrixTheoryData<string, string> LanguagesAndModels =>
        new(
            ["python", "c", "device"],
            ["poly:2,1", "poly:3,2", "fourier:2,2", "bank:6", "bank", "wide:20", "pruned bank", "per series"]);

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(LanguagesAndModels))]
    public void It_prints_what_predict_prints(string language, string spec)
    {
        var classifier =
            spec == "pruned bank" ? PrunedBank.Value
            : spec != "per series"
                ? Toy.Model(spec)
                : Classifier.Train(
                    Toy.Awkward().Map((i, _, value) => value * Math.Pow(10, i % 7)),
                    Toy.Quick("bank:3") with
                    {
                        Derivatives = 2,
                        SubSteps = 2,
                    });
        Assert.Equal(spec == "per series", classifier.Fitted.Preprocessing.PerSeries);
        Assert.Equal(spec is "bank" or "pruned bank", classifier.Fitted.Bank is { Wide: not null, Blocks.Count: > 0 });
        Series[] odd =
        [
            new([3], [0.5, 1], 2, null, "=one sample"),
            new([0, 1, 2], [double.NaN, 1, double.NaN, 0, double.NaN, 2], 2, null, "an \"empty\", channel"),
            new([0, 0.5, 9], [1, 1, 0, 1, 2, double.NaN], 2, null, "-7"),
        ];
        var named = Toy.Awkward(12, seed: 1)
            .Select((s, i) => new Series(s.Times.ToArray(), s.Values.ToArray(), 2, null, $"s{i}"));
        new SeriesSet([.. named, .. odd], spec == "bank:6" ? ["X2", "X1"] : null).Write(folder["data.csv"]);

        string[] program = Build(classifier, language);
        string[] expected = Tool.Run("predict", folder["model.json"], folder["data.csv"])
            .Output.ReplaceLineEndings("\n")
            .TrimEnd()
            .Split('\n');
        string[] actual = Shell.Run(program, Tool.Run("convert", folder["data.csv"], "-").Output).Output.TrimEnd().Split('\n');
        Assert.Equal(expected[0], actual[0]);
        Assert.Equal(expected.Select(line => line.Split(',')[..^3]), actual.Select(line => line.Split(',')[..^3]));
        static IEnumerable<double> Numbers(string[] lines) =>
            lines
                .Skip(1)
                .SelectMany(line => line.Split(',')[^3..])
                .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture));
        Close.Within(1e-3, Numbers(expected), Numbers(actual));
    }

    [Theory]
    [InlineData("python")]
    [InlineData("c")]
    [InlineData("device")]
    public void Bad_input_gets_exit_2_and_a_blow_up_no_label(string language)
    {
        string[] program = Build(Toy.ByHand(Terms.Polynomial(1, 2), [0, 0, 1], [1], [1, 0]), language);
        foreach (string rows in new[] { "0,,0,1,2\n", "0,,0,low\n", "0,,1,1\n0,,1,2\n", "0,,0,inf\n", "0,,0,\n" })
        {
            var run = Shell.Run(program, "series,label,time,x\n" + rows);
            Assert.Equal(2, run.ExitCode);
            Assert.StartsWith("error: ", Assert.Single(run.Error.TrimEnd().Split('\n')));
        }

        Assert.EndsWith("\n0,,0.5,0.5\n", Shell.Run(program, "series,label,time,x\n0,,0,9\n0,,9,9\n").Output);
    }

    [Fact]
    public void Another_integrator_gets_the_same_answer_from_pythons_right_hand_side()
    {
        var classifier = Toy.Model("bank:6");
        string python = Build(classifier, "python")[0];
        string script = """
            import model
            f, (start, end), y = model.ode([0, 1, 4, 9], [[0, 1], [1, None], [0, 2], [-1, 0]])
            dt = (end - start) / 4500
            for i in range(4500):
                y = model.along(y, dt, f(start + (i + 0.5) * dt, model.along(y, dt / 2, f(start + i * dt, y))))
            print(*model.read_out(y, end - start))
            """;
        Close.Within(
            5e-3,
            classifier
                .Predict(
                    Series.FromChannels(
                        [
                            [0, 1, 0, -1],
                            [1, double.NaN, 2, 0],
                        ],
                        times: [0, 1, 4, 9]))
                .Probabilities,
            Shell
                .Run([python, "-B", "-"], script, folder.Root)
                .Output.Split(' ')
                .Select(p => double.Parse(p, CultureInfo.InvariantCulture)));
    }

    [Fact]
    public void The_c_core_takes_one_sample_at_a_time_and_links_to_no_allocator()
    {
        string compiler = Shell.Need("cc", "gcc", "clang");
        Toy.Model("bank:6").Export(ExportFormat.C, folder["model.c"]);
        _ = Shell.Run([compiler, "-c", "-DNAED_NO_MAIN", "model.c"], folder: folder.Root).Output;
        Assert.DoesNotMatch("alloc|printf", Shell.Run([Shell.Need("nm"), "-u", "model.o"], folder: folder.Root).Output);
        folder.Write("stream.c", """
            #define NAED_NO_MAIN
            #include "model.c"
            #include <stdio.h>
            int main(void)
            {
                naed_state state;
                double p[NAED_CLASSES];
                naed_start(&state);
                for (int t = 0; t < 4; t++) {
                    naed_push(&state, t, (double[]){t, 1 - t});
                    int best = naed_predict(&state, p);
                    printf("%f %s\n", p[0], naed_labels[best]);
                }
            }
            """);
        _ = Shell.Run([compiler, "stream.c", "-lm", "-o", "stream"], folder: folder.Root).Output;
        string[][] lines = [.. Shell.Run([folder["stream"]]).Output.TrimEnd().Split('\n').Select(line => line.Split(' ', 2))];
        double[][] channels = [[0, 1, 2, 3], [1, 0, -1, -2]];
        Prediction[] expected =
        [
            .. Enumerable
                .Range(1, 4)
                .Select(n => Toy.Model("bank:6").Predict(Series.FromChannels([channels[0][..n], channels[1][..n]]))),
        ];
        Assert.Equal(expected.Select(p => p.Label), lines.Select(line => line[1]));
        Close.Within(
            1e-3,
            expected.Select(p => p.Probabilities[0]),
            lines.Select(line => double.Parse(line[0], CultureInfo.InvariantCulture)));
    }

    private string[] Build(Classifier classifier, string language)
    {
        classifier.Save(folder["model.json"]);
        string source = folder[language == "python" ? "model.py" : "model.c"];
        string[] format = language == "device" ? ["c", "--name", "own"] : [language];
        _ = Tool.Run(["export", folder["model.json"], "--out", source, "--format", .. format]).Output;
        if (language == "python")
            return [Shell.Need("python3"), "-I", "-S", source];
        _ = Shell.Run([.. Shell.StrictC, "-O1", "-DOWN_MAIN", source, "-lm", "-o", folder["model"]]).Output;
        return [folder["model"]];
    }
}
