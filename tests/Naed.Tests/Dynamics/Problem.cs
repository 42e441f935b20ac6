using TorchSharp;
using static TorchSharp.torch;

namespace Naed.Tests;

/// <summary>A seeded random equation on ragged signals, with a random linear loss.</summary>
internal sealed record Problem(TermDictionary Dictionary, OdeOptions Options)
{
    public int Series { get; init; } = 5;

    public int Samples { get; init; } = 12;

    public int Channels { get; init; } = 2;

    public bool Trajectory { get; init; }

    public bool InputGradient { get; init; } = true;

    /// <summary>Moves beta, B and the input along one fixed direction each, for finite differences.</summary>
    public double Shift { get; init; }

    /// <summary>Outputs, then the gradients of beta, B and the input, then the loss and its derivative along the shift.</summary>
    public double[][] Solve(Solver solver, ScalarType type)
    {
        using var scope = NewDisposeScope();
        var rng = new Rng(7);
        Tensor Random(double size, params long[] shape) =>
            tensor(Enumerable.Range(0, (int)shape.Aggregate((a, b) => a * b)).Select(_ => size * rng.Uniform(-1, 1)).ToArray())
                .view(shape)
                .to(type);

        using var ode = new ForcedOde(Dictionary, Channels, Options with { Solver = solver });
        ode.to(type);
        Tensor[] inputs = [ode.Beta, ode.B, empty([Series, Samples, Channels], type, requires_grad: InputGradient)];
        Tensor[] directions = [.. inputs.Select(input => Random(1, input.shape))];
        double[] sizes = [1 / Math.Sqrt(Dictionary.TermNames.Count), 1, 1.5];
        using (no_grad())
        {
            for (int i = 0; i < inputs.Length; i++)
                inputs[i].copy_(Random(sizes[i], inputs[i].shape) + (Shift * directions[i]));
        }

        var times = (Random(0.04, Series, Samples) + 0.06).cumsum(1);
        var lengths = tensor(Enumerable.Range(0, Series).Select(s => s == 0 ? Samples : 1 + rng.Below(Samples)).ToArray());
        var batch = new SignalBatch(inputs[2], times, lengths);
        var outputs = Trajectory ? ode.Trajectory(batch) : ode.Solve(batch);
        var loss = (outputs * Random(1, outputs.shape)).sum();
        loss.backward();
        Tensor[] gradients = [.. inputs.Where(input => input.requires_grad).Select(input => input.grad)];
        double slope = gradients.Zip(directions, (gradient, direction) => (gradient * direction).sum().Numbers()[0]).Sum();
        return [outputs.Numbers(), .. gradients.Select(Close.Numbers), [loss.Numbers()[0], slope]];
    }

    public void AssertAgree(double tolerance, (Solver Solver, ScalarType Type) expected, (Solver Solver, ScalarType Type) actual)
    {
        foreach (
            var (reference, result) in Solve(expected.Solver, expected.Type).Zip(Solve(actual.Solver, actual.Type)).SkipLast(1))
        {
            Close.Relative(tolerance, reference, result);
        }
    }
}
