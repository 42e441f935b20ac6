using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Removes whole blocks and single coefficients, those that lose least for each parameter first.</summary>
internal static class Pruner
{
    /// <summary>
    /// The model with at most <paramref name="target"/> parameters, or as few as will do: the bias, the held coefficients, and
    /// one stable block with an input and a weight.
    /// </summary>
    public static Bank CutTo(int target, Bank trained, TrainingSet data, HeldEntries holds, bool keepStable, int threads)
    {
        var moments = FeatureMoments.Of(data.Features(trained, threads));
        var bank = data.Objective.ScoresAreLogits ? WithSparseReadout(trained) : trained.Copy();
        var saliency = new Saliency(bank, data, threads);
        var losses = saliency.OfCoefficients();
        var free = holds.FreeIn(bank);
        IEnumerable<Candidate> CandidatesOf(Block block, int g)
        {
            IEnumerable<Candidate> Among(float[] values, Func<BlockMap, float[]> part) => Enumerable.Range(0, values.Length)
                .Where(i => values[i] != 0 && part(free.Blocks[g])[i] != 0)
                .Select(i => new Candidate(block, values, i, part(losses.Blocks[g])[i]));
            var whole = new Candidate(block, null, 0, saliency.OfBlock(g) / Math.Max(1, block.Parameters));
            return
            [
                .. Among(block.Beta, map => map.Beta),
                .. Among(block.B, map => map.B),
                .. Among(block.A, map => map.A),
                whole,
            ];
        }

        var candidates = bank.Blocks.SelectMany(CandidatesOf);

        // The bias is counted whole, because retraining fills it.
        var kept = bank.Blocks.ToHashSet(ReferenceEqualityComparer.Instance);
        int size = bank.ScoreCount + bank.Blocks.Sum(block => block.Parameters);
        foreach (var (block, values, i, _) in candidates.OrderBy(candidate => candidate.Loss).ToList())
        {
            if (size <= target)
                break;
            if (!kept.Contains(block))
                continue;
            if (values is not null && (values == block.Beta || values.Count(value => value != 0) > 1))
                size -= TryZero(block, values, i, keepStable) ? 1 : 0;
            else if (kept.Count > 1 && kept.Remove(block))
                size -= block.Parameters;
        }

        // The bias takes up the mean of what went.
        var cut = bank with { Blocks = [.. bank.Blocks.Where(kept.Contains)] };
        double[] before = trained.Scores([.. moments.Mean.Select(mean => (float)mean)]);
        double[] after = cut.Scores([.. FeatureMoments.Of(data.Features(cut, threads)).Mean.Select(mean => (float)mean)]);
        return cut with
        {
            Bias = [.. cut.Bias.Select((b, k) => double.IsFinite(after[k]) ? (float)(b + before[k] - after[k]) : b)],
        };
    }

    // What all logits share means nothing, so each feature's median weight can be taken off at no loss.
    private static Bank WithSparseReadout(Bank trained)
    {
        var bank = trained.Copy();
        int width = bank.Form.Outputs.Count;
        foreach (var (block, f) in bank.Blocks.SelectMany(block => Enumerable.Range(0, width).Select(f => (block, f))))
        {
            float[] weights = [.. Enumerable.Range(0, bank.ScoreCount).Select(k => block.A[(k * width) + f]).Order()];
            for (int k = 0; k < bank.ScoreCount && !weights.Contains(0); k++)
                block.A[(k * width) + f] -= weights[weights.Length / 2];
        }

        return bank;
    }

    private static bool TryZero(Block block, float[] values, int i, bool keepStable)
    {
        (float old, values[i]) = (values[i], 0);
        if (!keepStable || values != block.Beta || Damping.Spectrum(block.Beta).Growth < 0)
            return true;
        values[i] = old;
        return false;
    }

    /// <summary>Values[Index], or the whole block if Values is null.</summary>
    private sealed record Candidate(Block Block, float[]? Values, int Index, double Loss);
}
