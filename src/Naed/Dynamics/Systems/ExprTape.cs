using System.Runtime.CompilerServices;

namespace Naed.Dynamics;

/// <summary>Formulas as a straight list of operations on registers, with each shared part computed once.</summary>
internal sealed class ExprTape
{
    private readonly (Operator Operator, int A, int B, int Result)[] operations;

    /// <summary>The first registers are the variables.</summary>
    public ExprTape(int variables, IEnumerable<Expr> formulas)
    {
        List<double> registers = [.. new double[variables]];
        List<(Operator, int, int, int)> list = [];
        Dictionary<(Operator, double, int, int), int> known = [];
        int Of(Expr e)
        {
            if (e.Operator == Operator.Variable)
                return (int)e.Value;
            var (a, b) = e.Left is null ? (0, 0) : (Of(e.Left), Of(e.Right ?? e.Value));
            if (known.TryAdd((e.Operator, e.Value, a, b), registers.Count))
            {
                if (e.Left is not null)
                    list.Add((e.Operator, a, b, registers.Count));
                registers.Add(e.Value);
            }

            return known[(e.Operator, e.Value, a, b)];
        }

        Results = [.. formulas.Select(Of)];
        (operations, Registers) = ([.. list], [.. registers]);
    }

    public double[] Registers { get; }

    /// <summary>The register of each formula.</summary>
    public int[] Results { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        double[] r = Registers;
        foreach (var (operation, a, b, result) in operations)
            r[result] = operation == Operator.Multiply ? r[a] * r[b] : Expr.Apply(operation, r[a], r[b]);
    }
}
