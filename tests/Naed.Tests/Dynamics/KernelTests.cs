using static TorchSharp.torch;

namespace Naed.Tests;

/// <summary>Holds the kernel to the tensor solver in float64.</summary>
[Collection(nameof(Alone))]
public class KernelTests
{
    public static MatrixTheoryData<int, int> WidthsAndBatches => new([512, 256, 128], [1, 7, 32, 45]);

    public static MatrixTheoryData<int, string> WidthsAndDictionaries =>
        new([512, 256, 128], ["poly:1,1", "poly:3,3", "poly:9,2", "fourier:1,4", "fourier:2,2", "fourier:4,1", "mixed:2,1"]);

    [Theory]
    [MemberData(nameof(WidthsAndBatches))]
    public void A_bank_agrees_at_every_width_for_ragged_batches(int bits, int series)
    {
        var options = At(bits) with { Blocks = 3, Averages = TermDictionary.Fourier(2, 1) };
        Check(new Problem(TermDictionary.Fourier(2, 1) + TermDictionary.Polynomial(2, 1), options) { Series = series });
    }

    [Theory]
    [MemberData(nameof(WidthsAndDictionaries))]
    public void Every_dictionary_agrees_even_when_its_step_is_compiled_in_parts(int bits, string spec)
    {
        int[] size = [.. spec.Split(':', ',').Skip(1).Select(int.Parse)];
        var dictionary = spec[0] switch
        {
            'p' => TermDictionary.Polynomial(size[0], size[1]),
            'f' => TermDictionary.Fourier(size[0], size[1]),
            _ => TermDictionary.Fourier(2, 1, 7) + TermDictionary.Fourier(2, 2, 3) + TermDictionary.Polynomial(2, 2),
        };
        Check(new Problem(dictionary, At(bits)) { InputGradient = false });
    }

    [Theory]
    [InlineData(512)]
    [InlineData(256)]
    [InlineData(128)]
    public void Trajectories_and_their_gradients_agree(int bits) =>
        Check(
            new Problem(TermDictionary.Fourier(2, 1), At(bits) with { Blocks = 2, SubSteps = 3 })
            {
                Series = 19,
                Trajectory = true,
            });

    [Fact]
    public void The_number_of_threads_changes_no_bit()
    {
        double[][] With(int threads) =>
            new Problem(TermDictionary.Fourier(2, 1), new() { Blocks = 4, Threads = threads })
            {
                Series = 200,
                Samples = 80,
            }.Solve(Solver.Fused, ScalarType.Float32);
        double[][] serial = With(1);
        Assert.All(serial.SelectMany(part => part), value => Assert.True(double.IsFinite(value)));
        Assert.Equal(serial, With(5));
    }

    [Fact]
    public unsafe void Sine_and_cosine_are_accurate_over_many_periods()
    {
        var code = new StepProgram();
        var values = new TermValues(code.Load(Region.Work, 0, 1));
        code.Store(
            Region.Work,
            1,
            values[new Term(new Factor(0, FactorKind.Cos, 2))],
            values[new Term(new Factor(0, FactorKind.Sin, 2))]);
        var step = new CompiledStep(code, VectorKind.Widest, firstSpill: 3);
        int lanes = VectorKind.Widest.TileLanes;
        var rng = new Rng(0);
        float[] work = new float[step.WorkSlots * lanes];
        for (int round = 0; round < 2000; round++)
        {
            double[] turns = [.. Enumerable.Range(0, lanes).Select(lane => (double)(work[lane] = (float)rng.Uniform(-20, 20)))];
            fixed (float* pointer = work)
                step.Sweep(null, null, null, null, pointer, 1, 0, 0);
            Close.Within(
                1e-6,
                [.. turns.Select(u => double.CosPi(2 * u)), .. turns.Select(u => double.SinPi(2 * u))],
                work[lanes..(3 * lanes)].Select(value => (double)value));
        }
    }

    [Fact]
    public void A_decaying_state_becomes_zero_and_never_denormal()
    {
        using var scope = NewDisposeScope();
        using var ode = new ForcedOde(TermDictionary.Polynomial(1, 1), 1);
        using var unrecorded = no_grad();
        ode.Beta.copy_(tensor(new float[] { 0, -5 }));
        ode.B.fill_(1);
        var impulse = zeros(1, 400, 1);
        impulse[0, 0, 0] = 1f;
        float[] path = [.. ode.Trajectory(new SignalBatch(impulse, arange(400) * 0.1)).contiguous().data<float>()];
        Assert.True(path[1] > 0.01);
        Assert.Equal(0, path[^1]);
        Assert.DoesNotContain(path, float.IsSubnormal);
    }

    [Fact]
    public void The_steady_state_allocates_nothing()
    {
        var kernel = BlockKernel.For(new BlockForm(2, Terms.Fourier(2, 1)).Shape(inputs: 1), VectorKind.Widest);
        float[] beta = new float[18], forcing = [1, 1], signal = new float[256 * 100], outputs = new float[256 * 2];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            using (var solve = FusedSolve.Begin(kernel, beta, forcing, signal, signal, 256, threads: 2))
            {
                solve.Forward(outputs, keepStates: true);
                solve.Backward(outputs, beta, forcing, []);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // Other tests share the pools, and may empty them now and then.
        Assert.InRange(Enumerable.Range(0, 50).Count(_ => Allocated() == 0), 40, 50);
    }

    private static OdeOptions At(int bits) => new() { Vectors = VectorKind.All.Single(kind => kind.Bits == bits) };

    private static void Check(Problem problem) =>
        problem.AssertAgree(2e-5, (Solver.Tensor, ScalarType.Float64), (Solver.Fused, ScalarType.Float32));
}
