using System.Numerics;
using System.Runtime.CompilerServices;
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using static System.Numerics.Tensors.TensorPrimitives;

namespace Naed.Modules;

/// <summary>
/// A trained RNN, LSTM, CFN or NCDE as plain numbers. It predicts without libtorch; tests hold it to the modules.
/// </summary>
internal sealed record Baseline(Architecture Architecture, IReadOnlyList<NamedArray> Arrays) : IScorer
{
    private const int SeriesAtOnce = 64;

    public int Parameters => Arrays.Sum(array => array.Values.Count(value => value != 0));

    public double[][] Scores(IReadOnlyList<Signal> signals, int threads)
    {
        Signal[][] tiles = [.. signals.Chunk(SeriesAtOnce)];
        double[][][] scores = new double[tiles.Length][][];
        Workers.For(tiles.Length, threads, i => scores[i] = new Pass(this, tiles[i]).Scores());
        return [.. scores.SelectMany(tile => tile)];
    }

    /// <summary>Some series from start to end. Every vector is [units, lanes], with a lane for each series.</summary>
    private sealed class Pass(Baseline model, Signal[] signals)
    {
        private readonly Dictionary<string, float[]> weights = model.Arrays.ToDictionary(
            array => array.Name,
            array => array.Values);
        private readonly int lanes = (signals.Length + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
        private readonly int inputs = model.Architecture.Inputs;
        private readonly ModelSpec spec = model.Architecture.Spec;

        public double[][] Scores()
        {
            var (state, advance) = spec.Kind == ModelKind.Ncde ? Ncde() : Layers();
            var (readout, count, each) = (Linear("readout"), model.Architecture.Scores, model.Architecture.EachSample);
            float[] scores = New(count);
            double[][] results = Array.ConvertAll(signals, signal => new double[count * (each ? signal.Length : 1)]);
            var ends = signals.Select(signal => signal.Length - 1).ToHashSet();
            for (int t = 0, last = ends.Max(); t <= last; t++)
            {
                advance(t);
                if (!each && !ends.Contains(t))
                    continue;
                readout(state, scores);
                for (int s = 0; s < signals.Length; s++)
                {
                    for (int k = 0; k < count && t < signals[s].Length; k++)
                        results[s][(each ? t * count : 0) + k] = scores[(k * lanes) + s];
                }
            }

            return results;
        }

        private float[] New(int units) => new float[units * lanes];

        private Action<float[], float[]> Linear(string name) =>
            Affine(weights[$"{name}.weight"], weights.GetValueOrDefault($"{name}.bias"));

        private Action<float[], float[]> Affine(float[] matrix, float[]? bias) => (x, y) => Transform(matrix, bias, x, y, lanes);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Transform(float[] matrix, float[]? bias, float[] x, float[] y, int lanes)
        {
            int columns = x.Length / lanes;
            for (int row = 0; row < y.Length / lanes; row++)
            {
                for (int lane = 0; lane < lanes; lane += Vector<float>.Count)
                {
                    var sum = new Vector<float>(bias?[row] ?? 0);
                    for (int j = 0; j < columns; j++)
                    {
                        sum = Vector.MultiplyAddEstimate(
                            new(matrix[(row * columns) + j]),
                            Vector.LoadUnsafe(ref x[(j * lanes) + lane]),
                            sum);
                    }

                    sum.StoreUnsafe(ref y[(row * lanes) + lane]);
                }
            }
        }

        // Beyond its end, a series stands at its last sample.
        private void Sample(int t, Span<float> x)
        {
            for (int s = 0; s < signals.Length; s++)
            {
                for (int c = 0; c < inputs; c++)
                    x[(c * lanes) + s] = signals[s].Values[(Math.Min(t, signals[s].Length - 1) * inputs) + c];
            }
        }

        private (float[] State, Action<int> Advance) Layers()
        {
            List<float[]> states = [New(inputs), .. Enumerable.Range(0, spec.Sizes[0]).Select(_ => New(spec.Sizes[1]))];
            Action[] layers =
            [
                .. states
                    .Skip(1)
                    .Select((h, l) => spec.Kind == ModelKind.Cfn ? Cfn(l, states[l], h) : Recurrent(l, states[l], h)),
            ];
            void Advance(int t)
            {
                Sample(t, states[0]);
                Array.ForEach(layers, layer => layer());
            }

            return (states[^1], Advance);
        }

        // RNN: h = tanh(z). LSTM: z holds the gates (i, f, g, o); c = f c + i g, and h = o tanh(c).
        private Action Recurrent(int l, float[] x, float[] h)
        {
            var ofInput = Affine(weights[$"layers.weight_ih_l{l}"], weights[$"layers.bias_ih_l{l}"]);
            var ofState = Affine(weights[$"layers.weight_hh_l{l}"], weights[$"layers.bias_hh_l{l}"]);
            int n = h.Length;
            float[] z = new float[spec.Kind == ModelKind.Lstm ? 4 * n : n], other = new float[z.Length], cell = new float[n];
            return () =>
            {
                ofInput(x, z);
                ofState(h, other);
                Add(z, other, z);
                Tanh(z.AsSpan(z.Length == n ? 0 : 2 * n, n), h);
                if (z.Length == n)
                    return;
                Logistic(z);
                Multiply(z.AsSpan(0, n), h, h);
                MultiplyAdd(z.AsSpan(n, n), cell, h, cell);
                Tanh(cell, h);
                Multiply(z.AsSpan(3 * n, n), h, h);
            };
        }

        // h = f tanh(h) + g tanh(W x), with (f, g) = sigmoid(U h + V x + c)
        private Action Cfn(int l, float[] x, float[] h)
        {
            var (w, v, u) = (Linear($"w.{l}"), Linear($"v.{l}"), Linear($"u.{l}"));
            float[] gates = new float[2 * h.Length], other = new float[gates.Length], candidate = new float[h.Length];
            return () =>
            {
                v(x, gates);
                u(h, other);
                w(x, candidate);
                Add(gates, other, gates);
                Logistic(gates);
                Tanh(candidate, candidate);
                Tanh(h, h);
                Multiply(gates.AsSpan(0, h.Length), h, h);
                MultiplyAdd(gates.AsSpan(h.Length), candidate, h, h);
            };
        }

        // sigmoid(z) = (1 + tanh(z / 2)) / 2, which cannot overflow
        private static void Logistic(Span<float> z)
        {
            Divide(z, 2, z);
            Tanh(z, z);
            Add(z, 1, z);
            Divide(z, 2, z);
        }

        // RK4 on dz = F(z) dX along the path of Ncde.Integrate, where X = (time, inputs).
        private (float[] State, Action<int> Advance) Ncde()
        {
            float[] z = New(spec.Sizes[0]),
                point = New(spec.Sizes[0]),
                sum = New(spec.Sizes[0]),
                k = New(spec.Sizes[0]);
            float[] x = New(inputs + 1),
                before = New(inputs + 1),
                start = New(inputs + 1),
                middle = New(inputs + 1),
                end = New(inputs + 1);
            var slope = NcdeSlope();
            void Stage(float[] dx, float weight, float reach)
            {
                slope(point, dx, k);
                MultiplyAdd(k, weight / 6, sum, sum);
                MultiplyAdd(k, reach, z, point);
            }

            void Advance(int t)
            {
                x.CopyTo(before, 0);
                Sample(t, x.AsSpan(lanes));
                if (t == 0)
                {
                    Linear("initial")(x, z);
                    return;
                }

                for (int i = end.Length - 1; i >= 0; i--)
                {
                    // The slope at the start is that of the interval before, whose length is still in the first row.
                    float dt = signals.ElementAtOrDefault(i % lanes)?.Steps.ElementAtOrDefault(t) ?? 0,
                        change = i < lanes ? dt : x[i] - before[i];
                    start[i] = t == 1 ? change : end[i] / Math.Max(end[i % lanes], 1e-30f) * dt;
                    (end[i], middle[i]) = (change, (1.25f * change) - (0.25f * start[i]));
                }

                z.CopyTo(point, 0);
                z.CopyTo(sum, 0);
                Stage(start, 1, 0.5f);
                Stage(middle, 2, 0.5f);
                Stage(middle, 2, 1);
                Stage(end, 1, 0);
                sum.CopyTo(z, 0);
            }

            return (z, Advance);
        }

        /// <summary>(z, dX, result) => result = F(z) dX.</summary>
        private Action<float[], float[], float[]> NcdeSlope()
        {
            var hidden = Enumerable
                .Range(0, spec.Sizes[2])
                .Select(l => (Layer: Linear($"hidden.{l}"), Values: New(spec.Sizes[1])))
                .ToArray();
            var (output, field) = (Linear("output"), New(spec.Sizes[0] * (inputs + 1)));
            return (z, dx, result) =>
            {
                foreach (var (layer, values) in hidden)
                {
                    layer(z, values);
                    Max(values, 0, z = values);
                }

                output(z, field);
                Tanh(field, field);
                Array.Clear(result);
                for (int i = 0; i < field.Length / lanes; i++)
                {
                    var row = result.AsSpan(i / (inputs + 1) * lanes, lanes);
                    MultiplyAdd(field.AsSpan(i * lanes, lanes), dx.AsSpan(i % (inputs + 1) * lanes, lanes), row, row);
                }
            };
        }
    }
}
