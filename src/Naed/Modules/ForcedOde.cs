using Naed.Basics;
using Naed.Dynamics;
using Naed.Modules;
using TorchSharp;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Naed;

/// <summary>
/// The equation dh/dt = beta Xi(h) + B x(t), h(0) = 0, as a layer of any network. Maps signals [series, samples, channels] to
/// [series, <see cref="Outputs"/>]: block by block, the final state and then the time averages.
/// </summary>
public sealed class ForcedOde : nn.Module<Tensor, Tensor>
{
    private const string TermsChild = "dictionary", AveragesChild = "averages";

    private readonly TermDictionary dictionary;
    private readonly OdeOptions options;
    private readonly BlockKernel? kernel;
    private readonly int channels;
    private Exception? backwardFailure;

    /// <summary>
    /// Starts from small coefficients, U[-0.1, 0.1], drawn from <paramref name="generator"/> or torch's global one.
    /// </summary>
    public ForcedOde(TermDictionary dictionary, int channels, OdeOptions? options = null, Generator? generator = null)
        : this(dictionary, channels, options, shape => zeros(shape).uniform_(-0.1, 0.1, generator))
    {
    }

    internal ForcedOde(TermDictionary dictionary, int channels, OdeOptions? options, Func<long[], Tensor> create)
        : base(nameof(ForcedOde))
    {
        (this.dictionary, this.channels, this.options) = (Given.NotNull(dictionary), channels, options ??= new());
        if (channels < 1 || options.Blocks < 1 || options.SubSteps < 1 || options.Threads < 1)
            throw new InputException("Channels, blocks, sub-steps and threads must each be at least 1.");
        if (!double.IsFinite(options.SampleInterval) || options.SampleInterval <= 0)
            throw new InputException($"The sample interval must be a positive number, not {options.SampleInterval}.");
        if (options.Averages is { } averages && averages.States != dictionary.States)
        {
            throw new InputException(
                $"The averaged terms are over {averages.States} states, but the dictionary is over {dictionary.States}.");
        }

        using var scope = NewDisposeScope();
        foreach (var (name, columns) in new[] { ("beta", dictionary.TermNames.Count), ("forcing", channels) })
        {
            var coefficients = create([options.Blocks, dictionary.States, columns]);
            register_parameter(name, (Parameter)new Parameter(coefficients).DetachFromDisposeScope());
        }

        // A user's dictionary may have tensors, which must follow this module to its device and type.
        foreach (var (name, child) in new[] { (TermsChild, dictionary), (AveragesChild, options.Averages) })
        {
            if (child is { BuiltInTerms: null })
                register_module(name, child);
        }

        if (BlockKernel.IsAvailable && dictionary.BuiltInTerms is { } terms && options.Averages is not { BuiltInTerms: null })
        {
            var outputs = new BlockOutputs(dictionary.States, options.Averages?.BuiltInTerms ?? []);
            kernel = BlockKernel.For(new BlockShape(channels, terms, outputs), options.Vectors);
        }
    }

    /// <summary>beta, [blocks, states, terms].</summary>
    public Parameter Beta => get_parameter("beta")!;

    /// <summary>B, [blocks, states, channels].</summary>
    public Parameter B => get_parameter("forcing")!;

    /// <summary>The number of outputs for each series.</summary>
    public int Outputs => options.Blocks * (dictionary.States + AverageCount);

    private int AverageCount => options.Averages?.TermNames.Count ?? 0;

    /// <summary>Solves for signals sampled every <see cref="OdeOptions.SampleInterval"/>.</summary>
    public override Tensor forward(Tensor input)
    {
        using var scope = NewDisposeScope();
        var times = Scalars.Counting(Given.NotNull(input).dim() > 1 ? input.shape[1] : 0).Times(options.SampleInterval);
        return Solve(new SignalBatch(input, times)).MoveToOuterDisposeScope();
    }

    /// <summary>Solves for signals with their own times and lengths: [series, <see cref="Outputs"/>].</summary>
    public Tensor Solve(SignalBatch signals)
    {
        using var scope = NewDisposeScope();
        var outputs = StatesAndIntegrals(Given.NotNull(signals));
        if (AverageCount > 0)
        {
            // A series of no duration has averages of zero.
            var duration = signals.Steps.sum(1).clamp_min(Scalars.Constant(1e-30)).view(-1, 1, 1);
            outputs =
                outputs / cat([ones_like(duration).expand(-1, 1, dictionary.States), duration.expand(-1, 1, AverageCount)], 2);
        }

        return outputs.flatten(1).MoveToOuterDisposeScope();
    }

    /// <summary>The state at every sample, [series, samples, blocks * states]. It stands still after a series' end.</summary>
    public Tensor Trajectory(SignalBatch signals)
    {
        ArgumentNullException.ThrowIfNull(signals);
        using var scope = NewDisposeScope();
        var outputs = Run(signals, withTrajectory: true);
        int first = dictionary.States + AverageCount;
        var path = outputs.narrow(2, first, outputs.shape[2] - first).unflatten(2, -1, dictionary.States);
        return path.slice(2, 0, path.shape[2], options.SubSteps).transpose(1, 2).flatten(2).MoveToOuterDisposeScope();
    }

    /// <summary>[series, blocks, states + averaged terms], with the integrals not yet divided by the duration.</summary>
    internal Tensor StatesAndIntegrals(SignalBatch signals) => Run(signals, withTrajectory: false);

    /// <summary>Leaves a dictionary alone, since several equations may share it.</summary>
    protected override void Dispose(bool disposing)
    {
        _internal_submodules.Clear();
        base.Dispose(disposing);
    }

    private Tensor Run(SignalBatch signals, bool withTrajectory)
    {
        if (Interlocked.Exchange(ref backwardFailure, null) is { } failure)
        {
            throw new InvalidOperationException(
                $"The last backward pass failed, so its gradients were NaN: {failure.Message}",
                failure);
        }

        Tensor beta = Beta, b = B;
        Check(signals.Values, beta);
        var refined = signals.Refine(options.SubSteps);
        var inputs = new OdeInputs(beta, b, refined.Values, refined.Steps);
        bool needsGradient = is_grad_enabled() && (beta.requires_grad || b.requires_grad || inputs.Values.requires_grad);
        var solver = ChooseSolver(beta, withTrajectory);
        return needsGradient && options.Solver != Solver.Backpropagation
            ? AdjointFunction.Solve(solver, inputs, error => backwardFailure = error)
            : solver.Forward(inputs, keepStates: false);
    }

    private IOdeSolver ChooseSolver(Tensor beta, bool withTrajectory)
    {
        if (options.Solver is Solver.Automatic or Solver.Fused && kernel is not null
            && beta.dtype == ScalarType.Float32 && beta.device_type == DeviceType.CPU)
        {
            return new FusedSolver(kernel, options.Threads, withTrajectory);
        }

        if (options.Solver == Solver.Fused)
        {
            throw new InputException("The fused solver needs float32, the CPU, built-in dictionaries and run-time code " +
                "generation. Use Solver.Automatic.");
        }

        foreach (var terms in new[] { dictionary, options.Averages }.OfType<TermDictionary>().Where(d => d.BuiltInTerms is null))
            CheckCustom(terms, beta);
        return new TensorSolver(dictionary, options.Averages, withTrajectory);
    }

    private void Check(Tensor values, Tensor beta)
    {
        if (values.shape[2] != channels)
        {
            throw new InputException(
                $"The equation takes [series, samples, {channels}], but the signals are {SignalBatch.Shape(values)}.");
        }

        if (beta.dtype is not (ScalarType.Float32 or ScalarType.Float64))
            throw new InputException($"The equation is {beta.dtype}, but can be solved only in Float32 or Float64.");
        if (values.dtype != beta.dtype || values.device_type != beta.device_type)
        {
            throw new InputException(
                $"The signals are {values.dtype} on {values.device}, but the equation is {beta.dtype} on {beta.device}. " +
                "Convert one with to().");
        }
    }

    // Finds a user's mistakes here, where an exception is still allowed.
    private void CheckCustom(TermDictionary terms, Tensor like)
    {
        var probe = zeros([2, 3, terms.States], like.dtype, like.device);
        var values = terms.call(probe);
        if (!values.shape.SequenceEqual([2, 3, terms.TermNames.Count]))
        {
            throw new InputException(
                $"The dictionary names {terms.TermNames.Count} terms, so it must map {SignalBatch.Shape(probe)} to " +
                $"[2, 3, {terms.TermNames.Count}], but it gave {SignalBatch.Shape(values)}. " +
                "Stack the terms along the last axis.");
        }

        if (options.Solver != Solver.Backpropagation && is_grad_enabled() && terms.parameters().Any(p => p.requires_grad))
        {
            throw new InputException(
                "The adjoint gives no gradient to a dictionary's own parameters. Freeze them, or use Solver.Backpropagation.");
        }
    }
}
