using static TorchSharp.torch;

namespace Naed.Modules;

/// <summary>The ODE as one autograd node, whose backward pass is the continuous adjoint.</summary>
internal sealed class AdjointFunction : autograd.SingleTensorFunction<AdjointFunction>
{
    private const string CallKey = "call";

    public override string Name => "NaedAdjoint";

    /// <summary>
    /// Solves. Should the backward pass fail, its gradients are NaN and <paramref name="onFailure"/> gets the reason.
    /// </summary>
    public static Tensor Solve(IOdeSolver solver, OdeInputs inputs, Action<Exception> onFailure)
    {
        var call = new Call(
            solver,
            inputs.Values.requires_grad,
            [inputs.Beta.shape, inputs.B.shape, inputs.Values.shape],
            onFailure);
        return apply(inputs.Beta, inputs.B, inputs.Values, inputs.Steps, call);
    }

    public override Tensor forward(autograd.AutogradContext ctx, params object[] vars)
    {
        var inputs = new OdeInputs((Tensor)vars[0], (Tensor)vars[1], (Tensor)vars[2], (Tensor)vars[3]);
        var call = (Call)vars[4];
        var outputs = call.Solver.Forward(inputs, keepStates: true);

        // One instance of this class serves all calls, so all state is in the context.
        ctx.save_data(CallKey, call);
        ctx.save_for_backward([inputs.Beta, inputs.B, inputs.Values, inputs.Steps, .. call.Solver.Saved]);
        return outputs;
    }

    public override List<Tensor> backward(autograd.AutogradContext ctx, Tensor grad_output)
    {
        var call = (Call)ctx.get_data(CallKey);
        using var scope = NewDisposeScope();
        Tensor?[] gradients;
        try
        {
            var saved = ctx.get_saved_variables();
            var inputs = new OdeInputs(saved[0], saved[1], saved[2], saved[3]);
            using var unrecorded = no_grad();
            var (beta, b, drive) = call.Solver.Backward(inputs, saved[4..], grad_output, call.WantsInput);

            // dJ/dx = B^T dJ/d(Bx), summed over the blocks
            gradients = [beta, b, drive is null ? null : einsum("sgtm,gmn->stn", drive, inputs.B)];
        }
        catch (Exception error)
        {
            // An exception that crossed into libtorch would abort the process.
            call.OnFailure(error);
            gradients =
            [
                .. call.Shapes.Select(shape => full(shape, Scalars.Constant(double.NaN), grad_output.dtype, grad_output.device)),
            ];
        }

        return [.. gradients.Select(gradient => gradient?.MoveToOuterDisposeScope()!), null!, null!];
    }

    private sealed record Call(IOdeSolver Solver, bool WantsInput, long[][] Shapes, Action<Exception> OnFailure);
}
