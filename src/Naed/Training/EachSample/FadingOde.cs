using Naed.Dynamics;
using Naed.Modules;
using static Naed.Modules.Scalars;
using static TorchSharp.torch;

namespace Naed.Training;

/// <summary>
/// The blocks of a <see cref="FadingModel"/> on a <see cref="ForcedOde"/>, which starts at zero where they start settled.
/// </summary>
/// <remarks>They are linear, so it solves for the change from the settled state, which needs no constant.</remarks>
internal static class FadingOde
{
    public static ForcedOde Create(Bank bank, OdeOptions options, Device device) => new(
        new ProductDictionary(2, [Term.Linear(0), Term.Linear(1)]),
        bank.Inputs,
        options with { Blocks = bank.Blocks.Count },
        shape => zeros(shape, ScalarType.Float32, device));

    /// <summary>Sets M and B from every block's beta and B, and gives the constants c as [blocks, 2, 1].</summary>
    public static Tensor Write(ForcedOde ode, float[] beta, float[] forcing)
    {
        HostMemory.Write([.. beta.Where((_, i) => i % 3 < 2), .. forcing], [ode.Beta, ode.B]);
        return tensor(beta.Where((_, i) => i % 3 == 2).ToArray()).view(-1, 2, 1).to(ode.Beta.device).requires_grad_();
    }

    /// <summary>[series, nodes, 2, blocks], from the state that the first inputs settle: -M^-1 (c + B x(0)).</summary>
    public static Tensor States(ForcedOde ode, Tensor constants, SignalBatch signals)
    {
        var first = signals.Values.select(1, 0);
        var settled = linalg.solve(ode.Beta, ode.B.matmul(first.t()).Plus(constants)).permute(2, 1, 0).unsqueeze(1);
        var change = ode.Trajectory(SignalBatch.FromSteps(signals.Values - first.unsqueeze(1), signals.Steps));
        return change.unflatten(2, -1, 2).transpose(2, 3).Plus(settled, -1).contiguous();
    }
}
