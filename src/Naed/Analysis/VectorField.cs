using MathNet.Numerics.LinearAlgebra;
using Naed.Dynamics;

namespace Naed.Analysis;

/// <summary>An unforced equation of scaled states, in double precision and in the data's time unit.</summary>
internal interface IVectorField
{
    int States { get; }

    int TermCount { get; }

    Vector<double> At(Vector<double> h);

    Matrix<double> Jacobian(Vector<double> h);
}

/// <summary>That of one block.</summary>
internal sealed class VectorField : IVectorField
{
    private readonly BlockForm form;
    private readonly (int Owner, int Coordinate, double Scale, Term Term)[] partials;

    public VectorField(Equations equations, Part part)
    {
        form = part.Form;
        var rows = Matrix<double>.Build.DenseOfRowArrays(form.StateNames.Select((_, i) => equations.Rates(part, i)));
        Beta = rows.SubMatrix(0, States, 0, form.TermNames.Count);
        B = rows.SubMatrix(0, States, form.TermNames.Count, equations.Bank.Inputs);
        partials =
        [
            .. (form.Terms ?? []).SelectMany((term, j) => term.Derivatives().Select(d => (j, d.Coordinate, d.Scale, d.Term))),
        ];
    }

    public int States => form.States;

    public int TermCount => Beta.ColumnCount;

    public Matrix<double> Beta { get; }

    public Matrix<double> B { get; }

    /// <summary>beta Xi(h), without the forcing.</summary>
    public Vector<double> At(Vector<double> h)
    {
        double[] point = h.ToArray();
        return Beta * CreateVector.Dense(form.Terms?.Select(term => term.Evaluate(point)).ToArray() ?? form.Custom!.At(point));
    }

    public Matrix<double> Jacobian(Vector<double> h)
    {
        double[] point = h.ToArray();
        if (form.Custom is { } custom)
        {
            return Matrix<double>.Build.DenseOfRowArrays(
                Beta.EnumerateRows().Select(row => custom.Pullback(point, row.ToArray())));
        }

        var slopes = Matrix<double>.Build.Dense(Beta.ColumnCount, States);
        foreach (var (owner, coordinate, scale, term) in partials)
            slopes[owner, coordinate] = scale * term.Evaluate(point);
        return Beta * slopes;
    }
}
