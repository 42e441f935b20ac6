namespace Naed.Dynamics;

/// <summary>One number for each series of a tile, as a value of a <see cref="StepProgram"/>.</summary>
internal readonly record struct Lanes(StepProgram StepProgram, int Index)
{
    public static Lanes operator +(Lanes a, Lanes b) => a.Is(0) ? b : b.Is(0) ? a : a.Apply(Operation.Add, b);

    public static Lanes operator -(Lanes a, Lanes b) => b.Is(0) ? a : a.Apply(Operation.Subtract, b);

    public static Lanes operator -(Lanes a) => a.StepProgram.Record(new(Operation.Negate, a.Index));

    public static Lanes operator *(Lanes a, Lanes b) =>
        a.Is(1) || b.Is(0) ? b : b.Is(1) || a.Is(0) ? a : a.Apply(Operation.Multiply, b);

    public static Lanes operator *(double a, Lanes b) => b.StepProgram.Constant(a) * b;

    public static Lanes operator /(Lanes a, Lanes b) => a.Apply(Operation.Divide, b);

    /// <summary>a * b + c.</summary>
    public static Lanes MultiplyAdd(Lanes a, Lanes b, Lanes c) =>
        a.Is(0) || a.Is(1) || b.Is(0) || b.Is(1) || c.Is(0)
            ? (a * b) + c
            : a.StepProgram.Record(new(Operation.MultiplyAdd, a.Index, b.Index, c.Index));

    public static Lanes MultiplyAdd(double a, Lanes b, Lanes c) => MultiplyAdd(b.StepProgram.Constant(a), b, c);

    /// <summary>y + scale * x, coordinate by coordinate.</summary>
    public static Lanes[] AddScaled(Lanes[] y, Lanes scale, Lanes[] x) => [.. y.Zip(x, (yi, xi) => MultiplyAdd(scale, xi, yi))];

    public Lanes Abs() => StepProgram.Record(new(Operation.Abs, Index));

    public Lanes Round() => StepProgram.Record(new(Operation.Round, Index));

    /// <summary>Zero where smaller than <paramref name="tiny"/> in magnitude; NaN stays NaN.</summary>
    public Lanes Flush(double tiny) => Apply(Operation.AndNot, Abs().Apply(Operation.LessThan, StepProgram.Constant(tiny)));

    /// <summary>c[0] + c[1] x + c[2] x^2 + ..., by Horner's rule.</summary>
    public Lanes Polynomial(ReadOnlySpan<double> coefficients)
    {
        var sum = StepProgram.Constant(coefficients[^1]);
        for (int i = coefficients.Length - 2; i >= 0; i--)
            sum = MultiplyAdd(sum, this, StepProgram.Constant(coefficients[i]));
        return sum;
    }

    public Lanes Apply(Operation operation, Lanes other) => StepProgram.Record(new(operation, Index, other.Index));

    private bool Is(float number) =>
        StepProgram.Code[Index] is { Operation: Operation.Constant } constant && constant.Number == number;
}
