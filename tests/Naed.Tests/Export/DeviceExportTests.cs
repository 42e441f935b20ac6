using System.Globalization;

namespace Naed.Tests;

/// <summary>C with a prefix and a header, compiled for this computer.</summary>
public sealed class DeviceExportTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Two_models_link_into_one_program_and_every_symbol_has_its_prefix()
    {
        var (first, second) = (Toy.Model("bank:6"), Toy.Model("wide:20"));
        first.ExportForDevice("left", folder["left.c"]);
        second.Save(folder["m.json"]);
        _ = Tool.Run("export", folder["m.json"], "--format", "c", "--name", "Right_", "--out", folder["the right.c"]).Output;
        double[] printed = Run("""
            #include "left.h"
            #include "the right.h"
            int main(void)
            {
                float values[] = {0, 1, 1, NAN, 2, -1}, p[LEFT_CLASSES], q[RIGHT_CLASSES];
                left_classify((float[]){0, 1, 2}, values, 3, p);
                Right_classify((float[]){0, 1, 2}, values, 3, q);
                printf("%f %f", (double)p[0], (double)q[0]);
            }
            """, "left.c", "the right.c");
        var series = Series.FromChannels([[0, 1, 2], [1, double.NaN, -1]], times: [0, 1, 3]);
        Close.Within(1e-4, [first.Predict(series).Probabilities[0], second.Predict(series).Probabilities[0]], printed);

        Compile("-O0", "-c", "left.c");
        string symbols = Shell.Run([Shell.Need("nm"), "--defined-only", "-j", folder["left.o"]]).Output;
        Assert.All(symbols.TrimEnd().Split('\n'), symbol => Assert.StartsWith("left_", symbol));
    }

    [Theory]
    [InlineData("classes")]
    [InlineData("each sample")]
    [InlineData("detector")]
    [InlineData("blow-up")]
    public void Gaps_bad_values_and_blow_ups_are_told_under_Ofast_too(string kind)
    {
        TrainedModel model = kind switch
        {
            "classes" => Toy.Model("bank"),
            "each sample" => Recordings.Model(TaskKind.Segmentation, "bank:9"),
            "detector" => Machines.Pump,
            _ => Toy.ByHand(Terms.Polynomial(1, 2), [0, 0, 1], [1], [1, 0]),
        };
        model.ExportForDevice("m", folder["m.c"]);
        string main = """
            #include "m.h"
            #include <stdlib.h>
            int main(void)
            {
                static float values[400][M_CHANNELS], answer[9];
                static m_state s;
                int outcome = 0;
                for (int bad = 0; bad < 2; bad++) {
                    m_start(&s);
                    for (int t = 0; t < 400; t++)
                        for (int c = 0; c < M_CHANNELS; c++)
                            values[t][c] = t == 398 ? strtof(bad ? "inf" : "nan", NULL) : (float)((t + c) % 7);
                    CALL;
                    printf("%d %f ", outcome, (double)answer[0]);
                }
            }
            """.Replace("CALL", model is Classifier
                ? "(void)s, outcome = m_classify(NULL, values[0], 400, answer)"
                : "for (int t = 0; t < 400 - bad; t++) outcome = m_push(&s, M_INTERVAL, values[t], answer)");
        double[] plain = Run(main, "-O1", "m.c");
        Assert.Equal((kind == "blow-up", -2.0), (plain[0] < 0, plain[2]));
        Close.Within(1e-3, plain, Run(main, "-Ofast", "-flto", "m.c"));
    }

    [Theory(Explicit = true)]
    [InlineData("bank:3", "-Ofast")]
    [InlineData("wide:2", "-O2")]
    public void A_long_stream_does_not_drift(string spec, string optimisation)
    {
        // The signal repeats, so the answer after 10 million samples is that after 200,000.
        var model = Toy.Model(spec);
        var (own, doubtful) = (model.Fitted, model.Fitted.Bank.Times(0.05f));
        new Classifier(new(own.Spec, own.Objective, own.Preprocessing, doubtful, own.Summary, own.Reading))
            .ExportForDevice("m", folder["m.c"]);
        double[] printed = Run("""
            #include "m.h"
            int main(void)
            {
                m_state s;
                float p[M_CLASSES];
                m_start(&s);
                for (long t = 1; t <= 10000000; t++) {
                    m_push(&s, M_INTERVAL, (float[]){(float)(t % 5) / 2, (float)(t % 25) / 12});
                    if ((t == 200000 || t == 10000000) && m_predict(&s, p) >= 0)
                        printf("%f %f ", (double)p[0], (double)p[1]);
                }
            }
            """, optimisation, "m.c");
        Assert.All(printed, p => Assert.InRange(p, 0.02, 0.98));
        Close.Within(2e-5, printed[..2], printed[2..]);
    }

    [Theory]
    [InlineData("20", "7")]
    [InlineData("2s", "2.5s")]
    public void A_stream_is_cut_into_the_windows_of_predict(string window, string stride)
    {
        // 300 samples at 10 Hz, with a pause after 130.
        static string Row(int t) =>
            FormattableString.Invariant($"{(t / 10.0) + (t < 130 ? 0 : 60)},{t % (t % 200 < 100 ? 3 : 7)}");
        var rows = Enumerable.Range(0, 300).Select(Row).ToList();
        folder.Write("train.csv", $"time,x,label\n{string.Concat(rows.Select((row, t) => $"{row},{t % 200 < 100}\n"))}");
        var options = new ReadOptions { Window = window, Stride = stride };
        var model = Classifier.Train(SeriesSet.Read(folder["train.csv"], options), Toy.Quick("bank:3"));
        model.ExportForDevice("m", folder["m.c"]);
        double[] printed = Run("""
            #include "m.h"
            int main(void)
            {
                m_window w;
                float p[M_CLASSES];
                m_window_start(&w);
                for (int t = 0; t < 300; t++)
                    if (m_window_push(&w, t == 130 ? 60.1f : 0.1f, (float[]){(float)(t % (t % 200 < 100 ? 3 : 7))}, p) != M_WAITING)
                        printf("%f ", (double)p[0]);
            }
            """, "m.c");
        var windows = model.Read(folder.Write("new.csv", $"time,x\n{string.Join('\n', rows)}\n"));
        Assert.InRange(windows.Count, 10, 40);
        Close.Within(1e-3, model.Predict(windows).Select(own => own.Probabilities[0]), printed);
    }

    [Theory]
    [InlineData("c", "9lives", "m.c", "cannot start a name in C")]
    [InlineData("c", "a;b", "m.c", "cannot start a name in C")]
    [InlineData("c", "m", "m.h", "Name the source")]
    [InlineData("c", "m", "a\"b.c", "plainer")]
    [InlineData("c", "m", "saved.c", "would destroy it")]
    [InlineData("python", "m", "m.py", "--format c")]
    public void A_refusal_leaves_no_file(string format, string name, string file, string message)
    {
        Toy.Model("bank:6").Save(folder["saved.h"]);
        Tool.Run("export", folder["saved.h"], "--format", format, "--name", name, "--out", folder[file]).Refused(message);
        Assert.Single(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void Units_beyond_single_precision_are_refused()
    {
        var model = Classifier.Train(Toy.Waves().Map((_, _, value) => value * 1e-50), Toy.Quick("poly:1,1"));
        Assert.Contains("handier unit", Assert.Throws<InputException>(() => model.ExportForDevice("m", folder["m.c"])).Message);
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    private double[] Run(string main, params string[] words)
    {
        folder.Write("main.c", $"#include <math.h>\n#include <stdio.h>\n{main}\n");
        Compile([.. words, "main.c", "-lm", "-o", "program"]);
        return
        [
            .. Shell
                .Run([folder["program"]])
                .Output.TrimEnd()
                .Split(' ')
                .Select(x => double.Parse(x, CultureInfo.InvariantCulture)),
        ];
    }

    private void Compile(params string[] words) =>
        _ = Shell.Run([.. Shell.StrictC, "-Wdouble-promotion", "-Wfloat-conversion", .. words], "", folder.Root).Output;
}
