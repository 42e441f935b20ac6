using MathNet.Numerics.LinearAlgebra;
using static TorchSharp.torch;

namespace Naed.Tests;

/// <summary>The default model: trained blocks beside chosen outputs.</summary>
public class DistillationTests
{
    [Fact]
    public void Outputs_are_chosen_as_by_fitting_each_candidate_in_turn()
    {
        const int Rows = 200, Width = 60, Count = 40;
        var rng = new Rng(0);
        var x = Matrix<double>.Build.Dense(Rows, Width, (_, _) => rng.Normal());
        x *= Matrix<double>.Build.Dense(Width, Width, (i, j) => i == j ? 1 : 0.1 * rng.Normal());
        x -= Matrix<double>.Build.Dense(Rows, Rows, 1.0 / Rows) * x;
        float[] weights = [.. Enumerable.Range(0, 2 * Width).Select(_ => (float)rng.Normal())];
        var scores = x * Matrix<double>.Build.Dense(Width, 2, (f, k) => weights[(k * Width) + f]);
        double Error(IEnumerable<int> features) => Matrix<double>.Build.DenseOfColumnVectors(features.Select(x.Column)) is var own
            ? (scores - (own * (own.TransposeThisAndMultiply(own)).Solve(own.TransposeThisAndMultiply(scores)))).FrobeniusNorm()
            : 0;

        // After the first, which pays for the block, all have one price.
        var filter = new Filter(1, 1, 1, [1], [], [], weights) { Shapelets = [.. Enumerable.Repeat(1f, Width * Filter.States)] };
        var teacher = new Bank(Filter.Form, [], [0, 0]) { Wide = new(0.1, [filter]) };
        using var scope = NewDisposeScope();
        var imitation = new Imitation(teacher, tensor(x.ToSingle().ToRowMajorArray()).view(Rows, Width), logits: false);
        int[] chosen = Distiller.Choose(imitation, teacher, [7], Count);

        Assert.Equal((7, Count + 1), (chosen[0], chosen.Distinct().Count()));
        foreach (int taken in new[] { 1, 2, 20, 32, 33, Count })
        {
            double best = Enumerable.Range(0, Width).Except(chosen[..taken]).Min(f => Error([.. chosen[..taken], f]));
            Assert.InRange(Error(chosen[..(taken + 1)]) / best, 1, 1.0001);
        }
    }

    [Theory]
    [InlineData(null, true)]
    [InlineData(400, true)]
    [InlineData(60, false)]
    public void Holds_and_equations_keep_their_meaning_at_any_size(int? size, bool hasWide)
    {
        var options = new TrainingOptions
        {
            Steps = 40,
            Held = [new("h1", "h2", 0.25)],
            Pruning = size is null ? null : new() { MaxParameters = size },
        };
        var model = Classifier.Train(Toy.Waves(), options);

        Assert.Equal(hasWide, model.Fitted.Bank.Wide is not null);
        Assert.InRange(model.Parameters, 1, size ?? 3000);
        Assert.Equal(0.25, model.Equations["h1", "h2"], 1e-6);
        Assert.InRange(model.Evaluate(Toy.Waves(seed: 1)).Accuracy, 0.95, 1);
    }

    [Fact]
    public void A_hold_may_name_a_block_beyond_the_usual_ones_and_sparsity_empties_trained_equations()
    {
        var held = Classifier.Train(Toy.Waves(), new() { Steps = 20, Held = [new("h1", "h2", 0.25) { Block = 30 }] });
        Assert.Equal(0.25, held.Equations["h1", "h2", 30], 1e-6);

        static int Terms(double sparsity) => Classifier.Train(Toy.Waves(), new() { Steps = 20, Sparsity = sparsity })
            .Fitted.Bank.Gather(block => block.Beta).Count(value => value != 0);
        Assert.InRange(Terms(0.5), 1, Terms(0) - 1);
    }

    [Fact]
    public void Emphasis_finds_a_few_telling_features_and_leaves_the_held_out_scores_honest()
    {
        const int Width = 2000;
        var rng = new Rng(0);
        float[][] rows =
        [
            .. Enumerable.Range(0, 400).Select(i =>
                Enumerable.Range(0, Width).Select(f => (float)(rng.Normal() + (f < 5 ? 2.5 * (i % 2) : 0))).ToArray()),
        ];
        float[][] targets = [.. rows.Take(60).Select((_, i) => new float[] { 1 - (i % 2), i % 2 })];
        RidgeFit With(double emphasis) =>
            new Ridge((i, row) => rows[i].CopyTo(row), Width, targets, new ClassObjective(["0", "1"]), 1) { Emphasis = emphasis }
                .Solve(new Rng(0));
        double Accuracy(RidgeFit fit) => rows.Index().Skip(60).Average(row =>
            fit.Bias[1] - fit.Bias[0] + row.Item.Select((x, f) => x * (fit.Weights[Width + f] - fit.Weights[f])).Sum() > 0
                == (row.Index % 2 == 1) ? 1 : 0);
        var (plain, emphasised) = (With(0), With(4));

        Assert.InRange(Accuracy(emphasised), Accuracy(plain) + 0.1, 1);
        Assert.Equal(plain.Loss, emphasised.Loss);
    }
}
