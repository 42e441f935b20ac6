using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Naed.Fused;

/// <summary>One solve of a bank on the vector kernel, and its adjoint. Spans in, spans out; all arrays are row-major.</summary>
/// <remarks>
/// Series lie across the lanes of a tile. A job is one block on one tile; it writes only its own results, and sums over
/// jobs are taken in a fixed order, so the number of threads changes nothing.
/// </remarks>
internal sealed unsafe class FusedSolve : IDisposable
{
    // Below this many tile operations, waking another thread costs more than it saves.
    private const long ParallelWork = 200_000;

    private readonly BlockKernel kernel;
    private readonly BlockShape shape;
    private readonly int series, samples, blocks, lanes, tiles, threads;
    private readonly int rowFloats, nodeFloats;
    private readonly Scratch coefficients, signal;
    private Scratch? tape;

    /// <summary>Copies the problem into the kernel's layout.</summary>
    /// <param name="kernel">The compiled block.</param>
    /// <param name="beta">[blocks, m, d].</param>
    /// <param name="forcing">B, [blocks, m, n].</param>
    /// <param name="values">x, [series, samples, n].</param>
    /// <param name="steps">[series, samples]: the time since the sample before; 0 for the first and for padding.</param>
    /// <param name="series">The number of series.</param>
    /// <param name="threads">The most threads to use.</param>
    public FusedSolve(
        BlockKernel kernel, ReadOnlySpan<float> beta, ReadOnlySpan<float> forcing, ReadOnlySpan<float> values, ReadOnlySpan<float> steps,
        int series, int threads)
    {
        (this.kernel, this.series, shape, lanes) = (kernel, series, kernel.Shape, kernel.Lanes);
        int betaSize = shape.States * shape.Terms.Count, forcingSize = shape.States * shape.Channels;
        (samples, blocks, tiles) = (steps.Length / series, beta.Length / betaSize, (series + lanes - 1) / lanes);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, series * samples * shape.Channels);
        this.threads = (long)tiles * blocks * samples * kernel.Forward.Operations < ParallelWork ? 1 : threads;
        (rowFloats, nodeFloats) = ((StepWriter.RowHeader + shape.Channels) * lanes, shape.States * lanes);

        coefficients = new Scratch(blocks * shape.Coefficients);
        for (int block = 0; block < blocks; block++)
        {
            beta.Slice(block * betaSize, betaSize).CopyTo(coefficients.Span[(block * shape.Coefficients)..]);
            forcing.Slice(block * forcingSize, forcingSize).CopyTo(coefficients.Span[((block * shape.Coefficients) + betaSize)..]);
        }

        signal = new Scratch((long)tiles * Nodes * rowFloats);
        fixed (float* x = values, dt = steps)
        {
            nint xAddress = (nint)x, dtAddress = (nint)dt;
            Workers.For(tiles, this.threads, tile => Pack(tile, (float*)xAddress, (float*)dtAddress));
        }
    }

    private int Nodes => samples + 2;

    /// <summary>Fills [series, blocks, m + q]: final states and integrals. A wider last axis also takes the trajectory, [samples, m].</summary>
    /// <param name="outputs">The results.</param>
    /// <param name="keepStates">Whether <see cref="Backward"/> will follow.</param>
    public void Forward(Span<float> outputs, bool keepStates)
    {
        int width = Width(outputs.Length);
        if (keepStates)
            tape ??= new Scratch((long)tiles * blocks * Nodes * nodeFloats);
        fixed (float* pinned = outputs)
        {
            nint address = (nint)pinned;
            Workers.For(tiles * blocks, threads, job => ForwardJob(job, (float*)address, width));
        }
    }

    /// <summary>Solves the adjoint.</summary>
    /// <param name="outputGradients">Shaped like the outputs.</param>
    /// <param name="betaGradient">[blocks, m, d].</param>
    /// <param name="forcingGradient">[blocks, m, n].</param>
    /// <param name="driveGradient">dJ/d(Bx), [series, blocks, samples, m]; empty if not wanted.</param>
    public void Backward(ReadOnlySpan<float> outputGradients, Span<float> betaGradient, Span<float> forcingGradient, Span<float> driveGradient)
    {
        int width = Width(outputGradients.Length);
        if (!driveGradient.IsEmpty)
            ArgumentOutOfRangeException.ThrowIfNotEqual(driveGradient.Length, series * blocks * samples * shape.States);
        using var partial = new Scratch((long)tiles * blocks * shape.Coefficients);
        fixed (float* upstream = outputGradients, drive = driveGradient)
        {
            nint upstreamAddress = (nint)upstream, driveAddress = (nint)drive;
            Workers.For(tiles * blocks, threads, job => BackwardJob(
                job, (float*)upstreamAddress, width, partial.Span.Slice(job * shape.Coefficients, shape.Coefficients), (float*)driveAddress));
        }

        int betaSize = shape.States * shape.Terms.Count, forcingSize = shape.Coefficients - betaSize;
        var sums = partial.Span;
        for (int block = 0; block < blocks; block++)
        {
            for (int k = 0; k < shape.Coefficients; k++)
            {
                double total = 0;
                for (int tile = 0; tile < tiles; tile++)
                    total += sums[(((tile * blocks) + block) * shape.Coefficients) + k];
                (k < betaSize ? ref betaGradient[(block * betaSize) + k] : ref forcingGradient[(block * forcingSize) + k - betaSize]) = (float)total;
            }
        }
    }

    public void Dispose()
    {
        coefficients.Dispose();
        signal.Dispose();
        tape?.Dispose();
    }

    private int Width(int length)
    {
        int width = length / (series * blocks);
        return width == shape.Outputs || width == shape.Outputs + (samples * shape.States)
            ? width
            : throw new ArgumentException($"{length} numbers are not the outputs of {series} series and {blocks} blocks.");
    }

    private int LanesInUse(int tile) => Math.Min(lanes, series - (tile * lanes));

    private Span<float> SignalOf(int tile) => signal.Span.Slice(tile * Nodes * rowFloats, Nodes * rowFloats);

    private Span<float> TapeOf(int job) => tape!.Value.Span.Slice(job * Nodes * nodeFloats, Nodes * nodeFloats);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(int tile, float* values, float* steps)
    {
        SignalOf(tile).Clear();
        int channels = shape.Channels;
        fixed (float* rows = SignalOf(tile))
        {
            for (int lane = 0; lane < LanesInUse(tile); lane++)
            {
                long first = (((long)tile * lanes) + lane) * samples;
                float* row = rows + rowFloats + lane;
                for (int t = 0; t < samples; t++, row += rowFloats)
                {
                    row[0] = row[lanes - rowFloats] = steps[first + t];
                    for (int c = 0; c < channels; c++)
                        row[(StepWriter.RowHeader + c) * lanes] = values[((first + t) * channels) + c];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ForwardJob(int job, float* outputs, int width)
    {
        var (tile, block) = Math.DivRem(job, blocks);
        var step = kernel.Forward;
        using var workspace = new Scratch(step.WorkSlots * lanes);
        using var ownStates = new Scratch(tape is null ? Nodes * nodeFloats : 0);
        var states = tape is null ? ownStates.Span : TapeOf(job);
        workspace.Span.Clear();
        states[..nodeFloats].Clear();
        states[^nodeFloats..].Clear();
        fixed (float* beta = coefficients.Span[(block * shape.Coefficients)..], rows = SignalOf(tile), h = states, work = workspace.Span)
        {
            for (int node = 0; node < samples; node++)
                step.Run(beta, rows + (node * rowFloats), h + (node * nodeFloats), null, work);

            states.Slice(samples * nodeFloats, nodeFloats).CopyTo(workspace.Span);
            float* first = outputs + (FirstRow(tile, block) * width);
            FromLanes(work, shape.Outputs, first, blocks * width, LanesInUse(tile));
            FromLanes(h + nodeFloats, width - shape.Outputs, first + shape.Outputs, blocks * width, LanesInUse(tile));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BackwardJob(int job, float* upstream, int width, Span<float> gradients, float* drive)
    {
        var (tile, block) = Math.DivRem(job, blocks);
        bool perNode = width > shape.Outputs || drive != null;
        var step = kernel.Backward(perNode);
        using var workspace = new Scratch(step.WorkSlots * lanes);
        using var nodeSpace = new Scratch(perNode ? Nodes * nodeFloats : 0);
        workspace.Span.Clear();
        nodeSpace.Span.Clear();
        fixed (float* beta = coefficients.Span[(block * shape.Coefficients)..], rows = SignalOf(tile), h = TapeOf(job))
        fixed (float* work = workspace.Span, nodes = nodeSpace.Span)
        {
            float* first = upstream + (FirstRow(tile, block) * width);
            ToLanes(first, blocks * width, LanesInUse(tile), work, shape.Outputs);
            ToLanes(first + shape.Outputs, blocks * width, LanesInUse(tile), nodes + nodeFloats, width - shape.Outputs);

            for (int node = samples; node >= 0; node--)
                step.Run(beta, rows + (node * rowFloats), h + (node * nodeFloats), nodes + (node * nodeFloats), work);

            float* sums = work + (StepWriter.WorkSlots(shape).Gradients * lanes);
            for (int k = 0; k < gradients.Length; k++)
                gradients[k] = SumLanes(sums + (k * lanes));
            int path = samples * shape.States;
            if (drive != null)
                FromLanes(nodes + nodeFloats, path, drive + (FirstRow(tile, block) * path), blocks * path, LanesInUse(tile));
        }
    }

    private long FirstRow(int tile, int block) => ((long)tile * lanes * blocks) + block;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float SumLanes(float* slot)
    {
        var sum = Vector128<float>.Zero;
        for (int lane = 0; lane < lanes; lane += 4)
            sum += Vector128.Load(slot + lane);
        return Vector128.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FromLanes(float* slots, int count, float* rows, long stride, int used)
    {
        for (int lane = 0; lane < used; lane++, rows += stride)
        {
            for (int k = 0; k < count; k++)
                rows[k] = slots[(k * lanes) + lane];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ToLanes(float* rows, long stride, int used, float* slots, int count)
    {
        for (int lane = 0; lane < used; lane++, rows += stride)
        {
            for (int k = 0; k < count; k++)
                slots[(k * lanes) + lane] = rows[k];
        }
    }
}
