namespace Naed;

/// <summary>The best values that a network has had so far.</summary>
internal sealed class Checkpoint(INetwork network, Judge judge)
{
    // Validation is a pass over many series, so it comes after every third window only.
    private const int WindowsPerCheck = 3;

    // Training is overfitting once this many checks in a row are this many times the best loss.
    private const int Patience = 15;
    private const double Worse = 1.1;

    private readonly float[] first = [.. network.Values], values = [.. network.Values];
    private double bestLoss = double.PositiveInfinity;
    private int windows, worseInARow;

    public bool Overfitting => worseInARow >= Patience;

    /// <summary>Called after each window of steps, with its mean training loss.</summary>
    public void Consider(double loss)
    {
        if (judge.Validation is not null)
        {
            if (++windows % WindowsPerCheck != 0)
                return;
            loss = judge.Measure(network).Loss;
            worseInARow = loss > Worse * bestLoss ? worseInARow + 1 : 0;
        }

        if (loss >= bestLoss)
            return;
        bestLoss = loss;
        network.Values.CopyTo(values, 0);
    }

    /// <summary>A new round raises the rate again, so it gets the full patience.</summary>
    public void Forgive() => worseInARow = 0;

    public void Restore() => values.CopyTo(network.Values, 0);

    /// <summary>The best values, and the first: a window's mean loss does not vouch for the point at its end.</summary>
    public IEnumerable<float[]> Candidates => [values, first];
}
