namespace Naed.Benchmarks;

/// <summary>How often a validation's interval holds what the model then scores on many new recordings.</summary>
/// <remarks>
/// One hidden number sets each stretch's level and tone. It is the sum of the class or target, of the group's and the recording's
/// own offsets, and of noise, in a random mixture. In some sets the classes are arbitrary, and in some a tenth of the recordings
/// or groups are far off.
/// </remarks>
internal static class CoverageReport
{
    private const int SetsOfEachKind = 50, NewUnits = 300, Window = 24, WindowsInRecording = 8;

    public static void Print()
    {
        // A further argument shifts the seeds, so that a change can be chosen on some sets and checked on others.
        int first = Environment.GetCommandLineArgs() is [_, _, var shift] ? int.Parse(shift, null) : 0;
        var kinds =
            (from task in Enum.GetValues<TaskKind>() from grouped in new[] { false, true } select (task, grouped)).ToList();
        var draws = kinds.ConvertAll(_ => new Draw[SetsOfEachKind]);
        Workers.For(kinds.Count * SetsOfEachKind, Environment.ProcessorCount, i =>
        {
            var (set, kind) = Math.DivRem(i, kinds.Count);
            draws[kind][set] = Measure(kinds[kind].task, kinds[kind].grouped, new Rng(first + i));
        });
        var all = draws.SelectMany(own => own).ToList();
        Timing.Print(
            "The 95% interval against the score on new recordings",
            ["data", "sets", "holds the truth", "truth is worse", "median width", "width over that of the actual errors"],
            [
                .. kinds.Zip(draws, (kind, own) => Row($"{kind.task}, {(kind.grouped ? "groups" : "no groups")}", own)),
                .. new[] { (2, 4), (5, 9), (10, 20) }.Select(range => Row(
                    $"labels, {range.Item1} to {range.Item2} recordings for each class",
                    all.Where(own => !own.IsError && own.Recordings >= range.Item1 && own.Recordings <= range.Item2))),
                ["all", $"{all.Count}", Digits.Fixed(all.Average(own => own.Holds ? 1 : 0), 3), "", "", ""],
            ]);
    }

    // The narrowest interval of one width that would hold the truth in 95% of these sets is twice that quantile of the errors.
    private static string[] Row(string name, IEnumerable<Draw> some)
    {
        var draws = some.ToList();
        double median = draws.Select(own => own.Width).Order().ElementAt(draws.Count / 2);
        double needed = 2 * draws.Select(own => own.Miss).Order().ElementAt((int)(0.95 * draws.Count));
        return
        [
            name,
            $"{draws.Count}",
            Digits.Fixed(draws.Average(own => own.Holds ? 1 : 0), 2),
            Digits.Fixed(draws.Average(own => (own.IsError ? own.Truth > own.High : own.Truth < own.Low) ? 1 : 0), 2),
            draws[0].IsError ? $"a factor of {Digits.Fixed(Math.Exp(median), 2)}" : Digits.Fixed(median, 2),
            Digits.Fixed(median / needed, 2),
        ];
    }

    private static Draw Measure(TaskKind task, bool grouped, Rng rng)
    {
        int recordings = (int)Math.Round(2 * Math.Pow(10, rng.Uniform()));
        var source = new Source(task, grouped, rng);
        var options = task switch
        {
            TaskKind.Simulation => new TrainingOptions { Model = "poly:1,1", Steps = 10, Starts = 1 },
            TaskKind.Segmentation => new() { Model = "bank:2", Steps = 40 },
            _ => new() { Model = "wide:12" },
        } with
        { Threads = 1 };
        var data = source.Draw(recordings, inGroup: recordings < 4 ? 1 : 1 + rng.Below(Math.Min(4, recordings / 2)));
        var validation = TrainedModel.Validate(data, options);
        double truth =
            TrainedModel.Train(data, options).WithThreads(1).Evaluate(source.Draw(NewUnits, inGroup: 1)).Figures[0].Value;
        return new(task.HasNumbers(), recordings, validation.Value, validation.Low, validation.High, truth);
    }

    private sealed record Draw(bool IsError, int Recordings, double Value, double Low, double High, double Truth)
    {
        public bool Holds => Low <= Truth && Truth <= High;

        public double Width => IsError ? Math.Log(High / Low) : High - Low;

        public double Miss => Math.Abs(IsError ? Math.Log(Value / Truth) : Value - Truth);
    }

    private sealed class Source(TaskKind task, bool grouped, Rng rng)
    {
        private readonly double signal = rng.Below(5) == 0 && !task.HasNumbers() ? 0 : rng.Uniform(0.5, 3);
        private readonly double ofGroup = grouped ? rng.Uniform(0, 1) : 0, ofRecording = rng.Uniform(0, 1),
            ofWindow = rng.Uniform(0.1, 1);
        private readonly bool hasOutliers = rng.Below(4) == 0, nested = rng.Below(2) == 0;

        public SeriesSet Draw(int ofEachClass, int inGroup)
        {
            List<(Series Series, string Group, double Target)> all = [];
            for (int first = 0; first < ofEachClass; first += inGroup)
            {
                double offset = Offset(ofGroup);
                for (int k = 0; k < 2; k++)
                {
                    offset = nested && k == 1 ? Offset(ofGroup) : offset;
                    for (int r = first; r < Math.Min(ofEachClass, first + inGroup); r++)
                    {
                        double target = task.HasNumbers() ? rng.Uniform() : k;
                        all.Add((Recording(target, offset + Offset(ofRecording)), nested ? $"{first}{k}" : $"{first}", target));
                    }
                }
            }

            var data = new SeriesSet(all.Select(own => own.Series));
            data = grouped ? data.WithGroups([.. all.Select(own => own.Group)]) : data;
            return task switch
            {
                TaskKind.Classification => data.Windows(Window),
                TaskKind.Regression => data.WithTargets([.. all.Select(own => own.Target)]).Windows(Window),
                TaskKind.Simulation => data.WithOutputs("x2"),
                _ => data,
            };
        }

        private double Offset(double size) => size * rng.Normal() * (hasOutliers && rng.Below(10) == 0 ? 4 : 1);

        private Series Recording(double target, double offset)
        {
            const int Length = Window * WindowsInRecording;
            if (task == TaskKind.Simulation)
            {
                // A lag, whose gain the offset changes.
                double u = 0, y = 0;
                double[] inputs = [.. Enumerable.Range(0, Length).Select(t => u = t % 12 == 1 ? rng.Normal() : u)];
                return Series.FromChannels(
                    [inputs, [.. inputs.Select(x =>
                        (y += 0.15 * (((signal + (0.3 * offset)) * x) - y)) + (0.1 * ofWindow * rng.Normal()))]]);
            }

            // Each sample's label changes every second window, unless a recording has one class.
            double TargetAt(int t) => task == TaskKind.Segmentation && !nested ? (target + (t / (2 * Window))) % 2 : target;
            double noise = 0, phase = 0;
            double Sample(int t)
            {
                noise = t % Window == 0 ? ofWindow * rng.Normal() : noise;
                double hidden = (signal * TargetAt(t)) + offset + noise;
                return hidden + Math.Sin(phase += 0.8 * Math.Exp(0.15 * hidden)) + (0.3 * rng.Normal());
            }

            var series =
                Series.FromValues([.. Enumerable.Range(0, Length).Select(Sample)], task.HasNumbers() ? null : $"{target}");
            return task == TaskKind.Segmentation
                ? series.WithLabels([.. Enumerable.Range(0, Length).Select(t => $"{TargetAt(t)}")])
                : series;
        }
    }
}
