using TorchSharp;
using static TorchSharp.torch;

namespace Naed;

/// <summary>
/// Adam with clipping and decoupled decay over all parameters as one vector. TorchSharp's has one rate for each tensor, but
/// each block of a bank needs its own, and a held coefficient none.
/// </summary>
internal sealed class Adam : IDisposable
{
    private const double Beta1 = 0.9;
    private const double Beta2 = 0.999;
    private const double Epsilon = 1e-8;

    private readonly Tensor[] parameters;
    private readonly long[] sizes;
    private readonly Tensor stepSizes, decay, mean, square;
    private int steps;

    public Adam(IReadOnlyList<Trainable> trainables)
    {
        using var scope = NewDisposeScope();
        parameters = [.. trainables.Select(t => t.Parameter)];
        sizes = [.. parameters.Select(p => p.numel())];
        Tensor Each(Func<Trainable, float, double> value) => tensor(
            trainables.SelectMany(t => (t.StepSizes ?? Enumerable.Repeat(1f, (int)t.Parameter.numel())).Select(size => (float)value(t, size))).ToArray(),
            device: parameters[0].device).DetachFromDisposeScope();
        (stepSizes, decay) = (Each((_, size) => size), Each((t, size) => size > 0 ? t.Decay : 0));
        (mean, square) = (Each((_, _) => 0), Each((_, _) => 0));
    }

    /// <summary>A copy of all parameters.</summary>
    public Tensor Read() => cat([.. parameters.Select(p => p.detach().flatten())]);

    public void Write(Tensor values)
    {
        using var unrecorded = no_grad();
        foreach (var (parameter, part) in parameters.Zip(values.split(sizes)))
            parameter.view(-1).copy_(part);
    }

    /// <summary>Steps from <paramref name="values"/>, the present parameters, unless the gradient is not finite.</summary>
    public bool TryStep(Tensor loss, Tensor values, double rate, double clipNorm)
    {
        // The gradient in each coefficient's own unit.
        var gradient = cat([.. autograd.grad([loss], parameters).Select(g => g.flatten())]).mul_(stepSizes);
        double norm = gradient.norm().ToDouble();
        if (!double.IsFinite(norm))
            return false;
        if (norm > clipNorm)
            gradient.mul_(clipNorm / norm);

        steps++;
        mean.mul_(Beta1).add_(gradient, 1 - Beta1);
        square.mul_(Beta2).addcmul_(gradient, gradient, 1 - Beta2);
        double correction = Math.Sqrt(1 - Math.Pow(Beta2, steps));
        var scale = square.sqrt().add_(Epsilon * correction);
        Write(values.addcmul(values, decay, -rate).addcdiv_(mean * stepSizes, scale, -rate * correction / (1 - Math.Pow(Beta1, steps))));
        return true;
    }

    /// <summary>Drops the momentum, which would otherwise repeat an undone step.</summary>
    public void Stop() => mean.zero_();

    public void Dispose()
    {
        foreach (var owned in new[] { stepSizes, decay, mean, square })
            owned.Dispose();
    }
}
