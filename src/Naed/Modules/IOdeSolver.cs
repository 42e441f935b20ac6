using static TorchSharp.torch;

namespace Naed.Modules;

/// <summary>beta [blocks, m, d], B [blocks, m, n], values [series, samples, n] and steps [series, samples].</summary>
internal sealed record OdeInputs(Tensor Beta, Tensor B, Tensor Values, Tensor Steps);

/// <summary>One solve and its continuous adjoint. An instance keeps the trajectory between the two.</summary>
internal interface IOdeSolver
{
    /// <summary>
    /// [series, blocks, outputs]: the final state, the integrals of the averaged terms, and the flat trajectory if wanted.
    /// </summary>
    Tensor Forward(OdeInputs inputs, bool keepStates);

    /// <summary>Tensors that <see cref="Backward"/> needs, for autograd to keep alive and hand back.</summary>
    IEnumerable<Tensor> Saved { get; }

    /// <summary>dJ/dbeta, dJ/dB and, if wanted, dJ/d(Bx) as [series, blocks, samples, m].</summary>
    (Tensor Beta, Tensor B, Tensor? Drive) Backward(
        OdeInputs inputs,
        IReadOnlyList<Tensor> saved,
        Tensor upstream,
        bool wantDrive);
}
