using static TorchSharp.torch;

namespace Naed.Tests;

[Collection(nameof(Alone))]
public class BaselineTests
{
    private delegate double[] Affine(string weight, double[] x, string bias = null);

    public static MatrixTheoryData<string, int> CellsAndInputs => new(["rnn", "lstm", "cfn"], [1, 3]);

    [Theory]
    [MemberData(nameof(CellsAndInputs))]
    public void Each_cell_follows_its_equations_to_each_series_own_end(string kind, int inputs)
    {
        const int Units = 5;
        var rng = new Rng(1);
        var architecture = new Architecture($"{kind}:2,{Units}", inputs, 2);
        using var module = architecture.Create();
        float[] Random(long count) => [.. Enumerable.Range(0, (int)count).Select(_ => (float)rng.Uniform(-1, 1))];
        var model = new Baseline(
            architecture,
            [.. module.Weights.Select(p => new NamedArray(p.Name, p.Value.shape, Random(p.Value.numel())))]);
        var arrays = model.Arrays.ToDictionary(array => array.Name, array => array.Values);
        double[] Apply(string weight, double[] x, string bias = null) =>
            [
                .. arrays[weight]
                    .Chunk(x.Length)
                    .Select((row, i) => row.Zip(x, (w, v) => w * v).Sum() + (bias is null ? 0 : arrays[bias][i])),
            ];

        Signal[] signals =
        [
            .. new[] { 9, 4, 6 }.Select(length => new Signal(
                [0, .. Enumerable.Repeat(0.1f, length - 1)],
                Random(length * inputs))),
        ];
        foreach (var (signal, scores) in signals.Zip(model.Scores(signals, 1)))
        {
            double[][] h = [new double[Units], new double[Units]], c = [new double[Units], new double[Units]];
            foreach (double[] x in signal.Values.Select(v => (double)v).Chunk(inputs))
            {
                for (int l = 0; l < 2; l++)
                    h[l] = Cell(kind, l, Apply, l == 0 ? x : h[0], h[l], c[l]);
            }

            Close.Within(1e-5, Apply("readout.weight", h[1], "readout.bias"), scores);
        }
    }

    [Theory]
    [InlineData("rnn:2,5")]
    [InlineData("lstm:2,5")]
    [InlineData("cfn:2,5")]
    [InlineData("ncde:3,6,2")]
    public void Prediction_on_plain_numbers_equals_the_module_that_trains(string spec)
    {
        using var scope = NewDisposeScope();
        var rng = new Rng(2);
        float[] Random(long count, double low = -1) =>
            [.. Enumerable.Range(0, (int)count).Select(_ => (float)rng.Uniform(low, 1))];
        var architecture = new Architecture(spec, 2, 3);
        using var module = architecture.Create();
        var model = new Baseline(
            architecture,
            [.. module.Weights.Select(p => new NamedArray(p.Name, p.Value.shape, Random(p.Value.numel())))]);
        HostMemory.Write([.. model.Arrays.SelectMany(array => array.Values)], module.Weights.Select(p => p.Value));
        Signal[] signals =
        [
            .. Enumerable.Range(0, 70).Select(s => new Signal([0, .. Random(1 + (s % 7), low: 0.3)], Random(2 * (2 + (s % 7))))),
        ];

        Assert.Equal(model.Arrays.Select(array => (array.Name, array.Shape)), architecture.Layout);
        Close.Relative(
            1e-4,
            module.call(SignalBatch.FromSignals(signals)).Numbers(),
            model.Scores(signals, 2).SelectMany(row => row));
    }

    [Fact]
    public void The_ncde_solves_a_linear_equation_with_a_known_solution()
    {
        // dz = z (0.3 dt - 0.8 dx) gives z = z(0) exp(0.3 T - 0.8 (x(T) - x(0))), whatever the path.
        using var scope = NewDisposeScope();
        var times = (arange(120) * 0.015).square();
        var batch = new SignalBatch(times.cos().view(1, -1, 1).expand(2, -1, 1), times, tensor(new[] { 120, 70 }));
        var z = Ncde.Integrate(2 * ones(2, 1), state => state.unsqueeze(2) * tensor(new[] { 0.3f, -0.8f }), batch);
        Close.Relative(
            1e-5,
            new[] { 119, 69 }
                .Select(last => Math.Pow(0.015 * last, 2))
                .Select(t => 2 * Math.Exp((0.3 * t) - (0.8 * (Math.Cos(t) - 1)))),
            z.Numbers());
    }

    [Fact]
    public void Validation_chooses_the_learning_rate_and_stops_overfitting()
    {
        var rng = new Rng(0);
        var noise = Toy.Waves(60, 6).Map((_, _, _) => rng.Normal());
        Assert.Equal(
            TrainingOutcome.StoppedEarly,
            Classifier.Train(noise, new() { Model = "lstm:1,8", LearningRate = 0.03 }).Training.Outcome);
        Assert.InRange(Toy.Model("lstm:1,5").Training.LearningRate, 0.01, 0.03);
    }

    [Fact]
    public void Options_for_equations_are_refused_for_a_baseline()
    {
        Assert.Contains(
            "has none",
            Assert
                .Throws<InputException>(() => Classifier.Train(Toy.Waves(), new() { Model = "rnn:1,2", Sparsity = 0.1 }))
                .Message);
        Assert.Contains("baseline", Assert.Throws<InputException>(() => Toy.Model("lstm:1,5").Equations).Message);
    }

    private static double[] Cell(string kind, int l, Affine apply, double[] x, double[] h, double[] c)
    {
        static double Gate(double z) => 1 / (1 + Math.Exp(-z));
        int n = h.Length;
        double[] z =
            kind == "cfn"
                ? [.. apply($"v.{l}.weight", x, $"v.{l}.bias").Zip(apply($"u.{l}.weight", h), (a, b) => a + b)]
                :
                [
                    .. apply($"layers.weight_ih_l{l}", x, $"layers.bias_ih_l{l}")
                        .Zip(apply($"layers.weight_hh_l{l}", h, $"layers.bias_hh_l{l}"), (a, b) => a + b),
                ];
        return [.. h.Select((old, i) => kind switch
        {
            "rnn" => Math.Tanh(z[i]),
            "cfn" => (Gate(z[i]) * Math.Tanh(old)) + (Gate(z[n + i]) * Math.Tanh(apply($"w.{l}.weight", x)[i])),
            _ => Gate(z[(3 * n) + i]) * Math.Tanh(c[i] = (Gate(z[n + i]) * c[i]) + (Gate(z[i]) * Math.Tanh(z[(2 * n) + i]))),
        })];
    }
}
