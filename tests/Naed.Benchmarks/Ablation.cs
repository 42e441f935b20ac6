namespace Naed.Benchmarks;

/// <summary>The bank on ucr15 with one of its ingredients changed at a time.</summary>
internal static class Ablation
{
    private const int Seeds = 3;

    public static void Print()
    {
        var usual = new BankDesign();
        (string Name, BankDesign Design)[] variants =
        [
            ("the defaults", usual),
            ("no derivative input", usual with { Preprocessing = usual.Preprocessing with { Derivatives = 0 } }),
            ("no asinh", usual with { Preprocessing = usual.Preprocessing with { Asinh = false } }),
            ("no augmentation", usual with { Augmentation = usual.Augmentation.Scaled(0) }),
            ("no added noise", usual with { Augmentation = usual.Augmentation with { Jitter = 0 } }),
            ("no label smoothing or feature noise", usual with { LabelSmoothing = 0, FeatureNoise = 0 }),
            ("final states in the read-out", usual with { FinalStates = 1 }),
            ("every block starts on every input", usual with { CrossTalk = 1 }),
            ("Fourier averages for the softsigns", usual with { Averages = Terms.Fourier(2, 1)[1..] }),
            ("8 blocks", usual with { Blocks = 8 }),
            ("64 blocks", usual with { Blocks = 64 }),
        ];
        var suite = Suites.Load("ucr15");
        string[] Row(string name, BankDesign design)
        {
            var fits = (
                from seed in Enumerable.Range(0, Seeds)
                from set in suite
                let classifier = Classifier.Train(set.Train, new() { Design = design, Seed = seed })
                select (seed, classifier.Evaluate(set.Test).Accuracy, classifier.Parameters)).ToList();
            double[] means = [.. fits.GroupBy(fit => fit.seed).Select(same => same.Average(fit => fit.Accuracy))];
            Console.Error.WriteLine($"{name}: {means.Average():F4}");
            return
            [
                name,
                Digits.Fixed(means.Average()),
                $"{Digits.Fixed(means.Min())} to {Digits.Fixed(means.Max())}",
                Digits.Fixed(fits.Average(f => f.Parameters), 0),
            ];
        }

        Timing.Print(
            $"ucr15 over {Seeds} seeds",
            ["bank", "mean accuracy", "range of the seeds", "parameters"],
            variants.Select(v => Row(v.Name, v.Design)));
    }
}
