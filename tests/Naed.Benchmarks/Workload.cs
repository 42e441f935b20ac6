using static TorchSharp.torch;

namespace Naed.Benchmarks;

/// <summary>
/// A model as it starts training on the Van der Pol data, 101 samples a series, and the work that is timed on it.
/// </summary>
internal sealed class Workload : IDisposable
{
    private static readonly Lazy<SeriesSet> Data = new(() => SyntheticData.Generate("van-der-pol").Train);

    private readonly List<IDisposable> owned = [NewDisposeScope()];
    private readonly NaedPlan plan;
    private readonly TrainingSet data;
    private readonly Bank bank;
    private readonly int series;

    // The bank is timed with 32 blocks.
    public Workload(string spec, int series, Solver solver, int threads)
    {
        set_num_threads(solver == Solver.Fused ? 1 : threads);
        plan = (NaedPlan)
            ModelPlan.For(
                new()
                {
                    Model = spec == "bank" ? "bank:32" : spec,
                    Solver = solver,
                    Threads = threads,
                    BatchSize = series,
                });
        (data, this.series) = (plan.Prepare(Data.Value, ClassObjective.For(Data.Value)), series);
        using var network = plan.Start(data, new Rng(0));
        bank = network.Freeze(data.Sample(limit: 16));
        Options = new() { Solver = solver, Threads = threads };
    }

    /// <summary>The kernel's arithmetic operations for one forward and backward pass; a multiply-add counts once.</summary>
    public (int PerStep, double Vectors) Operations
    {
        get
        {
            var kernel = BlockKernel.For(bank.Form.Shape(bank.Inputs), VectorKind.Widest);
            int perStep = kernel.Forward.Operations + kernel.Backward(perNode: false).Operations;
            return (perStep, (double)perStep * data[0].Length * bank.Blocks.Count * series / (VectorKind.Widest.Bits / 32));
        }
    }

    private OdeOptions Options { get; }

    /// <summary>Forward and backward through the module.</summary>
    public Action Gradient()
    {
        return Gradient(Own(bank.CreateOde(Options)), Batch());
    }

    /// <summary>Forward and backward through libtorch's LSTM of five units.</summary>
    public Action Lstm()
    {
        var (module, batch) = (Own(new Architecture("lstm:1,5", data.Inputs, 2).Create()), Batch());
        return () =>
        {
            using var scope = NewDisposeScope();
            autograd.grad([module.call(batch).sum()], [.. module.parameters()]);
        };
    }

    /// <summary>What the trainer does for each step: draw a batch, solve, differentiate, and update.</summary>
    public Action TrainingStep()
    {
        var network = Own(plan.Start(data, new Rng(0)));
        var (batches, adam) = (
            new BatchSampler(data, plan.Recipe(data), CPU, new Rng(0)),
            new Adam(network.Values, network.StepSizes, network.Decay));
        float[] gradient = new float[network.Values.Length];
        return () =>
        {
            using var scope = NewDisposeScope();
            network.Differentiate(batches.Next(), gradient);
            adam.TryStep(gradient, rate: 1e-4, clipNorm: 1);
            network.Constrain();
        };
    }

    /// <summary>
    /// As <see cref="Gradient()"/>, after the signal has stopped and with a field that takes every state to zero.
    /// </summary>
    public Action Decaying()
    {
        var ode = Own(bank.CreateOde(Options));
        using (no_grad())
            ode.Beta.copy_(tensor(new float[,] { { 0, -12, 0 }, { 0, 0, -12 } }));
        var batch = Batch();
        batch.Values.narrow(1, 3, batch.Values.shape[1] - 3).zero_();
        return Gradient(ode, batch);
    }

    public void Dispose() => owned.ForEach(item => item.Dispose());

    private static Action Gradient(ForcedOde ode, SignalBatch batch) => () =>
    {
        using var scope = NewDisposeScope();
        autograd.grad([ode.Solve(batch).sum()], [ode.Beta, ode.B]);
    };

    private SignalBatch Batch() => SignalBatch.FromSignals([.. Enumerable.Range(0, series).Select(i => data[i])]);

    private T Own<T>(T item)
        where T : IDisposable
    {
        owned.Add(item);
        return item;
    }
}
