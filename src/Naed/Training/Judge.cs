namespace Naed;

/// <summary>Compares models: by their loss on held-out series if there are any, else by their training loss.</summary>
internal sealed record Judge(TrainingSet Training, TrainingSet? Validation, int Threads)
{
    public (IFittedModel Model, double Loss) Measure(INetwork network)
    {
        var model = network.Freeze(Training.Sample());
        return (model, (Validation ?? Training).Loss(model, Threads));
    }
}
