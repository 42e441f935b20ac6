namespace Naed;

/// <summary>Removes whole blocks and single coefficients, those that lose least for each parameter first.</summary>
internal static class Cut
{
    /// <summary>
    /// The model with at most <paramref name="target"/> parameters, or as few as will do: the bias, the held coefficients, and
    /// one stable block with an input and a weight.
    /// </summary>
    public static Bank To(int target, Bank trained, TrainingSet data, Holds holds, bool keepStable, int threads)
    {
        var moments = FeatureMoments.Of(data.Features(trained, threads));
        var bank = WithSparseReadout(trained);
        var saliency = new Saliency(bank, data, threads);
        var losses = saliency.OfCoefficients();
        var held = holds.Set(bank.Zip(bank, (_, _) => 0), _ => 1);
        var candidates = bank.Blocks.Index().SelectMany(entry =>
        {
            var (g, block) = entry;
            var single =
                from part in new Func<Block, float[]>[] { b => b.Beta, b => b.B, b => b.A }
                from i in Enumerable.Range(0, part(block).Length)
                where part(block)[i] != 0 && part(held.Blocks[g])[i] == 0
                select new Candidate(block, part(block), i, part(losses.Blocks[g])[i]);
            return single.Append(new(block, null, 0, saliency.OfBlock(g) / Math.Max(1, block.Parameters)));
        });

        // The bias is counted whole, because retraining fills it.
        var kept = bank.Blocks.ToHashSet(ReferenceEqualityComparer.Instance);
        int size = bank.Classes + bank.Blocks.Sum(block => block.Parameters);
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

    // Softmax ignores what all classes share, so each feature's median weight can be taken off at no loss.
    private static Bank WithSparseReadout(Bank trained)
    {
        var bank = trained.Zip(trained, (value, _) => value);
        int width = bank.Form.Features;
        foreach (var (block, f) in bank.Blocks.SelectMany(block => Enumerable.Range(0, width).Select(f => (block, f))))
        {
            float[] weights = [.. Enumerable.Range(0, bank.Classes).Select(k => block.A[(k * width) + f]).Order()];
            for (int k = 0; k < bank.Classes && !weights.Contains(0); k++)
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
