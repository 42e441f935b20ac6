using Naed.Data;
using Naed.Dynamics;
using static TorchSharp.torch;

namespace Naed.Modules;

/// <summary>From a bank as plain numbers to modules, and from a dictionary to the form of a bank's blocks.</summary>
internal static class BankModules
{
    public static BlockForm FormOf(TermDictionary dictionary, IReadOnlyList<Term>? averages = null) =>
        dictionary.BuiltInTerms is { } terms
            ? new(dictionary.States, terms, averages)
            : new(new UserTerms(dictionary), averages ?? []);

    /// <summary>A float32 module with these blocks' beta and B, whatever torch's default type is.</summary>
    public static ForcedOde CreateOde(this Bank bank, OdeOptions options, Device? device = null)
    {
        var form = bank.Form;
        var dictionary = form.Custom is UserTerms own ? own.Dictionary : new ProductDictionary(form.States, form.Terms!);
        var averages = form.Outputs.Averages is { Count: > 0 } terms ? new ProductDictionary(form.States, terms) : null;
        options = options with { Blocks = bank.Blocks.Count, Averages = averages };
        var ode = new ForcedOde(dictionary, bank.Inputs, options, shape => zeros(shape, ScalarType.Float32));
        HostMemory.Write([.. bank.Gather(block => block.Beta), .. bank.Gather(block => block.B)], [ode.Beta, ode.B]);
        return TorchSharp.ModuleExtensionMethods.to(ode, device ?? CPU);
    }

    private sealed record UserTerms(TermDictionary Dictionary) : ICustomTerms
    {
        public int States => Dictionary.States;

        public IReadOnlyList<string> Names => Dictionary.TermNames;

        public double[] At(double[] point) => Numbers(() => Dictionary.call(AsTensor(point)));

        public double[] Pullback(double[] point, double[] weights) =>
            Numbers(() => Dictionary.Pullback(AsTensor(point), AsTensor(weights)));

        public float[] Solve(Bank bank, IReadOnlyList<Signal> signals)
        {
            using var serial = new SerialTorch();
            using var ode = bank.CreateOde(new(), Dictionary.state_dict().Values.FirstOrDefault()?.device);
            using var scope = NewDisposeScope();
            using var unrecorded = no_grad();
            var batch = SignalBatch.FromSignals(signals);
            return
            [
                .. ode.Solve(SignalBatch.FromSteps(batch.Values.to(ode.Beta.device), batch.Steps.to(ode.Beta.device)))
                    .cpu()
                    .data<float>(),
            ];
        }

        // In the type and with the axes that the dictionary saw in training.
        private static Tensor AsTensor(double[] values) => tensor(values).to(ScalarType.Float32).view(1, 1, -1);

        private static double[] Numbers(Func<Tensor> compute)
        {
            using var scope = NewDisposeScope();
            return [.. compute().detach().to(ScalarType.Float64).contiguous().data<double>()];
        }
    }
}
