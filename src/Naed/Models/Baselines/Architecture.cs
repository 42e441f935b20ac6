namespace Naed;

/// <summary>What fixes the shapes of a baseline's weights.</summary>
internal sealed record Architecture(ModelSpec Spec, int Inputs, int Classes)
{
    /// <summary>A module whose weights are still to be set.</summary>
    public BaselineModule Create()
    {
        TorchRuntime.Load();
        var sizes = Spec.Sizes;
        return Spec.Kind switch
        {
            ModelKind.Cfn => new Cfn(Inputs, sizes[0], sizes[1], Classes),
            ModelKind.Ncde => new Ncde(Inputs, sizes[0], sizes[1], sizes[2], Classes),
            _ => new Recurrent(Spec.Kind == ModelKind.Lstm, Inputs, sizes[0], sizes[1], Classes),
        };
    }
}
