using System.Globalization;
using System.Runtime.CompilerServices;

namespace Naed.Dynamics;

/// <summary>From <see cref="Sin"/> on, these are the functions that a formula may call by name.</summary>
internal enum Operator
{
    Number,
    Variable,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Sin,
    Cos,
    Tanh,
    Abs,
    Sign,

    /// <summary>Cuts to [-1, 1].</summary>
    Sat,

    /// <summary>0 below zero, so that a level may touch the bottom.</summary>
    Sqrt,
    Exp,
    Log,
}

/// <summary>A formula of numbered variables.</summary>
/// <param name="Operator">What joins the operands.</param>
/// <param name="Value">The number, the variable's index, or the exponent.</param>
/// <param name="Left">The only operand of a function or a power.</param>
/// <param name="Right">The other.</param>
internal sealed record Expr(Operator Operator, double Value = 0, Expr? Left = null, Expr? Right = null)
{
    public IEnumerable<int> Variables =>
        Operator == Operator.Variable ? [(int)Value] : (Left?.Variables ?? []).Union(Right?.Variables ?? []);

    private double? Constant => Operator == Operator.Number ? Value : null;

    public static implicit operator Expr(double value) => new(Operator.Number, value);

    public static Expr operator +(Expr a, Expr b) =>
        a.Constant == 0 ? b : b.Constant == 0 ? a : (a.Constant + b.Constant) ?? new Expr(Operator.Add, 0, a, b);

    public static Expr operator -(Expr a, Expr b) =>
        b.Constant == 0 ? a : a.Constant == 0 ? -1 * b : (a.Constant - b.Constant) ?? new Expr(Operator.Subtract, 0, a, b);

    public static Expr operator *(Expr a, Expr b) =>
        a.Constant == 0 || b.Constant == 1 ? a
        : b.Constant == 0 || a.Constant == 1 ? b
        : (a.Constant * b.Constant) ?? new Expr(Operator.Multiply, 0, a, b);

    public static Expr operator /(Expr a, Expr b) =>
        a.Constant == 0 || b.Constant == 1 ? a : (a.Constant / b.Constant) ?? new Expr(Operator.Divide, 0, a, b);

    public static Expr Variable(int index) => new(Operator.Variable, index);

    /// <summary>The second operand of a power is its exponent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Apply(Operator operation, double a, double b) => operation switch
    {
        Operator.Multiply => a * b,
        Operator.Add => a + b,
        Operator.Subtract => a - b,
        Operator.Divide => a / b,
        Operator.Power => b == 2 ? a * a : b == 3 ? a * a * a : Math.Pow(a, b),
        Operator.Sin => Math.Sin(a),
        Operator.Cos => Math.Cos(a),
        Operator.Tanh => Math.Tanh(a),
        Operator.Abs => Math.Abs(a),
        Operator.Sign => a > 0 ? 1 : a < 0 ? -1 : 0,
        Operator.Sat => Math.Clamp(a, -1, 1),
        Operator.Sqrt => Math.Sqrt(Math.Max(a, 0)),
        Operator.Exp => Math.Exp(a),
        _ => Math.Log(a),
    };

    public static string NameOf(Operator function) => function.ToString().ToLowerInvariant();

    public Expr Call(Operator function) => Constant is { } own ? Apply(function, own, 0) : new Expr(function, 0, this);

    public Expr Raised(double exponent) =>
        exponent == 0 ? 1
            : exponent == 1 ? this : Constant is { } own ? Math.Pow(own, exponent) : new Expr(Operator.Power, exponent, this);

    public double At(ReadOnlySpan<double> variables) => Operator switch
    {
        Operator.Number => Value,
        Operator.Variable => variables[(int)Value],
        _ => Apply(Operator, Left!.At(variables), Right?.At(variables) ?? Value),
    };

    public Expr Derivative(int variable)
    {
        if (Left is null)
            return Operator == Operator.Variable && Value == variable ? 1 : 0;
        Expr a = Left.Derivative(variable), b = Right?.Derivative(variable) ?? 0;
        return Operator switch
        {
            Operator.Add => a + b,
            Operator.Subtract => a - b,
            Operator.Multiply => (a * Right!) + (Left * b),
            Operator.Divide => (a - (this * b)) / Right!,
            Operator.Power => a * Value * Left.Raised(Value - 1),
            Operator.Sin => a * Left.Call(Operator.Cos),
            Operator.Cos => -1 * a * Left.Call(Operator.Sin),
            Operator.Tanh => a * (1 - Raised(2)),
            Operator.Abs => a * Left.Call(Operator.Sign),
            Operator.Sign => 0,
            Operator.Sat => a * (1 - Left.Call(Operator.Sat).Call(Operator.Abs)).Call(Operator.Sign),
            Operator.Sqrt => a * 0.5 * Call(Operator.Sign) / (this + 1e-150),
            Operator.Exp => a * this,
            _ => a / Left,
        };
    }

    /// <summary>As <see cref="ExprParser"/> reads it, unless the numbers, functions or powers are spelled otherwise.</summary>
    public string Format(
        Func<int, string> variable,
        Func<double, string>? number = null,
        Func<Operator, string>? function = null,
        Func<string, double, string>? power = null)
    {
        number ??= value => value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');
        string Within(Expr part, int rank) => Text(part) is var (text, own) && own < rank ? $"({text})" : text;
        (string Text, int Rank) Text(Expr e) => e switch
        {
            { Operator: Operator.Number } => (number(e.Value), e.Value < 0 ? 1 : 4),
            { Operator: Operator.Variable } => (variable((int)e.Value), 4),
            { Operator: Operator.Add, Right: { Constant: < 0 } or { Operator: Operator.Multiply, Left.Constant: < 0 } } =>
                (Text(e.Left!).Text + Text(e.Right!).Text, 1),
            { Operator: Operator.Add } => ($"{Within(e.Left!, 1)}+{Within(e.Right!, 2)}", 1),
            { Operator: Operator.Subtract } => ($"{Within(e.Left!, 1)}-{Within(e.Right!, 2)}", 1),
            { Operator: Operator.Multiply, Left: { Constant: < 0 } left } => ($"-{Within(-left.Value * e.Right!, 2)}", 1),
            { Operator: Operator.Multiply } => ($"{Within(e.Left!, 2)}*{Within(e.Right!, 3)}", 2),
            { Operator: Operator.Divide } => ($"{Within(e.Left!, 2)}/{Within(e.Right!, 3)}", 2),
            { Operator: Operator.Power } =>
                (power?.Invoke(Within(e.Left!, 4), e.Value) ?? $"{Within(e.Left!, 4)}^{Within(e.Value, 4)}", 3),
            _ => ($"{(function ?? NameOf)(e.Operator)}({Text(e.Left!).Text})", 4),
        };
        return Text(this).Text;
    }
}
