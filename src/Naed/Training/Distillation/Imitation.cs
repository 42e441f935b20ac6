using Naed.Dynamics;
using Naed.Modules;
using static Naed.Modules.Scalars;
using static TorchSharp.torch;
using TensorPrimitives = System.Numerics.Tensors.TensorPrimitives;

namespace Naed.Training;

/// <summary>
/// Read-outs of some of a model's outputs that come nearest to its scores. Its tensors belong to the caller's scope.
/// </summary>
internal sealed class Imitation
{
    // On the squared weights of standardised features, beside the mean squared error. One output that is rare
    // in the transfer set can ruin a mean squared error, where it would cost one label.
    private const double PenaltyForClasses = 1e-4, PenaltyForNumbers = 0.03;

    // Of the cross-entropy stage: its steps, and the share of a series' own label in what it aims for.
    private const int Steps = 30;
    private const double LabelShare = 0.3;

    private readonly Bank teacher;
    private readonly bool logits;

    private readonly Tensor mean, spread, offset;

    /// <param name="teacher">The model.</param>
    /// <param name="features">[signals, features] of a transfer set, which it takes over.</param>
    /// <param name="logits">Whether what all scores share means nothing.</param>
    public Imitation(Bank teacher, Tensor features, bool logits)
    {
        (this.teacher, this.logits) = (teacher, logits);
        Tensor weights = tensor(teacher.Readout()).view(teacher.ScoreCount, -1), bias = tensor(teacher.Bias);
        (weights, bias) = logits ? (weights - weights.mean([0]), bias - bias.mean()) : (weights, bias);
        mean = features.mean([0]);
        (Scores, offset) = (features.sub_(mean).mm(weights.t()), bias.Plus(weights.mv(mean)));
        spread = ColumnSquares(features).Plus(tensor((float)(features.shape[0] * FeatureMoments.Epsilon))).sqrt();
        Features = features.div_(spread);
    }

    /// <summary>Centred, with columns of about unit norm.</summary>
    public Tensor Features { get; }

    /// <summary>[signals, scores], centred.</summary>
    public Tensor Scores { get; }

    /// <summary>With more, a student would follow the transfer set and not the teacher.</summary>
    public int MostOutputs => Math.Max(1, (int)Features.shape[0] / 3);

    public static Tensor ColumnSquares(Tensor matrix)
    {
        float[] sums = new float[matrix.shape[1]];
        var values = matrix.Floats();
        for (int at = 0; at < values.Length; at += sums.Length)
            TensorPrimitives.MultiplyAdd(values.Slice(at, sums.Length), values.Slice(at, sums.Length), sums, sums);
        return tensor(sums);
    }

    /// <summary>The model of these outputs alone. Wide blocks stand in the order of their first outputs here.</summary>
    /// <param name="kept">Among the teacher's features.</param>
    /// <param name="labels">
    /// [signals, classes] for the first signals. Where series are plenty, they can correct the teacher.
    /// </param>
    public Bank Student(int[] kept, float[]? labels = null)
    {
        using var scope = NewDisposeScope();
        Tensor index = tensor(Array.ConvertAll(kept, f => (long)f)), x = Features.index_select(1, index);
        var gram = x.t().mm(x).to(ScalarType.Float64);
        gram.diagonal().Gain(tensor(logits ? PenaltyForClasses : PenaltyForNumbers));
        var inverse = linalg.inv(gram).to(ScalarType.Float32);
        Tensor w = inverse.mm(x.t().mm(Scores)), level = offset.clone();
        if (logits && labels is not null)
            ByCrossEntropy(x, inverse, tensor(labels).view(-1, teacher.ScoreCount), w, level);
        var solution = (w.to(ScalarType.Float64) / spread.index_select(0, index).unsqueeze(1)).t();
        var bias = level - solution.mv(mean.index_select(0, index).to(ScalarType.Float64));
        var weights = zeros(teacher.ScoreCount, teacher.FeatureCount, ScalarType.Float32).index_copy_(
            1, index, solution.to(ScalarType.Float32));
        return teacher.WithReadout([.. weights.Floats()], [.. bias.to(ScalarType.Float32).Floats()]).Only(kept);
    }

    // Least squares spends its outputs on scores that decide nothing. These are Nesterov's steps in whitened features, in place;
    // the curvature of the cross-entropy is at most a half, so a step of 2 is safe.
    private void ByCrossEntropy(Tensor x, Tensor inverse, Tensor labels, Tensor weights, Tensor bias)
    {
        const double Rate = 2, Momentum = 0.9;
        Tensor aim = Scores.Plus(offset).softmax(1), labelled = aim.narrow(0, 0, labels.shape[0]);
        labelled.Gain((labels - labelled).Times(LabelShare));
        Tensor ofWeights = zeros_like(weights), ofBias = zeros_like(bias);
        for (int step = 0; step < Steps; step++)
        {
            using var scope = NewDisposeScope();
            Tensor carried = ofWeights.Times(Momentum), carriedBias = ofBias.Times(Momentum);
            var error = (aim - x.mm(weights.Plus(carried)).Plus(bias.Plus(carriedBias)).softmax(1)).Times(Rate);
            weights.Gain(ofWeights.copy_(carried.Plus(inverse.mm(x.t().mm(error)))));
            bias.Gain(ofBias.copy_(carriedBias.Plus(error.mean([0]))));
        }
    }
}
