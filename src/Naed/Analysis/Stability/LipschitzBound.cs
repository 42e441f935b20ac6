using Naed.Basics;

namespace Naed;

/// <summary>How a Lipschitz constant was obtained; see docs/stability.md.</summary>
public enum BoundMethod
{
    /// <summary>The paper's, by Gronwall's inequality.</summary>
    Gronwall,

    /// <summary>From the logarithmic norm of the Jacobian, which gives credit for damping and rotation.</summary>
    LogarithmicNorm,

    /// <summary>From the impulse response of a linear equation. Without time averages it is exact for the scores.</summary>
    ImpulseResponse,
}

/// <summary>An L with |change of the probabilities| at most L times the integral of |change of the scaled inputs|.</summary>
/// <param name="Method">How it was obtained.</param>
/// <param name="Log10">Its logarithm, since L itself may be beyond the range of a double.</param>
public sealed record LipschitzBound(BoundMethod Method, double Log10)
{
    /// <summary>L.</summary>
    public double Value => Math.Pow(10, Log10);

    /// <summary>The value and its method, with a warning if it is too large to mean anything.</summary>
    public override string ToString()
    {
        string method = Method switch
        {
            BoundMethod.Gronwall => "Gronwall, as in the paper",
            BoundMethod.LogarithmicNorm => "logarithmic norm",
            _ => "impulse response",
        };
        return Log10 < 6
            ? $"{Digits.Significant(Value, 3)} ({method})"
            : $"10^{Digits.Fixed(Log10, 1)} ({method}; astronomically large, so true but of no practical use)";
    }
}
