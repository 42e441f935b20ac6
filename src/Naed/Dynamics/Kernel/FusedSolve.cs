using System.Runtime.CompilerServices;
using Naed.Basics;

namespace Naed.Dynamics;

/// <summary>One solve of a bank on the vector kernel, and its adjoint. Spans in, spans out; all arrays are row-major.</summary>
/// <remarks>
/// Series lie across the lanes of a tile. A job is one block on one tile; it writes only its own results, and sums over
/// jobs are taken in a fixed order, so the number of threads changes nothing.
/// </remarks>
internal sealed unsafe class FusedSolve : IDisposable
{
    // Below this many tile operations, sharing the work costs more than it saves.
    private const long ParallelWork = 30_000;

    // Without a trajectory to keep, the states of this many steps share one buffer.
    private const int StepsAtOnce = 128;

    [ThreadStatic]
    private static FusedSolve? spare;

    private readonly Action<int> pack, forward, backward;
    private BlockKernel kernel = null!;
    private int series, samples, blocks, lanes, tiles, threads, rowFloats, nodeFloats;
    private Scratch coefficients, signal, partialGradients;
    private Scratch? tape;

    // The arguments of the call in progress, for its jobs. Closures would allocate.
    private float* values, steps, outputs, drive;
    private int width;
    private bool training;

    private FusedSolve() => (pack, forward, backward) = (Pack, ForwardJob, BackwardJob);

    private BlockShape Shape => kernel.Shape;

    private int Nodes => samples + 2;

    /// <summary>Copies the problem into the kernel's layout.</summary>
    /// <param name="kernel">The compiled block.</param>
    /// <param name="beta">[blocks, m, d].</param>
    /// <param name="forcing">B, [blocks, m, n].</param>
    /// <param name="values">x, [series, samples, n].</param>
    /// <param name="steps">[series, samples]: the time since the sample before; 0 for the first and for padding.</param>
    /// <param name="series">The number of series.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="training">Whether the next solve follows at once, so that the workers should wait for it.</param>
    public static FusedSolve Begin(
        BlockKernel kernel, ReadOnlySpan<float> beta, ReadOnlySpan<float> forcing, ReadOnlySpan<float> values,
        ReadOnlySpan<float> steps, int series, int threads, bool training = false)
    {
        (var solve, spare) = (spare ?? new FusedSolve(), null);
        (solve.kernel, solve.series, solve.threads, solve.training) = (kernel, series, threads, training);
        solve.LoadCoefficients(beta, forcing);
        solve.LoadSignals(values, steps);
        return solve;
    }

    /// <summary>Fills [series, blocks, m + q]: final states and integrals. A wider last axis takes the trajectory too.</summary>
    /// <param name="results">The results.</param>
    /// <param name="keepStates">Whether <see cref="Backward"/> will follow.</param>
    public void Forward(Span<float> results, bool keepStates)
    {
        width = Width(results.Length);
        if (keepStates)
            tape ??= new Scratch((long)tiles * blocks * Nodes * nodeFloats);
        fixed (float* pinned = results)
        {
            outputs = pinned;
            Workers.For(tiles * blocks, threads, forward, training);
        }
    }

    /// <summary>Solves the adjoint.</summary>
    /// <param name="outputGradients">Shaped like the outputs.</param>
    /// <param name="betaGradient">[blocks, m, d].</param>
    /// <param name="forcingGradient">[blocks, m, n].</param>
    /// <param name="driveGradient">dJ/d(Bx), [series, blocks, samples, m]; empty if not wanted.</param>
    public void Backward(
        ReadOnlySpan<float> outputGradients,
        Span<float> betaGradient,
        Span<float> forcingGradient,
        Span<float> driveGradient)
    {
        width = Width(outputGradients.Length);
        if (!driveGradient.IsEmpty)
            ArgumentOutOfRangeException.ThrowIfNotEqual(driveGradient.Length, series * blocks * samples * Shape.States);
        using var partial = partialGradients = new Scratch((long)tiles * blocks * Shape.Coefficients);
        fixed (float* upstream = outputGradients, pinnedDrive = driveGradient)
        {
            outputs = upstream;
            drive = pinnedDrive;
            Workers.For(tiles * blocks, threads, backward, training);
        }

        int betaSize = Shape.States * Shape.Terms.Count, forcingSize = Shape.Coefficients - betaSize;
        var sums = partial.Span;
        for (int block = 0; block < blocks; block++)
        {
            for (int k = 0; k < Shape.Coefficients; k++)
            {
                double total = 0;
                for (int tile = 0; tile < tiles; tile++)
                    total += sums[(((tile * blocks) + block) * Shape.Coefficients) + k];
                if (k < betaSize)
                    betaGradient[(block * betaSize) + k] = (float)total;
                else
                    forcingGradient[(block * forcingSize) + k - betaSize] = (float)total;
            }
        }
    }

    public void Dispose()
    {
        coefficients.Dispose();
        signal.Dispose();
        tape?.Dispose();
        (coefficients, signal, partialGradients, tape, spare) = (default, default, default, null, this);
    }

    private void LoadCoefficients(ReadOnlySpan<float> beta, ReadOnlySpan<float> forcing)
    {
        int betaSize = Shape.States * Shape.Terms.Count, forcingSize = Shape.Coefficients - betaSize;
        blocks = beta.Length / betaSize;
        coefficients = new Scratch(blocks * Shape.Coefficients);
        for (int block = 0; block < blocks; block++)
        {
            beta.Slice(block * betaSize, betaSize).CopyTo(CoefficientsOf(block));
            forcing.Slice(block * forcingSize, forcingSize).CopyTo(CoefficientsOf(block)[betaSize..]);
        }
    }

    private void LoadSignals(ReadOnlySpan<float> x, ReadOnlySpan<float> dt)
    {
        (lanes, samples) = (kernel.Lanes, dt.Length / series);
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, series * samples * Shape.Channels);
        tiles = (series + lanes - 1) / lanes;
        (rowFloats, nodeFloats) = ((StepWriter.RowHeader + Shape.Channels) * lanes, Shape.States * lanes);
        if ((long)tiles * blocks * samples * kernel.Forward.Operations < ParallelWork)
            threads = 1;
        signal = new Scratch((long)tiles * (Nodes + 1) * rowFloats);
        fixed (float* pinnedValues = x, pinnedSteps = dt)
        {
            values = pinnedValues;
            steps = pinnedSteps;
            Workers.For(tiles, threads, pack, training);
        }
    }

    private int Width(int length)
    {
        int each = length / (series * blocks);
        return each == Shape.OutputCount || each == Shape.OutputCount + (samples * Shape.States)
            ? each
            : throw new ArgumentException($"{length} numbers are not the outputs of {series} series and {blocks} blocks.");
    }

    private int LanesInUse(int tile) => Math.Min(lanes, series - (tile * lanes));

    private Span<float> SignalOf(int tile) => signal.Span.Slice(tile * (Nodes + 1) * rowFloats, (Nodes + 1) * rowFloats);

    private Span<float> CoefficientsOf(int block) => coefficients.Span.Slice(block * Shape.Coefficients, Shape.Coefficients);

    private Span<float> TapeOf(int job) => tape!.Value.Span.Slice(job * Nodes * nodeFloats, Nodes * nodeFloats);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(int tile)
    {
        SignalOf(tile).Clear();
        int channels = Shape.Channels, used = LanesInUse(tile);
        long first = (long)tile * lanes * samples;
        fixed (float* rows = SignalOf(tile)[rowFloats..])
        {
            Transpose.ToLanes(steps + first, samples, used, samples, rows, rowFloats);
            for (int c = 0; c < channels; c++)
            {
                float* slots = rows + rowFloats + ((StepWriter.RowHeader + c) * lanes);
                Transpose.ToLanes(
                    values + (first * channels) + c,
                    (long)samples * channels,
                    used,
                    samples,
                    slots,
                    rowFloats,
                    channels);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ForwardJob(int job)
    {
        var (tile, block) = Math.DivRem(job, blocks);
        var step = kernel.Forward;
        using var workspace = new Scratch(step.WorkSlots * lanes);
        bool keepsPath = tape is not null || width > Shape.OutputCount;
        int steps = samples + 1, atOnce = keepsPath ? steps : StepsAtOnce;
        using var ownStates = new Scratch(tape is null ? (atOnce + 1L) * nodeFloats : 0);
        var states = tape is null ? ownStates.Span : TapeOf(job);
        workspace.Span.Clear();
        states[..nodeFloats].Clear();
        fixed (float* beta = CoefficientsOf(block), rows = SignalOf(tile)[rowFloats..], h = states, work = workspace.Span)
        {
            for (int done = 0, count; done < steps; done += count)
            {
                count = Math.Min(atOnce, steps - done);
                step.Sweep(beta, rows + ((long)done * rowFloats), h, h, work, count, rowFloats, nodeFloats);
                states.Slice(count * nodeFloats, nodeFloats).CopyTo(done + count < steps ? states : workspace.Span);
            }

            float* first = outputs + (FirstRow(tile, block) * width);
            Transpose.FromLanes(first, blocks * width, LanesInUse(tile), Shape.OutputCount, work, lanes);
            Transpose.FromLanes(
                first + Shape.OutputCount,
                blocks * width,
                LanesInUse(tile),
                width - Shape.OutputCount,
                h + nodeFloats,
                lanes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BackwardJob(int job)
    {
        var (tile, block) = Math.DivRem(job, blocks);
        bool perNode = width > Shape.OutputCount || drive != null;
        var step = kernel.Backward(perNode);
        using var workspace = new Scratch(step.WorkSlots * lanes);
        using var nodeSpace = new Scratch(perNode ? Nodes * nodeFloats : 0);
        workspace.Span.Clear();
        nodeSpace.Span.Clear();
        fixed (float* beta = CoefficientsOf(block), rows = SignalOf(tile)[rowFloats..], h = TapeOf(job))
        fixed (float* work = workspace.Span, nodes = nodeSpace.Span)
        {
            float* first = outputs + (FirstRow(tile, block) * width);
            Transpose.ToLanes(first, blocks * width, LanesInUse(tile), Shape.OutputCount, work, lanes);
            Transpose.ToLanes(
                first + Shape.OutputCount,
                blocks * width,
                LanesInUse(tile),
                width - Shape.OutputCount,
                nodes + nodeFloats,
                lanes);
            long last = (long)samples * nodeFloats;
            step.Sweep(
                beta,
                rows + ((long)samples * rowFloats),
                h + last,
                nodes + last,
                work,
                samples + 1,
                -rowFloats,
                -nodeFloats);

            float* sums = work + (StepWriter.WorkSlots(Shape).Gradients * lanes);
            var gradients = partialGradients.Span.Slice(job * Shape.Coefficients, Shape.Coefficients);
            for (int k = 0; k < gradients.Length; k++)
                gradients[k] = Transpose.SumLanes(sums + (k * lanes), lanes);
            int path = samples * Shape.States;
            if (drive != null)
            {
                Transpose.FromLanes(
                    drive + (FirstRow(tile, block) * path),
                    blocks * path,
                    LanesInUse(tile),
                    path,
                    nodes + nodeFloats,
                    lanes);
            }
        }
    }

    private long FirstRow(int tile, int block) => ((long)tile * lanes * blocks) + block;
}
