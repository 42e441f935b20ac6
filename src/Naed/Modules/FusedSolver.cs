using Naed.Dynamics;
using static TorchSharp.torch;

namespace Naed.Modules;

/// <summary>Hands tensors to the vector kernel.</summary>
internal sealed class FusedSolver(BlockKernel kernel, int threads, bool withTrajectory) : IOdeSolver
{
    private FusedSolve? pending;

    public IEnumerable<Tensor> Saved => [];

    public Tensor Forward(OdeInputs inputs, bool keepStates)
    {
        using var scope = NewDisposeScope();
        long series = inputs.Values.shape[0], trajectory = withTrajectory ? inputs.Values.shape[1] * kernel.Shape.States : 0;
        var outputs = empty([series, inputs.Beta.shape[0], kernel.Shape.OutputCount + trajectory], ScalarType.Float32, CPU);
        var solve = FusedSolve.Begin(
            kernel, inputs.Beta.contiguous().Floats(), inputs.B.contiguous().Floats(), inputs.Values.contiguous().Floats(),
            inputs.Steps.contiguous().Floats(), (int)series, threads, training: keepStates);
        solve.Forward(outputs.Floats(), keepStates);
        if (keepStates)
            pending = solve;
        else
            solve.Dispose();
        return outputs.MoveToOuterDisposeScope();
    }

    public (Tensor Beta, Tensor B, Tensor? Drive) Backward(
        OdeInputs inputs,
        IReadOnlyList<Tensor> saved,
        Tensor upstream,
        bool wantDrive)
    {
        // The first backward pass gives the trajectory's memory back; one through a retained graph solves again.
        if (pending is null)
            Forward(inputs, keepStates: true);
        using var solve = pending!;
        pending = null;

        Tensor New(params long[] shape) => empty(shape, ScalarType.Float32, CPU);
        Tensor beta = New(inputs.Beta.shape), b = New(inputs.B.shape);
        var drive = wantDrive ? New(upstream.shape[0], upstream.shape[1], inputs.Values.shape[1], kernel.Shape.States) : null;
        solve.Backward(upstream.contiguous().Floats(), beta.Floats(), b.Floats(), drive is null ? [] : drive.Floats());
        return (beta, b, drive);
    }
}
