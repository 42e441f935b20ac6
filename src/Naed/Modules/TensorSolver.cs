using static TorchSharp.torch;

namespace Naed.Modules;

/// <summary>
/// RK4 and its continuous adjoint in tensor operations: the reference for the kernel. States are [blocks, series, m].
/// </summary>
internal sealed class TensorSolver(TermDictionary dictionary, TermDictionary? averages, bool withTrajectory) : IOdeSolver
{
    /// <summary>h and dh/dt at every sample, each [samples, blocks, series, m].</summary>
    public IEnumerable<Tensor> Saved { get; private set; } = [];

    public Tensor Forward(OdeInputs inputs, bool keepStates)
    {
        using var scope = NewDisposeScope();
        var betaT = inputs.Beta.transpose(1, 2);
        var drive = einsum("stn,gmn->tgsm", inputs.Values, inputs.B).contiguous();
        Tensor[] u = drive.unbind(), dt = StepsOf(inputs);
        Tensor[] uMid = drive.narrow(0, 1, u.Length - 1).Plus(drive.narrow(0, 0, u.Length - 1)).Times(0.5).unbind();
        Tensor Field(Tensor h, Tensor forcing) => forcing.Plus(dictionary.call(h).bmm(betaT));

        List<Tensor> states = [zeros_like(u[0])], slopes = [Field(states[0], u[0])];
        for (int t = 1; t < u.Length; t++)
        {
            using var step = NewDisposeScope();
            var h = RungeKutta(states[^1], dt[t], slopes[^1], y => Field(y, uMid[t - 1]), y => Field(y, u[t]));
            states.Add(h.MoveToOuterDisposeScope());
            slopes.Add(Field(h, u[t]).MoveToOuterDisposeScope());
        }

        List<Tensor> outputs = [states[^1]];
        if (averages is not null)
            outputs.Add(Integrate(averages, states, slopes, dt));
        if (withTrajectory)
            outputs.Add(cat(states, 2));
        if (keepStates)
            Saved = [stack(states).MoveToOuterDisposeScope(), stack(slopes).MoveToOuterDisposeScope()];
        return cat(outputs, 2).transpose(0, 1).contiguous().MoveToOuterDisposeScope();
    }

    public (Tensor Beta, Tensor B, Tensor? Drive) Backward(
        OdeInputs inputs,
        IReadOnlyList<Tensor> saved,
        Tensor upstream,
        bool wantDrive)
    {
        Tensor[] h = saved[0].unbind(), f = saved[1].unbind(), dt = StepsOf(inputs);
        int m = dictionary.States, q = averages?.TermNames.Count ?? 0;
        var weights = upstream.transpose(0, 1);
        Tensor Jump(int t, Tensor a) => withTrajectory ? a.Plus(weights.narrow(2, m + q + (t * m), m)) : a;

        // -da/dt = (beta DXi(h))^T a + DG(h)^T w, where G are the averaged terms and w the gradients of their integrals
        Func<Tensor, Tensor> RateAt(Tensor state)
        {
            var source = averages?.Pullback(state, weights.narrow(2, m, q)) ?? zeros_like(state);
            return a => dictionary.Pullback(state, a.bmm(inputs.Beta)).Plus(source);
        }

        var betaGradient = zeros_like(inputs.Beta);
        var drive = zeros_like(saved[0]);
        var adjoint = Jump(h.Length - 1, weights.narrow(2, 0, m)).clone();
        for (int t = h.Length - 1; t > 0; t--)
        {
            using var step = NewDisposeScope();
            var hMid = Midpoint(h[t - 1], h[t], dt[t], f[t - 1], f[t]);
            var rateAtStart = RateAt(h[t - 1]);
            var k1 = RateAt(h[t])(adjoint);
            var start = RungeKutta(adjoint, dt[t], k1, RateAt(hMid), rateAtStart);
            var middle = Midpoint(adjoint, start, dt[t], k1, rateAtStart(start));

            // Simpson's rule for a Xi^T, and for a times the hat functions that interpolate B x
            var sixth = dt[t].Times(1.0 / 6);
            foreach (var (a, state) in new[] { (start, h[t - 1]), (middle.Times(4), hMid), (adjoint, h[t]) })
                betaGradient.Gain((sixth * a).transpose(1, 2).bmm(dictionary.call(state)));
            drive[t - 1].Gain(sixth * start.Plus(middle, 2));
            drive[t].Gain(sixth * adjoint.Plus(middle, 2));
            adjoint.copy_(Jump(t - 1, start));
        }

        return (betaGradient, einsum("tgsm,stn->gmn", drive, inputs.Values), wantDrive ? drive.permute(2, 1, 0, 3) : null);
    }

    // One [series, 1] for each sample.
    private static Tensor[] StepsOf(OdeInputs inputs) => inputs.Steps.t().unsqueeze(2).contiguous().unbind();

    private static Tensor RungeKutta(Tensor y, Tensor dt, Tensor k1, Func<Tensor, Tensor> atMiddle, Func<Tensor, Tensor> atEnd)
    {
        var k2 = atMiddle(y.PlusProduct(dt, k1, 0.5));
        var k3 = atMiddle(y.PlusProduct(dt, k2, 0.5));
        var k4 = atEnd(y.PlusProduct(dt, k3));
        return y.PlusProduct(dt, k1.Plus(k4).Plus(k2.Plus(k3), 2), 1.0 / 6);
    }

    // Cubic Hermite: y(1/2) = (y0 + y1) / 2 + dt (f0 - f1) / 8. A linear midpoint would cost two orders.
    private static Tensor Midpoint(Tensor y0, Tensor y1, Tensor dt, Tensor f0, Tensor f1) =>
        y0.Plus(y1).Times(0.5).PlusProduct(dt, f0 - f1, 0.125);

    // Simpson's rule on each interval.
    private static Tensor Integrate(TermDictionary terms, List<Tensor> h, List<Tensor> f, Tensor[] dt)
    {
        var left = terms.call(h[0]).alias();
        var total = zeros_like(left);
        for (int t = 1; t < h.Count; t++)
        {
            using var step = NewDisposeScope();
            using Tensor earlier = total, start = left;
            var middle = terms.call(Midpoint(h[t - 1], h[t], dt[t], f[t - 1], f[t]));
            left = terms.call(h[t]).alias().MoveToOuterDisposeScope();
            total = earlier.PlusProduct(dt[t], start.Plus(left).Plus(middle, 4), 1.0 / 6).MoveToOuterDisposeScope();
        }

        return total;
    }
}
