namespace Naed;

/// <summary>Held coefficients, found in a model by their names.</summary>
internal sealed class Holds
{
    private readonly List<(int? Block, int State, int Column, float Value)> entries = [];

    /// <summary>Finds each coefficient. If <paramref name="strict"/>, a block that the model lacks is an error.</summary>
    public Holds(IEnumerable<HeldCoefficient> held, Preprocessing preprocessing, Bank bank, bool strict)
    {
        foreach (var hold in held)
        {
            if (strict && hold.Block is { } number)
                Names.Find([.. bank.Blocks.Select(block => block.Number)], number, "block");
            float value = (float)(hold.Value / preprocessing.TimeScale);
            if (!float.IsFinite(value))
            {
                throw new InputException(
                    $"{hold.Term} in the equation of {hold.Equation} cannot be held at {hold.Value}. Give a finite number.");
            }

            entries.Add((
                hold.Block,
                Names.Find([.. bank.Form.StateNames], hold.Equation, "equation"),
                Names.Find([.. bank.Form.TermNames, .. preprocessing.InputNames()], hold.Term, "term"),
                value));
        }
    }

    /// <summary>A copy in which each held entry is a function of the value that it is held at.</summary>
    public Bank Set(Bank bank, Func<float, float> entry)
    {
        var copy = bank.Zip(bank, (value, _) => value);
        int d = bank.Form.TermNames.Count;
        foreach (var (number, state, column, value) in entries)
        {
            foreach (var block in copy.Blocks.Where(block => number is null || block.Number == number))
            {
                (column < d ? ref block.Beta[(state * d) + column] : ref block.B[(state * bank.Inputs) + column - d]) = entry(
                    value);
            }
        }

        return copy;
    }
}
