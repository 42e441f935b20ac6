using Onnx;

namespace Naed.Export;

/// <summary>Writes the operators behind some <see cref="OnnxValue"/>s in order, each once.</summary>
/// <remarks>
/// What a Scan's body needs but does not depend on its inputs is written before the Scan, and so computed once.
/// </remarks>
internal sealed class OnnxGraph
{
    private readonly GraphProto graph;
    private readonly OnnxGraph? outer;
    private readonly Dictionary<OnnxValue, string> names = [];
    private readonly Dictionary<TensorProto, string> constants = [];

    private OnnxGraph(string name, OnnxPort[] inputs, OnnxPort[] outputs, OnnxGraph? outer)
    {
        (graph, this.outer) = (new() { Name = name }, outer);
        foreach (var port in inputs)
            graph.Input.Add(Info(names[port.Value] = port.Name ?? NewName(), port));
        foreach (var (k, port) in outputs.Index())
        {
            string result = port.Name ?? $"{name}_out{k}";
            var copy = new NodeProto { OpType = "Identity", Input = { NameOf(port.Value) }, Output = { result } };
            graph.Node.Add(copy);
            graph.Output.Add(Info(result, port));
        }
    }

    public static GraphProto Of(string name, OnnxPort[] inputs, OnnxPort[] outputs) =>
        new OnnxGraph(name, inputs, outputs, outer: null).graph;

    private static ValueInfoProto Info(string name, OnnxPort port) => new()
    {
        Name = name,
        Type = new()
        {
            TensorType = new()
            {
                ElemType = (int)port.Type,
                Shape = port.Shape.Length == 0 ? null : new() { Dim = { port.Shape.Select(Dimension) } },
            },
        },
    };

    private static TensorShapeProto.Types.Dimension Dimension(object size) =>
        size is int number ? new() { DimValue = number } : new() { DimParam = (string)size };

    private string NewName() => $"{graph.Name}_{names.Count}";

    // Depth first, with a stack of its own: a large dictionary makes a chain of thousands of operators.
    private string NameOf(OnnxValue wanted)
    {
        var (waiting, outside) = (new Stack<OnnxValue>([wanted]), new HashSet<OnnxValue>());
        bool IsDone(OnnxValue value) => names.ContainsKey(value) || outside.Contains(value);
        while (waiting.TryPeek(out var value))
        {
            if (IsDone(value))
                waiting.Pop();
            else if (value.Inputs.FirstOrDefault(input => !IsDone(input)) is { } first)
                waiting.Push(first);
            else if (outer is not null && !value.Inputs.Any(names.ContainsKey))
                outside.Add(value);
            else
                names[value] = Write(value);
        }

        return Known(wanted);
    }

    private string Known(OnnxValue value) => names.GetValueOrDefault(value) ?? outer!.NameOf(value);

    private string Write(OnnxValue value)
    {
        if (value.ResultIndex is { } index)
            return index == 0 ? Known(value.Inputs[0]) : $"{Known(value.Inputs[0])}_{index}";
        if (value.Constant is { } tensor)
        {
            if (constants.TryAdd(tensor, NewName()))
                graph.Initializer.Add(new TensorProto(tensor) { Name = NewName() });
            return constants[tensor];
        }

        var node =
            new NodeProto { OpType = value.Operator, Input = { value.Inputs.Select(Known) }, Attribute = { value.Attributes } };
        if (value.Body is var (inputs, outputs))
        {
            var body = new OnnxGraph($"step{names.Count}", inputs, outputs, this).graph;
            node.Attribute.Add(new AttributeProto { Name = "body", Type = AttributeProto.Types.AttributeType.Graph, G = body });
        }

        node.Output.Add(Enumerable.Range(0, value.Results).Select(k => k == 0 ? NewName() : $"{NewName()}_{k}"));
        graph.Node.Add(node);
        return NewName();
    }
}
