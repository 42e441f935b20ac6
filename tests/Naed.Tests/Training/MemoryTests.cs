using TorchSharp;

namespace Naed.Tests;

[Collection(nameof(Alone))]
public class MemoryTests
{
    [Theory]
    [InlineData("fourier:2,1", Solver.Fused, 10_000)]
    [InlineData("bank:2", Solver.Fused, 10_000)]
    [InlineData("poly:2,1", Solver.Tensor, 118, Explicit = true)]
    public void Live_tensors_stay_flat(string spec, Solver solver, int steps)
    {
        // Undisposed tensors are counted, not live ones, so the collector cannot hide a leak.
        List<long> counts = [];
        var listener = new Listener(progress => counts.Add(DisposeScopeManager.Statistics.ThreadTotalLiveCount));
        long before = DisposeScopeManager.Statistics.ThreadTotalLiveCount;
        Classifier.Train(
            Toy.Waves(length: 10),
            Toy.Quick(spec) with
            {
                Steps = steps,
                Starts = 1,
                Threads = 1,
                Solver = solver,
            },
            listener);
        Assert.InRange(counts.Count, 99, 110);

        // The paper's model trains in two stages, and the first ends at 59%.
        Assert.Single(counts[..57].Distinct());
        Assert.Single(counts[61..^1].Distinct());

        // What may remain are the dictionaries' constant tables.
        Assert.InRange(counts[^1] - before, 0, 40);
    }
}
