using MathNet.Numerics.LinearAlgebra;
using Naed.Basics;
using Naed.Dynamics;
using Complex = System.Numerics.Complex;

namespace Naed.Training;

/// <summary>
/// The modes of linear systems of every order from one factorisation, by Verhaegen's PO-MOESP: what the past tells of the future
/// outputs, beyond the future inputs, spans the columns of [C; CA; CA^2; ...].
/// </summary>
internal sealed class Subspace
{
    private const int MostOutputRows = 26, MostRows = 400;
    private const double Step = 0.25;

    private readonly ShootingData data;
    private readonly double[] delays;
    private readonly Matrix<double> directions;
    private readonly double step;

    public Subspace(ShootingData data, double[] delays)
    {
        var even = EvenRuns.Of(data, Step, delays);
        (this.data, this.delays, step) = (data, delays, even.Step);
        int p = data.Outputs.Count, n = data.Inputs.Length;
        int[] limits =
            [(MostOutputRows / p) + 2, MostRows / (2 * (p + n)), even.Samples / (6 * (p + n)),
                even.Runs.Max(run => run.Length) / 4];
        int lags = Math.Max(2, limits.Min()), first = 1 + (lags * n), past = lags * (p + n), size = first + past + (lags * p);
        var gram = new Gram(size);
        foreach (double[][] run in even.Runs)
        {
            for (int t = lags; t + lags <= run.Length; t++)
            {
                var row = gram.Next();
                row[0] = 1;
                for (int lag = 0; lag < lags; lag++)
                {
                    for (int c = 0; c < n; c++)
                    {
                        (row[1 + (lag * n) + c], row[first + (lag * (p + n)) + p + c]) =
                            (run[t + lag][p + data.Inputs[c]], run[t - 1 - lag][p + data.Inputs[c]]);
                    }

                    for (int k = 0; k < p; k++)
                    {
                        (row[first + (lag * (p + n)) + k], row[first + past + (lag * p) + k]) =
                            (run[t - 1 - lag][k], run[t + lag][k]);
                    }
                }
            }
        }

        double[] l = gram.ToArray();
        for (int i = 0; i < size; i++)
            l[i * (size + 1)] *= 1 + 1e-10;
        Triangular.Factor(l, size);
        directions = Matrix<double>.Build.Dense(lags * p, past, (i, j) => l[((first + past + i) * size) + first + j]).Svd().U;
    }

    /// <summary>
    /// With stable modes and no effect of the inputs yet. States that the data is too short for get plain lags.
    /// </summary>
    public StateSpace Start(int states)
    {
        var model = StateSpace.Zero(data.Chains(states, centred: true));
        delays.CopyTo(model.Delays, 0);
        int p = model.Outputs, rows = directions.RowCount - p, found = Math.Min(states, rows);
        var evd = (directions.SubMatrix(0, rows, 0, found).PseudoInverse() * directions.SubMatrix(p, rows, 0, found))
            .Evd(Symmetricity.Asymmetric);
        var readout = directions.SubMatrix(0, p, 0, found) * evd.EigenVectors;
        for (int j = 0; j < states; j++)
        {
            // A negative factor for each step has no rate, and stands for a fast mode. Modes are kept apart.
            var factor = j < found ? evd.EigenValues[j] : 0;
            double fastest = (1 - (0.04 * j)) / data.Step;
            var root = factor.Imaginary == 0 && factor.Real <= 1e-9 ? -fastest : Complex.Log(factor) / step;
            root = new Complex(-Math.Max(Math.Abs(root.Real), 1e-4 * (1 + (factor.Imaginary == 0 ? j : 0))), root.Imaginary);
            root *= Math.Min(1, (factor.Imaginary == 0 ? fastest : 1 / data.Step) / root.Magnitude);

            // The real form has a pair's real and imaginary parts in neighbouring columns.
            model.Rows[j][1 + j] = root.Real;
            if (factor.Imaginary != 0)
                model.Rows[j][1 + j + Math.Sign(factor.Imaginary)] = root.Imaginary;
            for (int k = 0; k < p; k++)
                model.Rows[states + k][1 + j] = (j < found ? readout[k, j] : 0) + (k == j % p ? 1e-4 : 0);
        }

        return model;
    }
}
