namespace Naed.Tests;

/// <summary>
/// For tests that count tensors, or that do plain TorchSharp arithmetic, which is not safe beside other threads.
/// </summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;
