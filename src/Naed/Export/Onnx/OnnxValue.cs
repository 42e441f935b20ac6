using System.Runtime.InteropServices;
using Google.Protobuf;
using Naed.Dynamics;
using Onnx;
using ElementType = Onnx.TensorProto.Types.DataType;

namespace Naed.Export;

/// <summary>
/// A tensor of an ONNX graph, as the operator that makes it from others. Arithmetic broadcasts as NumPy's does.
/// </summary>
/// <param name="op">The operator's name; empty for an input or a constant.</param>
/// <param name="inputs">Its operands.</param>
internal sealed class OnnxValue(string op, params OnnxValue[] inputs) : ILanes<OnnxValue>
{
    public string Operator => op;

    public IReadOnlyList<OnnxValue> Inputs => inputs;

    public TensorProto? Constant { get; private init; }

    public IReadOnlyList<AttributeProto> Attributes { get; private init; } = [];

    /// <summary>How many results its operator has. Each is taken with <see cref="Result"/>, if there are several.</summary>
    public int Results { get; init; } = 1;

    /// <summary>Which result of its one input it is; null if it has an operator of its own.</summary>
    public int? ResultIndex { get; private init; }

    /// <summary>Of a Scan: the inputs of its body, and its outputs.</summary>
    public (OnnxPort[] Inputs, OnnxPort[] Outputs)? Body { get; init; }

    public static OnnxValue operator +(OnnxValue a, OnnxValue b) => new("Add", a, b);

    public static OnnxValue operator -(OnnxValue a, OnnxValue b) => new("Sub", a, b);

    public static OnnxValue operator *(OnnxValue a, OnnxValue b) => new("Mul", a, b);

    public static OnnxValue operator /(OnnxValue a, OnnxValue b) => new("Div", a, b);

    public static OnnxValue operator <(OnnxValue a, OnnxValue b) => new("Less", a, b);

    public static OnnxValue operator >(OnnxValue a, OnnxValue b) => new("Greater", a, b);

    public static OnnxValue Of(float value) => Floats([value]);

    public static OnnxValue Real(double value) => Doubles([value]);

    public static OnnxValue Whole(long value) => Longs([value]);

    /// <summary>With no shape, a scalar.</summary>
    public static OnnxValue Floats(IEnumerable<float> values, params long[] shape) => Tensor(ElementType.Float, values, shape);

    public static OnnxValue Doubles(IEnumerable<double> values, params long[] shape) => Tensor(ElementType.Double, values, shape);

    public static OnnxValue Longs(IEnumerable<long> values, params long[] shape) => Tensor(ElementType.Int64, values, shape);

    /// <summary>A list of axes or sizes.</summary>
    public static OnnxValue List(params long[] values) => Longs(values, values.Length);

    public static OnnxValue Subtract(OnnxValue a, OnnxValue b) => a - b;

    public static OnnxValue MultiplyAdd(OnnxValue a, OnnxValue b, OnnxValue c) => (a * b) + c;

    public static OnnxValue Divide(OnnxValue a, OnnxValue b) => a / b;

    public static OnnxValue Sqrt(OnnxValue a) => new("Sqrt", a);

    public static OnnxValue Min(OnnxValue a, OnnxValue b) => new("Min", a, b);

    public static OnnxValue Max(OnnxValue a, OnnxValue b) => new("Max", a, b);

    public static OnnxValue Concat(int axis, params OnnxValue[] parts) => new OnnxValue("Concat", parts).With("axis", axis);

    /// <summary>0, 1, ..., count - 1.</summary>
    public static OnnxValue Range(OnnxValue count) => new("Range", Whole(0), count, Whole(1));

    public OnnxValue Apply(string name, params OnnxValue[] others) => new(name, [this, .. others]);

    public OnnxValue With(string name, long value) =>
        With(new() { Name = name, Type = AttributeProto.Types.AttributeType.Int, I = value });

    public OnnxValue With(string name, long[] values) =>
        With(new() { Name = name, Type = AttributeProto.Types.AttributeType.Ints, Ints = { values } });

    public OnnxValue Result(int index) => new("", this) { ResultIndex = index };

    public OnnxValue As(ElementType type) => Apply("Cast").With("to", (long)type);

    /// <summary>For a mask.</summary>
    public OnnxValue Choose(OnnxValue ifTrue, OnnxValue ifFalse) => Apply("Where", ifTrue, ifFalse);

    public OnnxValue Size(int axis) => Apply("Shape").Take(Whole(axis), axis: 0);

    public OnnxValue Take(OnnxValue indices, int axis) => Apply("Gather", indices).With("axis", axis);

    public OnnxValue NewAxes(params long[] axes) => Apply("Unsqueeze", List(axes));

    public OnnxValue Transposed(params long[] order) => Apply("Transpose").With("perm", order);

    /// <summary>The summed axes stay, with a size of 1.</summary>
    public OnnxValue Sum(params long[] axes) => Apply("ReduceSum", List(axes));

    public OnnxValue Largest(params long[] axes) => Apply("ReduceMax").With("axes", axes);

    public OnnxValue Times(OnnxValue matrix) => Apply("MatMul", matrix);

    private static OnnxValue Tensor<T>(ElementType type, IEnumerable<T> values, long[] shape)
        where T : struct => new("")
        {
            Constant = new()
            {
                DataType = (int)type,
                Dims = { shape },
                RawData = ByteString.CopyFrom(MemoryMarshal.AsBytes<T>([.. values])),
            },
        };

    private OnnxValue With(AttributeProto attribute) =>
        new(op, inputs) { Attributes = [.. Attributes, attribute], Results = Results, Body = Body };
}

/// <summary>An input or output of a graph.</summary>
/// <param name="Value">The tensor.</param>
/// <param name="Type">Of its elements.</param>
/// <param name="Shape">For each axis a number, or a name if it may vary. Empty if it is left to the runtime.</param>
internal sealed record OnnxPort(OnnxValue Value, ElementType Type, params object[] Shape)
{
    public string? Name { get; init; }
}
