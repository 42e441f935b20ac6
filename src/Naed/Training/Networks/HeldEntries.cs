using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Held coefficients, found in a model by their names.</summary>
internal sealed class HeldEntries
{
    private readonly List<(int? Block, int State, int Column, float Value)> entries = [];

    /// <summary>Finds each coefficient. If <paramref name="strict"/>, a block that the model lacks is an error.</summary>
    public HeldEntries(IEnumerable<HeldCoefficient> held, Preprocessing preprocessing, Bank bank, bool strict)
    {
        foreach (var hold in held)
        {
            if (strict && hold.Block is { } number)
                Wording.Find([.. bank.Blocks.Select(block => block.Number)], number, "block");
            float value = (float)(hold.Value / preprocessing.TimeScale);
            if (!float.IsFinite(value))
            {
                throw new InputException(
                    $"{hold.Term} in the equation of {hold.Equation} cannot be held at {hold.Value}. Give a finite number.");
            }

            entries.Add(
                (
                    hold.Block,
                    Wording.Find([.. bank.Form.StateNames], hold.Equation, "equation"),
                    Wording.Find(
                        [.. bank.Form.TermNames, .. preprocessing.InputNames()], preprocessing.NumberedInput(hold.Term), "term"),
                    value));
        }
    }

    /// <summary>A copy of the model with each entry at its value.</summary>
    public Bank ApplyTo(Bank bank)
    {
        var copy = bank.Copy();
        Write(bank, g => (copy.Blocks[g].Beta, copy.Blocks[g].B), held => held);
        return copy;
    }

    /// <summary>0 for each entry that is held, and 1 for the others.</summary>
    public CoefficientMap FreeIn(Bank bank)
    {
        var free = CoefficientMap.Of(bank, _ => 1);
        Write(bank, g => (free.Blocks[g].Beta, free.Blocks[g].B), _ => 0);
        return free;
    }

    private void Write(Bank bank, Func<int, (float[] Beta, float[] B)> arraysOf, Func<float, float> entry)
    {
        int terms = bank.Form.TermNames.Count;
        foreach (var (number, state, column, value) in entries)
        {
            foreach (int g in Enumerable.Range(0, bank.Blocks.Count).Where(g => number is null || bank.Blocks[g].Number == number))
            {
                var (beta, forcing) = arraysOf(g);
                if (column < terms)
                    beta[(state * terms) + column] = entry(value);
                else
                    forcing[(state * bank.Inputs) + column - terms] = entry(value);
            }
        }
    }
}
