using System.Text.Json.Nodes;
using TorchSharp;
using static TorchSharp.torch;

namespace Naed.Tests;

/// <summary>Against the continuous model's values from an independent solver (DOP853, complex-step derivatives).</summary>
[Collection(nameof(Alone))]
public class ReferenceGradientTests
{
    private static readonly JsonArray Cases = JsonNode
        .Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Fixtures", "gradients.json")))
        .AsArray();

    public static TheoryData<int> All => [0, 1, 2, 3];

    [Theory]
    [MemberData(nameof(All))]
    public void The_adjoint_agrees_in_float64_and_is_of_fourth_order(int index)
    {
        double coarse = Error(index, 4, Solver.Tensor),
            middle = Error(index, 8, Solver.Tensor),
            fine = Error(index, 16, Solver.Tensor);
        TestContext.Current.TestOutputHelper.WriteLine(
            $"error {fine:G3}, orders {Math.Log2(coarse / middle):F2} and {Math.Log2(middle / fine):F2}");
        Assert.InRange(fine, 0, 1e-6);
        Assert.InRange(Math.Log2(coarse / middle), 3.5, 4.5);
        Assert.InRange(Math.Log2(middle / fine), 3.5, 4.5);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Backpropagation_agrees(int index) => Assert.InRange(Error(index, 16, Solver.Backpropagation), 0, 1e-6);

    [Theory]
    [MemberData(nameof(All))]
    public void The_kernel_agrees_to_float32_accuracy(int index) => Assert.InRange(Error(index, 16, Solver.Fused), 0, 1e-5);

    private static double[] Flat(JsonNode node) => node is JsonArray array ? [.. array.SelectMany(Flat)] : [(double)node];

    // The largest error of the final states, the loss and the four gradients.
    private static double Error(int index, int subSteps, Solver solver)
    {
        using var scope = NewDisposeScope();
        var item = Cases[index];
        var type = solver == Solver.Fused ? ScalarType.Float32 : ScalarType.Float64;
        int m = (int)item["states"], order = (int)item["order"];
        bool fourier = (string)item["dictionary"] == "fourier";
        using var dictionary = fourier
            ? TermDictionary.Fourier(m, order, (double)item["period"])
            : TermDictionary.Polynomial(m, order);
        Factor FactorOf((int Index, double Item) k) => fourier
            ? new(k.Index, k.Item > 0 ? FactorKind.Cos : FactorKind.Sin, 2 * Math.Abs(k.Item) / (double)item["period"])
            : new(k.Index, FactorKind.Power, k.Item);
        List<string> theirs =
        [
            .. item["terms"].AsArray().Select(term => new Term(Flat(term).Index().Where(k => k.Item != 0).Select(FactorOf)).Name),
        ];
        Assert.Equal(theirs.Order(), dictionary.TermNames.Order());
        var columns = tensor(dictionary.TermNames.Select(name => (long)theirs.IndexOf(name)).ToArray());
        Tensor Matrix(JsonNode node) => tensor(Flat(node)).view(node.AsArray().Count, -1).to(type);

        using var ode = new ForcedOde(dictionary, 2, new() { SubSteps = subSteps, Solver = solver });
        ode.to(type);
        using (no_grad())
        {
            ode.Beta.copy_(Matrix(item["parameters"]["beta"]).index_select(1, columns));
            ode.B.copy_(Matrix(item["parameters"]["B"]));
        }

        Tensor a = Matrix(item["parameters"]["A"]).requires_grad_(), b = Matrix(item["parameters"]["b"]).requires_grad_();
        var series = item["series"].AsArray();
        Tensor Padded(string field) =>
            nn.utils.rnn.pad_sequence(series.Select(s => Matrix(s[field])), batch_first: true, padding_value: double.NaN);
        var states = ode.Solve(
            new SignalBatch(
                Padded("values"),
                Padded("times").squeeze(2),
                tensor(series.Select(s => s["times"].AsArray().Count).ToArray())));
        var loss = nn.functional.cross_entropy(
            states.matmul(a.t()) + b.t(),
            tensor(series.Select(s => (long)s["label"]).ToArray()));
        loss.backward();

        var gradients = item["gradients"];
        return Close.Distance(
            [
                .. Flat(item["final_states"]),
                (double)item["loss"],
                .. Matrix(gradients["beta"]).index_select(1, columns).Numbers(),
                .. Flat(gradients["B"]),
                .. Flat(gradients["A"]),
                .. Flat(gradients["b"]),
            ],
            new[] { states, loss, ode.Beta.grad, ode.B.grad, a.grad, b.grad }.SelectMany(Close.Numbers));
    }
}
